package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// LeastValue keeps, of the moves of an action in each state, those in which an input has its least code.
func (s *System) LeastValue(moves bdd.BDD, input *domain.Var) bdd.BDD {
	for _, bit := range slices.Backward(s.FieldOf(input).Now) {
		high := s.Manager.Var(bit)
		moves = moves.Diff(high.And(moves.AndExists(high.Not(), s.InputBits)))
	}
	return moves
}

// First keeps in each state the least inputs of the first action that has a move there.
func (s *System) First(moves relation.Moves) relation.Moves {
	served := s.Manager.False()
	return moves.Map(func(a relation.ActionMoves) bdd.BDD {
		set := a.Set.Diff(served)
		served = served.Or(set.Exists(s.InputBits))
		for _, v := range s.Problem.Inputs {
			set = s.LeastValue(set, v)
		}
		return set
	})
}

// Union returns the union of a set for the moves of each action.
func (s *System) Union(moves relation.Moves, set func(relation.ActionMoves) bdd.BDD) bdd.BDD {
	sets := make([]bdd.BDD, len(moves))
	for i, a := range moves {
		sets[i] = set(a)
	}
	return s.Manager.OrAll(sets...)
}

// Sources returns the states in which some moves start.
func (s *System) Sources(moves relation.Moves) bdd.BDD {
	return s.Union(moves, func(a relation.ActionMoves) bdd.BDD { return a.Set.Exists(s.InputBits) })
}

// Image returns the outcomes of some moves.
func (s *System) Image(moves relation.Moves) bdd.BDD {
	return s.Union(moves, func(a relation.ActionMoves) bdd.BDD { return s.Actions(a.Action).Image(a.Set) })
}
