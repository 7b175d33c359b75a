package relation

import "github.com/holdfast-mc/holdfast/bdd"

// A Search grows a set along the edges of a graph. If it is interrupted, it can
// be taken up again where it stood.
type Search struct {
	graph     *Graph
	direction Direction
	within    bdd.BDD
	reached   bdd.BDD
	rounds    int
	done      bool

	// layered makes the search breadth-first. Then frontier holds the last layer,
	// and perhaps earlier vertices.
	layered  bool
	frontier bdd.BDD

	// Otherwise a part is applied only once those below it in the order have
	// nothing to add, as in saturation. That keeps the sets regular, and so small.
	saturated int // the lowest parts, which have nothing to add

	// scout is then a breadth-first search from the same start. It gets a little
	// work, since saturation may take long to come to what is near.
	scout *Search
}

var phases = [...]string{Forward: "reachability", Backward: "backward reachability"}

// Search starts a search from a set that adds only vertices of within, in whatever order is fastest.
func (g *Graph) Search(d Direction, from, within bdd.BDD) *Search {
	s := g.BreadthFirst(d, from, within)
	if g.chains() {
		s.layered, s.scout = false, g.BreadthFirst(d, from, within)
	}
	return s
}

// BreadthFirst starts a search that adds one layer at a time.
func (g *Graph) BreadthFirst(d Direction, from, within bdd.BDD) *Search {
	return &Search{graph: g, direction: d, within: within, reached: from, frontier: from, layered: true, done: from.IsFalse()}
}

// Reached returns the vertices found so far.
func (s *Search) Reached() bdd.BDD { return s.reached }

// Done reports whether the search is known to have found all there is.
func (s *Search) Done() bool { return s.done }

// Advance adds vertices that are one edge from those reached, and reports whether there were any.
func (s *Search) Advance() bool {
	if !s.done {
		s.rounds++
		s.graph.space.report(phases[s.direction], s.rounds)
		if s.layered {
			s.done = !s.addLayer()
		} else {
			s.done = !s.chain()
		}
	}
	if s.done {
		s.scout, s.frontier = nil, bdd.BDD{}
	}
	return !s.done
}

func (s *Search) addLayer() bool {
	image := s.graph.Image(s.direction, s.frontier, s.within)
	reached := s.reached.Or(image)
	if reached.Equal(s.reached) {
		return false
	}
	frontier := simplified(image.Diff(s.reached), s.reached.Not())
	if reached.Size() < frontier.Size() {
		frontier = reached
	}
	s.reached, s.frontier = reached, frontier
	return true
}

func (s *Search) chain() bool {
	g, parts := s.graph, s.graph.parts
	if len(g.solos) > 0 {
		parts = g.solos
	}
	for ; s.saturated < len(parts); s.saturated++ {
		if s.add(g.imageBy(parts[s.saturated], s.direction, s.reached, s.within)) {
			return true
		}
	}
	return len(g.solos) > 0 && s.add(g.Image(s.direction, s.reached, s.within))
}

func (s *Search) add(set bdd.BDD) bool {
	reached := s.reached.Or(set)
	if reached.Equal(s.reached) {
		return false
	}
	s.reached, s.saturated = reached, 0
	return true
}

func (g *Graph) chains() bool { return len(g.parts) > 1 || len(g.solos) > 0 }

// Meets reports whether the search can reach a vertex of the target, and stops as soon as it knows.
func (s *Search) Meets(target bdd.BDD) (met bool) {
	m := target.Manager()
	for budget := tuned.scoutAfter; s.scout != nil; budget *= 2 {
		scout := s.scout
		if m.Within(budget, func() { met = s.meets(target) }) || m.Within(budget/tuned.scoutShare, func() { met = scout.meets(target) }) {
			return met
		}
	}
	return s.meets(target)
}

func (s *Search) meets(target bdd.BDD) bool {
	for !s.reached.Intersects(target) {
		if !s.Advance() {
			return false
		}
	}
	return true
}

// covers advances until it has reached every vertex of a set, and reports whether it has.
func (s *Search) covers(set bdd.BDD) bool {
	for !set.SubsetOf(s.reached) {
		if !s.Advance() {
			return false
		}
	}
	return true
}

// Closure finishes the search and returns all that it reached.
func (s *Search) Closure() bdd.BDD {
	for !s.done {
		s.Advance()
	}
	return s.reached
}
