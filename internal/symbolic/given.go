package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// Given returns the solution with a region and a policy that were found by other
// means, and have no levels. The policy holds the moves of each action.
func (g *Game) Given(kind backend.Kind, region bdd.BDD, policy []bdd.BDD) *Solution {
	s := newSolution(g, backend.Question{Kind: kind}, Rings{g.Goal, region})
	s.summary.Level, s.summary.Rings, s.policy = 0, nil, policy
	return s
}
