package backend

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// AnyAction stands for all the actions of a problem, in order.
const AnyAction = -1

// A Stepper lists states and transitions, each once, until its visitor returns false.
// The visitor may keep what it is given, and may use the stepper.
type Stepper interface {
	// EachInitial visits the initial states.
	EachInitial(ctx context.Context, visit func(domain.State) bool) error
	// EachTransition visits those from a legal state by one action or by [AnyAction].
	// The outcomes of one move follow one another.
	EachTransition(ctx context.Context, from domain.State, action int, visit func(domain.Move, domain.State) bool) error
	// EachOutcome visits the states to which a move may lead from a legal state.
	EachOutcome(ctx context.Context, from domain.State, m domain.Move, visit func(domain.State) bool) error
}

// StateKey returns a state in a form that can index a map.
func StateKey(s domain.State) string {
	bytes := make([]byte, 0, len(s))
	for _, value := range s {
		bytes = binary.AppendVarint(bytes, int64(value))
	}
	return string(bytes)
}

// SameMove reports whether two moves have the same action and inputs.
func SameMove(m, n domain.Move) bool { return m.Action == n.Action && slices.Equal(m.Inputs, n.Inputs) }

// A Census holds the figures that describe a state space.
type Census struct {
	Reachable *big.Int
	Diameter  int      // breadth-first layers, the initial one included
	Deadlocks *big.Int // reachable states without a move

	// States and Transitions are counted on request, over all legal states. A
	// transition is a triple of a state, a move and a successor.
	States, Transitions *big.Int
}
