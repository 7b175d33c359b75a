package portfolio

import (
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lift"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

var errNoTeacher = errors.New("they are learnt from the winning region, which is too large here; try a smaller problem of the same domain")

var errNoLevels = errors.New("they are learnt from the steps towards a goal, and the kind safety has none")

// Lifted returns a policy with variables for a solution that wins.
// If it finds none, the error wraps [limit.ErrReached].
func (s *Solution) Lifted(ctx context.Context) (*rules.Policy, error) {
	if s.Kind == backend.Safety {
		return nil, noneLifted{errNoLevels}
	}
	policy, err := lift.Policy(ctx, s.liftingTask(tuning.LiftOnRequest))
	if foundNoneToLift(err) {
		return nil, noneLifted{err}
	}
	return policy, err
}

// LiftedIfQuick returns a policy with variables that is found and proved within a small budget, or nil.
func (s *Solution) LiftedIfQuick(ctx context.Context) (*rules.Policy, error) {
	if s.Kind == backend.Safety {
		return nil, nil
	}
	budget := tuning.LiftAfterRegion
	if s.Solved == nil {
		budget = tuning.LiftAfterPlanner
		if len(s.Problem.Actions) > tuning.LiftAfterPlannerActions {
			return nil, nil
		}
	}
	policy, err := schedule.Within(ctx, budget.Total, func(ctx context.Context) (*rules.Policy, error) {
		return lift.Policy(ctx, s.liftingTask(budget))
	})
	if ctx.Err() == nil && (foundNoneToLift(err) || errors.Is(err, schedule.ErrUnfinished) || limit.IsReached(err)) {
		return nil, nil
	}
	return policy, err
}

func (s *Solution) liftingTask(budget tuning.LiftBudget) lift.Task {
	task := lift.Task{
		Objective: s.Objective, WholeRegion: s.Whole, Steps: budget.Learning + budget.PerFluent*int64(min(len(s.Problem.Fluents), tuning.LiftCountedFluents)),
		Verifier: s.portfolio.Backend, Runner: backend.Open(backend.Explicit, backend.Options{}),
	}
	if s.Kind == backend.Maintain {
		task.K = s.Summary.K
	}
	task.Solve = func(ctx context.Context) (backend.Solution, error) {
		if s.Solved != nil {
			return s.Solved, nil
		}
		region, err := schedule.Within(ctx, budget.Region, func(ctx context.Context) (backend.Solution, error) {
			return s.portfolio.Region(ctx, s.Problem, s.Question)
		})
		if errors.Is(err, schedule.ErrUnfinished) {
			return nil, errNoTeacher
		}
		return region, err
	}
	return task
}

func foundNoneToLift(err error) bool {
	return errors.Is(err, lift.ErrNotFound) || errors.Is(err, lift.ErrNothingToLift) || errors.Is(err, errNoTeacher)
}

// noneLifted leaves a question open as a limit does, but is worded as a failed search.
type noneLifted struct{ reason error }

func (e noneLifted) Error() string { return "no rules with variables were found: " + e.reason.Error() }

func (noneLifted) Unwrap() error { return limit.ErrReached }
