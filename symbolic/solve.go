package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// newGame returns the game for the system's own goal, within states that include the reachable ones.
func newGame(s *relation.System, states bdd.BDD, kind backend.Kind) *game {
	universe := states
	if kind != backend.Fair {
		universe = states.Exists(irrelevantBits(s)).And(s.Legal())
	}
	return &game{
		System: s, winner: s.Options.Levels, whole: states, universe: universe, goal: s.Goal().And(universe),
		agent: s.Moves(domain.Agent).Inside(universe), environment: s.Moves(domain.Environment),
	}
}

// universeOf returns all legal states, or the reachable ones.
func universeOf(s *relation.System, allStates bool) bdd.BDD {
	s.Goal()
	if allStates {
		return s.Legal()
	}
	return s.Reachable()
}

func solve(s *relation.System, states bdd.BDD, q backend.Question) *solution {
	return newGame(s, states, q.Kind).solve(q)
}

func (g *game) solve(q backend.Question) *solution {
	if q.Kind == backend.Fair {
		return solveFair(g)
	}
	g.kind = q.Kind
	if q.Kind == backend.StrongCyclic && g.winner == backend.Quickest && g.Count(g.universe).BitLen() <= tuning.SmallBits {
		g.winner = backend.AsRings
	}
	var found levels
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
		found, _ = g.maintain(q.K, g.universe, g.Manager.False())
	}
	if !g.whole.Equal(g.universe) {
		found = found.within(g.whole)
	}
	s := newSolution(g.System, g.whole, q, found)
	s.game = g
	return s
}

// leastWindow returns the least k with which the initial states win, and its
// levels. If there is none it returns those of an unbounded window, and LeastK.
func (g *game) leastWindow() (levels, int) {
	best, _ := g.maintain(unbounded, g.universe, g.Manager.False())
	if !g.Initial().SubsetOf(best.region()) {
		return best, backend.LeastK
	}
	// The least k lies between low and the top level of best. A smaller window only
	// raises levels, so those of the states that the environment can force bound it
	// from below. Often one of the two is tight, so the search tries the top and then gallops up.
	forced := g.environment.Closure(g.Initial())
	low := best.highest(forced)
	for stride := 1; low < best.top(); stride = min(2*stride, best.top()+1) {
		k := min(low+stride/4, (low+best.top())/2)
		if stride == 1 {
			k = best.top() - 1
		}
		if found, ok := g.maintain(k, best.upTo(k), forced); ok {
			best, low = found, max(low, found.highest(forced))
		} else {
			low = k + 1
		}
	}
	return best, low
}
