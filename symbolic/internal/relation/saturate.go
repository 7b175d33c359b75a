package relation

import (
	"maps"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A saturation computes a closure bottom-up (Ciardo, Lüttgen and Siminiceanu): each node is
// closed under the rules that lie wholly below it before any rule higher up is tried. Where
// rules are local, the sets on the way stay about as small as the result, which the layers
// of a search do not.
type saturation struct {
	*Relation
	direction Direction
	fired     int
	closed    map[saturationKey]saturated
}

// bounds confine the steps of a saturation: each starts in from, and adds vertices of to.
type bounds struct{ from, to bdd.BDD }

type saturationKey struct {
	level         int
	set, from, to bdd.ID
}

// saturated keeps the operands alive, so that their IDs stay theirs.
type saturated struct {
	bounds
	set, closure bdd.BDD
}

// An orderStamp changes whenever the level of a variable may have.
type orderStamp struct{ reorderings, variables int }

// A saturationLevel holds the parts whose topmost bit is at one level of the order.
type saturationLevel struct {
	level int
	parts []*part
}

func topLevel(f bdd.BDD) int {
	if f.IsFalse() || f.IsTrue() {
		return math.MaxInt
	}
	v, _, _ := f.Branch()
	return f.Manager().Level(v)
}

// branchAt returns the variable at a level that is not below the top of f, or -1 if
// f does not mention it, and the cofactors by it.
func branchAt(f bdd.BDD, level int) (v bdd.Var, low, high bdd.BDD) {
	if topLevel(f) != level {
		return -1, f, f
	}
	return f.Branch()
}

func (s *Space) orderStamp() orderStamp {
	return orderStamp{s.Manager.Stats().Reorderings, s.Manager.NumVars()}
}

// saturates reports whether saturation applies to r, and may gain anything.
func (r *Relation) saturates() bool {
	return !r.isProduct() && !r.sourceUsesInputs && len(r.rules()) > 1
}

// saturate returns the closure of a set within another. A reordering ends a pass, and the
// next starts from what that has found. The last pass holds the order, so that there is a last.
func (r *Relation) saturate(d Direction, set, within bdd.BDD) bdd.BDD {
	t := &saturation{Relation: r, direction: d}
	b := bounds{r.source, r.target.And(within)}
	if d == Backward {
		b = bounds{r.target, r.source.And(within)}
	}
	for pass := 1; ; pass++ {
		if pass == tuning.SaturationPasses {
			defer r.Manager.SetAutoReorder(r.Manager.SetAutoReorder(false))
		}
		if t.stale() {
			r.buildLevels()
		}
		t.closed = make(map[saturationKey]saturated)
		set = t.close(0, set, b)
		if !t.stale() {
			return set
		}
	}
}

// buildLevels merges the parts that start at the same level. They are good until the variables are reordered or added to.
func (r *Relation) buildLevels() {
	rules := r.rules()
	defer r.Manager.SetAutoReorder(r.Manager.SetAutoReorder(false))
	byLevel := make(map[int][]*part)
	for _, p := range rules {
		if len(p.changes) > 0 {
			byLevel[p.top()] = append(byLevel[p.top()], p)
		}
	}
	var levels []saturationLevel
	for _, level := range slices.Sorted(maps.Keys(byLevel)) {
		levels = append(levels, saturationLevel{level, freely.merge(byLevel[level])})
	}
	r.levels, r.levelsBuilt = levels, r.orderStamp()
}

// top returns the level of the highest bit that p changes or reads.
func (p *part) top() int {
	top := topLevel(p.guard)
	for _, f := range p.clusters {
		top = min(top, topLevel(f))
	}
	for _, bit := range p.changes {
		top = min(top, p.space.Manager.Level(bit))
	}
	return top
}

func (t *saturation) stale() bool { return t.levelsBuilt != t.orderStamp() }

// close returns what the parts from one saturation level down reach from a
// set, or only some of that if the order has changed.
func (t *saturation) close(from int, set bdd.BDD, b bounds) bdd.BDD {
	if from == len(t.levels) || set.IsFalse() || set.IsTrue() || b.from.IsFalse() || b.to.IsFalse() || set.Equal(b.to) || t.stale() {
		return set
	}
	key := saturationKey{from, set.ID(), b.from.ID(), b.to.ID()}
	if known, ok := t.closed[key]; ok {
		return known.closure
	}
	var closure bdd.BDD
	if level := min(topLevel(set), topLevel(b.from), topLevel(b.to)); level < t.levels[from].level {
		u, low, high := branchAt(set, level)
		v, lowFrom, highFrom := branchAt(b.from, level)
		w, lowTo, highTo := branchAt(b.to, level)
		closure = t.Manager.Var(max(u, v, w)).Ite(t.close(from, high, bounds{highFrom, highTo}), t.close(from, low, bounds{lowFrom, lowTo}))
	} else {
		closure = t.fire(from, set, b)
	}
	if len(t.closed) >= tuning.SaturatedNodes {
		clear(t.closed)
	}
	t.closed[key] = saturated{b, set, closure}
	key.set = closure.ID()
	t.closed[key] = saturated{b, closure, closure}
	return closure
}

// fire is close for sets that say nothing above the saturation level.
func (t *saturation) fire(from int, set bdd.BDD, b bounds) bdd.BDD {
	set = t.close(from+1, set, b)
	parts := t.levels[from].parts
	for i, idle := 0, 0; idle < len(parts) && !t.stale(); i = (i + 1) % len(parts) {
		var image bdd.BDD
		if t.direction == Forward {
			image = parts[i].successors(set.And(b.from), false).And(b.to)
		} else {
			image = parts[i].predecessors(set.And(b.from), b.to, false)
		}
		idle++
		if grown := set.Or(image); !grown.Equal(set) {
			set, idle = t.close(from+1, grown, b), 0
			if t.fired%tuning.FiringsPerReport == 0 {
				t.report(phases[t.direction], t.fired+1)
			}
			t.fired++
		}
	}
	return set
}
