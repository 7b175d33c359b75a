package symbolic

import (
	"math"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// The four fixpoints, each beside the Horn clauses that it mirrors.
//
// Baral, Eiter and Zhao give a state s the atoms s[0], s[1], …, where s[i] says that the
// goal G is more than i steps away from s. The atom (s,a)[i] says the same of starting
// with the move a, whose outcomes are Φ(s,a). Every kind has these clauses, for i > 0:
//
//	s[0]                           if s ∉ G
//	s[i-1] ← s[i]
//	s[i]   ← (s,a)[i] for all a    if s ∉ G
//
// and differs only in what derives (s,a)[i]. In the least model, the Horn counter of s is
// the greatest i with s[i], or -1. A state whose counter has no bound loses. The level of
// any other is its counter plus one.
//
// A fixpoint works on the complement, for all states at once: after round i it holds those
// without s[i], so that round adds ring i, the states of level i. Where rings grow large,
// leastFixpoint finds all levels at once as one diagram. The explicit backend finds the same
// numbers state by state; explicit/counters.go has the kinds in the same order.

// A game is a system with a goal, played within a universe of states that no move leaves.
// Its methods compute, so call them inside Run.
type game struct {
	*relation.System
	universe, goal     bdd.BDD
	agent, environment *relation.Relation

	kind backend.Kind
	// whole is the universe with the fluents that bear on no level.
	whole  bdd.BDD
	first  *fixpoint
	winner backend.LevelForm // of the last least fixpoint
}

// weak returns μY. G ∨ some move may lead into Y.
//
//	(s,a)[i] ← t[i-1] for all t ∈ Φ(s,a)
func (g *game) weak() levels {
	return g.leastFixpoint(g.goal, unbounded, mayLead(g.universe))
}

// strong returns μY. G ∨ some move surely leads into Y.
//
//	(s,a)[i] ← t[i-1]    for each t ∈ Φ(s,a)
func (g *game) strong() levels {
	return g.leastFixpoint(g.goal, unbounded, surelyLead(g.universe))
}

// strongCyclic returns νX. μY. G ∨ some move surely stays in X and may lead into Y.
//
//	(s,a)[i]   ← t[i-1] for all t ∈ Φ(s,a)
//	(s,a)[max] ← t[max]    for each t ∈ Φ(s,a)
//
// The first clause is that of weak, and is the inner fixpoint. The second rules out a move
// that risks a lost state, and is the outer one: X holds the states without s[max] so far.
func (g *game) strongCyclic() levels {
	x := g.universe
	for {
		y := g.leastFixpoint(g.goal, unbounded, safelyLead(x))
		if y.region().Equal(x) {
			return y
		}
		x = y.region()
	}
}

// maintain returns νX. k rounds of μY. safe(X) ∧ (G ∨ some move surely leads into Y).
//
//	(s,a)[i] ← t[i-1]    for each t ∈ Φ(s,a), up to i = k
//	s[k]     ← t[k]      for each t to which the environment can lead from s
//
// The first clause is that of strong, and is the inner fixpoint. The second loses a state,
// even a goal, from which the environment can reach a lost one, and is the outer fixpoint.
//
// X starts from some candidates that include the region. The result is false as soon as
// a required state is out.
func (g *game) maintain(k int, candidates, required bdd.BDD) (levels, bool) {
	x := candidates
	for {
		x = g.safe(x)
		if !required.SubsetOf(x) {
			return nil, false
		}
		y := g.leastFixpoint(g.goal.And(x), k, surelyLead(x))
		if y.region().Equal(x) {
			return y, true
		}
		x = y.region()
	}
}

// safe returns the states that the environment cannot lead out of a set. Allowing it any
// number of steps at once gives the same region as one step, in far fewer rounds.
func (g *game) safe(states bdd.BDD) bdd.BDD {
	exogenous := g.environment.Where(states)
	return states.Diff(exogenous.BackwardClosure(exogenous.Preimage(states.Not())))
}

// unbounded is the window that no fixpoint exhausts.
const unbounded = math.MaxInt
