package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/plan"
	symbolicreactive "github.com/holdfast-mc/holdfast/symbolic/internal/reactive"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
	"github.com/holdfast-mc/holdfast/symbolic/internal/temporal"
)

func init() {
	backend.Register(backend.Symbolic, func(options backend.Options) backend.Backend { return fixpoints{options} })
}

// fixpoints is this package as a [backend.Backend].
type fixpoints struct{ options backend.Options }

const method = "fixpoints"

// encoding returns how to hold a problem, of which perhaps only the reachable states matter.
func (b fixpoints) encoding(reachableOnly bool) encode.Options {
	return encode.Options{Options: b.options, Mutexes: reachableOnly}
}

// run encodes a problem and works on it.
func run[T any](ctx context.Context, p *domain.Problem, options encode.Options, work func(*relation.System) (T, error)) (result T, err error) {
	s, err := relation.New(ctx, p, options)
	if err != nil {
		return result, err
	}
	err = s.Run(ctx, func() (err error) {
		result, err = work(s)
		return err
	})
	return result, err
}

func (b fixpoints) Region(ctx context.Context, p *domain.Problem, q backend.Question) (backend.Solution, error) {
	return run(ctx, p, b.encoding(!q.AllStates), func(s *relation.System) (backend.Solution, error) {
		return solve(s, universeOf(s, q.AllStates), q), nil
	})
}

func (b fixpoints) Verify(ctx context.Context, p *rules.Policy, q backend.Question) (backend.Verification, error) {
	return run(ctx, p.Problem, b.encoding(true), func(s *relation.System) (backend.Verification, error) { return verify(s, p, q) })
}

func (b fixpoints) VerifyObjective(ctx context.Context, p *rules.Policy, o backend.Objective) (backend.Verification, error) {
	return run(ctx, o.Problem, b.encoding(true), func(s *relation.System) (backend.Verification, error) {
		v, err := objective.Verify(ctx, newSets(s, false), o, p)
		v.Method = method
		return v, err
	})
}

func (b fixpoints) VerifyReactive(ctx context.Context, q reactive.Question) (*reactive.Answer, error) {
	return symbolicreactive.Verify(ctx, q, b.encoding(!q.Policy.AllStates))
}

func (b fixpoints) ControlReactive(ctx context.Context, q reactive.Question, everywhere bool) (*reactive.Controller, error) {
	return symbolicreactive.Control(ctx, q, everywhere, b.encoding(!q.Policy.AllStates))
}

func (b fixpoints) Checkers(c backend.Checking) []backend.Checker {
	return []backend.Checker{temporal.New(c, relation.Forward, b.encoding(true)), temporal.New(c, relation.Backward, b.encoding(true))}
}

func (b fixpoints) Plan(ctx context.Context, p *domain.Problem, q backend.Query, count bool) (*backend.Plan, error) {
	return run(ctx, p, b.encoding(q.FromInitial), func(s *relation.System) (*backend.Plan, error) {
		return plan.Shortest(ctx, s, q, count)
	})
}

func (b fixpoints) Conformant(ctx context.Context, p *domain.Problem, maxSteps int) ([]domain.Move, bool, error) {
	moves, err := run(ctx, p, b.encoding(true), func(s *relation.System) ([]domain.Move, error) {
		return plan.Conformant(s, maxSteps), nil
	})
	return moves, moves != nil, err
}

func (b fixpoints) Monitor(ctx context.Context, background *backend.Background) (backend.Monitor, error) {
	return plan.NewMonitor(ctx, background, b.encoding(false))
}

func (b fixpoints) Census(ctx context.Context, p *domain.Problem, allStates bool) (backend.Census, error) {
	return run(ctx, p, b.encoding(!allStates), func(s *relation.System) (census backend.Census, _ error) {
		moves := s.All().Anywhere()
		search := moves.BreadthFirst(relation.Forward, s.Initial(), s.Manager.True())
		for ; !search.Done(); search.Advance() {
			census.Diameter++
		}
		reachable := search.Reached()
		census.Reachable, census.Deadlocks = s.Count(reachable), s.Count(moves.Simplified(reachable).DeadEnds(reachable))
		if allStates {
			census.States, census.Transitions = s.Count(s.Legal()), s.CountTransitions()
		}
		return census, nil
	})
}

func (b fixpoints) Stepper(ctx context.Context, p *domain.Problem, _ ...*domain.Expr) (backend.Stepper, error) {
	return run(ctx, p, b.encoding(false), func(s *relation.System) (backend.Stepper, error) { return stepper{s}, nil })
}
