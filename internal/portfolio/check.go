package portfolio

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

// A checker puts each question to all the checkers of a backend.
type checker struct {
	backend.Checking
	methods  []backend.Checker // the last winner first
	parallel bool
	spent    int64 // by the winners so far
}

// Checker returns one that has all the backend's methods, and replays its traces. So that
// warnings cannot hold up verdicts for ever, its Findings end with a limit once they have
// taken long, and longer than the specifications did.
func (p *Portfolio) Checker(c backend.Checking) backend.Checker {
	return &checker{Checking: c, methods: p.Checkers(c), parallel: p.parallel}
}

func (c *checker) Check(ctx context.Context, spec backend.Spec, witness bool) (backend.Outcome, error) {
	outcome, err := ask(ctx, c, 0, func(ctx context.Context, method backend.Checker) (backend.Outcome, error) {
		return method.Check(ctx, spec, witness)
	})
	if err != nil {
		return outcome, err
	}
	if err := backend.Replay(c.Problem, outcome.Trace); err != nil {
		return outcome, fmt.Errorf("%s: %w", spec.Text, err)
	}
	return outcome, nil
}

func (c *checker) Findings(ctx context.Context) (backend.Findings, error) {
	var budget int64
	if len(c.Specs) > 0 {
		budget = c.spent + findingsSteps
	}
	found, err := ask(ctx, c, budget, func(ctx context.Context, method backend.Checker) (backend.Findings, error) {
		return method.Findings(ctx)
	})
	if errors.Is(err, schedule.ErrUnfinished) {
		return found, fmt.Errorf("%w: it needs far more work than the verdicts", limit.ErrReached)
	}
	return found, cmp.Or(err, backend.Replay(c.Problem, found.Deadlock))
}

func ask[T any](ctx context.Context, c *checker, budget int64, question func(context.Context, backend.Checker) (T, error)) (T, error) {
	methods := make([]schedule.Method[T], len(c.methods))
	for i, method := range c.methods {
		methods[i].Run = func(ctx context.Context) (T, error) { return question(ctx, method) }
		if i > 0 {
			methods[i].Share = 1.0 / favouriteShare
		}
	}
	answer, err := schedule.First(ctx, schedule.Rounds{Turn: checkTurn, Budget: budget, Parallel: c.parallel}, methods...)
	if err == nil {
		c.methods[0], c.methods[answer.Method] = c.methods[answer.Method], c.methods[0]
		c.spent += answer.Steps
	}
	return answer.Value, err
}
