package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file brings out structure that a model's constraints hide, so that
// its relation falls into small parts. It works on expressions and builds no BDD.

// splitActions cuts up the actions that are given by constraints. It returns, by index, the
// choices of each, with the pieces of each choice. It also returns the problem of all pieces.
func splitActions(p *domain.Problem) (map[int][][]domain.Action, *domain.Problem) {
	if !slices.ContainsFunc(p.Actions, func(a domain.Action) bool { return len(a.Constraints) > 0 }) {
		return nil, p
	}
	byAction, cut := make(map[int][][]domain.Action), p.Clone()
	cut.Actions, cut.Fairness = nil, nil
	d := distributor{isWide: make(map[*domain.Expr]bool)}
	for i, a := range p.Actions {
		byAction[i] = [][]domain.Action{}
		for _, choice := range choices(a) {
			pieces := pieces(choice)
			for j := range pieces {
				pieces[j].Constraints = d.distribute(pieces[j].Constraints)
			}
			byAction[i], cut.Actions = append(byAction[i], pieces), append(cut.Actions, pieces...)
		}
	}
	return byAction, cut
}

func conjunctsOf(constraints []*domain.Expr) []*domain.Expr {
	if len(constraints) == 0 {
		return nil
	}
	return domain.And(constraints...).Conjuncts()
}
