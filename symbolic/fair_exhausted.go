package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// exhausted returns states in which one of some assumptions has run out, as a counter
// does at zero: none of its fair actions is possible again until it is suspended. A fair
// move that may lead there cannot recur, so it is progress wherever else it may lead.
func (g *rabin) exhausted(assumptions []int) bdd.BDD {
	states := g.Manager.False()
	for _, i := range assumptions {
		if _, ok := g.spent[i]; !ok {
			g.spent[i] = g.lostForGood(i)
		}
		states = states.Or(g.spent[i])
	}
	return states
}

// lostForGood looks for a precondition that all fair actions of an assumption
// share, and that only those which suspend it restore.
func (g *rabin) lostForGood(assumption int) bdd.BDD {
	fair := g.all.Where(func(o relation.ActionMoves) bool { return slices.Contains(g.actions[o.Action].fairUnder, assumption) })
	others, states := g.sparing(g.all, assumption), g.Manager.False()
	for _, condition := range g.Problem.Actions[fair[0].Action].Condition().Conjuncts() {
		if condition.UsesInput() {
			continue
		}
		holds, leaves := g.Compile(condition), domain.Leaves(condition)
		goesWithout := func(o relation.ActionMoves) bool { return !o.Set.SubsetOf(holds) }
		restores := func(o relation.ActionMoves) bool {
			return slices.ContainsFunc(leaves, func(e *domain.Expr) bool { return slices.Contains(g.actions[o.Action].changed, e.Var()) }) &&
				!g.into(o, holds).SubsetOf(holds)
		}
		if !slices.ContainsFunc(fair, goesWithout) && !slices.ContainsFunc(others, restores) {
			states = states.Or(holds.Not())
		}
	}
	return states
}
