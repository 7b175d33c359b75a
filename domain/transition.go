package domain

import (
	"maps"
	"slices"
)

// IsLegal reports whether s is a state of d: each value fits its fluent, and Legal holds.
func (d *Domain) IsLegal(s State) bool { return fits(d.Fluents, s) && d.LegalStates().Holds(s) }

func fits(vars []*Var, values []Value) bool {
	return slices.EqualFunc(vars, values, func(v *Var, value Value) bool {
		_, ok := v.Code(value)
		return ok
	})
}

// Allows reports whether the move may lead from one state to the other. It is
// the definition of a transition, written to be plainly right and not fast.
func (d *Domain) Allows(from State, m Move, to State) bool {
	if m.Action < 0 || m.Action >= len(d.Actions) || !fits(d.Inputs, m.Inputs) || !d.IsLegal(from) || !d.IsLegal(to) {
		return false
	}
	a := &d.Actions[m.Action]
	ev := &evaluator{now: from, inputs: m.Inputs, next: to}
	if !ev.holds(a.Pre) {
		return false
	}
	if a.Effect != nil {
		_, ok := ev.produce([]*Effect{a.Effect}, make(map[int]Value))
		return ok
	}
	framed := slices.Clone(from)
	for _, v := range a.Changes {
		framed[v.index] = to[v.index]
	}
	return slices.Equal(framed, to) && ev.holds(And(a.Constraints...))
}

func (d *Domain) follows(step Step, next State) bool {
	if step.Move == nil {
		return d.DeadEndsRepeat && slices.Equal(step.State, next)
	}
	return d.Allows(step.State, *step.Move, next)
}

// produce reports whether the pending effects have an outcome that, with the values
// assigned so far, gives the next state, and returns the part that it takes of each
// choice. It may change both arguments.
func (ev *evaluator) produce(pending []*Effect, assigned map[int]Value) (chosen []*Effect, ok bool) {
	var choices []*Effect
	for len(pending) > 0 {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch {
		case e.Kind == EffectOneOf:
			choices = append(choices, e)
		case e.Kind == EffectAssign:
			value := ev.value(e.Expr)
			if old, ok := assigned[e.Fluent.index]; !ok || apply(OpLess, e.Fluent.Type, old, value) != 0 {
				assigned[e.Fluent.index] = value
			}
		case e.Kind == EffectAll || ev.holds(e.Expr):
			pending = append(pending, e.Parts...)
		}
	}
	if agree := ev.settledAgree(choices, assigned); !agree || len(choices) == 0 {
		return nil, agree
	}
	for _, outcome := range choices[0].Parts {
		if others, ok := ev.produce(append(slices.Clone(choices[1:]), outcome), maps.Clone(assigned)); ok {
			return append(others, outcome), true
		}
	}
	return nil, false
}

// settledAgree reports whether every fluent that no open choice can assign has
// its next value. Checking early keeps independent choices from multiplying.
func (ev *evaluator) settledAgree(choices []*Effect, assigned map[int]Value) bool {
	result := slices.Clone(ev.now)
	for i, value := range assigned {
		result[i] = value
	}
	All(choices...).Walk(func(e *Effect) {
		if e.Kind == EffectAssign {
			result[e.Fluent.index] = ev.next[e.Fluent.index]
		}
	})
	return slices.Equal(result, ev.next)
}
