package encode

import (
	"maps"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A saturation computes the reachable states bottom-up (Ciardo, Lüttgen and
// Siminiceanu): each node is closed under the actions that lie wholly below it
// before any action higher up is tried. Where actions are local, the sets on the
// way stay about as small as the result, which the layers of a search do not.
//
// Every node that is done is remembered, so an unwound run resumes quickly.
type saturation struct {
	s       *System
	reached bdd.BDD
	fired   int

	// levels hold the parts by the level of their topmost bit, from the root down.
	// They and closed are good until the variables are reordered or added to.
	levels []saturationLevel
	closed map[saturationKey]saturated
	built  orderStamp
}

// An orderStamp changes whenever the level of a variable may have.
type orderStamp struct{ reorderings, variables int }

func (s *System) orderStamp() orderStamp {
	return orderStamp{s.Manager.Stats().Reorderings, s.Manager.NumVars()}
}

type saturationLevel struct {
	level int
	parts []*part
}

type saturationKey struct {
	level          int
	states, within bdd.ID
}

// saturated keeps the operands alive, so that their IDs stay theirs.
type saturated struct{ states, within, closure bdd.BDD }

// saturationLevels merges the parts that start at the same level.
func (s *System) saturationLevels(parts []*part) []saturationLevel {
	byLevel := make(map[int][]*part)
	for _, p := range parts {
		if !p.isEmpty() && len(p.changed) > 0 {
			byLevel[p.top()] = append(byLevel[p.top()], p)
		}
	}
	var levels []saturationLevel
	for _, level := range slices.Sorted(maps.Keys(byLevel)) {
		levels = append(levels, saturationLevel{level, merge(byLevel[level], freely)})
	}
	return levels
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

// run returns the reachable states. A reordering ends a pass, and the next starts
// from what that has found. The last pass holds the order, so that there is a last.
func (t *saturation) run() bdd.BDD {
	for pass := 1; ; pass++ {
		if pass == saturationPasses {
			defer t.s.Manager.SetAutoReorder(t.s.Manager.SetAutoReorder(false))
		}
		if t.closed == nil || t.stale() {
			t.build()
		}
		if t.reached = t.close(0, t.reached, t.s.Legal()); !t.stale() {
			return t.reached
		}
	}
}

func (t *saturation) build() {
	t.closed = nil
	parts := t.s.All().actions()
	defer t.s.Manager.SetAutoReorder(t.s.Manager.SetAutoReorder(false))
	t.levels, t.built, t.closed = t.s.saturationLevels(parts), t.s.orderStamp(), make(map[saturationKey]saturated)
}

func (t *saturation) stale() bool { return t.built != t.s.orderStamp() }

// close returns the states within a set that the parts from one storey down
// reach from some states, or only some of them if the order has changed.
func (t *saturation) close(from int, states, within bdd.BDD) bdd.BDD {
	if from == len(t.levels) || states.IsFalse() || states.Equal(within) || t.stale() {
		return states
	}
	key := saturationKey{from, states.ID(), within.ID()}
	if known, ok := t.closed[key]; ok {
		return known.closure
	}
	var closure bdd.BDD
	if level := min(topLevel(states), topLevel(within)); level < t.levels[from].level {
		v, low, high := branchAt(states, level)
		w, lowWithin, highWithin := branchAt(within, level)
		closure = t.s.Manager.Var(max(v, w)).Ite(t.close(from, high, highWithin), t.close(from, low, lowWithin))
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
	parts := t.levels[from].parts
	for i, idle := 0, 0; idle < len(parts) && !t.stale(); i = (i + 1) % len(parts) {
		grown := states.Or(parts[i].image(states).And(within))
		if idle++; !grown.Equal(states) {
			states, idle = t.close(from+1, grown, within), 0
			if t.fired++; t.fired%reportEvery == 1 {
				t.s.Report("reachability", t.fired)
			}
		}
	}
	return states
}

// branchAt returns the variable at a level that is not below the top of f, or -1 if
// f does not mention it, and the cofactors by it.
func branchAt(f bdd.BDD, level int) (v bdd.Var, low, high bdd.BDD) {
	if topLevel(f) != level {
		return -1, f, f
	}
	return f.Branch()
}
