package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A solution is a [backend.Explainer].

func (s *solution) Related(ctx context.Context, q backend.Question) (related backend.Solution, err error) {
	err = s.Run(ctx, func() error {
		related = s.game.solve(q)
		return nil
	})
	return related, err
}

func (s *solution) Overrun(ctx context.Context, from domain.State, window int) (run *domain.Trace, end backend.Entry, err error) {
	err = s.Run(ctx, func() error {
		start, beyond := s.State(from), s.universe.Diff(s.levels.upTo(window))
		runs := s.Moves(domain.Environment)
		if !runs.Closure(start).Intersects(beyond) {
			runs = runs.Or(s.Offered(s.strategy().Broad()).Guarded(s.levels.region()))
		}
		run = s.Trace(runs.Inside(s.universe).Shortest(start, beyond))
		if run != nil {
			end.Level, end.Wins = s.level(run.Steps[len(run.Steps)-1].State)
		}
		return nil
	})
	return run, end, err
}
