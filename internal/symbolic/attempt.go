package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// An Attempt is [Solve] over the reachable states in instalments, for a caller
// that has another way to the answer and lets the two take turns.
type Attempt struct {
	Problem  *domain.Problem
	Question backend.Question
	Options  encode.Options

	system *encode.System
}

// Advance spends at most so many steps, beside those of the encoding, and
// returns the solution if they were enough and otherwise nil.
func (a *Attempt) Advance(ctx context.Context, steps int64) (solution *Solution, err error) {
	if a.system == nil {
		a.Options.Mutexes = true
		if a.system, err = encode.New(ctx, a.Problem, a.Options); err != nil {
			return nil, err
		}
	}
	s := a.system
	err = s.Run(ctx, func() (err error) {
		s.Manager.Within(steps, func() { solution, err = solveWithin(s, a.Question, s.Reachable()) })
		return err
	})
	return solution, err
}
