package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// delay answers a COMPUTE.
func (v *view) delay(e *evaluator, spec backend.Spec) backend.Delay {
	initial := v.states(func(s int) bool { return s < len(v.roots) })
	relevant := v.Fair(v.closure(initial, v.everywhere(), v.successors))
	starts, ends := relevant.And(e.Where(spec.Formula, true)), relevant.And(e.Where(spec.Final, true))
	if spec.Kind == backend.ComputeMin {
		path, _, found := v.shortest(starts.members(), nil, ends)
		if !found {
			return backend.Infinite
		}
		return backend.Delay(len(path))
	}
	if starts.IsFalse() || ends.IsFalse() {
		return backend.Undefined
	}
	open := relevant.And(ends.Not())
	return v.longest(v.closure(starts.And(open), open, v.successors))
}

// longest returns the most states on a path within a set, by peeling it in topological order.
func (v *view) longest(states set) backend.Delay {
	entries := make([]int32, v.Len())
	v.eachArc(func(tail space.ID, arc uint32) {
		if states[tail] {
			entries[v.Heads[arc]]++
		}
	})
	layer := states.members()
	left := len(layer)
	layer = slices.DeleteFunc(layer, func(s space.ID) bool { return entries[s] > 0 })
	var layers backend.Delay
	for ; len(layer) > 0; layers++ {
		var next []space.ID
		for _, s := range layer {
			v.tick()
			for _, t := range v.successors(s) {
				entries[t]--
				if entries[t] == 0 && states[t] {
					next = append(next, t)
				}
			}
		}
		left, layer = left-len(layer), next
	}
	if left > 0 {
		return backend.Infinite
	}
	return layers
}
