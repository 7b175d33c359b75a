package backend

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file draws a fair run through a set of states that a backend has
// found to hold one. It decides nothing.

// A Transition is a step with the state that it leads to.
type Transition struct {
	domain.Step
	To domain.State
}

// A Component is a strongly connected set of transitions. For each assumption it
// has a move that suspends it, or else every outcome of its fair moves.
type Component interface {
	// Path returns the steps of a shortest run, without the state that it ends in.
	Path(from, to domain.State) []domain.Step

	// Taking returns a transition by one of the actions, if there is one.
	Taking(actions []int) (Transition, bool)

	Outcomes(domain.Step) []domain.State
}

// FairLasso continues a run that ends in a component with a loop that is fair when repeated.
func FairLasso(d *domain.Domain, c Component, stem *domain.Trace) *domain.Trace {
	last := len(stem.Steps) - 1
	w := lasso{domain: d, component: c, here: stem.Steps[last].State, taken: map[string]bool{}, suspended: make([]bool, len(d.Fairness))}
	start, everyAction := w.here, make([]int, len(d.Actions))
	for i := range everyAction {
		everyAction[i] = i
	}
	first, _ := c.Taking(everyAction)
	w.take(first)
	for settled := 0; settled < len(w.loop); {
		for ; settled < len(w.loop); settled++ {
			w.beFairTo(w.loop[settled])
		}
		w.moveTo(start)
	}
	return &domain.Trace{Steps: append(stem.Steps[:last:last], w.loop...), Loops: true, Loop: last}
}

type lasso struct {
	domain    *domain.Domain
	component Component

	loop      []domain.Step
	here      domain.State
	taken     map[string]bool // transitions
	suspended []bool          // by assumption
}

func (t Transition) key() string { return fmt.Sprint(t.State, *t.Move, t.To) }

func (w *lasso) step(t Transition) {
	w.loop, w.here, w.taken[t.key()] = append(w.loop, t.Step), t.To, true
	for i, a := range w.domain.Fairness {
		w.suspended[i] = w.suspended[i] || slices.Contains(a.Unless, t.Move.Action)
	}
}

func (w *lasso) moveTo(end domain.State) {
	path := append(w.component.Path(w.here, end), domain.Step{State: end})
	for i, step := range path[:len(path)-1] {
		w.step(Transition{step, path[i+1].State})
	}
}

func (w *lasso) take(t Transition) {
	w.moveTo(t.State)
	w.step(t)
}

// beFairTo walks on until no assumption objects to a step's recurring.
func (w *lasso) beFairTo(step domain.Step) {
	for i, a := range w.domain.Fairness {
		if w.suspended[i] || !slices.Contains(a.Fair, step.Move.Action) {
			continue
		}
		if t, ok := w.component.Taking(a.Unless); ok {
			w.take(t)
			continue
		}
		for _, to := range w.component.Outcomes(step) {
			if t := (Transition{step, to}); !w.taken[t.key()] {
				w.take(t)
			}
		}
	}
}
