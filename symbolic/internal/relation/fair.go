package relation

import (
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A StreettPair says that a path that is infinitely often at a vertex of If takes
// infinitely many edges that satisfy Then. If If is true, that is justice.
type StreettPair struct{ If, Then bdd.BDD }

// A Fair relation counts only the infinite paths that meet some Streett pairs.
type Fair struct {
	*Relation
	pairs []streettPair
}

type streettPair struct {
	StreettPair
	edges *Relation
}

// Fair returns r under some Streett pairs.
func (r *Relation) Fair(pairs []StreettPair) *Fair {
	f := &Fair{Relation: r}
	for _, d := range pairs {
		if !d.Then.IsTrue() {
			f.pairs = append(f.pairs, streettPair{d, r.Satisfying(d.Then)})
		}
	}
	return f
}

// Hull returns a subset of within that holds each of its fair cycles, and from
// every vertex of which a fair path stays in the subset. Under justice alone it
// holds all vertices that have a fair path in within.
//
// This is the fixpoint of Emerson and Lei, with the compassion of Kesten, Pnueli and Raviv.
func (f *Fair) Hull(within bdd.BDD) bdd.BDD {
	hull := within
	if !f.hasJustice() {
		hull = f.trim(hull)
	}
	for turn, idle := 0, 0; idle < len(f.pairs); turn = (turn + 1) % len(f.pairs) {
		idle++
		d := f.pairs[turn]
		search, asking := f.Search(Backward, d.edges.ImageWithin(Backward, hull, hull), hull), hull.And(d.If)
		if !search.covers(asking) {
			hull, idle = f.trim(hull.Diff(asking.Diff(search.reached))), 0
		}
	}
	return hull
}

func (f *Fair) hasJustice() bool {
	return slices.ContainsFunc(f.pairs, func(d streettPair) bool { return d.If.IsTrue() })
}

// HasPathFrom reports whether a fair path starts in a set. It looks for a cycle
// nearby before it looks further.
func (f *Fair) HasPathFrom(set bdd.BDD) bool {
	search := f.Search(Forward, set, f.Manager.True())
	for stride := 1; !search.done; stride *= 2 {
		for range stride {
			search.Advance()
		}
		if !f.Hull(search.reached).IsFalse() {
			return true
		}
	}
	return false
}

// trim returns the vertices from which an infinite path stays within a set.
func (r *Relation) trim(within bdd.BDD) bdd.BDD {
	for round := 1; ; round++ {
		r.report("cycles", round)
		kept := r.ImageWithin(Backward, within, within)
		if kept.Equal(within) {
			return kept
		}
		within = kept
	}
}

// Lasso ends a walk, which stands in a hull, with a short way to a fair loop inside the hull.
func (f *Fair) Lasso(w *Walk, d Direction, hull bdd.BDD) {
	loop := f.cycle(f.cube(pick(w.Here, nil)), d, hull)
	vertices := make([]bdd.BDD, len(loop))
	for i, step := range loop {
		vertices[i] = f.cube(step.Values)
	}
	f.AnyPath(w, d, hull, f.Manager.OrAll(vertices...))
	entry := slices.IndexFunc(vertices, w.Here.Intersects)
	w.Loops, w.Loop = true, len(w.Steps)
	w.Steps = slices.Concat(w.Steps, loop[entry:], loop[:entry])
}

// cycle returns a fair cycle that can be reached from a vertex of a hull.
func (f *Fair) cycle(start bdd.BDD, d Direction, hull bdd.BDD) []Step {
	for stride := 1; ; stride = min(2*stride, math.MaxInt/2) {
		w := &Walk{Here: start}
		for _, pair := range f.pairs {
			// Where the edges are out of reach, so is the premise.
			if !slices.ContainsFunc(w.Steps, func(s Step) bool { return s.Satisfies(pair.Then) }) && f.AnyPath(w, d, hull, pair.edges.ImageWithin(Backward, hull, hull)) {
				pair.edges.Cross(w, hull)
			}
		}
		if len(w.Steps) == 0 {
			f.Cross(w, hull)
		}
		if f.AnyPath(w, d, hull, start) {
			return w.Steps
		}
		// The walk has left a strongly connected component for good, which it can
		// do only so often. Going far before the next try spares many that would fail.
		start = f.farFrom(w.Here, hull, stride-1)
	}
}

// farFrom returns a vertex that is as far as possible from another, up to a distance.
func (r *Relation) farFrom(vertex, within bdd.BDD, distance int) bdd.BDD {
	search, farthest := r.BreadthFirst(Forward, vertex, within), vertex
	for before := vertex; distance > 0 && search.Advance(); before, distance = search.reached, distance-1 {
		farthest = search.reached.Diff(before)
	}
	return r.cube(pick(farthest, nil))
}
