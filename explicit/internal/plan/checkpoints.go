package plan

import (
	"cmp"
	"context"
	"math/big"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// Checkpoints follows the runs of the plan stage by stage, each until its first discrepancy.
func (m *monitor) Checkpoints(ctx context.Context) (points []backend.Checkpoint, err error) {
	var onTrack []*state
	for t := range len(m.Plan) + 1 {
		progress.Report(ctx, progress.Event{Phase: "checkpoints", Iteration: t})
		s := &sorting{monitor: m, ctx: ctx, stage: t, verdicts: make(map[*state]bool)}
		if t == 0 {
			err = s.start()
		} else {
			err = s.step(onTrack)
		}
		if err == nil {
			err = s.disturb()
		}
		if err != nil {
			return nil, err
		}
		if s.first != nil {
			s.first.Stage, s.first.Count = t, big.NewInt(int64(len(s.reached)-len(s.onTrack)))
			points = append(points, *s.first)
		}
		onTrack = s.onTrack
	}
	return points, nil
}

// A sorting tells the states of one stage that are on track from those that are not.
type sorting struct {
	*monitor
	ctx              context.Context
	stage            int
	reached, onTrack []*state
	verdicts         map[*state]bool
	first            *backend.Checkpoint // the first way off the track that was found
}

// admit records a state, and reports whether it is on track.
func (s *sorting) admit(arrival *state) (bool, error) {
	if verdict, known := s.verdicts[arrival]; known {
		return verdict, nil
	}
	intended, err := s.matchT(s.ctx, at(s.stage, arrival))
	s.verdicts[arrival], s.reached = intended != nil, append(s.reached, arrival)
	if intended != nil {
		s.onTrack = append(s.onTrack, arrival)
	}
	return intended != nil, err
}

func (s *sorting) start() error {
	return s.eachState(s.ctx, s.Problem.Init, func(initial *state) (bool, error) {
		onTrack, err := s.admit(initial)
		if onTrack || err != nil || s.first != nil {
			return true, err
		}
		s.first = &backend.Checkpoint{State: initial.values}
		intended, err := s.matchT(s.ctx, nil)
		if intended != nil {
			s.first.Intended = intended[0].values
		}
		return true, err
	})
}

// step takes that of the plan from the states that were on track, each of which has an outcome that still is.
func (s *sorting) step(before []*state) error {
	for _, from := range before {
		arcs, err := s.successors(s.ctx, s.stage-1, from)
		if err != nil {
			return err
		}
		good, bad, err := s.admitAll(arcs)
		if err != nil {
			return err
		}
		if bad != nil && s.first == nil {
			s.first = &backend.Checkpoint{State: bad.to.values, Intended: good.to.values, Move: s.move(bad.label)}
		}
	}
	return nil
}

// disturb closes what was reached under exogenous moves.
func (s *sorting) disturb() error {
	for i := 0; i < len(s.reached); i++ {
		arcs, err := s.exogenousArcs(s.ctx, s.reached[i])
		if err != nil {
			return err
		}
		_, bad, err := s.admitAll(arcs)
		if err != nil {
			return err
		}
		if bad != nil && s.first == nil {
			s.first = &backend.Checkpoint{Exogenous: true, State: bad.to.values, Intended: s.reached[i].values, Move: s.move(bad.label)}
		}
	}
	return nil
}

// admitAll admits the ends of some arcs, and returns the first arc that stays on track and the first that does not.
func (s *sorting) admitAll(arcs []arc) (good, bad *arc, err error) {
	for i := range arcs {
		switch onTrack, err := s.admit(arcs[i].to); {
		case err != nil:
			return nil, nil, err
		case onTrack:
			good = cmp.Or(good, &arcs[i])
		default:
			bad = cmp.Or(bad, &arcs[i])
		}
	}
	return good, bad, nil
}
