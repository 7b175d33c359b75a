package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
)

// A tour is a loop under construction in a component of the fair cycles.
type tour struct {
	*fairGraph
	cycles set
	loop   []hop
	at     space.ID
}

// lasso returns a path along the arcs from one of the starts into the fair
// cycles, and once round a fair cycle, which begins at the index loop.
func (g *fairGraph) lasso(starts []space.ID, arcs, cycles set, compassion []pair) (path []hop, loop int) {
	stem, knot, _ := g.shortest(starts, arcs, g.tails(cycles))
	t := tour{fairGraph: g, cycles: cycles, at: knot}
	duties := slices.Clone(g.justice)
	for _, p := range compassion {
		duties = append(duties, p.response)
	}
	// A response that the component lacks is not owed, and the last duty keeps the cycle from being empty.
	for _, duty := range append(duties, cycles) {
		t.include(func(arc uint32) bool { return duty[arc] })
	}
	for settled := 0; settled < len(t.loop); {
		for ; settled < len(t.loop); settled++ {
			t.beFairTo(t.loop[settled].arc)
		}
		t.approach(g.states(func(s int) bool { return s == int(knot) }))
	}
	return append(stem, t.loop...), len(stem)
}

func (t *tour) approach(targets set) bool {
	leg, end, found := t.shortest([]space.ID{t.at}, t.cycles, targets)
	if found {
		t.loop, t.at = append(t.loop, leg...), end
	}
	return found
}

// include makes the loop take a wanted arc, and reports whether its component has one.
func (t *tour) include(wanted func(arc uint32) bool) bool {
	if slices.ContainsFunc(t.loop, func(h hop) bool { return wanted(h.arc) }) {
		return true
	}
	arcs := t.arcs(func(_ space.ID, arc uint32) bool { return t.cycles[arc] && wanted(arc) })
	if !t.approach(t.tails(arcs)) {
		return false
	}
	h := t.leave(t.at, arcs)
	t.loop, t.at = append(t.loop, h), t.Heads[h.arc]
	return true
}

// beFairTo walks on until no assumption objects to an arc's recurring.
func (t *tour) beFairTo(arc uint32) {
	for _, a := range t.assumed.list {
		if !t.assumed.isBy(a.Fair, arc) || t.include(func(arc uint32) bool { return t.assumed.isBy(a.Unless, arc) }) {
			continue
		}
		for outcome, end := t.assumed.outcomes(arc); outcome < end; outcome++ {
			t.include(func(arc uint32) bool { return t.assumed.origin(arc) == outcome })
		}
	}
}
