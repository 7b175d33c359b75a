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
// without s[i], so that round adds ring i, the states of level i. The explicit backend finds
// the same numbers state by state; explicit/counters.go has the kinds in the same order.

// A game is a system with a goal, played within a universe of states that no move leaves.
// Its methods compute, so call them inside Run.
type game struct {
	*relation.System
	universe, goal     bdd.BDD
	agent, environment *relation.Relation
}

// weak returns μY. G ∨ some move may lead into Y.
//
//	(s,a)[i] ← t[i-1] for all t ∈ Φ(s,a)
func (g *game) weak() rings {
	return g.leastFixpoint(backend.Weak, g.goal, unbounded, mayLead(g.agent))
}

// strong returns μY. G ∨ some move surely leads into Y.
//
//	(s,a)[i] ← t[i-1]    for each t ∈ Φ(s,a)
func (g *game) strong() rings {
	return g.leastFixpoint(backend.Strong, g.goal, unbounded, surelyLead(g.agent))
}

// strongCyclic returns νX. μY. G ∨ some move surely stays in X and may lead into Y.
//
//	(s,a)[i]   ← t[i-1] for all t ∈ Φ(s,a)
//	(s,a)[max] ← t[max]    for each t ∈ Φ(s,a)
//
// The first clause is that of weak, and is the inner fixpoint. The second rules out a move
// that risks a lost state, and is the outer one: X holds the states without s[max] so far.
func (g *game) strongCyclic() rings {
	x := g.universe
	for {
		safe := g.agent.Where(x).Staying(x)
		y := g.leastFixpoint(backend.StrongCyclic, g.goal, unbounded, mayLead(safe))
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
func (g *game) maintain(k int, candidates, required bdd.BDD) (rings, bool) {
	x := candidates
	for {
		x = g.safe(x)
		if !required.SubsetOf(x) {
			return rings{}, false
		}
		y := g.leastFixpoint(backend.Maintain, g.goal.And(x), k, surelyLead(g.agent.Where(x)))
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

// leastFixpoint returns at most k rounds of Y ← Y ∨ pre(Y), from Y = goal.
func (g *game) leastFixpoint(kind backend.Kind, goal bdd.BDD, k int, pre preimage) rings {
	y := newRings(goal)
	for y.top() < k && y.grow(pre) {
		g.Report(string(kind), y.top())
	}
	return y
}

// A preimage returns the states with a move into a region. Those with no move into its
// outermost ring have been found before, so it may leave them out.
type preimage func(region, outermost bdd.BDD) bdd.BDD

func mayLead(moves *relation.Relation) preimage {
	return func(_, outermost bdd.BDD) bdd.BDD { return moves.Preimage(outermost) }
}

func surelyLead(moves *relation.Relation) preimage { return moves.StrongPreimageVia }
