package objective

import (
	"cmp"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// tooDear stands for every cost that does not fit.
const tooDear = math.MaxInt64

// CostOf returns the cost of an action, which is 1 in a problem without costs.
func CostOf(p *domain.Problem, a *domain.Action) int64 {
	if p.HasCosts {
		return a.Cost
	}
	return 1
}

// A Pricer is some [Sets] with a way of their own to the least costs of a plain objective.
type Pricer[S, M any] interface {
	// Cheapest returns the strong region of a goal, the moves that attain the least worst-case
	// cost of their state, and the greatest such cost of an initial state.
	Cheapest(goal, initial S) (region S, attaining M, cost int64)
}

// A costClass is the moves of one cost. They have been tried against so many levels.
type costClass[M any] struct {
	cost  int64
	moves M
	tried int
}

func (b *arena[S, M]) costClasses(moves M) []costClass[M] {
	costOf := func(a *domain.Action) int64 { return CostOf(b.Problem, a) }
	var costs []int64
	for i := range b.Problem.Actions {
		costs = append(costs, costOf(&b.Problem.Actions[i]))
	}
	slices.Sort(costs)
	var classes []costClass[M]
	for _, cost := range slices.Compact(costs) {
		classes = append(classes, costClass[M]{cost: cost, moves: b.Moves(func(a *domain.Action) bool { return costOf(a) == cost }).And(moves)})
	}
	return classes
}

// cheapest returns the strong strategy of least worst-case cost. As in Dijkstra's
// algorithm, states settle in order of their cost. A move only ever leads to states
// that settled before its own, so moves of no cost form no loop.
func (b *arena[S, M]) cheapest(moves M) strategy[S, M] {
	goal := b.phases[0].goal
	s := strategy[S, M]{region: goal, levels: []S{goal}, attaining: b.noMoves}
	if pricer, ok := b.Sets.(Pricer[S, M]); ok {
		s.region, s.attaining, s.cost = pricer.Cheapest(goal, b.initial)
		s.levels = append(s.levels, s.region.Diff(goal)) // a plain objective shows those of the strong region
		return s
	}
	costs, settled := []int64{0}, []S{goal} // by level
	classes := b.costClasses(moves)
	for {
		var open []*costClass[M]
		for i := range classes {
			if classes[i].tried < len(costs) {
				open = append(open, &classes[i])
			}
		}
		if len(open) == 0 {
			return s
		}
		total := func(t *costClass[M]) int64 { return costs[t.tried] + min(t.cost, tooDear-costs[t.tried]) }
		least := total(slices.MinFunc(open, func(t, u *costClass[M]) int { return cmp.Compare(total(t), total(u)) }))
		down := b.noMoves
		for _, t := range open {
			for ; t.tried < len(costs) && total(t) == least; t.tried++ {
				down = down.Or(b.staying(b.MayEnter(t.moves, s.levels[t.tried]), settled[t.tried]))
			}
		}
		down = down.Diff(b.From(down, s.region))
		if down.IsFalse() {
			continue
		}
		newest := b.Sources(down)
		s.region, s.levels, s.attaining = s.region.Or(newest), append(s.levels, newest), s.attaining.Or(down)
		costs, settled = append(costs, least), append(settled, s.region)
		if meet(newest, b.initial) {
			s.cost = least
		}
	}
}
