package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
)

// assumptions are those of a FOND+ domain, on the arcs of a view or of a product with it.
type assumptions struct {
	list   []domain.Assumption
	origin func(arc uint32) uint32 // returns the arc of the view

	// By arc of the view:
	actions []int32
	first   []uint32 // arc of the same move
}

func (v *view) newAssumptions(list []domain.Assumption) assumptions {
	if len(list) == 0 {
		return assumptions{}
	}
	a := assumptions{
		list: list, origin: func(arc uint32) uint32 { return arc },
		actions: must(space.Allocate[int32](v.ctx, len(v.Heads))), first: must(space.Allocate[uint32](v.ctx, len(v.Heads))),
	}
	v.eachArc(func(tail space.ID, arc uint32) {
		switch label := v.labels[arc]; {
		case label == repeat:
			a.actions[arc], a.first[arc] = -1, arc
		case arc > v.First[tail] && label == v.labels[arc-1]:
			a.actions[arc], a.first[arc] = a.actions[arc-1], a.first[arc-1]
		default:
			a.actions[arc], a.first[arc] = int32(v.graph.System.Move(label).Action%v.actions), arc
		}
	})
	return a
}

func (a assumptions) isBy(actions []int, arc uint32) bool {
	return slices.Contains(actions, int(a.actions[a.origin(arc)]))
}

// outcomes returns the arcs of the view that belong to the move of an arc.
func (a assumptions) outcomes(arc uint32) (first, end uint32) {
	first = a.first[a.origin(arc)]
	for end = first; int(end) < len(a.first) && a.first[end] == first; {
		end++
	}
	return first, end
}

// sift drops, in each component that never suspends an assumption, the arcs of the fair
// moves of which it lacks an outcome. It reports whether there were any.
func (g *fairGraph) sift(a domain.Assumption, arcs set, components space.Components) (dropped bool) {
	type outcome struct{ component, origin uint32 }
	suspended, taken := make([]bool, components.Count), make(map[outcome]bool)
	g.eachArc(func(tail space.ID, arc uint32) {
		switch c := components.Of[tail]; {
		case !arcs[arc]:
		case g.assumed.isBy(a.Unless, arc):
			suspended[c] = true
		case g.assumed.isBy(a.Fair, arc):
			taken[outcome{c, g.assumed.origin(arc)}] = true
		}
	})
	g.eachArc(func(tail space.ID, arc uint32) {
		c := components.Of[tail]
		if !arcs[arc] || suspended[c] || !g.assumed.isBy(a.Fair, arc) {
			return
		}
		for origin, end := g.assumed.outcomes(arc); origin < end; origin++ {
			if !taken[outcome{c, origin}] {
				arcs[arc], dropped = false, true
			}
		}
	})
	return dropped
}
