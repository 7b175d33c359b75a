package holdfast

import (
	"context"
	"math/big"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit/space"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// InfoOptions say what [Model.Info] counts.
type InfoOptions struct {
	Options

	// AllStates also counts the legal states and their transitions, reachable or not.
	AllStates bool
}

// Info describes a state space.
type Info struct {
	Reachable *big.Int
	Diameter  int      // breadth-first layers, the initial one included
	Deadlocks *big.Int // reachable states without a move

	// States and Transitions are nil without AllStates. A transition is a triple
	// of a state, a move and a successor.
	States, Transitions *big.Int
}

// Info counts the states of the model exactly.
func (m *Model) Info(ctx context.Context, opts InfoOptions) (*Info, error) {
	var c backend.Census
	err := opts.validate()
	switch {
	case err != nil:
	case opts.Backend == Explicit:
		c, err = space.Census(ctx, m.Problem(), opts.AllStates)
	default:
		c, err = encode.Census(ctx, m.Problem(), opts.AllStates, m.encoding(opts.Options))
	}
	if err != nil {
		return nil, err
	}
	return &Info{Reachable: c.Reachable, Diameter: c.Diameter, Deadlocks: c.Deadlocks, States: c.States, Transitions: c.Transitions}, nil
}
