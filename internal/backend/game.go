// Package backend states the question that solve asks and the shape of its answer,
// so that the backends can be used and compared alike. It computes nothing.
package backend

import (
	"context"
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
}

// A Census holds the figures that describe a state space.
type Census struct {
	Reachable *big.Int
	Diameter  int      // breadth-first layers, the initial one included
	Deadlocks *big.Int // reachable states without a move

	// States and Transitions are counted on request, over all legal states. A
	// transition is a triple of a state, a move and a successor.
	States, Transitions *big.Int
}
