package symbolic

import (
	"math"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// unbounded is the window that no fixpoint exhausts.
const unbounded = math.MaxInt

// A step returns states one level above a region, given the newest states of that region.
type step func(region, newest bdd.BDD) bdd.BDD

// mayLead is the step by moves that may lead into the region.
func mayLead(moves *encode.Relation) step {
	return func(_, newest bdd.BDD) bdd.BDD { return moves.Preimage(newest) }
}

// surelyLead is the step by moves that surely lead into the region.
func surelyLead(moves *encode.Relation) step { return moves.StrongPreimageVia }

// grow returns at most k rounds of Y ← Y ∨ step(Y), from Y = goal.
func (g *Game) grow(kind backend.Kind, goal bdd.BDD, k int, next step) Rings {
	a := ascent{rings: Rings{goal}, newest: goal}
	for len(a.rings) <= k && a.climb(next) {
		g.System.Report(string(kind), len(a.rings))
	}
	return a.rings
}

// An ascent is a least fixpoint under way.
type ascent struct {
	rings  Rings
	newest bdd.BDD
}

// climb adds a ring, and reports whether there was one to add. If it is unwound it changes nothing.
func (a *ascent) climb(next step) bool {
	region := a.rings.Region()
	newest := next(region, a.newest).Diff(region)
	if newest.IsFalse() {
		return false
	}
	a.rings, a.newest = append(a.rings, region.Or(newest)), newest
	return true
}

// Weak returns μY. G ∨ some action may lead into Y.
func (g *Game) Weak() Rings {
	return g.grow(backend.Weak, g.Goal, unbounded, mayLead(g.agent().Where(g.Universe)))
}

// Strong returns μY. G ∨ some action surely leads into Y.
func (g *Game) Strong() Rings {
	return g.grow(backend.Strong, g.Goal, unbounded, surelyLead(g.agent().Where(g.Universe)))
}

// StrongCyclic returns νX. μY. G ∨ some action surely stays in X and may lead into Y.
func (g *Game) StrongCyclic() Rings {
	candidates := g.Universe
	for {
		safe := g.agent().Where(candidates).Staying(candidates)
		progress := g.grow(backend.StrongCyclic, g.Goal, unbounded, mayLead(safe))
		if progress.Region().Equal(candidates) {
			return progress
		}
		candidates = progress.Region()
	}
}
