package rules

import (
	"iter"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Rule matches a state if one of its cases does, and then offers the choices
// of every case that does. A rule with variables has a case for each binding.
type Rule struct {
	At    source.Span // where it was written, if it was
	Cases []Case

	HasVariables bool
}

// A Case is a condition on fluents with the choices it offers, which may be none.
type Case struct {
	When *domain.Expr
	Do   []Choice
}

// When returns a rule of one case.
func When(condition *domain.Expr, do ...Choice) Rule {
	return Rule{Cases: []Case{{When: condition, Do: do}}}
}

// Condition returns the condition under which r matches.
func (r Rule) Condition() *domain.Expr {
	conditions := make([]*domain.Expr, len(r.Cases))
	for i, c := range r.Cases {
		conditions[i] = c.When
	}
	return domain.Or(conditions...)
}

// OnlyStops reports whether r has cases, and offers nothing in any.
func (r Rule) OnlyStops() bool {
	return len(r.Cases) > 0 && !slices.ContainsFunc(r.Cases, func(c Case) bool { return len(c.Do) > 0 })
}

// HasVariables reports whether some rule has.
func (p *Policy) HasVariables() bool {
	return slices.ContainsFunc(p.Rules, func(r Rule) bool { return r.HasVariables })
}

// Lines returns the line on which each rule was written, or 0. It reads their file once.
func (p *Policy) Lines() []int {
	lines := make([]int, len(p.Rules))
	var last source.Span
	line := 0
	for i, rule := range p.Rules {
		if rule.At.File == nil {
			continue
		}
		if rule.At.File != last.File || rule.At.Start < last.Start {
			last, line = rule.At.File.Span(0, 0), 1
		}
		line += strings.Count(rule.At.File.Text[last.Start:rule.At.Start], "\n")
		lines[i], last = line, rule.At
	}
	return lines
}

// Missing stands for an action that the model can name but that is never
// possible, and so is not among its actions.
const Missing = -1

// A Name is that of an atom or an action, with its arguments.
type Name struct {
	Head string
	Args []string
}

// String spells n as the domain spells its fluents and actions.
func (n Name) String() string {
	if len(n.Args) == 0 {
		return n.Head
	}
	return n.Head + "(" + strings.Join(n.Args, ", ") + ")"
}

// A Choice is a set of moves with one action. A run may take any of them that
// is possible, and the policy is at fault if none is.
type Choice struct {
	Action int  // an index in Domain.Actions, or Missing
	Name   Name // of a Missing action

	// Settings fixes inputs, each at most once. An act that is left out is not
	// done, and any other input that is left out may have any value.
	Settings []Setting

	node Ref // in a diagram, stands in for Settings
}

// A Setting gives an input the value of an expression over fluents.
type Setting struct {
	Input *domain.Var
	Value *domain.Expr
}

// value returns what c sets an input to, or nil if it leaves the input free.
func (c Choice) value(input *domain.Var) *domain.Expr {
	for _, s := range c.Settings {
		if s.Input == input {
			return s.Value
		}
	}
	if input.Act {
		return domain.Const(input.Type, input.Decode(0))
	}
	return nil
}

func (c Choice) setting(input *domain.Var, s domain.State) (value domain.Value, fixed bool) {
	e := c.value(input)
	if e == nil {
		return 0, false
	}
	return e.Eval(s, nil, nil), true
}

// Condition returns what the choice of a rule asks of the given inputs.
func (c Choice) Condition(inputs []*domain.Var) *domain.Expr {
	var parts []*domain.Expr
	for _, v := range inputs {
		if e := c.value(v); e != nil {
			parts = append(parts, domain.Eq(v.Expr(), e))
		}
	}
	return domain.And(parts...)
}

// Includes reports whether the choice of a rule allows some values of the given inputs in s.
func (c Choice) Includes(vars []*domain.Var, s domain.State, inputs []domain.Value) bool {
	for i, v := range vars {
		if value, fixed := c.setting(v, s); fixed && value != inputs[i] {
			return false
		}
	}
	return true
}

// Inputs yields all the values that it allows, in one reused slice.
func (c Choice) Inputs(vars []*domain.Var, s domain.State) iter.Seq[[]domain.Value] {
	return func(yield func([]domain.Value) bool) {
		var values []domain.Value
		var free []*domain.Var
		for _, v := range vars {
			value, fixed := c.setting(v, s)
			if !fixed {
				value, free = v.Decode(0), append(free, v)
			}
			if _, fits := v.Code(value); !fits {
				return
			}
			values = append(values, value)
		}
		for more := true; more && yield(values); {
			more = advance(values, free)
		}
	}
}

// advance steps the free inputs as an odometer does, and reports false when it wraps.
func advance(values []domain.Value, free []*domain.Var) bool {
	for i := len(free) - 1; i >= 0; i-- {
		v := free[i]
		if code, _ := v.Code(values[v.Index()]); code < v.LastCode() {
			values[v.Index()] = v.Decode(code + 1)
			return true
		}
		values[v.Index()] = v.Decode(0)
	}
	return false
}

// A Literal says that a fluent or an input has a value.
type Literal struct {
	Var   *domain.Var
	Value domain.Value
}

// Literals returns the literals among the conjuncts of a condition, and whether
// they are the whole of it. It looks only a few conjunctions deep, so that a
// shared expression costs no more than a written one.
func Literals(condition *domain.Expr) (literals []Literal, whole bool) {
	whole = true
	var collect func(e *domain.Expr, depth int)
	collect = func(e *domain.Expr, depth int) {
		if l, ok := asLiteral(e); ok {
			literals = append(literals, l)
		} else if e.Op() == domain.OpAnd && depth > 0 {
			for _, arg := range e.Args() {
				collect(arg, depth-1)
			}
		} else if !e.IsTrue() {
			whole = false
		}
	}
	collect(condition, conjunctionDepth)
	return literals, whole
}

const conjunctionDepth = 4

func asLiteral(e *domain.Expr) (Literal, bool) {
	args := e.Args()
	switch {
	case e.Op() == domain.OpVar:
		return Literal{e.Var(), 1}, true
	case e.Op() == domain.OpNot && args[0].Op() == domain.OpVar:
		return Literal{args[0].Var(), 0}, true
	case e.Op() == domain.OpEq && args[0].Op() == domain.OpVar && args[1].Op() == domain.OpConst:
		return Literal{args[0].Var(), args[1].Value()}, true
	}
	return Literal{}, false
}
