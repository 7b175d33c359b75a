package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// Maintain returns νX. k rounds of Y ← safe(X) ∧ (G ∨ some action surely leads
// into Y), from Y = safe(X) ∧ G.
func (g *Game) Maintain(k int) Rings {
	rings, _ := g.maintainWithin(g.Universe, k, g.System.Manager.False())
	return rings
}

// maintainWithin finds the region among candidates that include it, and gives up
// as soon as a required state is out.
func (g *Game) maintainWithin(candidates bdd.BDD, k int, required bdd.BDD) (Rings, bool) {
	for {
		safe := g.safe(candidates)
		if !required.SubsetOf(safe) {
			return nil, false
		}
		recovery := g.grow(backend.Maintain, g.Goal.And(safe), k, surelyLead(g.agent().Where(safe)))
		if recovery.Region().Equal(safe) {
			return recovery, true
		}
		candidates = recovery.Region()
	}
}

// safe returns the states that the environment cannot lead out of a set. Allowing
// it any number of steps at once gives the same region in far fewer rounds.
func (g *Game) safe(states bdd.BDD) bdd.BDD {
	pushes := g.environment().Where(states)
	return states.Diff(pushes.BackwardClosure(pushes.Preimage(states.Not())))
}

// LeastWindow returns the least k with which the initial states win, and its
// rings. If there is none it returns game.LeastK and the rings of an unbounded window.
func (g *Game) LeastWindow() (Rings, int) {
	best := g.Maintain(unbounded)
	if !g.Initial.SubsetOf(best.Region()) {
		return best, backend.LeastK
	}
	// The least k lies between low and the top level of best. A smaller window only
	// raises levels, so those of the states that the environment can force bound it
	// from below. That bound is often tight, so the search gallops up from it.
	forced := g.environment().Closure(g.Initial)
	low := best.Highest(forced)
	for stride := 1; low < len(best)-1; stride = min(2*stride, len(best)) {
		k := min(low+stride/4, (low+len(best)-1)/2)
		if rings, ok := g.maintainWithin(best.upTo(k).Region(), k, forced); ok {
			best, low = rings, max(low, rings.Highest(forced))
		} else {
			low = k + 1
		}
	}
	return best, low
}
