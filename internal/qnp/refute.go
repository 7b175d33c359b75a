package qnp

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A Refutation shows that a QNP has no solution. The goal needs some numbers to be 0, and one of them
// starts above that. Without an increment of any, they can be decremented only so many times, since
// each decrement uses up a Boolean. So if every increment is by more, their sum never runs out.
type Refutation struct {
	Start   domain.State
	Numbers []*domain.Var
}

// Refute returns a refutation of a problem that [Supports] accepts, or nil if it finds none.
func Refute(p *domain.Problem) *Refutation {
	t := newTask(p)
	start := make(domain.State, len(p.Fluents))
	given, _ := rules.Literals(p.Init)
	for _, l := range given {
		start[l.Var.Index()] = l.Value
	}
	if !p.Init.Holds(start) {
		return nil
	}
	summed := make([]bool, len(p.Fairness))
	wanted, _ := rules.Literals(p.Goal)
	for _, l := range wanted {
		if i, isNumber := t.number[l.Var]; isNumber && l.Value == 0 {
			summed[i] = true
		}
	}
	for changed := true; changed; {
		changed = false
		for _, action := range t.repeatable(summed) {
			for _, i := range t.decrements[action] {
				summed[i], changed = false, changed || summed[i]
			}
		}
	}
	r := &Refutation{Start: start}
	for i, a := range p.Fairness {
		if summed[i] {
			r.Numbers = append(r.Numbers, a.Counter)
		}
	}
	if !slices.ContainsFunc(r.Numbers, func(v *domain.Var) bool { return start[v.Index()] != 0 }) {
		return nil
	}
	return r
}

// repeatable returns the actions that may occur any number of times while none of some numbers is
// incremented. It leaves out, again and again, those that end a literal which none of the rest restores.
func (t *task) repeatable(summed []bool) (actions []int) {
	sets, ends := make([][]rules.Literal, len(t.Actions)), make([][]rules.Literal, len(t.Actions))
	setters := make(map[rules.Literal]int)
	for i, a := range t.Actions {
		if a.Owner != domain.Agent || slices.ContainsFunc(t.increments[i], func(number int) bool { return summed[number] }) {
			continue
		}
		actions = append(actions, i)
		needed, _ := rules.Literals(a.Condition())
		a.Effect.Walk(func(e *domain.Effect) {
			if e.Kind == domain.EffectAssign && e.Fluent.Type.Kind == domain.Bool {
				sets[i] = append(sets[i], rules.Literal{Var: e.Fluent, Value: e.Expr.Value()})
			}
		})
		for _, l := range sets[i] {
			setters[l]++
			if opposite := (rules.Literal{Var: l.Var, Value: 1 - l.Value}); slices.Contains(needed, opposite) && !slices.Contains(sets[i], opposite) {
				ends[i] = append(ends[i], opposite)
			}
		}
	}
	for before := -1; before != len(actions); {
		before = len(actions)
		actions = slices.DeleteFunc(actions, func(i int) bool {
			if !slices.ContainsFunc(ends[i], func(l rules.Literal) bool { return setters[l] == 0 }) {
				return false
			}
			for _, l := range sets[i] {
				setters[l]--
			}
			return true
		})
	}
	return actions
}
