package symbolic

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// This file offers the states and moves of a problem as sets of BDDs, for
// fixpoints that are written over either backend. It knows no goal.

// Moves holds, for each action, states with inputs.
type Moves []bdd.BDD

// each applies f to the actions that have moves.
func (m Moves) each(f func(action int, moves bdd.BDD) bdd.BDD) Moves {
	result := slices.Clone(m)
	for action, moves := range m {
		if !moves.IsFalse() {
			result[action] = f(action, moves)
		}
	}
	return result
}

// And returns the moves in both sets.
func (m Moves) And(other Moves) Moves {
	return m.each(func(action int, moves bdd.BDD) bdd.BDD { return moves.And(other[action]) })
}

// Diff returns the moves that another set lacks.
func (m Moves) Diff(other Moves) Moves {
	return m.each(func(action int, moves bdd.BDD) bdd.BDD { return moves.Diff(other[action]) })
}

// Or returns the moves in either set.
func (m Moves) Or(other Moves) Moves {
	result := slices.Clone(m)
	for action, moves := range other {
		if !moves.IsFalse() {
			result[action] = m[action].Or(moves)
		}
	}
	return result
}

// IsFalse reports whether there are no moves.
func (m Moves) IsFalse() bool {
	return !slices.ContainsFunc(m, func(moves bdd.BDD) bool { return !moves.IsFalse() })
}

// An Arena is a system within its reachable states, or all legal ones.
type Arena struct {
	System   *encode.System
	universe bdd.BDD
	possible Moves
}

// NewArena encodes a problem. It decides on Options.Mutexes itself.
func NewArena(ctx context.Context, p *domain.Problem, allStates bool, options encode.Options) (*Arena, error) {
	options.Mutexes = !allStates
	s, err := encode.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	a := &Arena{System: s}
	return a, s.Run(ctx, func() error {
		if a.universe = s.Legal(); !allStates {
			a.universe = s.Reachable()
		}
		for action := range p.Actions {
			a.possible = append(a.possible, s.Actions(action).MovesInto(s.Legal()).And(s.ValidInputs()).And(a.universe))
		}
		return nil
	})
}

// Run is [symbolic.System.Run].
func (a *Arena) Run(ctx context.Context, work func() error) error { return a.System.Run(ctx, work) }

// Where returns the states that satisfy a condition.
func (a *Arena) Where(condition *domain.Expr) bdd.BDD {
	return a.System.States(condition).And(a.universe)
}

// Only returns the set of one state.
func (a *Arena) Only(state domain.State) bdd.BDD { return a.System.State(state) }

// Each yields the members of a set.
func (a *Arena) Each(states bdd.BDD) iter.Seq[domain.State] { return a.System.EachState(states) }

// Count returns the size of a set.
func (a *Arena) Count(states bdd.BDD) *big.Int { return a.System.Count(states) }

// Moves returns the possible moves of some actions.
func (a *Arena) Moves(keep func(*domain.Action) bool) Moves {
	return a.possible.each(func(action int, moves bdd.BDD) bdd.BDD {
		if keep(&a.System.Problem.Actions[action]) {
			return moves
		}
		return a.System.Manager.False()
	})
}

// From returns the moves that start in some states.
func (*Arena) From(m Moves, states bdd.BDD) Moves {
	return m.each(func(_ int, moves bdd.BDD) bdd.BDD { return moves.And(states) })
}

// Setting returns the moves in which an input has a value.
func (a *Arena) Setting(m Moves, input rules.Literal) Moves {
	return a.From(m, a.System.Compile(input.Var.Is(input.Value)))
}

// MayEnter returns the moves that have an outcome among some states.
func (a *Arena) MayEnter(m Moves, states bdd.BDD) Moves {
	return m.each(func(action int, moves bdd.BDD) bdd.BDD { return a.System.Actions(action).MovesInto(states).And(moves) })
}

// Sources returns the states in which some moves start.
func (a *Arena) Sources(m Moves) bdd.BDD {
	return a.System.Manager.OrAll(m...).Exists(a.System.InputBits)
}

// Image returns the outcomes of some moves.
func (a *Arena) Image(m Moves) bdd.BDD {
	return a.System.Manager.OrAll(m.each(func(action int, moves bdd.BDD) bdd.BDD { return a.System.Actions(action).Image(moves) })...)
}

// First keeps in each state the least inputs of the first action.
func (a *Arena) First(m Moves) Moves {
	s := a.System
	served := s.Manager.False()
	return m.each(func(_ int, moves bdd.BDD) bdd.BDD {
		moves = moves.Diff(served)
		served = served.Or(moves.Exists(s.InputBits))
		for _, v := range s.Problem.Inputs {
			moves = s.LeastValue(moves, v)
		}
		return moves
	})
}

// MovesAt lists the moves of one state, by action and then by the values of the inputs.
func (a *Arena) MovesAt(m Moves, state domain.State) []domain.Move {
	var list []domain.Move
	for action, moves := range a.From(m, a.Only(state)) {
		if moves.IsFalse() {
			continue
		}
		for _, inputs := range slices.SortedFunc(a.System.EachInput(moves), slices.Compare) {
			list = append(list, domain.Move{Action: action, Inputs: inputs})
		}
	}
	return list
}

// Follow returns the possible moves that a policy offers, and the states in which a choice has none.
func (a *Arena) Follow(p *rules.Policy) (Moves, bdd.BDD) {
	offered, impossible := Offers(a.System, p, a.universe)
	return a.possible.And(offered), impossible
}
