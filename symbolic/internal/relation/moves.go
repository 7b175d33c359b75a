package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// Moves is an immutable set of moves. It lists, in ascending order, the actions that have any.
type Moves []ActionMoves

// ActionMoves are the moves of one action: states, with inputs.
type ActionMoves struct {
	Action int
	Set    bdd.BDD
}

// MovesBy returns the moves that a function gives for each of so many actions.
func MovesBy(actions int, of func(action int) bdd.BDD) Moves {
	var m Moves
	for action := range actions {
		if set := of(action); !set.IsFalse() {
			m = append(m, ActionMoves{action, set})
		}
	}
	return m
}

// Gather returns the union of some moves that stand in any order.
func Gather(list []ActionMoves) Moves {
	list = slices.Clone(list)
	slices.SortStableFunc(list, func(a, b ActionMoves) int { return a.Action - b.Action })
	var m Moves
	var sets []bdd.BDD
	for i, a := range list {
		sets = append(sets, a.Set)
		if i+1 < len(list) && list[i+1].Action == a.Action {
			continue
		}
		if set := a.Set.Manager().OrAll(sets...); !set.IsFalse() {
			m = append(m, ActionMoves{a.Action, set})
		}
		sets = sets[:0]
	}
	return m
}

// Of returns the moves of an action, and whether it has any.
func (m Moves) Of(action int) (bdd.BDD, bool) {
	i, found := slices.BinarySearchFunc(m, action, func(a ActionMoves, action int) int { return a.Action - action })
	if !found {
		return bdd.BDD{}, false
	}
	return m[i].Set, true
}

// Map returns what f makes of the moves of each action.
func (m Moves) Map(f func(ActionMoves) bdd.BDD) Moves {
	var mapped Moves
	for _, a := range m {
		if set := f(a); !set.IsFalse() {
			mapped = append(mapped, ActionMoves{a.Action, set})
		}
	}
	return mapped
}

// Where returns the moves of the actions that keep accepts.
func (m Moves) Where(keep func(ActionMoves) bool) Moves {
	return slices.DeleteFunc(slices.Clone(m), func(a ActionMoves) bool { return !keep(a) })
}

// At returns the moves that meet a condition on states and inputs.
func (m Moves) At(condition bdd.BDD) Moves {
	return m.Map(func(a ActionMoves) bdd.BDD { return a.Set.And(condition) })
}

// And returns the moves in both sets.
func (m Moves) And(other Moves) Moves {
	return m.Map(func(a ActionMoves) bdd.BDD {
		if set, ok := other.Of(a.Action); ok {
			return a.Set.And(set)
		}
		return a.Set.Manager().False()
	})
}

// Diff returns the moves that another set lacks.
func (m Moves) Diff(other Moves) Moves {
	return m.Map(func(a ActionMoves) bdd.BDD {
		if set, ok := other.Of(a.Action); ok {
			return a.Set.Diff(set)
		}
		return a.Set
	})
}

// Or returns the moves in either set.
func (m Moves) Or(other Moves) Moves { return Gather(slices.Concat(m, other)) }

// IsFalse reports whether there are no moves.
func (m Moves) IsFalse() bool { return len(m) == 0 }

// Equal reports whether two sets hold the same moves.
func (m Moves) Equal(other Moves) bool {
	return slices.EqualFunc(m, other, func(a, b ActionMoves) bool { return a.Action == b.Action && a.Set.Equal(b.Set) })
}

// LeastValue keeps, of the moves of an action in each state, those in which an input has its least code.
func (s *System) LeastValue(moves bdd.BDD, input *domain.Var) bdd.BDD {
	for _, bit := range slices.Backward(s.FieldOf(input).Now) {
		high := s.Manager.Var(bit)
		moves = moves.Diff(high.And(moves.AndExists(high.Not(), s.InputBits)))
	}
	return moves
}

// First keeps in each state the least inputs of the first action that has a move there.
func (s *System) First(moves Moves) Moves {
	served := s.Manager.False()
	return moves.Map(func(a ActionMoves) bdd.BDD {
		set := a.Set.Diff(served)
		served = served.Or(set.Exists(s.InputBits))
		for _, v := range s.Problem.Inputs {
			set = s.LeastValue(set, v)
		}
		return set
	})
}

// Union returns the union of a set for the moves of each action.
func (s *System) Union(moves Moves, set func(ActionMoves) bdd.BDD) bdd.BDD {
	sets := make([]bdd.BDD, len(moves))
	for i, a := range moves {
		sets[i] = set(a)
	}
	return s.Manager.OrAll(sets...)
}

// Sources returns the states in which some moves start.
func (s *System) Sources(moves Moves) bdd.BDD {
	return s.Union(moves, func(a ActionMoves) bdd.BDD { return a.Set.Exists(s.InputBits) })
}

// Image returns the outcomes of some moves.
func (s *System) Image(moves Moves) bdd.BDD {
	return s.Union(moves, func(a ActionMoves) bdd.BDD { return s.Actions(a.Action).Image(a.Set) })
}
