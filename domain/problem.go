package domain

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// A Problem is a domain with its initial states and its goal.
type Problem struct {
	Domain

	Init *Expr // the initial states are the legal ones that satisfy it
	Goal *Expr // nil if the model states none

	// Limit is the k that the model itself asks to be maintained within, if any.
	Limit *int
}

// Clone returns a copy of p to which variables, symbols and actions can be
// added, and whose actions can be replaced, without effect on p. Variables and
// expressions are shared, so a state of p is a prefix of a state of the copy.
func (p *Problem) Clone() *Problem {
	q := *p
	q.Fluents, q.Inputs = slices.Clip(p.Fluents), slices.Clip(p.Inputs)
	q.Actions, q.Fairness = slices.Clone(p.Actions), slices.Clone(p.Fairness)
	q.Definitions, q.Sorts = slices.Clip(p.Definitions), slices.Clip(p.Sorts)
	q.Predicates, q.Operators = slices.Clip(p.Predicates), slices.Clip(p.Operators)
	q.symbols, q.symbolIndex = slices.Clip(p.symbols), maps.Clone(p.symbolIndex)
	return &q
}

// Validate reports the first way in which p breaks the rules of this package.
func (p *Problem) Validate() error {
	if p.Init == nil {
		return errors.New("the problem has no initial condition")
	}
	if p.Limit != nil && *p.Limit < 0 {
		return errors.New("the limit is negative")
	}
	c := checker{domain: &p.Domain, seen: make(map[*Expr]bool)}
	for _, v := range slices.Concat(p.Fluents, p.Inputs) {
		c.variable(v)
	}
	c.condition(p.Init, 0)
	c.condition(p.Goal, 0)
	c.condition(p.Legal, 0)
	for _, d := range p.Definitions {
		c.require(d.Expr != nil, "a definition has no expression")
	}
	if c.err != nil {
		return c.err
	}
	for i := range p.Actions {
		c.action(&p.Actions[i])
		if c.err != nil {
			return fmt.Errorf("action %s: %w", &p.Actions[i], c.err)
		}
	}
	for _, a := range p.Fairness {
		for _, i := range slices.Concat(a.Fair, a.Unless) {
			c.require(0 <= i && i < len(p.Actions), "a fairness assumption names an action that does not exist")
		}
	}
	return c.err
}

// A checker keeps the first fault it finds.
type checker struct {
	domain *Domain
	seen   map[*Expr]bool
	err    error
}

func (c *checker) require(ok bool, fault string) bool {
	if !ok && c.err == nil {
		c.err = errors.New(fault)
	}
	return ok
}

func (c *checker) owns(v *Var) bool {
	vars := c.domain.Fluents
	if v != nil && v.input {
		vars = c.domain.Inputs
	}
	return c.require(v != nil && v.now != nil && v.index < len(vars) && vars[v.index] == v,
		"a variable was not declared in this domain by AddFluent or AddInput")
}

func (c *checker) variable(v *Var) {
	if !c.owns(v) {
		return
	}
	ok := v.Values == nil || len(v.Values) > 0
	switch t := v.Type; t.Kind {
	case Int:
		ok = ok && t.Lo <= t.Hi && !t.Overflows()
	case Enum:
		ok = len(v.Values) > 0
	case Word:
		ok = ok && 1 <= t.Width && t.Width <= 64
	}
	if !ok {
		c.require(false, fmt.Sprintf("the type of %s is empty or too wide", v))
	}
	for code, value := range v.Values {
		if first, _ := v.Code(value); first != uint64(code) {
			c.require(false, fmt.Sprintf("%s lists a value twice", v))
			return
		}
	}
}

func (c *checker) condition(e *Expr, allowed uses) {
	if e != nil {
		c.require(e.isBool(), "a condition is not Boolean")
		c.expression(e, allowed)
	}
}

func (c *checker) expression(e *Expr, allowed uses) {
	faults := e.uses &^ allowed
	c.require(faults&usesBadType == 0, "an operator has operands of the wrong type")
	c.require(faults&usesOverflow == 0, "an integer expression may exceed 62 bits")
	c.require(faults&usesInput == 0, "a condition on states uses an input")
	c.require(faults&usesNext == 0, "a next value is used outside a constraint")
	c.leaves(e)
}

func (c *checker) leaves(e *Expr) {
	if e.v != nil {
		c.owns(e.v)
	}
	if e.weight > rememberAbove {
		if c.seen[e] {
			return
		}
		c.seen[e] = true
	}
	for _, arg := range e.args {
		c.leaves(arg)
	}
}

func (c *checker) action(a *Action) {
	c.require(a.Owner == Agent || a.Owner == Environment, "its owner is neither the agent nor the environment")
	c.require(a.Cost >= 0, "its cost is negative")
	c.require(a.Effect == nil || len(a.Changes)+len(a.Constraints) == 0, "it has both an effect and constraints")
	c.condition(a.Pre, usesInput)
	for _, v := range a.Changes {
		c.require(c.owns(v) && !v.input, "it changes an input")
	}
	for _, e := range a.Constraints {
		c.require(e != nil, "a constraint is nil")
		c.condition(e, usesInput|usesNext)
	}
	a.Effect.Walk(c.effect)
}

func (c *checker) effect(e *Effect) {
	c.require(!slices.Contains(e.Parts, nil), "an effect is nil")
	c.require(e.Kind <= EffectAssign, "an effect is of no known kind")
	switch e.Kind {
	case EffectOneOf:
		c.require(len(e.Parts) > 0, "a choice has no outcomes")
	case EffectWhen:
		c.require(e.Expr != nil, "a conditional effect has no condition")
		c.condition(e.Expr, usesInput)
	case EffectAssign:
		c.require(len(e.Parts) == 0, "an assignment has parts")
		if c.owns(e.Fluent) && c.require(e.Expr != nil, "an assignment has no value") {
			_, ok := join(e.Fluent.Type, e.Expr.typ)
			c.require(ok && !e.Fluent.input, "it assigns an input, or a value of the wrong type")
			c.expression(e.Expr, usesInput)
		}
	}
}
