package testkit

import (
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
)

// The most valuations that the fluents and the inputs of a factored problem have.
const (
	maxStates = 48
	maxInputs = 6
)

// RandomFactored draws a problem of at most 48 states that may use all of the
// intermediate form but fairness assumptions: every type and operator, effects
// and constraints, inputs, a legality condition, and any number of initial states.
func RandomFactored(t *rapid.T) *domain.Problem { return draw(t, "factored problem", factored) }

func factored(d dice) *domain.Problem {
	p := &domain.Problem{}
	d.declare(p, "x", d.between(2, 4), maxStates, p.AddFluent)
	d.declare(p, "i", pick(d, 0, 0, 1, 2), maxInputs, p.AddInput)
	now := d.over(&p.Domain, false, false)
	if d.oneIn(4) {
		p.Legal = domain.Or(now.condition(1), now.condition(1))
	}
	p.Actions = several(d, 1, 5, func() domain.Action { return d.action(&p.Domain) })
	var start []*domain.Expr
	for _, v := range p.Fluents {
		if !d.oneIn(6) {
			start = append(start, v.Is(d.value(v)))
		}
	}
	p.Init = domain.And(start...)
	if d.oneIn(8) {
		p.Init = now.condition(2)
	}
	p.Goal = now.condition(1)
	return d.finish(p)
}

// declare adds at most count variables, which have at most room valuations.
func (d dice) declare(p *domain.Problem, prefix string, count int, room uint64, add func(domain.Var) *domain.Var) {
	for i := 0; i < count && room >= 2; i++ {
		v := d.variable(&p.Domain)
		if v.LastCode() >= room {
			v = domain.Var{Type: domain.BoolType()}
		}
		v.Name = prefix + strconv.Itoa(i)
		room /= add(v).LastCode() + 1
	}
}

func (d dice) variable(in *domain.Domain) domain.Var {
	switch d.below(8) {
	case 3, 4:
		lo := domain.Value(pick(d, 0, 0, 1, -2))
		return domain.Var{Type: domain.IntType(lo, lo+domain.Value(pick(d, 2, 3, 4, 1, 0)))}
	case 5:
		values := []domain.Value{in.Symbol("red"), in.Symbol("green"), in.Symbol("blue"), 1}
		first := d.below(3)
		return domain.Var{Values: values[first:d.between(first+2, len(values))]}
	case 6:
		return domain.Var{Type: domain.WordType(pick(d, 2, 2, 3, 1), d.oneIn(2))}
	case 7:
		return domain.Var{Values: pick(d, []domain.Value{0, 2, 5}, []domain.Value{3, -1, 1})}
	}
	return domain.Var{Type: domain.BoolType()}
}

func (d dice) action(in *domain.Domain) domain.Action {
	var a domain.Action
	before := d.over(in, true, false)
	if !d.oneIn(3) {
		a.Pre = before.condition(1)
	}
	if !d.oneIn(3) {
		a.Effect = before.effect(in.Fluents, 3)
		return a
	}
	across := d.over(in, true, true)
	for _, v := range in.Fluents {
		if d.oneIn(3) {
			continue
		}
		a.Changes = append(a.Changes, v)
		becomes := func(s scope) *domain.Expr { return domain.Eq(v.Next(), s.valueFor(v)) }
		switch d.below(8) {
		case 0, 1, 2:
			a.Constraints = append(a.Constraints, becomes(before))
		case 3:
			a.Constraints = append(a.Constraints, domain.Or(becomes(before), becomes(before)))
		case 4:
			a.Constraints = append(a.Constraints, domain.Ite(before.condition(0), becomes(before), becomes(before)))
		case 5:
			a.Constraints = append(a.Constraints, becomes(across))
		case 6:
			a.Constraints = append(a.Constraints, across.condition(2))
		}
	}
	slices.Reverse(a.Constraints[:d.below(len(a.Constraints)+1)])
	return a
}

func (s scope) effect(fluents []*domain.Var, depth int) *domain.Effect {
	part := func() *domain.Effect { return s.effect(fluents, depth-1) }
	if depth > 0 {
		switch s.below(6) {
		case 2, 3:
			return domain.All(several(s.dice, 1, 3, part)...)
		case 4:
			return domain.OneOf(several(s.dice, 2, 3, part)...)
		case 5:
			return domain.When(s.condition(1), several(s.dice, 1, 2, part)...)
		}
	}
	v := pick(s.dice, fluents...)
	return domain.Assign(v, s.valueFor(v))
}
