package cplus

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// complete adds the half of the completion that the laws do not give one by one:
// whatever holds has a cause. A constant with one value needs none.
func (g *grounder) complete() {
	for _, c := range g.constants {
		switch {
		case c.additive:
			g.sum(c)
		case len(c.values.objects) > 1 && !c.exogenous:
			for _, o := range c.values.objects {
				if g.spend() && (!c.abnormal || o == trueObject) {
					g.needCause(c, o)
				}
			}
			g.checkExplained(c)
		}
	}
}

func (g *grounder) needCause(c *constant, o object) {
	atom, inState, inTransition := c.atom(o), domain.Or(c.static[o]...), domain.Or(c.dynamic[o]...)
	switch c.class {
	case action:
		g.require(body{actionDynamic, atom}, inTransition)
	case simple:
		g.require(body{fluentDynamic, g.next(atom)}, domain.Or(domain.And(domain.Truth(c.inertial), atom), g.next(inState), inTransition))
	default:
		g.require(body{static, atom}, inState)
	}
}

// checkExplained warns of the commonest slip, which leaves a model without states or moves.
func (g *grounder) checkExplained(c *constant) {
	if c.inertial || c.abnormal || len(c.static)+len(c.dynamic) > 0 {
		return
	}
	lacking := "transitions"
	if c.class == rigid || c.class == determined {
		lacking = "states"
	}
	g.log.Warnf(c.declared.at, "no law gives %s a value, so the model has no %s; it may lack a default, or be exogenous or inertial", c.v, lacking)
}

// sum says that an additive constant changes by what the actions contribute.
// An action contributes once, so its laws must agree on the amount.
func (g *grounder) sum(c *constant) {
	var terms []*domain.Expr
	place := make(map[*constant]int)
	for _, k := range c.contributions {
		if _, ok := place[k.by]; !ok {
			place[k.by], terms = len(terms), append(terms, domain.Integer(0))
		}
		terms[place[k.by]] = domain.Ite(k.when, k.amount, terms[place[k.by]])
	}
	for _, k := range c.contributions {
		g.require(body{actionDynamic, k.when}, domain.Eq(terms[place[k.by]], k.amount))
	}
	result := c.v.Expr()
	if c.class == simple {
		result, terms = c.v.Next(), append(terms, result)
	}
	g.constraints = append(g.constraints, domain.Eq(result, total(terms)))
}

func total(terms []*domain.Expr) *domain.Expr {
	switch len(terms) {
	case 0:
		return domain.Integer(0)
	case 1:
		return terms[0]
	}
	return domain.Binary(domain.OpAdd, total(terms[:len(terms)/2]), total(terms[len(terms)/2:]))
}

// propagationRounds bounds how long a chain of forced values is followed.
const propagationRounds = 8

// propagate writes the values that are forced, in every state or in every move,
// into the other conditions. Descriptions are full of them: facts about rigid
// constants, and instances of actions that are never executable.
func (g *grounder) propagate() {
	forced := make(map[*domain.Var]*domain.Expr)
	var facts, bans []*domain.Expr
	for range propagationRounds {
		known := len(forced)
		facts = append(facts, units(g.legal, forced, false)...)
		bans = append(bans, units(g.constraints, forced, true)...)
		if len(forced) == known || !g.spend() {
			break
		}
		substitute := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
			if value := forced[leaf.Var()]; value != nil {
				return value
			}
			return leaf
		})
		g.legal = substitute(domain.And(g.legal...)).Conjuncts()
		g.constraints = substitute(domain.And(g.constraints...)).Conjuncts()
	}
	g.legal, g.constraints = slices.Concat(facts, g.legal), slices.Concat(bans, g.constraints)
}

// units returns the conditions that fix a further input, or else a further fluent, and records its value.
func units(conditions []*domain.Expr, forced map[*domain.Var]*domain.Expr, inputs bool) (found []*domain.Expr) {
	for _, c := range domain.And(conditions...).Conjuncts() {
		leaf, value := c, domain.True()
		switch c.Op() {
		case domain.OpNot:
			leaf, value = c.Args()[0], domain.False()
		case domain.OpEq:
			leaf, value = c.Args()[0], c.Args()[1]
		}
		if leaf.Op() == domain.OpVar && value.Op() == domain.OpConst && leaf.Var().IsInput() == inputs && forced[leaf.Var()] == nil {
			forced[leaf.Var()], found = value, append(found, c)
		}
	}
	return found
}
