package testkit

import (
	"strconv"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
)

// RandomFair draws a qualitative numerical problem, or a small problem with fairness assumptions over arbitrary actions.
func RandomFair(t *rapid.T) *domain.Problem {
	return draw(t, "fair problem", func(d dice) *domain.Problem { return pick(d, qnp, fondPlus, loops)(d) })
}

// qnp draws a qualitative numerical problem of at most 32 states.
func qnp(d dice) *domain.Problem {
	p := &domain.Problem{}
	p.DeadEndsRepeat = true
	for i := range d.between(1, 3) {
		counter := p.AddFluent(domain.Var{Name: "n" + strconv.Itoa(i), Type: domain.IntType(0, 1)})
		p.Fairness = append(p.Fairness, domain.Assumption{Counter: counter})
	}
	for i := range d.between(0, 2) {
		p.AddFluent(domain.Var{Name: "p" + strconv.Itoa(i)})
	}
	for a := range d.between(2, 6) {
		var pre []*domain.Expr
		var effects []*domain.Effect
		for i, v := range p.Fluents {
			set := func(value domain.Value) *domain.Effect { return domain.Assign(v, domain.Const(v.Type, value)) }
			switch numeric := i < len(p.Fairness); {
			case numeric && d.below(5) < 2:
				p.Fairness[i].Fair = append(p.Fairness[i].Fair, a)
				pre, effects = append(pre, v.Is(1)), append(effects, domain.OneOf(domain.All(), set(0)))
				continue
			case numeric && d.oneIn(2):
				p.Fairness[i].Unless = append(p.Fairness[i].Unless, a)
				effects = append(effects, set(1))
			case !numeric && d.oneIn(2):
				effects = append(effects, set(d.value(v)))
			}
			if d.oneIn(3) {
				pre = append(pre, v.Is(d.value(v)))
			}
		}
		p.Actions = append(p.Actions, domain.Action{Name: "a" + strconv.Itoa(a), Pre: domain.And(pre...), Effect: domain.All(effects...)})
	}
	var init, goal []*domain.Expr
	for i, v := range p.Fluents {
		if i == 0 {
			init, goal = append(init, v.Is(1)), append(goal, v.Is(0))
			continue
		}
		init = append(init, v.Is(d.value(v)))
		if d.oneIn(3) {
			goal = append(goal, v.Is(d.value(v)))
		}
	}
	p.Init, p.Goal = domain.And(init...), domain.And(goal...)
	return p
}

func fondPlus(d dice) *domain.Problem { return d.assume(flat(d)) }

// loops draws a system without dead ends whose goal is hard to force, so that fairness decides.
func loops(d dice) *domain.Problem {
	p := &domain.Problem{}
	size := d.between(3, 7)
	at := p.AddFluent(domain.Var{Name: "at", Type: domain.IntType(0, domain.Value(size-1))})
	p.Init, p.Goal = at.Is(1), at.Is(0)
	for from := 1; from < size; from++ {
		for range d.between(1, 2) {
			outcomes := several(d, 1, 2, func() *domain.Effect { return domain.Assign(at, d.constant(at)) })
			outcomes = append(outcomes, domain.Assign(at, domain.Integer(domain.Value(d.between(1, size-1)))))
			name := "a" + strconv.Itoa(len(p.Actions))
			p.Actions = append(p.Actions, domain.Action{Name: name, Pre: at.Is(domain.Value(from)), Effect: domain.OneOf(outcomes...)})
		}
	}
	return d.assume(p)
}

func (d dice) assume(p *domain.Problem) *domain.Problem {
	p.Fairness = several(d, 1, 4, func() (assumption domain.Assumption) {
		for a := range p.Actions {
			switch d.below(3) {
			case 0:
				assumption.Fair = append(assumption.Fair, a)
			case 1:
				assumption.Unless = append(assumption.Unless, a)
			}
		}
		return assumption
	})
	return p
}
