package plan

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// This file explains observations by the fewest exogenous moves. It is a breadth-first
// search in which the steps of the plan are free: row c holds, for each stage, the states
// that c such moves reach and no fewer do. A backward pass then keeps what lies on a run to
// the last observation.

type grid [][]bdd.BDD // by exogenous moves, and then by stage

// explain returns the explanation, if there is one, and the states in which its runs end.
func (m *monitor) explain(wanted backend.Wanted) (*backend.Explanation, bdd.BDD) {
	rows := m.cheapest()
	if rows == nil {
		return nil, m.Manager.False()
	}
	m.keepExplaining(rows)
	e := &backend.Explanation{Moves: len(rows) - 1, Events: m.events(rows)}
	if wanted.Traces {
		e.Trace, e.Stages = m.explainingRun(rows)
	}
	return e, rows[e.Moves][len(m.course)-1]
}

// cheapest returns the rows up to the first that agrees with the last observation, or nil if none does.
func (m *monitor) cheapest() (rows grid) {
	if m.exogenous == nil {
		return nil
	}
	now := len(m.course) - 1
	known := slices.Repeat([]bdd.BDD{m.Manager.False()}, now+1)
	row := slices.Clone(known)
	row[0] = m.Initial()
	for {
		m.Report("exogenous moves", len(rows))
		for t := range row {
			if t > 0 {
				row[t] = row[t].Or(m.stages[t-1].step.Image(row[t-1].And(m.course[t-1].seen)))
			}
			row[t] = row[t].Diff(known[t])
			known[t] = known[t].Or(row[t])
		}
		rows = append(rows, slices.Clone(row))
		if row[now].Intersects(m.course[now].seen) {
			return rows
		}
		if !slices.ContainsFunc(row, func(states bdd.BDD) bool { return !states.IsFalse() }) {
			return nil
		}
		for t := range row {
			row[t] = m.exogenous.Image(row[t])
		}
	}
}

// keepExplaining drops the states from which the last row cannot be reached at the last observation.
func (m *monitor) keepExplaining(rows grid) {
	last, now := len(rows)-1, len(m.course)-1
	for c, row := range slices.Backward(rows) {
		for t := now; t >= 0; t-- {
			onward := m.course[t].seen
			if t < now {
				onward = onward.And(m.stages[t].step.Preimage(row[t+1]))
			}
			if c < last {
				onward = onward.Or(m.exogenous.Preimage(rows[c+1][t]))
			}
			row[t] = row[t].And(onward)
		}
	}
}

func (m *monitor) events(rows grid) (events []backend.Event) {
	for _, way := range m.steps.exogenous() {
		action, event := m.Actions(way), backend.Event{Action: m.steps.original[way]}
		for t := range m.course {
			for c := 1; c < len(rows); c++ {
				if action.Preimage(rows[c][t]).Intersects(rows[c-1][t]) {
					event.Stages = append(event.Stages, t)
					break
				}
			}
		}
		if event.Stages != nil {
			events = append(events, event)
		}
	}
	return events
}

// explainingRun returns a run through the rows that puts off each exogenous move for as long as it can.
func (m *monitor) explainingRun(rows grid) (run *domain.Trace, stages []int) {
	run, now := &domain.Trace{}, len(m.course)-1
	state := rows[0][0].PickCube(m.StateBits)
	for c, t := 0, 0; ; {
		step, next := domain.Step{State: m.PickState(state)}, m.Manager.False()
		stages = append(stages, t)
		if t < now {
			next = m.stages[t].step.Image(state.And(m.course[t].seen)).And(rows[c][t+1])
		}
		switch {
		case !next.IsFalse():
			next = next.PickCube(m.StateBits)
			step.Move = m.planned(t, state, next)
			t++
		case c+1 < len(rows):
			next = m.exogenous.Image(state).And(rows[c+1][t]).PickCube(m.StateBits)
			step.Move = m.unplanned(state, next)
			c++
		}
		run.Steps, state = append(run.Steps, step), next
		if step.Move == nil {
			return run, stages
		}
	}
}

// unplanned returns an exogenous move between two sets of states.
func (m *monitor) unplanned(from, to bdd.BDD) *domain.Move {
	move := m.Move(m.exogenous, from, to)
	move.Action = m.steps.original[move.Action]
	return move
}
