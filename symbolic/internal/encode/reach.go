package encode

import "github.com/holdfast-mc/holdfast/bdd"

// A Search is a breadth-first search, carried only as far as it is asked to go.
// It may be resumed after a cancellation.
type Search struct {
	r       *Relation
	layers  []bdd.BDD
	reached bdd.BDD
	done    bool
}

// Search starts a search from a set of legal states.
func (r *Relation) Search(from bdd.BDD) *Search {
	if from.IsFalse() {
		return &Search{r: r, reached: from, done: true}
	}
	return &Search{r: r, layers: []bdd.BDD{from}, reached: from}
}

// advance adds a layer, and reports whether there was one to add.
func (b *Search) advance() bool {
	if b.done {
		return false
	}
	b.r.s.Report("reachability", len(b.layers))
	layer := b.r.Image(b.layers[len(b.layers)-1]).Diff(b.reached)
	if b.done = layer.IsFalse(); !b.done {
		b.reached = b.reached.Or(layer)
		b.layers = append(b.layers, layer)
	}
	return !b.done
}

// Layers returns the states at each distance, from 0 up.
func (b *Search) Layers() []bdd.BDD {
	for more := true; more; {
		more = b.advance()
	}
	return b.layers
}

// Reached returns the states at any distance.
func (b *Search) Reached() bdd.BDD {
	b.Layers()
	return b.reached
}

// Distance returns the least distance of a state in a set, or false if none is reached.
func (b *Search) Distance(to bdd.BDD) (int, bool) {
	for i := 0; i < len(b.layers) || b.advance(); i++ {
		if b.layers[i].Intersects(to) {
			return i, true
		}
	}
	return 0, false
}

// Reachable returns the states that the moves of both owners reach from the initial ones.
func (s *System) Reachable() bdd.BDD {
	return s.reachable.get(func() bdd.BDD {
		if len(s.Problem.Actions) == 1 {
			if s.layers == nil {
				s.layers = s.All().Search(s.Initial())
			}
			reachable := s.layers.Reached()
			s.layers = nil
			return reachable
		}
		if s.saturation == nil {
			s.saturation = &saturation{s: s, reached: s.Initial()}
		}
		reachable := s.saturation.run()
		s.saturation = nil
		return reachable
	})
}

// Closure returns the states that r reaches from a set of legal states, in any
// number of steps. Distances do not matter, so each part starts from all that
// the parts before it have found.
func (r *Relation) Closure(from bdd.BDD) bdd.BDD {
	return r.chain("reachability", from, func(p *part, states bdd.BDD) bdd.BDD {
		return p.image(states.And(r.source).And(p.guard)).And(r.target)
	})
}

// BackwardClosure returns a set of states with those from which r may reach it.
func (r *Relation) BackwardClosure(to bdd.BDD) bdd.BDD {
	return r.chain("backward reachability", to, func(p *part, states bdd.BDD) bdd.BDD {
		return p.statesInto(states.And(r.target), r.source, r.sourceUsesInputs)
	})
}

// chain returns the least superset of start that is closed under a step by each part.
func (r *Relation) chain(phase string, start bdd.BDD, step func(*part, bdd.BDD) bdd.BDD) bdd.BDD {
	reached, frontier := start, start
	for round := 1; !frontier.IsFalse(); round++ {
		r.s.Report(phase, round)
		for _, p := range r.unions() {
			frontier = frontier.Or(step(p, frontier))
		}
		frontier = frontier.Diff(reached)
		reached = reached.Or(frontier)
	}
	return reached
}
