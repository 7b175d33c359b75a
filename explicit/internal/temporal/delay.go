package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// delay answers a COMPUTE.
func (l *labelling) delay(spec backend.Spec) backend.Delay {
	v := l.offered
	initial := v.states(func(s int) bool { return s < len(v.roots) })
	relevant := v.closure(v.and(initial, v.fair()), v.fair(), v.successors)
	starts, ends := v.and(relevant, l.where(spec.Formula, true)), v.and(relevant, l.where(spec.Final, true))
	if spec.Kind == backend.ComputeMin {
		path, _, found := v.shortest(starts.members(), nil, ends)
		if !found {
			return backend.Infinite
		}
		return backend.Delay(len(path))
	}
	if !slices.Contains(starts, true) || !slices.Contains(ends, true) {
		return backend.Undefined
	}
	open := v.and(relevant, v.not(ends))
	return v.longest(v.closure(v.and(starts, open), open, v.successors))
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
				if entries[t]--; entries[t] == 0 && states[t] {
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
