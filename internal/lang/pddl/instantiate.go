package pddl

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// condition returns c under the current binding.
func (g *grounder) condition(c *condition) *domain.Expr {
	if c.op == isLiteral {
		return g.literal(c)
	}
	base, conjunction := len(g.conjuncts), c.op == isAnd || c.op == isForall
	e := domain.Truth(!conjunction)
	switch undecided := g.pushOperands(c, conjunction); {
	case undecided && conjunction:
		e = domain.And(g.conjuncts[base:]...)
	case undecided:
		e = domain.Or(g.conjuncts[base:]...)
	}
	g.conjuncts = g.conjuncts[:base]
	return e
}

func (g *grounder) literal(c *condition) *domain.Expr {
	if c.predicate == nil {
		return domain.Truth(g.listed(&c.atom) != c.negated)
	}
	switch a := g.lookup(&c.atom); {
	case a == nil:
		return domain.Truth(c.negated)
	case c.negated:
		return a.fails
	default:
		return a.holds
	}
}

// pushOperands pushes the operands of c, read as a conjunction or a disjunction.
// It returns false as soon as one of them decides c.
func (g *grounder) pushOperands(c *condition, conjunction bool) bool {
	switch c.op {
	case either(isOr, isAnd, conjunction):
		for _, part := range c.parts {
			if !g.pushOperands(part, conjunction) {
				return false
			}
		}
		return true
	case either(isExists, isForall, conjunction):
		return g.eachCase(c, func() bool { return g.pushOperands(c.parts[0], conjunction) })
	}
	e := g.condition(c)
	if e != domain.Truth(conjunction) {
		push(&g.binder, &g.conjuncts, e)
	}
	return e != domain.Truth(!conjunction)
}

// precondition is like condition, but instances in a row share equal conditions.
func (g *grounder) precondition(c *condition) *domain.Expr {
	defer func() { g.conjuncts = g.conjuncts[:0] }()
	if !g.pushOperands(c, true) {
		return domain.False()
	}
	if g.lastPre == nil || !slices.Equal(g.conjuncts, g.previous) {
		g.lastPre, g.previous = domain.And(g.conjuncts...), append(g.previous[:0], g.conjuncts...)
	}
	return g.lastPre
}

// effect returns e under the current binding.
func (g *grounder) effect(e *effect) *domain.Effect {
	base := len(g.parts)
	g.pushEffects(e)
	if len(g.parts) == base+1 {
		only := g.parts[base]
		g.parts = g.parts[:base]
		return only
	}
	return g.popEffect(domain.EffectAll, nil, base)
}

// popEffect makes one effect of the parts from base up.
func (g *grounder) popEffect(kind domain.EffectKind, when *domain.Expr, base int) *domain.Effect {
	e := &g.effectNodes.Take(1)[0]
	e.Kind, e.Expr, e.Parts = kind, when, g.effectLists.Clone(g.parts[base:])
	g.parts = g.parts[:base]
	return e
}

// pushEffects pushes effects that together are e. An atom that is no fluent
// already has the value that an effect could give it.
func (g *grounder) pushEffects(e *effect) {
	base := len(g.parts)
	switch e.kind {
	case doAdd:
		if a := g.lookup(&e.atom); a != nil && a.add != nil {
			push(&g.binder, &g.parts, a.add)
		}
	case doDelete:
		if a := g.lookup(&e.atom); a != nil && a.remove != nil {
			push(&g.binder, &g.parts, a.remove)
		}
	case doAll:
		for _, part := range e.parts {
			g.pushEffects(part)
		}
	case doForall:
		g.eachTarget(e, func() { g.pushEffects(e.parts[0]) })
	case doWhen:
		when := g.condition(e.when)
		if !when.IsFalse() {
			g.pushEffects(e.parts[0])
		}
		if !when.IsTrue() && len(g.parts) > base {
			conditional := g.popEffect(domain.EffectWhen, when, base)
			g.parts = append(g.parts, conditional)
		}
	case doOneOf:
		for _, part := range e.parts {
			outcome := g.effect(part)
			if part.label != "" {
				outcome = domain.All(outcome) // it may be shared with other actions
				g.problem.OutcomeNames[outcome] = part.label
			}
			g.parts = append(g.parts, outcome)
		}
		if len(e.parts) > 1 {
			choice := g.popEffect(domain.EffectOneOf, nil, base)
			g.parts = append(g.parts, choice)
		}
	}
}
