// Package objective shapes policies, and solves and verifies goals that are richer
// than one condition to reach. Its fixpoints are written over the [Sets] of either
// backend, and must not know how that holds its sets.
package objective

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A Set is an immutable set of states or of moves.
type Set[T any] interface {
	And(other T) T
	Or(other T) T
	Diff(other T) T
	IsFalse() bool
}

// Sets hold a universe that no move leaves, with sets S of its states and
// sets M of the moves that are possible in them.
type Sets[S Set[S], M Set[M]] interface {
	// Run calls work, which is unwound if a limit is reached. The other methods need it.
	Run(ctx context.Context, work func() error) error

	Where(condition *domain.Expr) S
	Only(state domain.State) S
	Each(states S) iter.Seq[domain.State]
	Count(states S) *big.Int

	// Moves returns the moves of the actions that keep accepts.
	Moves(keep func(*domain.Action) bool) M
	From(moves M, states S) M
	Setting(moves M, input rules.Literal) M
	MayEnter(moves M, states S) M
	Sources(moves M) S
	Image(moves M) S

	// First keeps one move in each state, of the first action that has any.
	First(moves M) M
	MovesAt(moves M, state domain.State) []domain.Move

	// Follow returns the moves that a policy offers, and the states in which one of
	// its choices has no possible move.
	Follow(p *rules.Policy) (offered M, impossible S)

	// Policy returns one that offers exactly some moves in the states that matter. It does not need Run.
	Policy(ctx context.Context, matters S, moves M, header rules.Header, form rules.Form) (*rules.Policy, error)
	Stepper() backend.Stepper
}

// An arena is the sets of a backend with an objective.
type arena[S Set[S], M Set[M]] struct {
	Sets[S, M]
	backend.Objective

	universe, initial, avoided, nowhere S

	// exogenous holds the moves that interfere with the policy.
	agent, exogenous, noMoves M

	phases []phase[S]
}

func newArena[S Set[S], M Set[M]](sets Sets[S, M], o backend.Objective) *arena[S, M] {
	o.Avoid = cmp.Or(o.Avoid, domain.False())
	if o.K == backend.LeastK {
		o.K = math.MaxInt
	}
	b := &arena[S, M]{Sets: sets, Objective: o}
	b.universe, b.nowhere = b.Where(domain.True()), b.Where(domain.False())
	b.initial, b.avoided = b.Where(o.Problem.Init), b.Where(o.Avoid)
	b.agent = b.Moves(func(a *domain.Action) bool { return a.Owner == domain.Agent })
	b.exogenous = b.Moves(o.Interferes)
	b.noMoves = b.From(b.agent, b.nowhere)
	b.phases = b.divide()
	return b
}

// staying returns the moves whose every outcome is among some states.
func (b *arena[S, M]) staying(moves M, states S) M {
	return moves.Diff(b.MayEnter(moves, b.universe.Diff(states)))
}

// cautious returns the agent's moves that risk no state to avoid.
func (b *arena[S, M]) cautious() M { return b.agent.Diff(b.MayEnter(b.agent, b.avoided)) }

// closure returns the states of the runs that take some moves.
func (b *arena[S, M]) closure(moves M) S {
	moves = moves.Or(b.exogenous)
	reached := b.initial
	for newest := reached; !newest.IsFalse(); reached = reached.Or(newest) {
		newest = b.Image(b.From(moves, newest)).Diff(reached)
	}
	return reached
}

// leadingTo returns some states with all from which the moves may reach them.
func (b *arena[S, M]) leadingTo(moves M, states S) S {
	for newest := states; !newest.IsFalse(); states = states.Or(newest) {
		newest = b.Sources(b.MayEnter(moves, newest)).Diff(states)
	}
	return states
}

// pick returns a member of a set, or nil if it is empty.
func (b *arena[S, M]) pick(states S) domain.State {
	for s := range b.Each(states) {
		return append(domain.State{}, s...)
	}
	return nil
}

func subset[S Set[S]](some, all S) bool { return some.Diff(all).IsFalse() }

func meet[S Set[S]](a, b S) bool { return !a.And(b).IsFalse() }
