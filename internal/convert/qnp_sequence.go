package convert

import (
	"fmt"
	"slices"
)

// sequenced returns a task in which an action makes its choices one after another, so that
// each action has one. That takes an atom and an action for each further choice, where all
// combinations would take exponentially many outcomes. Between the choices nothing else is
// possible and the goal does not hold, so strong and strong-cyclic policies are kept.
func sequenced(t *task) *task {
	if !slices.ContainsFunc(t.Actions, func(a action) bool { return len(a.Further) > 0 }) {
		return t
	}
	s := t.WithoutActions()
	idle := s.Declare(declaration{Name: "idle", Initially: true})
	s.Goal = append(slices.Clip(s.Goal), idle.Yes())
	var later []action
	for _, a := range t.Actions {
		stages, turn := []action{a.With([]literal{idle.Yes()})}, idle
		stages[0].Further = nil
		for i, outcomes := range a.Further {
			name := fmt.Sprintf("%s_choice_%d", a.Name, i+2)
			next := s.Atom(name)
			stages[i] = stages[i].With(nil, turn.No(), next.Yes())
			stages = append(stages, action{Name: name, Pre: []literal{next.Yes()}, Outcomes: outcomes})
			turn = next
		}
		if last := len(stages) - 1; last > 0 {
			stages[last] = stages[last].With(nil, turn.No(), idle.Yes())
		}
		s.Add(stages[0])
		later = append(later, stages[1:]...)
	}
	// These come last, so that the others keep their names.
	for _, a := range later {
		s.Add(a)
	}
	return s
}
