package plan

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// Checkpoints makes one forward pass, which follows only the states that are on track.
func (m *monitor) Checkpoints(ctx context.Context) (points []backend.Checkpoint, err error) {
	err = m.Run(ctx, func() error {
		before, arrivals := m.Manager.False(), m.Initial()
		for t, s := range m.stages {
			m.Report("checkpoints", t)
			reached := arrivals
			if m.exogenous != nil {
				reached = m.exogenous.Closure(arrivals)
			}
			if astray := reached.Diff(s.onTrack); !astray.IsFalse() {
				point := m.departure(t, before, arrivals, reached)
				point.Stage, point.Count = t, m.Count(astray)
				points = append(points, point)
			}
			before = reached.And(s.onTrack)
			if s.step != nil {
				arrivals = s.step.Image(before)
			}
		}
		return nil
	})
	return points, err
}

// departure shows how a run leaves the track at stage t. The step before led from some
// states to the arrivals, and exogenous moves from those to what is reached.
func (m *monitor) departure(t int, before, arrivals, reached bdd.BDD) backend.Checkpoint {
	onTrack := m.stages[t].onTrack
	astray := arrivals.Diff(onTrack)
	switch {
	case astray.IsFalse():
		from := m.exogenous.Preimage(reached.Diff(onTrack)).And(reached).And(onTrack).PickCube(m.StateBits)
		to := m.exogenous.Image(from).Diff(onTrack).PickCube(m.StateBits)
		return backend.Checkpoint{Exogenous: true, State: m.PickState(to), Intended: m.PickState(from), Move: m.unplanned(from, to)}
	case t == 0:
		return backend.Checkpoint{State: m.PickState(astray), Intended: m.PickState(onTrack)}
	}
	step, to := m.stages[t-1].step, astray.PickCube(m.StateBits)
	from := step.Preimage(to).And(before).PickCube(m.StateBits)
	return backend.Checkpoint{State: m.PickState(to), Intended: m.PickState(step.Image(from).And(onTrack)), Move: m.planned(t-1, from, to)}
}
