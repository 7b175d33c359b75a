package encode

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// Point returns one member of a set of legal states, with a value for every
// extra too, or the empty set if there is none.
func (s *System) Point(states bdd.BDD) bdd.BDD {
	extras, _ := bitsOf(s.extras)
	return states.PickCube(s.StateBits.Union(s.Manager.Set(extras...)))
}

// Path returns the points of a shortest run into a set, or nil if there is none.
func (b *Search) Path(to bdd.BDD) []bdd.BDD {
	distance, ok := b.Distance(to)
	if !ok {
		return nil
	}
	points := make([]bdd.BDD, distance+1)
	points[distance] = b.r.s.Point(b.layers[distance].And(to))
	for i := distance - 1; i >= 0; i-- {
		points[i] = b.r.s.Point(b.r.Preimage(points[i+1]).And(b.layers[i]))
	}
	return points
}

// Trace returns a shortest run into a set, or nil if there is none.
func (b *Search) Trace(to bdd.BDD) *domain.Trace {
	points := b.Path(to)
	if points == nil {
		return nil
	}
	return b.r.Trace(points)
}

// Trace returns the run through some points, each a successor of the one before.
func (r *Relation) Trace(points []bdd.BDD) *domain.Trace {
	t := &domain.Trace{Steps: make([]domain.Step, len(points))}
	for i, point := range points {
		t.Steps[i].State = r.s.PickState(point)
		if i+1 < len(points) {
			t.Steps[i].Move = r.Move(point, points[i+1])
		}
	}
	return t
}

// Move returns a move that may lead from one set into another; the first may
// also constrain the inputs. It is nil if there is none.
func (r *Relation) Move(from, to bdd.BDD) *domain.Move {
	from, to = from.And(r.source), to.And(r.target)
	for _, p := range r.actions() {
		if !p.scope.Intersects(from) {
			continue
		}
		if assignment, ok := p.movesInto(to).And(from).Pick(); ok {
			return &domain.Move{Action: p.action, Inputs: r.s.DecodeInputs(assignment)}
		}
	}
	return nil
}
