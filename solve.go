package holdfast

import (
	"context"
	"errors"
	"math/big"

	explicitfair "github.com/holdfast-mc/holdfast/internal/explicit/fair"
	explicitsolve "github.com/holdfast-mc/holdfast/internal/explicit/solve"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/search"
	symbolicfair "github.com/holdfast-mc/holdfast/internal/symbolic/fair"
	symbolicsolve "github.com/holdfast-mc/holdfast/internal/symbolic/solve"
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
}

// A Solution says whether some policy wins. Its methods compute the rest on
// demand, and are not safe for concurrent use.
type Solution struct {
	Wins bool
	Kind Kind

	// K is, for Maintain, the window that was asked for, or else the least that works if one does.
	K *int

	// Region is nil unless it was asked for.
	Region *Region

	Warnings []string

	model    *Model
	options  Options
	question game.Question

	// One of the two holds the answer.
	solved   game.Solution
	searched *search.Result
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
	q, warnings, err := m.question(opts.Kind, opts.Window)
	if err != nil {
		return nil, err
	}
	q.AllStates = opts.AllStates
	s := &Solution{Kind: Kind(q.Kind), Warnings: warnings, model: m, options: opts.Options, question: q}
	whole := opts.Region || opts.AllStates
	if whole {
		s.solved, err = m.region(ctx, q, opts.Options)
	} else {
		err = s.decide(ctx)
	}
	if err != nil {
		return nil, err
	}
	if s.searched != nil {
		s.Wins = s.searched.Wins
		return s, nil
	}
	summary := s.solved.Summary()
	if s.Wins = summary.Wins; q.Kind == game.Maintain && summary.K != game.LeastK {
		s.K = &summary.K
	}
	if whole {
		s.Region = &Region{Size: summary.Region, Universe: summary.Universe, Level: summary.Level, Rings: summary.Rings}
	}
	if s.Wins && summary.Universe.Sign() == 0 {
		s.Warnings = append(s.Warnings, "there are no initial states, so any policy wins")
	}
	return s, nil
}

// region computes the whole winning region on the chosen backend.
func (m *Model) region(ctx context.Context, q game.Question, o Options) (game.Solution, error) {
	switch p := m.Problem(); {
	case o.Backend == Explicit && q.Kind == game.Fair:
		return explicitfair.Solve(ctx, p, q)
	case o.Backend == Explicit:
		return explicitsolve.Solve(ctx, p, q)
	case q.Kind == game.Fair:
		return symbolicfair.Solve(ctx, p, q, m.encoding(o))
	default:
		return symbolicsolve.Solve(ctx, p, q, m.encoding(o))
	}
}

// decide finds the verdict and a policy by the quickest means that the options allow.
func (s *Solution) decide(ctx context.Context) (err error) {
	m, q, o := s.model, s.question, s.options
	if o.Backend != Explicit && o.Engine != Rudd {
		if err = s.search(ctx); !errors.Is(err, search.ErrUnsupported) {
			return err
		}
	}
	switch {
	case o.Backend == Explicit:
		s.solved, err = m.region(ctx, q, o)
	case q.Kind == game.Fair:
		s.solved, err = symbolicfair.Decide(ctx, m.Problem(), m.encoding(o))
	default:
		s.solved, err = symbolicsolve.Decide(ctx, m.Problem(), q, m.encoding(o))
	}
	return err
}
