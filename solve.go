package holdfast

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explain"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/policy"
)

// SolveOptions say what [Model.Solve] asks.
type SolveOptions struct {
	Options

	// Kind is by default Safety if there is something to avoid and no goal, Fair if the model has fairness or numeric features, Maintain
	// if it has an environment or a limit, and otherwise StrongCyclic.
	Kind   Kind
	Window Window

	// Region asks for the whole winning region among the reachable states.
	// Otherwise only what the verdict and one policy need is explored.
	Region bool

	// AllStates asks for the whole region among all legal states. It needs [LoadOptions.AllStates].
	AllStates bool

	// Shape says which winning moves the policy offers, and EachWinner lists.
	Shape Shape

	// Prefer ranks globs over the names of actions, the best first. Among the moves
	// that attain the level, or the least cost, only those of the best rank are kept.
	// One of the form "GLOB when FORMULA" counts only in the states that satisfy the formula.
	Prefer []string

	// LeastCost asks for a strong policy of least worst-case cost. It makes Strong the default kind.
	LeastCost bool
}

// A Solution says whether some policy wins. Its methods compute the rest on
// demand, and are not safe for concurrent use.
type Solution struct {
	Wins bool
	Kind Kind

	// K is, for Maintain, the window that was asked for, or else the least that works if one does.
	K *int

	// Cost is, if LeastCost wins, the worst-case cost from the dearest initial state.
	Cost *int64

	// Region is nil unless it was asked for.
	Region *Region

	Warnings []string

	inner *portfolio.Solution
	model *Model
}

// A Region holds the figures of a winning region.
type Region struct {
	Size     *big.Int
	Universe *big.Int // the reachable states, or all legal ones

	// Level is the largest level of an initial state if all win, and Rings holds
	// the number of states at each level from 0 up. The kind Fair has no levels.
	Level int
	Rings []*big.Int
}

// Solve decides whether a policy wins from every initial state.
func (m *Model) Solve(ctx context.Context, opts SolveOptions) (*Solution, error) {
	p, err := m.portfolio(opts.Options)
	if err != nil {
		return nil, err
	}
	return m.solve(ctx, p, opts)
}

func (m *Model) solve(ctx context.Context, p *portfolio.Portfolio, opts SolveOptions) (*Solution, error) {
	if opts.LeastCost && opts.Kind == "" {
		opts.Kind = Strong
	}
	q, warnings, err := m.question(opts.Kind, opts.Window)
	if err == nil && opts.AllStates {
		q.AllStates, err = true, m.needAllStates(ctx, "SolveOptions.AllStates")
	}
	if err != nil {
		return nil, err
	}
	shaping, doubts, err := opts.shaping(ctx, q)
	if err != nil {
		return nil, err
	}
	warnings = slices.Concat(warnings, doubts, m.warnOfNoStart(ctx, "any policy wins"))
	inner, err := p.Solve(ctx, q, shaping, opts.Region || opts.AllStates)
	if err != nil {
		return nil, err
	}
	summary := inner.Summary
	s := &Solution{Wins: summary.Wins, Kind: Kind(q.Kind), Warnings: warnings, inner: inner, model: m}
	if s.Kind == Maintain && summary.K != backend.LeastK {
		s.K = &summary.K
	}
	if opts.LeastCost && s.Wins {
		s.Cost = new(inner.Shaped.Cost())
	}
	if inner.Whole {
		s.Region = &Region{Size: summary.Region, Universe: summary.Universe, Level: summary.Level, Rings: summary.Rings}
	}
	return s, nil
}

// A Form is a way to hold a policy. The empty one asks for rules if they are few
// or already at hand, and otherwise for a diagram.
type Form string

// The forms.
const (
	AsRules   Form = "rules"
	AsDiagram Form = "diagram" // its size follows the BDD, and not the number of states

	// AsLifted asks for a few rules with variables, which are verified. If none are found,
	// the error wraps [ErrLimit]. They may offer anything in a state that loses, and in a goal that ends a run.
	AsLifted Form = "lifted"

	// AsReadable is AsLifted if such rules are found with little work, and otherwise the empty form.
	AsReadable Form = "readable"
)

// Policy returns a policy that wins. If the region was asked for it acts in all
// of the region, and otherwise in the states that its own runs reach.
func (s *Solution) Policy(ctx context.Context, form Form) (*policy.Policy, error) {
	if !slices.Contains([]Form{"", AsRules, AsDiagram, AsLifted, AsReadable}, form) {
		return nil, fmt.Errorf("unknown form %q; there are rules, diagram, lifted and readable", form)
	}
	if !s.Wins {
		return nil, errors.New("no policy wins")
	}
	inner, err := s.policy(ctx, form)
	if err != nil {
		return nil, err
	}
	return rules.Attach(new(policy.Policy), inner), nil
}

func (s *Solution) policy(ctx context.Context, form Form) (*rules.Policy, error) {
	switch isPlain := s.inner.Shaping.IsPlain(); {
	case form == AsRules:
		return s.inner.Policy(ctx, rules.AsRules)
	case form == AsDiagram:
		return s.inner.Policy(ctx, rules.AsDiagram)
	case form == AsLifted && !isPlain:
		return nil, errors.New("SolveOptions.Shape, SolveOptions.Prefer and SolveOptions.LeastCost fix the moves state by state, so they do not go with the form lifted")
	case form == AsLifted:
		return s.inner.Lifted(ctx)
	case form == AsReadable && isPlain:
		if lifted, err := s.inner.LiftedIfQuick(ctx); err != nil || lifted != nil && lifted.HasVariables() {
			return lifted, err
		}
	}
	return s.inner.Policy(ctx, rules.AsFits)
}

// A Defeat says why no policy wins.
type Defeat struct {
	Reason string // one line
	Story  string // the trace in words, on several lines

	// Trace starts in an initial state that loses. The agent makes for the goal,
	// and the outcomes and the environment defeat it.
	Trace *domain.Trace
}

// Defeat explains a solution that does not win. This may take as long again as solving did.
func (s *Solution) Defeat(ctx context.Context) (*Defeat, error) {
	if s.Wins {
		return nil, errors.New("a policy wins, so there is no defeat to explain")
	}
	story, err := explain.Tell(ctx, s.inner)
	return (*Defeat)(story), err
}
