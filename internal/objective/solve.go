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
	"github.com/holdfast-mc/holdfast/internal/symbolic/extract"
)

// A Solution is the answer to an objective. Its entries and its winners are
// those of the shape; its levels, under LeastCost, only give the order of the costs.
type Solution interface {
	backend.Solution

	// Cost is, under LeastCost, the worst-case cost from the dearest initial state.
	Cost() int64

	// Policy returns the policy of a solution that wins.
	Policy(ctx context.Context, form extract.Form) (*rules.Policy, error)

	// Defeat shows how a policy that makes for the goals fails, if the solution does not win.
	Defeat(ctx context.Context) (*Fault, error)
}

// A Writer makes a policy that offers exactly some moves in the states that matter.
type Writer[S, M any] func(ctx context.Context, matters S, moves M, form extract.Form) (*rules.Policy, error)

type solution[S Set[S], M Set[M]] struct {
	*arena[S, M]
	strategy[S, M]
	options Options
	write   Writer[S, M]
	summary backend.Summary
	moves   M
	listed  S
}

// Solve answers an objective in an arena of its problem.
func Solve[S Set[S], M Set[M]](ctx context.Context, sets Sets[S, M], o Objective, opts Options, write Writer[S, M]) (Solution, error) {
	s := &solution[S, M]{options: opts, write: write}
	return s, sets.Run(ctx, func() (err error) {
		s.arena = newArena(sets, o)
		if s.strategy = s.best(opts, s.cautious()); s.cost == tooDear {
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
		if s.summary.Region.Add(s.summary.Region, size); s.summary.Wins && meet(level, s.initial) {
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

func (s *solution[S, M]) Policy(ctx context.Context, form extract.Form) (p *rules.Policy, err error) {
	err = s.Run(ctx, func() (err error) {
		matters, moves := s.universe, s.moves
		if s.options.Shape == "" {
			if moves = s.First(moves); !s.options.WholeRegion {
				matters = s.closure(moves)
			}
		}
		p, err = s.write(ctx, matters, s.From(moves, matters), form)
		return err
	})
	return p, err
}

func (s *solution[S, M]) Defeat(ctx context.Context) (fault *Fault, err error) {
	err = s.Run(ctx, func() error {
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
