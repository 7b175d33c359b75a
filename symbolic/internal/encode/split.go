package encode

import "github.com/holdfast-mc/holdfast/domain"

// This file brings out structure that a model's constraints hide, so that
// its relation falls into small parts. It works on expressions and builds no BDD.

const (
	// maxCopies bounds the constraints that are made of those of one action.
	maxCopies = 1 << 16

	// A constraint on at most narrowFluents next values is left whole.
	narrowFluents = 4
)

// splitActions returns a problem with the same transitions, and for each of its
// actions the index of the one in p that it is a piece of. The result has no
// fairness assumptions.
func splitActions(p *domain.Problem) (cut *domain.Problem, origins []int) {
	cut = p.Clone()
	cut.Actions, cut.Fairness = cut.Actions[:0], nil
	d := distributor{isWide: make(map[*domain.Expr]bool)}
	for i, a := range p.Actions {
		for _, piece := range pieces(a) {
			piece.Constraints = d.distribute(piece.Constraints)
			cut.Actions, origins = append(cut.Actions, piece), append(origins, i)
		}
	}
	return cut, origins
}

func conjunctsOf(constraints []*domain.Expr) []*domain.Expr {
	if len(constraints) == 0 {
		return nil
	}
	return domain.And(constraints...).Conjuncts()
}
