package kernel

import (
	"maps"
	"slices"
	"weak"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Value is a function plus an offset.
type Value struct {
	*Function
	Offset int64
}

// hold returns a fresh result with an offset added.
func (v *Valued) hold(e edge, offset int64) Value {
	f := &Function{node: e.node}
	if e.node >= terminals {
		if len(v.functions) == cap(v.functions) {
			v.functions = slices.Grow(slices.DeleteFunc(v.functions, isGone), len(v.functions)/2)
		}
		v.functions = append(v.functions, weak.Make(f))
	}
	if v.nodes[e.node].span < 0 {
		return Value{Function: f}
	}
	return Value{f, offset + int64(e.weight)}
}

func isGone(p weak.Pointer[Function]) bool { return p.Value() == nil }

// begin makes some functions ready for an operation, and may collect.
func (v *Valued) begin(operands ...Value) {
	if v.nodes == nil {
		v.grow()
	}
	v.stack, v.closures = v.stack[:0], nil
	v.collectIfDue()
	for _, f := range operands {
		if f.parked != nil {
			f.node, f.parked = v.build(f.parked, v.k.order.LevelOf).node, nil
		}
	}
}

// collectIfDue frees the nodes that neither a function nor the stack reaches.
func (v *Valued) collectIfDue() {
	if v.used < v.collectAt && !v.k.config.Stress {
		return
	}
	v.k.stats.Collections++
	v.k.roots() // runs the Go collector
	live := make(bitset, len(v.nodes)/64)
	live[0] = 1<<terminals - 1
	var mark func(i uint32)
	mark = func(i uint32) {
		for ; !live.has(i); i = v.nodes[i].high {
			live.add(i)
			mark(v.nodes[i].low)
		}
	}
	for _, p := range v.functions {
		if f := p.Value(); f != nil {
			mark(f.node)
		}
	}
	for _, i := range v.stack {
		mark(i)
	}
	clear(v.slots)
	for i := range v.entries {
		e := &v.entries[i]
		if e.tag == 0 || e.tag == tagLess || !live.has(e.f) || !live.has(e.g) || !live.has(e.within) || !live.has(e.result.node) {
			e.tag = 0
		}
	}
	v.free, v.used = 0, 0
	for i := v.fresh - 1; i >= terminals; i-- {
		if live.has(i) {
			v.link(i)
			v.used++
		} else {
			v.nodes[i].low, v.free = v.free, i
		}
	}
	maps.DeleteFunc(v.closures, func(q closureKey, closure uint32) bool {
		return !live.has(q.f) || !live.has(q.within) || !live.has(closure)
	})
	v.collectAt = max(tuning.GrowOccupancy*v.used, len(v.nodes)-len(v.nodes)/tuning.CollectSlack, v.used+v.k.config.RootsCost())
}

// park takes every live function out of the table, before the levels change their meaning.
func (v *Valued) park() {
	for _, p := range v.functions {
		if f := p.Value(); f != nil && f.parked == nil {
			f.node, f.parked = infinite, v.decisions(f.node)
		}
	}
	release(v.nodes)
	release(v.slots)
	release(v.entries)
	*v = Valued{k: v.k, functions: v.functions}
}

// A Decision is a node in a list that has children before their parents. The first
// three stand for infinity, zero and no value.
type Decision struct {
	Var                   engine.Var
	Low, High             int32 // indices in the list
	LowWeight, HighWeight int32
}

// Decisions lists the nodes of a function, and returns the index of its own.
func (v *Valued) Decisions(f Value) (list []Decision, root int) {
	v.begin(f)
	list = v.decisions(f.node)
	if f.node < terminals {
		return list, int(f.node)
	}
	return list, len(list) - 1
}

func (v *Valued) decisions(root uint32) []Decision {
	list, indices := make([]Decision, terminals), make(map[uint32]int32)
	var visit func(uint32) int32
	visit = func(f uint32) int32 {
		if f < terminals {
			return int32(f)
		}
		i, known := indices[f]
		if !known {
			level := v.nodes[f].level
			low, high := v.cofactors(f, level)
			d := Decision{v.k.order.VarAt[level], visit(low.node), visit(high.node), low.weight, high.weight}
			i, list = int32(len(list)), append(list, d)
			indices[f] = i
		}
		return i
	}
	visit(root)
	return list
}

// build returns the last node of a list, with each variable put at some level.
func (v *Valued) build(list []Decision, levelOf []uint32) edge {
	built := make([]edge, len(list))
	built[bottom].node, built[undefined].node = bottom, undefined
	for i := int(terminals); i < len(list); i++ {
		d := list[i]
		built[i] = v.choose(levelOf[d.Var], built[d.Low].plus(d.LowWeight), built[d.High].plus(d.HighWeight))
	}
	return built[len(list)-1]
}
