package symbolic

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A rabin game is won by reaching the goal, or by a run that breaks an assumption.
// In an arena without the actions that suspend an assumption, its actions are
// fair. So each subgame is a strong-cyclic fixpoint, and nests those that rely on more.
type rabin struct {
	*relation.System
	actions []action // by index
	all     relation.Moves
	spent   map[int]bdd.BDD // by assumption; see exhausted

	// patience bounds the rounds of a search that only saves work. Nested
	// counters make distances exponential, and the fixpoint does not walk them.
	patience int
	subgames int
}

// A strategy wins from a region, by its moves outside the target.
type strategy struct {
	region bdd.BDD
	moves  []relation.ActionMoves // in the order found
}

// win returns νZ. the states that make progress by moves that stay in Z.
func (g *rabin) win(a relation.Moves, target bdd.BDD) strategy {
	g.subgames++
	g.Report(string(backend.Fair), g.subgames)
	candidates := g.Sources(a).Or(target)
	for {
		a, candidates = g.trim(a, candidates, target)
		s := g.progress(a, target)
		if s.region.Equal(candidates) {
			return s
		}
		candidates = s.region
	}
}

// trim drops candidates that plainly lose, and returns the moves that stay among the rest.
func (g *rabin) trim(a relation.Moves, candidates, target bdd.BDD) (relation.Moves, bdd.BDD) {
	for round := 0; ; round++ {
		a = a.At(candidates).Map(func(o relation.ActionMoves) bdd.BDD { return g.staying(o, candidates) })
		viable := g.Sources(a).And(g.near(a, target)).Or(target)
		if viable.Equal(candidates) || round == g.patience {
			return a, candidates
		}
		candidates = viable
	}
}

// progress returns μY. target ∨ a sure move into Y ∨ a fair move that may lead
// into Y ∨ a subgame won towards Y.
func (g *rabin) progress(a relation.Moves, target bdd.BDD) strategy {
	suspended := g.suspended(a)
	holding := func(o relation.ActionMoves) []int {
		return slices.DeleteFunc(slices.Clone(g.actions[o.Action].fairUnder), func(i int) bool { return suspended[i] })
	}
	s, rest := strategy{region: target}, a
	add := func(moves relation.Moves) (newest bdd.BDD) {
		newest = g.Sources(moves)
		s = strategy{s.region.Or(newest), append(s.moves, moves...)}
		rest = rest.At(newest.Not())
		return newest
	}
	attract := func(newest bdd.BDD) {
		for !newest.IsFalse() {
			newest = add(rest.Map(func(o relation.ActionMoves) bdd.BDD {
				o.Set = g.into(o, newest)
				if o.Set.IsFalse() || len(holding(o)) > 0 {
					return o.Set
				}
				return g.staying(o, s.region)
			}))
		}
	}

	add(a.Map(func(o relation.ActionMoves) bdd.BDD { return g.into(o, g.exhausted(holding(o))) }))
	attract(s.region)
	for len(rest) > 0 {
		inner, complete := g.descend(rest, s.region, suspended)
		attract(add(relation.Gather(inner.moves)))
		if len(inner.moves) == 0 || complete && s.region.Equal(inner.region) {
			break
		}
	}
	return s
}

// descend wins a subgame that relies on an assumption which was suspended, and
// says whether no other subgame would add to it. No order of assumptions is tried
// if one holds for free.
func (g *rabin) descend(a relation.Moves, target bdd.BDD, wasSuspended map[int]bool) (s strategy, complete bool) {
	suspended := g.suspended(a)
	for _, o := range a {
		if slices.ContainsFunc(g.actions[o.Action].fairUnder, func(i int) bool { return wasSuspended[i] && !suspended[i] }) {
			return g.win(a, target), true
		}
	}
	// The last loop of a winning policy is left by a fair move into the target.
	// So only the assumptions of such moves matter, and only the states they lead to.
	exits := map[int]relation.Moves{}
	for _, o := range a.Map(func(o relation.ActionMoves) bdd.BDD { return g.into(o, target) }) {
		for _, i := range g.actions[o.Action].fairUnder {
			exits[i] = append(exits[i], o)
		}
	}
	for _, i := range slices.Sorted(maps.Keys(exits)) {
		if !suspended[i] {
			continue
		}
		if s := g.win(g.onward(g.sparing(a, i), g.Sources(exits[i]), target.Not()), target); len(s.moves) > 0 {
			return s, false
		}
	}
	return strategy{region: target}, true
}
