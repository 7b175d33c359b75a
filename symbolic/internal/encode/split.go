package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file brings out structure that a model's constraints hide, so that
// its relation falls into small parts. It works on expressions and builds no BDD.

// splitActions returns, by index, pieces of the actions that are given by constraints. Between
// them the pieces of an action have its transitions. It also returns the problem of all pieces.
func splitActions(p *domain.Problem) (map[int][]domain.Action, *domain.Problem) {
	if !slices.ContainsFunc(p.Actions, func(a domain.Action) bool { return len(a.Constraints) > 0 }) {
		return nil, p
	}
	byAction, cut := make(map[int][]domain.Action), p.Clone()
	cut.Actions, cut.Fairness = nil, nil
	d := distributor{isWide: make(map[*domain.Expr]bool)}
	for i, a := range p.Actions {
		for _, piece := range pieces(a) {
			piece.Constraints = d.distribute(piece.Constraints)
			byAction[i] = append(byAction[i], piece)
		}
		cut.Actions = append(cut.Actions, byAction[i]...)
	}
	return byAction, cut
}

func conjunctsOf(constraints []*domain.Expr) []*domain.Expr {
	if len(constraints) == 0 {
		return nil
	}
	return domain.And(constraints...).Conjuncts()
}
