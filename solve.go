package holdfast

import (
	"context"
	"errors"
	"math/big"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/fond"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
)

// SolveOptions say what [Model.Solve] asks.
type SolveOptions struct {
	Options

	// Kind is by default Fair if the model has fairness or numeric features, Maintain
	// if it has an environment or a limit, and otherwise StrongCyclic.
	Kind   Kind
	Window Window

	// Region asks for the whole winning region among the reachable states.
	// Otherwise only what the verdict and one policy need is explored.
	Region bool

	// AllStates asks for the whole region among all legal states.
	AllStates bool

	// Shape says which winning moves the policy offers, and EachWinner lists.
	Shape Shape

	// Prefer ranks globs over the names of actions, the best first. Among the moves
	// that attain the level, or the least cost, only those of the best rank are kept.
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

	model    *Model
	options  Options
	question backend.Question

	// One of the two holds the answer.
	solved   backend.Solution
	searched *fond.Result

	// shaped holds the policy, if the options or the goals of the model ask more than those give.
	shaped objective.Solution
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
	if err := opts.validate(); err != nil {
		return nil, err
	}
	if opts.LeastCost && opts.Kind == "" {
		opts.Kind = Strong
	}
	q, warnings, err := m.question(opts.Kind, opts.Window)
	if err != nil {
		return nil, err
	}
	q.AllStates = opts.AllStates
	wishes, doubts, err := m.wishes(opts, q)
	if err != nil {
		return nil, err
	}
	s := &Solution{Kind: Kind(q.Kind), Warnings: append(warnings, doubts...), model: m, options: opts.Options, question: q}
	switch {
	case m.pursues(q):
		s.shaped, err = m.pursue(ctx, q, wishes, opts.Options)
		s.solved = s.shaped
	case wishes.WholeRegion:
		s.solved, err = m.region(ctx, q, opts.Options)
	default:
		err = s.decide(ctx)
	}
	if err != nil {
		return nil, err
	}
	s.summarise(wishes.WholeRegion)
	if opts.hasWishes() && s.shaped == nil && (s.Wins || wishes.WholeRegion) {
		if err := s.grant(ctx, wishes); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Solution) summarise(whole bool) {
	if s.searched != nil {
		s.Wins = s.searched.Wins
		return
	}
	summary := s.solved.Summary()
	if s.Wins = summary.Wins; s.Kind == Maintain && summary.K != backend.LeastK {
		s.K = &summary.K
	}
	if whole {
		s.Region = &Region{Size: summary.Region, Universe: summary.Universe, Level: summary.Level, Rings: summary.Rings}
	}
	if s.Wins && summary.Universe.Sign() == 0 {
		s.Warnings = append(s.Warnings, "there are no initial states, so any policy wins")
	}
}

// region computes the whole winning region on the chosen backend.
func (m *Model) region(ctx context.Context, q backend.Question, o Options) (backend.Solution, error) {
	switch p := m.Problem(); {
	case o.Backend == Explicit && q.Kind == backend.Fair:
		return explicit.SolveFair(ctx, p, q)
	case o.Backend == Explicit:
		return explicit.Solve(ctx, p, q)
	case q.Kind == backend.Fair:
		return symbolic.SolveFair(ctx, p, q, m.encoding(o))
	default:
		return symbolic.Solve(ctx, p, q, m.encoding(o))
	}
}

// decide finds the verdict and a policy by the quickest means that the options allow.
func (s *Solution) decide(ctx context.Context) (err error) {
	m, q, o := s.model, s.question, s.options
	if o.Backend != Explicit && o.Engine != Rudd {
		if err = s.search(ctx); !errors.Is(err, fond.ErrUnsupported) {
			return err
		}
	}
	switch {
	case o.Backend == Explicit:
		s.solved, err = m.region(ctx, q, o)
	case q.Kind == backend.Fair:
		s.solved, err = symbolic.DecideFair(ctx, m.Problem(), m.encoding(o))
	default:
		s.solved, err = symbolic.Decide(ctx, m.Problem(), q, m.encoding(o))
	}
	return err
}
