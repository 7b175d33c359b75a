// Package qnp decides qualitative numeric problems that are too large for a fixpoint over
// their states. It has two methods, and either may give up.
//
// [Solve] commits to stages before it looks for a policy. Most strong-cyclic policies of a QNP do
// not terminate, so it keeps only actions that cannot undo one another's work: whatever increments
// a number must also decrement one of an earlier stage. Every strong-cyclic policy among those passes
// the Sieve of Srivastava and others. The stages are read from one plan for the lucky outcomes.
//
// [Refute] looks for numbers whose sum cannot be brought to 0.
package qnp

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A task is a QNP with what each action does to the numbers, which are given by their assumptions.
type task struct {
	*domain.Problem
	number                 map[*domain.Var]int
	decrements, increments [][]int // by action
}

// Supports reports whether a problem is a QNP: its numbers are its only fairness, and their decrements its only chance.
func Supports(p *domain.Problem) bool { return newTask(p) != nil }

func newTask(p *domain.Problem) *task {
	t := &task{p, make(map[*domain.Var]int), make([][]int, len(p.Actions)), make([][]int, len(p.Actions))}
	for i, a := range p.Fairness {
		if a.Counter == nil {
			return nil
		}
		t.number[a.Counter] = i
		for _, action := range a.Fair {
			t.decrements[action] = append(t.decrements[action], i)
		}
		for _, action := range a.Unless {
			t.increments[action] = append(t.increments[action], i)
		}
	}
	isOther := func(v *domain.Var) bool {
		_, isNumber := t.number[v]
		return !isNumber && v.Type.Kind != domain.Bool
	}
	if len(t.number) == 0 || len(p.Inputs) > 0 || !p.LegalStates().IsTrue() || slices.ContainsFunc(p.Fluents, isOther) {
		return nil
	}
	for i, a := range p.Actions {
		if a.Owner == domain.Agent && (len(a.Changes)+len(a.Constraints) > 0 || !t.isPlain(i, a.Effect)) {
			return nil
		}
	}
	return t
}

// isPlain reports whether an effect only sets Booleans, and does to the numbers what the assumptions say.
func (t *task) isPlain(action int, e *domain.Effect) bool {
	var decremented, incremented []int
	plain := true
	var visit func(e *domain.Effect)
	visit = func(e *domain.Effect) {
		switch {
		case e == nil:
		case e.Kind == domain.EffectAssign:
			plain = plain && e.Expr.Op() == domain.OpConst
			if i, isNumber := t.number[e.Fluent]; isNumber {
				plain, incremented = plain && e.Expr.Value() == 1, append(incremented, i)
			}
		case e.Kind == domain.EffectOneOf:
			i, ok := t.decrementIn(e)
			needed, _ := rules.Literals(t.Actions[action].Condition())
			plain = plain && ok && slices.Contains(needed, rules.Literal{Var: t.Fairness[i].Counter, Value: 1})
			decremented = append(decremented, i)
		case e.Kind == domain.EffectWhen:
			plain = false
		default:
			for _, part := range e.Parts {
				visit(part)
			}
		}
	}
	visit(e)
	slices.Sort(decremented)
	slices.Sort(incremented)
	return plain && slices.Equal(decremented, t.decrements[action]) && slices.Equal(incremented, t.increments[action])
}

// decrementIn returns the number that a choice leaves alone or makes 0, if that is all it does.
func (t *task) decrementIn(choice *domain.Effect) (number int, ok bool) {
	if len(choice.Parts) != 2 {
		return 0, false
	}
	stays, ends := choice.Parts[0], choice.Parts[1]
	number, ok = t.number[ends.Fluent]
	return number, ok && stays.Fluent == nil && len(stays.Parts) == 0 && ends.Expr.Op() == domain.OpConst && ends.Expr.Value() == 0
}
