package symbolic

import (
	"maps"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A saturation computes a closure bottom-up (Ciardo, Lüttgen and Siminiceanu):
// each node is closed under the actions that lie wholly below it before any
// action higher up is tried. Where actions are local, the sets on the way stay
// about as small as the result, which the layers of a search do not.
//
// Every node that is done is remembered, so an unwound run resumes quickly.
type saturation struct {
	s     *System
	phase string
	step  func(*part, bdd.BDD) bdd.BDD

	// storeys hold the parts by the level of their topmost bit, from the root down,
	// in the order of the variables that is kept beside them.
	storeys []storey
	order   []bdd.Var

	closed map[saturationKey]saturated
	fired  int
}

type storey struct {
	level int
	parts []*part
}

type saturationKey struct {
	storey         int
	states, within bdd.ID
}

// saturated keeps the operands alive, so that their IDs stay theirs.
type saturated struct{ states, within, closure bdd.BDD }

// storeys merges the parts that start at the same level.
func (s *System) storeys(parts []*part) []storey {
	byLevel := make(map[int][]*part)
	for _, p := range parts {
		if !p.isEmpty() && len(p.changed) > 0 {
			byLevel[p.top()] = append(byLevel[p.top()], p)
		}
	}
	var storeys []storey
	for _, level := range slices.Sorted(maps.Keys(byLevel)) {
		storeys = append(storeys, storey{level, merge(byLevel[level], freely)})
	}
	return storeys
}

// top returns the level of the highest field that p changes, or of any higher bit that it reads.
func (p *part) top() int {
	m := p.s.Manager
	top := topLevel(p.guard)
	for _, f := range p.clusters {
		top = min(top, topLevel(f))
	}
	for _, f := range p.changed {
		for _, v := range f.Now {
			top = min(top, m.Level(v))
		}
	}
	return top
}

func topLevel(f bdd.BDD) int {
	if f.IsFalse() || f.IsTrue() {
		return math.MaxInt
	}
	v, _, _ := f.Branch()
	return f.Manager().Level(v)
}

// run returns the least superset of states that is closed under the steps of
// some parts, as far as they end within a set.
func (t *saturation) run(parts []*part, states, within bdd.BDD) bdd.BDD {
	m := t.s.Manager
	defer m.SetAutoReorder(m.SetAutoReorder(false))
	if order := m.Order(); !slices.Equal(order, t.order) {
		t.storeys, t.order, t.closed = t.s.storeys(parts), order, make(map[saturationKey]saturated)
	}
	return t.close(0, states, within)
}

// close is run for the parts from one storey down.
func (t *saturation) close(from int, states, within bdd.BDD) bdd.BDD {
	if from == len(t.storeys) || states.IsFalse() || within.IsFalse() || states.IsTrue() || states.Equal(within) {
		return states
	}
	key := saturationKey{from, states.ID(), within.ID()}
	if known, ok := t.closed[key]; ok {
		return known.closure
	}
	var closure bdd.BDD
	if level := min(topLevel(states), topLevel(within)); level < t.storeys[from].level {
		low, high := cofactors(states, level)
		lowWithin, highWithin := cofactors(within, level)
		closure = t.s.Manager.Var(t.order[level]).Ite(t.close(from, high, highWithin), t.close(from, low, lowWithin))
	} else {
		closure = t.fire(from, states, within)
	}
	if len(t.closed) >= saturatedNodes {
		clear(t.closed)
	}
	t.closed[key] = saturated{states, within, closure}
	t.closed[saturationKey{from, closure.ID(), within.ID()}] = saturated{closure, within, closure}
	return closure
}

// fire is close for sets that say nothing above the storey.
func (t *saturation) fire(from int, states, within bdd.BDD) bdd.BDD {
	states = t.close(from+1, states, within)
	parts := t.storeys[from].parts
	for i, idle := 0, 0; idle < len(parts); i = (i + 1) % len(parts) {
		grown := states.Or(t.step(parts[i], states).And(within))
		if idle++; !grown.Equal(states) {
			states, idle = t.close(from+1, grown, within), 0
			if t.fired++; t.fired%reportEvery == 1 {
				t.s.Report(t.phase, t.fired)
			}
		}
	}
	return states
}

// cofactors splits f by the variable at a level that is not below its top.
func cofactors(f bdd.BDD, level int) (low, high bdd.BDD) {
	if topLevel(f) != level {
		return f, f
	}
	_, low, high = f.Branch()
	return low, high
}
