package holdfast

import (
	"context"
	"errors"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
)

// InfoOptions say what [Model.Info] counts.
type InfoOptions struct {
	Options

	// AllStates also counts the legal states and their transitions, reachable or not.
	// It needs [LoadOptions.AllStates].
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
	p, err := m.portfolio(opts.Options)
	if err == nil && opts.AllStates {
		err = m.needAllStates(ctx, "InfoOptions.AllStates")
	}
	if err != nil {
		return nil, err
	}
	census, err := p.Census(ctx, m.Problem(), opts.AllStates)
	if err != nil {
		return nil, err
	}
	return new(Info(census)), nil
}

// ParseState reads a state as the command's JSON shows it: an object from the name of each
// fluent to a Boolean, a number or a string. It refuses a state that is not legal.
func (m *Model) ParseState(data []byte) (domain.State, error) {
	return load.State(&m.Problem().Domain, data)
}

// A Stepper lists the initial states of a model and the successors of any state. It keeps
// the actions that it has compiled, and is not safe for concurrent use.
type Stepper struct {
	problem *domain.Problem
	inner   backend.Stepper
}

// Stepper returns one for m. On the symbolic backend, the first few of very many successors are cheap.
func (m *Model) Stepper(ctx context.Context, opts Options) (*Stepper, error) {
	p, err := m.portfolio(opts)
	if err != nil {
		return nil, err
	}
	var inputs []*domain.Expr
	for _, v := range m.Problem().Inputs {
		inputs = append(inputs, v.Expr())
	}
	inner, err := p.Stepper(ctx, m.Problem(), inputs...)
	if err != nil {
		return nil, err
	}
	return &Stepper{m.Problem(), inner}, nil
}

// EachInitial visits the initial states until visit returns false.
func (s *Stepper) EachInitial(ctx context.Context, visit func(domain.State) bool) error {
	return s.inner.EachInitial(ctx, visit)
}

// EachSuccessor visits each move of either owner that is possible in a legal state, once
// with each of its outcomes, until visit returns false.
func (s *Stepper) EachSuccessor(ctx context.Context, from domain.State, visit func(domain.Move, domain.State) bool) error {
	if !s.problem.IsLegal(from) {
		return errors.New("the state is not a legal one of the model")
	}
	return s.inner.EachTransition(ctx, from, backend.AnyAction, visit)
}
