package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// newGame returns the game for the system's own goal.
func newGame(s *relation.System, universe bdd.BDD) *game {
	return &game{
		System: s, universe: universe, goal: s.Compile(s.Problem.Goal).And(universe),
		agent: s.Moves(domain.Agent).Inside(universe), environment: s.Moves(domain.Environment),
	}
}

// universeOf returns all legal states, or the reachable ones.
func universeOf(s *relation.System, allStates bool) bdd.BDD {
	if allStates {
		return s.Legal()
	}
	return s.Reachable()
}

// solve answers a question within a universe that no move leaves.
func solve(s *relation.System, universe bdd.BDD, q backend.Question) *solution {
	if q.Kind == backend.Fair {
		return solveFair(newGame(s, universe))
	}
	// The fixpoints leave out the fluents that cannot bear on a level.
	g := newGame(s, universe.Exists(irrelevantBits(s)).And(s.Legal()))
	var found rings
	switch {
	case q.Kind == backend.Weak:
		found = g.weak()
	case q.Kind == backend.Strong:
		found = g.strong()
	case q.Kind == backend.StrongCyclic:
		found = g.strongCyclic()
	case q.K == backend.LeastK:
		found, q.K = g.leastWindow()
	default:
		found, _ = g.maintain(q.K, g.universe, s.Manager.False())
	}
	return newSolution(s, universe, q, found.within(universe))
}

// leastWindow returns the least k with which the initial states win, and its
// rings. If there is none it returns the rings of an unbounded window, and LeastK.
func (g *game) leastWindow() (rings, int) {
	best, _ := g.maintain(unbounded, g.universe, g.Manager.False())
	if !g.Initial().SubsetOf(best.region()) {
		return best, backend.LeastK
	}
	// The least k lies between low and the top level of best. A smaller window only
	// raises levels, so those of the states that the environment can force bound it
	// from below. That bound is often tight, so the search gallops up from it.
	forced := g.environment.Closure(g.Initial())
	low := best.highest(forced)
	for stride := 1; low < best.top(); stride = min(2*stride, best.top()+1) {
		k := min(low+stride/4, (low+best.top())/2)
		if found, ok := g.maintain(k, best.upTo(k), forced); ok {
			best, low = found, max(low, found.highest(forced))
		} else {
			low = k + 1
		}
	}
	return best, low
}
