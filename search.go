package holdfast

import (
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/internal/fond"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
)

// effortPerStep is the effort of search that earns the symbolic solver one step. A
// step of a small operation takes about that long, so at worst the time doubles.
const effortPerStep = 24

var errOvertaken = errors.New("the symbolic solver finished first")

// search lets heuristic search answer, and gives the symbolic solver a turn at
// each of its pauses: a policy that takes very many partial states may still have
// a small BDD. Turns are counted in work, so the same one wins on every run.
func (s *Solution) search(ctx context.Context) (err error) {
	p := s.model.Problem()
	var rival *symbolic.Attempt
	abandoned := false
	s.searched, err = fond.Solve(ctx, p, s.question.Kind, func(effort int64) error {
		if abandoned {
			return nil
		}
		if rival == nil {
			rival = &symbolic.Attempt{Problem: p, Question: s.question, Options: s.model.encoding(s.options)}
		}
		switch solution, err := rival.Advance(ctx, effort/effortPerStep); {
		case errors.Is(err, limit.ErrReached):
			// Its limit need not be the search's, which will notice if the context has ended.
			rival, abandoned = nil, true
		case err != nil:
			return err
		case solution != nil:
			s.solved = solution
			return errOvertaken
		}
		return nil
	})
	if errors.Is(err, errOvertaken) {
		return nil
	}
	return err
}
