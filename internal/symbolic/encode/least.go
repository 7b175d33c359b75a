package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// LeastValue keeps, of the moves of an action in each state, those in which an input has its least code.
func (s *System) LeastValue(moves bdd.BDD, input *domain.Var) bdd.BDD {
	for _, bit := range slices.Backward(s.FieldOf(input).Now) {
		high := s.Manager.Var(bit)
		moves = moves.Diff(high.And(moves.AndExists(high.Not(), s.InputBits)))
	}
	return moves
}
