package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// An Assuming relation counts only those fair paths that also meet the assumptions of
// a FOND+ domain: a move that recurs in a state has all its outcomes there, unless
// certain actions recur. These are Streett pairs, but one for each transition, so they
// are met all at once by the Sieve of Srivastava and others.
//
// In a product the assumptions still speak of the system's states. The outcomes of a
// move may then be spread over several vertices.
type Assuming struct {
	whole  *Fair
	system *System
}

// Assuming returns some of the system's edges, or a product of them, under its assumptions.
func (s *System) Assuming(f *Fair) Assuming { return Assuming{f, s} }

// A subgraph has those edges of some moves that lie within a set.
type subgraph struct {
	*Fair
	moves    Moves
	vertices bdd.BDD
}

func (a Assuming) subgraph(moves Moves, vertices bdd.BDD) subgraph {
	pairs := make([]StreettPair, len(a.whole.pairs))
	for i, p := range a.whole.pairs {
		pairs[i] = p.StreettPair
	}
	return subgraph{a.whole.Only(moves).Fair(pairs), moves, vertices}
}

func (a Assuming) everyMove() Moves {
	everywhere := a.whole.Manager.True()
	return append(Moves{{Stutter, everywhere}}, MovesBy(len(a.system.Problem.Actions), func(int) bdd.BDD { return everywhere })...)
}

// by returns the edges of g by some actions.
func (g subgraph) by(actions []int) *Relation {
	return g.Only(g.moves.Where(func(m ActionMoves) bool { return slices.Contains(actions, m.Action) })).Inside(g.vertices)
}

// Forever returns the vertices from which a fair path stays within a set. It is not for products.
func (a Assuming) Forever(within bdd.BDD) bdd.BDD {
	return a.whole.Search(Backward, a.sift(a.subgraph(a.everyMove(), within)).vertices, within).Closure()
}

// sift drops what lies on no fair cycle. Of what is left, a strongly connected component
// that no edge leaves is fair, unless it is in a product and there are others.
func (a Assuming) sift(g subgraph) subgraph {
	for {
		g.vertices = g.Hull(g.vertices)
		kept := g.moves
		for _, assumption := range a.system.Problem.Fairness {
			suspensible := g.Search(Backward, g.by(assumption.Unless).Enabled(), g.vertices).Closure()
			binding := g.vertices.Diff(suspensible)
			kept = kept.Map(func(m ActionMoves) bdd.BDD {
				if !slices.Contains(assumption.Fair, m.Action) {
					return m.Set
				}
				return m.Set.Diff(a.incomplete(g, ActionMoves{m.Action, m.Set.And(binding)}))
			})
		}
		if kept.Equal(g.moves) {
			return g
		}
		g = a.subgraph(kept, g.vertices)
	}
}

// incomplete returns those of some moves that have an outcome which none of them has in g.
func (a Assuming) incomplete(g subgraph, moves ActionMoves) bdd.BDD {
	m, action := g.Manager, a.system.Actions(moves.Action)
	changes := action.changes()
	hidden := m.Set(slices.Concat(g.free, g.nextOf(g.free))...)
	taken := g.Only(Moves{moves}).Inside(g.vertices).transitions(m.True(), changes).Exists(hidden)
	missing := action.transitions(moves.Set.Exists(hidden), changes).Diff(taken)
	return moves.Set.And(missing.Exists(m.Set(g.nextOf(changes)...)))
}

// component returns a strongly connected part of g that is fair as a whole, or an empty one.
func (a Assuming) component(g subgraph) subgraph {
	for g = a.sift(g); !g.vertices.IsFalse(); g = a.sift(g) {
		bottom := g
		bottom.vertices = g.bottom()
		if bottom.vertices.Equal(g.vertices) {
			break
		}
		if found := a.component(bottom); !found.vertices.IsFalse() {
			return found
		}
		g.vertices = g.vertices.Diff(bottom.vertices)
	}
	return g
}

