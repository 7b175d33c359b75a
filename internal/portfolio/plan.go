package portfolio

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

// Shortest returns a shortest solution of a query, which it has replayed, or nil if there is none.
func (p *Portfolio) Shortest(ctx context.Context, problem *domain.Problem, q backend.Query, count bool) (*backend.Plan, error) {
	methods := []schedule.Method[*backend.Plan]{{Run: func(ctx context.Context) (*backend.Plan, error) {
		return p.Plan(ctx, problem, q, count)
	}}}
	if p.sat && satplan.Fits(&problem.Domain) {
		methods = append(methods, schedule.Method[*backend.Plan]{Run: func(ctx context.Context) (*backend.Plan, error) {
			return satplan.Solve(ctx, &problem.Domain, q, count)
		}})
	}
	answer, err := schedule.First(ctx, schedule.Rounds{Turn: planTurn}, methods...)
	plan := answer.Value
	if err != nil || plan == nil {
		return nil, err
	}
	if err := errors.Join(problem.Replay(plan.Trace), q.Check(plan.Trace)); err != nil {
		return nil, fmt.Errorf("%w: the plan that was found is wrong: %w", backend.ErrInternal, err)
	}
	return plan, nil
}

// LacksInitialState reports whether a little work shows that a problem has no initial state.
func LacksInitialState(ctx context.Context, p *domain.Problem) bool {
	rounds := schedule.Rounds{Turn: initialStateSteps, Budget: initialStateSteps}
	answer, err := schedule.First(ctx, rounds, schedule.Method[bool]{Run: func(ctx context.Context) (bool, error) {
		return satplan.Satisfiable(ctx, domain.And(p.Init, p.LegalStates()))
	}})
	return err == nil && !answer.Value
}
