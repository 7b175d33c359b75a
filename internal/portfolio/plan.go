package portfolio

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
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
	if s := firstGuess(p); p.IsLegal(s) && p.Init.Holds(s) {
		return false
	}
	rounds := schedule.Rounds{Turn: initialStateSteps, Budget: initialStateSteps}
	answer, err := schedule.First(ctx, rounds, schedule.Method[bool]{Run: func(ctx context.Context) (bool, error) {
		return satplan.Satisfiable(ctx, domain.And(p.Init, p.LegalStates()))
	}})
	return err == nil && !answer.Value
}

// firstGuess returns a state with the literals of the first case of the initial condition.
func firstGuess(p *domain.Problem) domain.State {
	s := make(domain.State, len(p.Fluents))
	for i, v := range p.Fluents {
		s[i] = v.Decode(0)
	}
	first := p.Init
	for first.Op() == domain.OpOr {
		first = first.Args()[0]
	}
	literals, _ := rules.Literals(first)
	for _, l := range literals {
		s[l.Var.Index()] = l.Value
	}
	return s
}
