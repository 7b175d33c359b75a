package graph

import "github.com/holdfast-mc/holdfast/bdd"

// A Fair graph has sets of edges that a fair path must each take infinitely often.
type Fair struct {
	*Graph
	justice []*Graph
}

// Fair returns g with the given conditions on edges. Without any, every infinite path is fair.
func (g *Graph) Fair(justice []bdd.BDD) *Fair {
	f := &Fair{Graph: g}
	for _, condition := range justice {
		if !condition.IsTrue() {
			f.justice = append(f.justice, g.Where(condition))
		}
	}
	return f
}

// Hull returns the vertices from which a fair path stays within a set: Emerson
// and Lei's fixpoint, with each condition seeing what the last one has removed.
func (f *Fair) Hull(within bdd.BDD) bdd.BDD {
	if len(f.justice) == 0 {
		return f.trim(within)
	}
	hull := within
	for turn, idle := 0, 0; idle < len(f.justice); turn = (turn + 1) % len(f.justice) {
		kept := f.Search(Backward, f.justice[turn].Image(Backward, hull, hull), hull).Closure()
		if idle++; !kept.Equal(hull) {
			hull, idle = f.trim(kept), 0
		}
	}
	return hull
}

// HasPathFrom reports whether a fair path starts in a set. It looks for a cycle
// nearby before it looks further.
func (f *Fair) HasPathFrom(set bdd.BDD) bool {
	search := f.Search(Forward, set, f.space.Manager.True())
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
func (g *Graph) trim(within bdd.BDD) bdd.BDD {
	for {
		kept := g.Image(Backward, within, within)
		if kept.Equal(within) {
			return kept
		}
		within = kept
	}
}

// Circle ends a walk that stands in a hull with a fair loop inside the hull.
func (f *Fair) Circle(w *Walk, d Direction, hull bdd.BDD) {
	justice := f.justice
	if len(justice) == 0 {
		justice = []*Graph{f.Graph}
	}
	w.Here = f.cube(pick(w.Here, nil))
	for {
		start, loop := w.Here, len(w.Steps)
		for _, edges := range justice {
			if !edges.takenIn(w.Steps[loop:]) {
				f.Approach(w, d, hull, edges.Image(Backward, hull, hull))
				edges.Cross(w, hull)
			}
		}
		if f.Approach(w, d, hull, start) {
			w.Loops, w.Loop = true, loop
			return
		}
		// The walk has left a strongly connected component for good, which it can
		// do only so often. Going far before the next try spares many that would fail.
		f.goFar(w, hull, len(w.Steps))
	}
}

// takenIn reports whether one of the steps, which are edges of the graph that g
// was cut from, is an edge of g.
func (g *Graph) takenIn(steps []Step) bool {
	for _, step := range steps {
		taken := true
		for _, condition := range g.conditions {
			taken = taken && step.Satisfies(condition)
		}
		if taken {
			return true
		}
	}
	return false
}

// goFar extends a walk to a vertex that is as far as possible, up to a distance.
func (g *Graph) goFar(w *Walk, within bdd.BDD, distance int) {
	search, farthest := g.BreadthFirst(Forward, w.Here, within), w.Here
	for before := w.Here; distance > 0 && search.Advance(); before, distance = search.reached, distance-1 {
		farthest = search.reached.Diff(before)
	}
	g.Approach(w, Forward, within, farthest)
}