// bottom returns a strongly connected component that no edge leaves.
func (g subgraph) bottom() bdd.BDD {
	for candidates := g.vertices; ; {
		vertex := g.cube(pick(candidates, nil))
		onward := g.Search(Forward, vertex, candidates).Closure()
		candidates = onward.Diff(g.Search(Backward, vertex, onward).Closure())
		if candidates.IsFalse() {
			return onward
		}
	}
}

// Lasso ends a walk with a fair lasso within a set, and reports whether there is one.
func (a Assuming) Lasso(w *Walk, within bdd.BDD) bool {
	reachable := a.whole.Search(Forward, w.Here.And(within), within).Closure()
	g := a.component(a.subgraph(a.everyMove(), reachable))
	if g.vertices.IsFalse() {
		return false
	}
	a.whole.AnyPath(w, Forward, reachable, g.vertices)
	start := g.cube(pick(w.Here, nil))
	t := tour{subgraph: g, system: a.system, loop: &Walk{Here: start, Steps: g.cycle(start, Forward, g.vertices)}, owed: make(map[moveKey]owed)}
	for settled := 0; settled < len(t.loop.Steps); {
		for ; settled < len(t.loop.Steps); settled++ {
			t.beFairTo(t.loop.Steps[settled])
		}
		g.ShortestPath(t.loop, Forward, g.vertices, start)
	}
	w.Loops, w.Loop, w.Steps = true, len(w.Steps), append(w.Steps, t.loop.Steps...)
	return true
}

// A tour is a loop under construction in a fair component.
type tour struct {
	subgraph
	system  *System
	loop    *Walk
	counted int              // the steps that owed knows of
	owed    map[moveKey]owed // by the moves in the loop
}

type moveKey struct {
	action int
	move   bdd.ID
}

// owed holds a move, as a state with inputs, and those of its outcomes that the loop lacks.
type owed struct{ move, outcomes bdd.BDD }

// beFairTo walks on until no assumption objects to a step's recurring.
func (t *tour) beFairTo(step Step) {
	for _, assumption := range t.system.Problem.Fairness {
		suspends := func(s Step) bool { return slices.Contains(assumption.Unless, s.Action) }
		if !slices.Contains(assumption.Fair, step.Action) || slices.ContainsFunc(t.loop.Steps, suspends) || t.take(t.by(assumption.Unless), t.vertices) {
			continue
		}
		for o := t.owedBy(step); !o.outcomes.IsFalse(); o = t.owedBy(step) {
			t.take(t.by([]int{step.Action}).Where(o.move), o.outcomes.And(t.vertices))
		}
	}
}

// take walks on to one of some edges and over it into the target, if there is one.
func (t *tour) take(edges *Relation, target bdd.BDD) bool {
	if !t.ShortestPath(t.loop, Forward, t.vertices, edges.Preimage(target)) {
		return false
	}
	edges.Cross(t.loop, target)
	return true
}

func (t *tour) owedBy(step Step) owed {
	s := t.system
	entry := func(step Step) (moveKey, owed) {
		move := cubeOf(s.Manager, s.StateBits.Union(s.InputBits).Vars(), step.Values)
		key := moveKey{step.Action, move.ID()}
		if _, known := t.owed[key]; !known {
			t.owed[key] = owed{move, s.Actions(step.Action).Image(move)}
		}
		return key, t.owed[key]
	}
	for ; t.counted < len(t.loop.Steps); t.counted++ {
		if taken := t.loop.Steps[t.counted]; taken.Action != Stutter {
			key, o := entry(taken)
			arrival := cubeOf(s.Manager, s.NextBits.Vars(), taken.Values).Rename(s.Manager.Renaming(s.space.nextOf(s.space.bits), s.space.bits))
			t.owed[key] = owed{o.move, o.outcomes.Diff(arrival)}
		}
	}
	_, o := entry(step)
	return o
}
