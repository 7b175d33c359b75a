package kernel

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Collect implements engine.Engine.
func (k *Kernel) Collect() {
	k.collect(k.roots())
	k.schedule()
}

// roots returns the references that must survive: the caller's, the literals and the extra ones.
func (k *Kernel) roots(extra ...ref) []ref {
	return slices.AppendSeq(slices.Concat(extra, k.literals), k.config.Roots)
}

// collect frees every node that the roots do not reach. Cached results about the rest are kept.
func (k *Kernel) collect(roots []ref) {
	k.stats.PeakNodes = max(k.stats.PeakNodes, k.used)
	k.stats.Collections++
	k.freeAll()
	for _, f := range roots {
		k.used += k.mark(k.taken, index(f))
	}
	k.stats.LiveNodes = k.used
	k.retain(k.taken)
	clear(k.valued.entries) // their keys and results mention these nodes too
	k.rehash()
}

// mark adds the nodes under i to a set that holds the terminal, and counts those that were new.
func (t *table) mark(set bitset, i uint32) (count int) {
	for !set.has(i) {
		set.add(i)
		n := t.nodes[i]
		count++
		if !set.has(index(n.low)) {
			count += t.mark(set, index(n.low))
		}
		i = index(n.high)
	}
	return count
}

// unmark undoes mark, and notes the variables that it meets unless support is nil.
func (k *Kernel) unmark(i uint32, support []bool) {
	for k.seen.has(i) {
		k.seen.remove(i)
		n := k.nodes[i]
		if support != nil {
			support[k.order.VarAt[n.level]] = true
		}
		k.unmark(index(n.low), support)
		i = index(n.high)
	}
}

// Measure implements engine.Engine.
func (k *Kernel) Measure(fs []ref, support []bool) (size int) {
	size = k.markLive(fs)
	k.seen.remove(0)
	for _, f := range fs {
		k.unmark(index(f), support)
	}
	return size
}

// schedule sets the number of nodes in use at which the next collection is due.
func (k *Kernel) schedule() {
	capacity := min(max(len(k.nodes), tuning.QuietCapacity), k.config.MaxNodes)
	live := k.stats.LiveNodes
	k.collectAt = max(capacity-capacity/tuning.CollectSlack, live+(capacity-live)/2, live+k.config.RootsCost())
	k.checkAt = live + k.checkGap(live)
	if k.config.Stress {
		k.collectAt = 0
	}
}

// tidy collects between operations, then reorders or grows if much has survived.
func (k *Kernel) tidy(roots []ref) {
	k.collect(roots)
	if k.siftDue(k.used) {
		k.reorder(roots)
	}
	if size := len(k.nodes); k.used > size/tuning.GrowOccupancy || int64(size) < min(k.meter.Steps/tuning.StepsPerNode, tuning.RoomyCapacity) {
		k.grow()
	}
	k.schedule()
}
