package explicit

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/plan"
	explicitreactive "github.com/holdfast-mc/holdfast/explicit/internal/reactive"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/explicit/internal/temporal"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

func init() {
	backend.Register(backend.Explicit, func(backend.Options) backend.Backend { return enumeration{} })
}

// enumeration is this package as a [backend.Backend].
type enumeration struct{}

const method = "enumeration"

func (enumeration) Region(ctx context.Context, p *domain.Problem, q backend.Question) (backend.Solution, error) {
	if q.Kind == backend.Fair {
		return solveFair(ctx, p, q)
	}
	game, err := newCounterGame(ctx, p, q.AllStates)
	if err != nil {
		return nil, err
	}
	return game.solve(ctx, q)
}

func (enumeration) Shortcuts(*domain.Problem, backend.Question) backend.Shortcuts {
	return backend.Shortcuts{}
}

func (enumeration) SolveObjective(ctx context.Context, o backend.Objective, shaping backend.Shaping) (backend.ObjectiveSolution, error) {
	s, err := newSets(ctx, o.Problem, o.AllStates)
	if err != nil {
		return nil, err
	}
	return objective.Solve(ctx, s, o, shaping)
}

func (enumeration) Verify(ctx context.Context, p *rules.Policy, q backend.Question) (backend.Verification, error) {
	v, err := verify(ctx, p, q)
	v.Method = method
	return v, err
}

func (enumeration) VerifyObjective(ctx context.Context, p *rules.Policy, o backend.Objective) (backend.Verification, error) {
	s, err := newSets(ctx, o.Problem, false)
	if err != nil {
		return backend.Verification{}, err
	}
	v, err := objective.Verify(ctx, s, o, p)
	v.Method = method
	return v, err
}

func (enumeration) VerifyReactive(ctx context.Context, q reactive.Question) (*reactive.Answer, error) {
	return explicitreactive.Verify(ctx, q)
}

func (enumeration) ControlReactive(ctx context.Context, q reactive.Question, everywhere bool) (*reactive.Controller, error) {
	return explicitreactive.Control(ctx, q, everywhere)
}

func (enumeration) Checkers(c backend.Checking) []backend.Checker {
	return []backend.Checker{temporal.New(c)}
}

func (enumeration) Plan(ctx context.Context, p *domain.Problem, q backend.Query, count bool) (*backend.Plan, error) {
	return plan.Within(ctx, &p.Domain, q, count, backend.Unbounded)
}

func (enumeration) Conformant(ctx context.Context, p *domain.Problem, maxSteps int) ([]domain.Move, bool, error) {
	return plan.Conformant(ctx, p, maxSteps)
}

func (enumeration) Monitor(_ context.Context, b *backend.Background) (backend.Monitor, error) {
	return plan.NewMonitor(b), nil
}

func (enumeration) Census(ctx context.Context, p *domain.Problem, allStates bool) (backend.Census, error) {
	return space.Census(ctx, p, allStates)
}

func (enumeration) Stepper(_ context.Context, p *domain.Problem, observed ...*domain.Expr) (backend.Stepper, error) {
	return stepper{p, space.NewSystem(&p.Domain, observed...)}, nil
}
