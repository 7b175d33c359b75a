package testkit

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// iterate computes the nested fixpoints naively, for systems with too many policies to try.
func (sys *System) iterate(kind backend.Kind, k int) answer {
	outer := make([]int, len(sys.States))
	for {
		a := sys.rings(kind, k, outer)
		if kind == backend.Weak || kind == backend.Strong || slices.Equal(a.levels, outer) {
			return a
		}
		outer = a.levels
	}
}

// rings is the inner fixpoint, within the states that have a level in outer.
func (sys *System) rings(kind backend.Kind, k int, outer []int) answer {
	outside := func(s int) bool { return outer[s] == never }
	a := answer{slices.Repeat([]int{never}, len(outer)), make([][]domain.Move, len(outer))}
	for round := 0; round <= k && (round == 0 || slices.Contains(a.levels, round-1)); round++ {
		for s := range outer {
			if a.levels[s] != never || outside(s) || kind == backend.Maintain && slices.ContainsFunc(sys.exogenous(s), outside) {
				continue
			}
			for _, c := range sys.options(s) {
				if outlook(kind, c.To, a.levels) < round && !slices.ContainsFunc(c.To, outside) {
					a.moves[s] = append(a.moves[s], c.Move)
				}
			}
			if sys.isGoal(s) || len(a.moves[s]) > 0 {
				a.levels[s] = round
			}
		}
	}
	return a
}
