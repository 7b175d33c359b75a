package backend

import (
	"context"
	"errors"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// Kind is a notion of winning. A stored policy may claim one.
type Kind = rules.Kind

// The kinds. All but Maintain leave the environment's actions out.
const (
	Weak         Kind = "weak"
	Strong       Kind = "strong"
	StrongCyclic Kind = "strong-cyclic"
	Maintain     Kind = "maintain"
	Fair         Kind = "fair"
)

// LeastK is the K of a question that asks for the least k that works.
const LeastK = -1

// A Question asks for the winning region of a problem that has a goal.
type Question struct {
	Kind Kind
	K    int // for Maintain: the window, or LeastK

	// AllStates makes the universe all legal states. Otherwise it is the states
	// reachable from the initial ones under the actions of both owners.
	AllStates bool
}

// A Summary holds the figures of an answer.
type Summary struct {
	Wins bool // every initial state is in the region

	// K is the window of the region, for Maintain. If LeastK was asked and no k
	// works, it is LeastK, and the region is that of an unbounded window.
	K int

	Universe, Region *big.Int // numbers of states

	// Level is the largest level of an initial state if Wins, for every kind but Fair.
	Level int

	// Rings holds the number of states at each level, from 0 up.
	Rings []*big.Int

	// Loser is an initial state outside the region, unless Wins.
	Loser domain.State

	// Partial says that a shortcut stopped short of the region. Obstacle is then a
	// conjunct of the goal that loses by itself, if it found one.
	Partial  bool
	Obstacle *domain.Expr
}

// An Entry is what a solution says about one state.
type Entry struct {
	Wins  bool // the state is in the region
	Level int

	// Moves is what the maximal policy offers, by action and then by the codes of
	// the inputs: every move that attains the level. It is empty in a goal state.
	Moves []domain.Move
}

// A Solution is a backend's answer to a question. It is not safe for concurrent use.
type Solution interface {
	Summary() Summary

	// Entry looks up a state of the universe.
	Entry(ctx context.Context, s domain.State) (Entry, error)

	// EachWinner visits the states of the region, in any order, until visit returns false.
	EachWinner(ctx context.Context, visit func(domain.State) bool) error
	// Policy returns a policy of a solution that wins. It offers nothing in the goal. With
	// wholeRegion it acts in every winning state. Otherwise it is right only in the states
	// that its own runs reach, which lets it be far smaller.
	Policy(ctx context.Context, form rules.Form, wholeRegion bool) (*rules.Policy, error)
	// Stepper lists the transitions from the states of the universe.
	Stepper() Stepper
}

// A Solver is one method for a question that has been put.
type Solver func(ctx context.Context) (Solution, error)

// Shortcuts find a verdict without the reachable states, so the figures of their
// solutions say nothing. Those that do not apply are nil.
type Shortcuts struct {
	// Backward works back from the goal among states that may be unreachable.
	Backward Solver
	// Obstacle looks for a conjunct of the goal that loses by itself, and gives up if there is none.
	Obstacle Solver
}

// Header returns what a policy claims that answers q, whose window is settled.
func (q Question) Header() rules.Header {
	if q.Kind == Maintain && q.K != LeastK {
		return rules.Header{Kind: q.Kind, K: &q.K}
	}
	return rules.Header{Kind: q.Kind}
}

// ValidateGame returns an error unless a problem is valid and has a goal.
func ValidateGame(p *domain.Problem) error {
	if p.Goal == nil {
		return errors.New("a game needs a goal")
	}
	return p.Validate()
}

// An Explainer is a whole solution that helps to explain a defeat among very many states.
type Explainer interface {
	// Related answers another question of the same problem and universe, with the work done so far.
	Related(ctx context.Context, q Question) (Solution, error)
	// Overrun returns a shortest run from a state, by the environment and by moves that attain their
	// level, to one whose level is above a window or that loses. It is nil if there is none.
	// The entry is that of the last state, without its moves.
	Overrun(ctx context.Context, from domain.State, window int) (*domain.Trace, Entry, error)
}
