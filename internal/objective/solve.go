package objective

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

type solution[S Set[S], M Set[M]] struct {
	*arena[S, M]
	strategy[S, M]
	options backend.Shaping
	header  rules.Header
	summary backend.Summary
	moves   M
	listed  S
}

// Solve answers an objective in an arena of its problem.
func Solve[S Set[S], M Set[M]](ctx context.Context, sets Sets[S, M], o backend.Objective, opts backend.Shaping) (backend.ObjectiveSolution, error) {
	s := &solution[S, M]{options: opts, header: o.Header()}
	return s, sets.Run(ctx, func() (err error) {
		s.arena = newArena(sets, o)
		s.strategy = s.best(opts, s.cautious())
		if s.cost == tooDear {
			return fmt.Errorf("%w: the cost does not fit in 63 bits", limit.ErrReached)
		}
		s.summarise()
		s.moves, s.listed, err = s.shape(opts, s.strategy)
		return err
	})
}

func (s *solution[S, M]) summarise() {
	losers := s.initial.Diff(s.region)
	s.summary = backend.Summary{Wins: losers.IsFalse(), K: s.K, Universe: s.Count(s.universe), Region: new(big.Int), Loser: s.pick(losers)}
	if s.region.IsFalse() {
		return
	}
	for i, level := range s.levels {
		size := s.Count(level)
		s.summary.Rings = append(s.summary.Rings, size)
		s.summary.Region.Add(s.summary.Region, size)
		if s.summary.Wins && meet(level, s.initial) {
			s.summary.Level = i
		}
	}
}

func (s *solution[S, M]) Summary() backend.Summary { return s.summary }

func (s *solution[S, M]) Cost() int64 { return s.cost }

func (s *solution[S, M]) Entry(ctx context.Context, state domain.State) (entry backend.Entry, err error) {
	err = s.Run(ctx, func() error {
		only := s.Only(state)
		if level := slices.IndexFunc(s.levels, func(level S) bool { return meet(level, only) }); level >= 0 {
			entry = backend.Entry{Wins: true, Level: level, Moves: s.MovesAt(s.moves, state)}
		}
		return nil
	})
	return entry, err
}

func (s *solution[S, M]) EachWinner(ctx context.Context, visit func(domain.State) bool) error {
	return s.Run(ctx, func() error {
		s.Each(s.listed)(visit)
		return nil
	})
}

func (s *solution[S, M]) Policy(ctx context.Context, form rules.Form, wholeRegion bool) (*rules.Policy, error) {
	matters, moves := s.universe, s.moves
	err := s.Run(ctx, func() error {
		if s.options.Shape == "" {
			moves = s.First(moves)
			if !wholeRegion {
				matters = s.closure(moves)
			}
		}
		moves = s.From(moves, matters)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s.Sets.Policy(ctx, matters, moves, s.header, form)
}

func (s *solution[S, M]) Defeat(ctx context.Context) (fault *backend.Fault, err error) {
	err = s.Run(ctx, func() error {
		if s.Kind == backend.Safety {
			fault = s.forceFault(s.summary.Loser)
			return nil
		}
		// Where no move wins, the agent takes a shortest way to the end of its phase.
		hopeful, later := s.From(s.agent, s.restless()), s.nowhere
		for _, p := range slices.Backward(s.phases) {
			target, _ := p.aims(later, s.nowhere)
			hopeful = hopeful.Or(s.ascend(backend.Weak, s.From(s.agent, p.acting), target).attaining)
			later = later.Or(p.acting).Or(p.goal)
		}
		moves := s.First(hopeful.Diff(s.From(hopeful, s.region)).Or(s.attaining))
		from := *s.arena
		from.initial = s.Only(s.summary.Loser)
		fault = (&verifier[S, M]{arena: &from, moves: moves, impossible: s.nowhere, utmost: true}).judge()
		return nil
	})
	return fault, err
}
