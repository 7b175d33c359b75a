package relation

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Search grows a set along the edges of a relation. If it is interrupted, it can
// be taken up again where it stood.
type Search struct {
	relation  *Relation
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
func (r *Relation) Search(d Direction, from, within bdd.BDD) *Search {
	s := r.BreadthFirst(d, from, within)
	if r.chains() {
		s.layered, s.scout = false, r.BreadthFirst(d, from, within)
	}
	return s
}

// BreadthFirst starts a search that adds one layer at a time.
func (r *Relation) BreadthFirst(d Direction, from, within bdd.BDD) *Search {
	return &Search{relation: r, direction: d, within: within, reached: from, frontier: from, layered: true, done: from.IsFalse()}
}

// Reached returns the vertices found so far.
func (s *Search) Reached() bdd.BDD { return s.reached }

// Done reports whether the search is known to have found all there is.
func (s *Search) Done() bool { return s.done }

// Advance adds vertices that are one edge from those reached, and reports whether there were any.
func (s *Search) Advance() bool {
	if !s.done {
		s.rounds++
		s.relation.report(phases[s.direction], s.rounds)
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
	image := s.relation.ImageWithin(s.direction, s.frontier, s.within)
	reached := s.reached.Or(image)
	if reached.Equal(s.reached) {
		return false
	}
	frontier := Simplify(image.Diff(s.reached), s.reached.Not())
	if reached.Size() < frontier.Size() {
		frontier = reached
	}
	s.reached, s.frontier = reached, frontier
	return true
}

func (s *Search) chain() bool {
	r, parts := s.relation, s.relation.unions()
	if len(r.solos()) > 0 {
		parts = r.solos()
	}
	image := r.imager(s.direction, s.reached, s.within)
	for ; s.saturated < len(parts); s.saturated++ {
		if s.add(image(parts[s.saturated])) {
			return true
		}
	}
	return len(r.solos()) > 0 && s.add(r.ImageWithin(s.direction, s.reached, s.within))
}

func (s *Search) add(set bdd.BDD) bool {
	reached := s.reached.Or(set)
	if reached.Equal(s.reached) {
		return false
	}
	s.reached, s.saturated = reached, 0
	return true
}

func (r *Relation) chains() bool { return len(r.unions()) > 1 || len(r.solos()) > 0 }

// Meets reports whether the search can reach a vertex of the target, and stops as soon as it knows.
func (s *Search) Meets(target bdd.BDD) bool {
	if s.scout == nil {
		return s.meets(target)
	}
	meeting := func(s *Search) func(int64) (bool, bool) {
		return func(steps int64) (met, done bool) {
			done = target.Manager().Within(steps, func() { met = s.meets(target) })
			return met, done
		}
	}
	met, _ := Race(target.Manager(), tuning.Relation.ScoutAfter,
		Entry[bool]{Advance: meeting(s), Share: 1}, Entry[bool]{Advance: meeting(s.scout), Share: 1 / float64(tuning.Relation.ScoutShare)})
	return met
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
