package bdd

import (
	"math/bits"
	"runtime"
	"runtime/metrics"
	"weak"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// handle keeps one function and its negation from being collected while the Go collector can
// reach it.
type handle struct {
	manager *Manager
	ref     engine.Ref
}

// roots tracks the handles of a manager. A weak pointer costs far more than a small operation, so
// handles get one only when a collection needs it, and short runs never pay.
type roots struct {
	young  []*handle
	old    []weak.Pointer[handle]
	recent [tuning.RecentHandles]*handle
	// pruneAt is the length of old at which dead entries are dropped.
	pruneAt int
	// cost is what live costs, in nodes that could be made in its time. It is 0 on a small heap.
	cost int
}

// hold returns a handle for f.
func (m *Manager) hold(f engine.Ref) *handle {
	r := &m.roots
	slot := &r.recent[f>>1%tuning.RecentHandles]
	if h := *slot; h != nil && h.ref|1 == f|1 {
		return h
	}
	if len(r.young) == tuning.MaxYoung {
		r.age()
		if len(r.old) > r.pruneAt {
			r.prune(func(engine.Ref) bool { return true })
		}
	}
	*slot = &handle{m, f}
	r.young = append(r.young, *slot)
	return *slot
}

// age gives up every strong pointer to a handle.
func (r *roots) age() {
	for _, h := range r.young {
		r.old = append(r.old, weak.Make(h))
	}
	clear(r.young)
	clear(r.recent[:])
	r.young = r.young[:0]
}

// prune drops the handles that the Go collector has found dead, and yields the others.
func (r *roots) prune(yield func(engine.Ref) bool) {
	kept, wanted := r.old[:0], true
	for _, p := range r.old {
		if h := p.Value(); h != nil {
			kept = append(kept, p)
			wanted = wanted && yield(h.ref)
		}
	}
	clear(r.old[len(kept):])
	r.old, r.pruneAt = kept, 2*len(kept)
}

// live yields the references of the handles that the program can still reach.
func (r *roots) live(yield func(engine.Ref) bool) {
	r.age()
	runtime.GC()
	r.weigh()
	r.prune(yield)
}

// weigh sets the cost by the part of the Go heap that holds pointers. It rounds to a power
// of two, so that the same calls still give the same figures as the heap varies.
func (r *roots) weigh() {
	sample := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}}
	metrics.Read(sample)
	r.cost = 0
	if bytes := sample[0].Value.Uint64(); bytes >= tuning.LargeHeap {
		r.cost = 1 << (bits.Len64(bytes/tuning.HeapBytesPerNode) - 1)
	}
}
