package symbolic

import (
	"context"
	"iter"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/extract"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// This file offers the states and moves of a problem as sets of BDDs, for
// fixpoints that are written over either backend. It knows no goal.

// A sets is a system within its reachable states, or all legal ones.
type sets struct {
	*relation.System
	universe bdd.BDD
	possible relation.Moves
}

func newSets(s *relation.System, allStates bool) *sets {
	universe := universeOf(s, allStates)
	possible := relation.MovesBy(len(s.Problem.Actions), func(action int) bdd.BDD {
		return s.Actions(action).MovesInto(s.Legal()).And(s.ValidInputs()).And(universe)
	})
	return &sets{s, universe, possible}
}

// Where returns the states that satisfy a condition.
func (a *sets) Where(condition *domain.Expr) bdd.BDD {
	return a.States(condition).And(a.universe)
}

// Only returns the set of one state.
func (a *sets) Only(state domain.State) bdd.BDD { return a.State(state) }

// Each yields the members of a set.
func (a *sets) Each(states bdd.BDD) iter.Seq[domain.State] { return a.EachState(states) }

// Moves returns the possible moves of some actions.
func (a *sets) Moves(keep func(*domain.Action) bool) relation.Moves {
	return a.possible.Where(func(m relation.ActionMoves) bool { return keep(&a.Problem.Actions[m.Action]) })
}

// From returns the moves that start in some states.
func (*sets) From(m relation.Moves, states bdd.BDD) relation.Moves { return m.At(states) }

// Setting returns the moves in which an input has a value.
func (a *sets) Setting(m relation.Moves, input rules.Literal) relation.Moves {
	return a.From(m, a.Compile(input.Var.Is(input.Value)))
}

// MayEnter returns the moves that have an outcome among some states.
func (a *sets) MayEnter(m relation.Moves, states bdd.BDD) relation.Moves {
	return m.Map(func(m relation.ActionMoves) bdd.BDD { return a.Actions(m.Action).MovesInto(states).And(m.Set) })
}

// MovesAt lists the moves of one state, by action and then by the values of the inputs.
func (a *sets) MovesAt(m relation.Moves, state domain.State) []domain.Move {
	var list []domain.Move
	for _, moves := range m.At(a.Only(state)) {
		for _, inputs := range slices.SortedFunc(a.EachInput(moves.Set), slices.Compare) {
			list = append(list, domain.Move{Action: moves.Action, Inputs: inputs})
		}
	}
	return list
}

// Follow returns the possible moves that a policy offers, and the states in which a choice has none.
func (a *sets) Follow(p *rules.Policy) (relation.Moves, bdd.BDD) {
	x := &execution{System: a.System, policy: p}
	x.compile()
	return a.possible.And(x.offered()), x.mistaken(a.universe)
}

// Policy returns one that offers exactly some moves in the states that matter.
func (a *sets) Policy(ctx context.Context, matters bdd.BDD, moves relation.Moves, header rules.Header, form rules.Form) (*rules.Policy, error) {
	return extract.FromMoves(ctx, a.System, matters, moves, header, form)
}

// Stepper lists the transitions of the system.
func (a *sets) Stepper() backend.Stepper { return stepper{a.System} }
