package portfolio

import (
	"context"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/fond"
	"github.com/holdfast-mc/holdfast/internal/qnp"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Solution says whether some policy meets an objective. It is not safe for concurrent use.
type Solution struct {
	backend.Objective
	Shaping backend.Shaping
	// Method names the one that answered.
	Method string
	// Summary has only the verdict if the planner answered, and true figures only if Whole.
	Summary backend.Summary
	Whole   bool

	// One of the four holds the answer.
	Played  backend.Strategy
	Solved  backend.Solution
	Planned *fond.Result
	Refuted *qnp.Refutation
	// Shaped holds the policy, if the shaping or the goals ask more than those give.
	Shaped backend.ObjectiveSolution

	portfolio *Portfolio
}

// Solve answers an objective. Unless the whole region is wanted, it explores only what the
// verdict and one policy need.
func (p *Portfolio) Solve(ctx context.Context, o backend.Objective, shaping backend.Shaping, whole bool) (s *Solution, err error) {
	switch {
	case o.Kind == backend.Safety && !whole && shaping.IsPlain():
		s, err = p.decideSafety(ctx, o)
	case !o.IsPlain():
		s, err = p.objective(ctx, o, shaping)
	case whole:
		s = &Solution{Method: "region"}
		s.Solved, err = p.Region(ctx, o.Problem, o.Question)
	default:
		s, err = p.decide(ctx, o)
	}
	if err != nil {
		return nil, err
	}
	s.Objective, s.Shaping, s.Whole, s.portfolio = o, shaping, whole, p
	switch {
	case s.Planned != nil:
		s.Summary.Wins = s.Planned.Wins
	case s.Played != nil:
		s.Summary = s.Played.Summary()
	case s.Solved != nil:
		s.Summary = s.Solved.Summary()
	}
	if s.Shaped == nil && !shaping.IsPlain() && (s.Summary.Wins || whole) {
		err = s.shape(ctx)
	}
	return s, err
}

func (p *Portfolio) decide(ctx context.Context, o backend.Objective) (*Solution, error) {
	var methods []schedule.Method[*Solution]
	var start int64
	if p.planner && fond.Supports(o.Problem, o.Kind) {
		start = plannerStart + plannerStartPerAction*int64(len(o.Problem.Actions))
		methods = append(methods, schedule.Method[*Solution]{Run: func(ctx context.Context) (*Solution, error) {
			planned, err := fond.Solve(ctx, o.Problem, o.Kind)
			return &Solution{Method: "planner", Planned: planned}, err
		}})
	}
	// The region explains a small QNP best, so the methods for large ones wait.
	if p.planner && o.Kind == backend.Fair && qnp.Supports(o.Problem) {
		methods = append(methods, schedule.Method[*Solution]{After: stagesStart, Share: stagesShare, Run: func(ctx context.Context) (*Solution, error) {
			if refuted := qnp.Refute(o.Problem); refuted != nil {
				return &Solution{Method: "counting", Refuted: refuted}, nil
			}
			planned, err := qnp.Solve(ctx, o.Problem)
			return &Solution{Method: "stages", Planned: planned}, err
		}})
	}
	add := func(name string, solve backend.Solver, after int64, share float64) {
		if solve == nil {
			return
		}
		methods = append(methods, schedule.Method[*Solution]{After: after, Share: share, Run: func(ctx context.Context) (*Solution, error) {
			solved, err := solve(ctx)
			return &Solution{Method: name, Solved: solved}, err
		}})
	}
	later := start + regionStart
	for _, v := range o.Problem.Fluents {
		later += regionStartPerValue * int64(len(v.Values))
	}
	shortcuts := p.Shortcuts(o.Problem, o.Question)
	add("region", func(ctx context.Context) (backend.Solution, error) { return p.Region(ctx, o.Problem, o.Question) }, start, 1)
	add("obstacle", shortcuts.Obstacle, later, obstacleShare)
	if o.Kind == backend.Maintain {
		add("backward", shortcuts.Backward, later, maintainBackwardShare)
	} else {
		add("backward", shortcuts.Backward, later, 1)
	}

	answer, err := schedule.First(ctx, schedule.Rounds{Turn: solveTurn}, methods...)
	if err != nil {
		return nil, err
	}
	if planned := answer.Value.Planned; planned != nil && planned.Wins {
		err = p.prove(ctx, planned.Policy, o)
	}
	return answer.Value, err
}

// prove checks a policy of the planner, which is made to be inductive. The proof can still
// fail for want of cases or of outcomes, and then the policy is verified like any other.
func (p *Portfolio) prove(ctx context.Context, policy *rules.Policy, o backend.Objective) error {
	if proved, err := proves(ctx, policy, o.Kind); proved || err != nil {
		return err
	}
	v, err := p.explore(ctx, policy, o.Question, 0)
	if err == nil && v.Fault != nil {
		return fmt.Errorf("%w: the planner's policy fails, with the cause %s", backend.ErrInternal, v.Fault.Cause)
	}
	return err
}

func (s *Solution) shape(ctx context.Context) (err error) {
	o := s.Objective
	o.K = s.Summary.K
	s.Shaped, err = s.portfolio.SolveObjective(ctx, o, s.Shaping)
	if err == nil && s.Shaped.Summary().Wins != s.Summary.Wins {
		return fmt.Errorf("%w: shaping the policy changed the verdict", backend.ErrInternal)
	}
	return err
}

// Portfolio returns the one that found s.
func (s *Solution) Portfolio() *Portfolio { return s.portfolio }

// Policy returns a policy of a solution that wins.
func (s *Solution) Policy(ctx context.Context, form rules.Form) (*rules.Policy, error) {
	policy, err := s.groundPolicy(ctx, form)
	if err != nil || form == rules.AsFunctions || s.Shaping.Shape != "" || len(s.Shaping.Prefer) > 0 {
		return policy, err
	}
	return policy.Loosened(tuning.LoosenWork), nil
}

func (s *Solution) groundPolicy(ctx context.Context, form rules.Form) (*rules.Policy, error) {
	if s.Played != nil {
		return s.Played.Policy(ctx, form)
	}
	form = form.Stored()
	switch {
	case s.Shaped != nil:
		return s.Shaped.Policy(ctx, form, s.Whole)
	case s.Solved != nil:
		return s.Solved.Policy(ctx, form, s.Whole)
	case form != rules.AsDiagram:
		return s.Planned.Policy, nil
	}
	solved, err := s.portfolio.Region(ctx, s.Problem, s.Question)
	if err != nil {
		return nil, err
	}
	return solved.Policy(ctx, form, false)
}

// Listing returns the whole region as it is shown: with its own levels, and the states and moves of the shape.
func (s *Solution) Listing() backend.Solution {
	if s.Shaped == nil || s.Solved == s.Shaped {
		return s.Solved
	}
	return shapedListing{s.Shaped, s.Solved}
}

type shapedListing struct {
	backend.Solution
	levels backend.Solution
}

func (l shapedListing) Summary() backend.Summary { return l.levels.Summary() }

func (l shapedListing) Entry(ctx context.Context, state domain.State) (backend.Entry, error) {
	entry, err := l.levels.Entry(ctx, state)
	if err != nil {
		return entry, err
	}
	shaped, err := l.Solution.Entry(ctx, state)
	entry.Moves = shaped.Moves
	return entry, err
}
