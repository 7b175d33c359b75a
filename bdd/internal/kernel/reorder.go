package kernel

import (
	"math"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/bdd/internal/sift"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Reorder implements engine.Engine.
func (k *Kernel) Reorder() {
	roots := k.roots()
	k.collect(roots)
	k.settled = nil
	k.sift(roots, 0, func(int64, int) bool { return true })
	k.schedule()
}

// sift reorders a table that holds only what the roots reach, and returns the steps that took and
// whether every block has now had its turn. It keeps the order unless the new one spares some part of the nodes.
func (k *Kernel) sift(roots []ref, leastGain float64, affordable func(steps int64, size int) bool) (steps int64, complete bool) {
	room := min((k.config.MaxBytes-k.bytes())/sift.NodeBytes, int64(tuning.SiftHeadroom*k.used+tuning.InitialCapacity))
	room = k.meter.Room(room*sift.NodeBytes) / sift.NodeBytes
	if room < int64(k.used+k.used/4) {
		return 0, false
	}
	k.settled = append(k.settled, make([]bool, len(k.literals)-len(k.settled))...)
	// The slots serve as scratch, and are rebuilt even if the pass is cancelled.
	defer k.rehash()
	d, copies := k.export(roots)
	steps, complete = d.Sift(sift.Pass{
		Tied: k.order.Tied, Settled: k.settled, Affordable: affordable, MaxNodes: int(room), Poll: k.meter.Check,
	})
	if complete {
		k.settled = nil
	}
	k.stats.Reorderings++
	k.stats.SiftSteps += steps
	k.stats.PeakBytes = max(k.stats.PeakBytes, k.bytes()+int64(len(d.Nodes))*sift.NodeBytes)
	if gain := k.used - 1 - d.Size; gain > 0 && gain >= int(leastGain*float64(k.used)) {
		k.adopt(d, roots, copies)
	}
	return steps, complete
}

// export copies the nodes level by level, and returns the copy of each root.
func (k *Kernel) export(roots []ref) (d *sift.Diagram, copies []ref) {
	next := make([]uint32, len(k.literals)+1)
	next[0] = 1
	for i := range k.inUse() {
		next[k.nodes[i].level+1]++
	}
	for level := range k.literals {
		next[level+1] += next[level]
	}
	place := k.slots
	place[0] = 0
	for i := range k.inUse() {
		place[i] = next[k.nodes[i].level]
		next[k.nodes[i].level]++
	}
	copyOf := func(f ref) ref { return ref(place[f>>1]<<1) | f&1 }
	nodes := make([]sift.Node, k.used, k.used+k.used/2)
	for i := range k.inUse() {
		n := k.nodes[i]
		nodes[place[i]] = sift.Node{Var: k.order.VarAt[n.level], Low: copyOf(n.low), High: copyOf(n.high)}
	}
	copies = make([]ref, len(roots))
	for i, f := range roots {
		copies[i] = copyOf(f)
	}
	return sift.New(nodes, copies, k.order.VarAt), copies
}

// adopt replaces the order and the nodes by those of a diagram that is no larger. Roots keep their
// references; the other nodes are laid out depth first, as a recursion will read them.
func (k *Kernel) adopt(d *sift.Diagram, roots, copies []ref) {
	k.unload()
	k.valued.park()
	clear(k.entries)
	copy(k.order.VarAt, d.VarAt)
	for level, v := range d.VarAt {
		k.order.LevelOf[v] = uint32(level)
	}
	k.freeAll()
	home := make([]uint32, len(d.Nodes))
	for i, f := range roots {
		if !k.taken.has(index(f)) {
			k.taken.add(index(f))
			k.used++
			home[index(copies[i])] = index(f)
		}
	}
	written := make(bitset, len(d.Nodes)/64+1)
	written.add(0)
	var write func(f ref) ref
	write = func(f ref) ref {
		i := index(f)
		if !written.has(i) {
			written.add(i)
			n := d.Nodes[i]
			low, high := write(n.Low), write(n.High)
			if home[i] == 0 {
				home[i] = k.take()
			}
			k.nodes[home[i]] = node{k.order.LevelOf[n.Var], low, high}
		}
		return ref(home[i]<<1) | f&1
	}
	for _, f := range copies {
		write(f)
	}
	k.stats.LiveNodes, k.vacancy = k.used, 0
}

// pacing decides when automatic sifting is worth its cost. Operations earn it credit, at a rate
// that rises while it succeeds and falls while it does not.
type pacing struct {
	autoReorder bool
	// eagerness multiplies the rate, and divides the least sizes at which anything is done.
	eagerness int
	// credit is in steps of sifting, as of the step count creditedAt of the operations.
	credit, creditedAt int64
	rate               float64
	// reorderAt is the number of live nodes that calls for a pass.
	reorderAt int
	// checkAt is the number of nodes in use at which the live ones are next counted.
	checkAt int
	// passCost is the cost for each node of the last pass, or more if that was cut short.
	passCost int64
	// settled marks the blocks that passes cut short have dealt with.
	settled []bool
}

func newPacing(eager bool) pacing {
	p := pacing{eagerness: 1, credit: tuning.InitialCredit, rate: tuning.InitialSiftRate, passCost: tuning.MinPassCost}
	if eager {
		p.eagerness = tuning.Eagerness
	}
	p.reorderAt = tuning.FirstReorder / p.eagerness
	return p
}

func (k *Kernel) balance() int64 {
	return k.credit + int64(float64(k.eagerness)*k.rate*float64(k.meter.Steps-k.creditedAt))
}

// canSift reports whether the credit covers a useful part of a pass over so many nodes.
func (k *Kernel) canSift(nodes int) bool {
	return k.autoReorder && (k.balance() >= int64(nodes)*tuning.MinPassCost || k.config.Stress)
}

// siftDue reports whether the live nodes have outgrown their order, or have been worked on for so
// long that a whole pass costs little beside that.
func (k *Kernel) siftDue(live int) bool {
	overdue := live >= tuning.MinSiftNodes && k.balance() >= tuning.OverdueFactor*k.passCost*int64(live)
	return k.canSift(live) && (live >= k.reorderAt || overdue || k.config.Stress)
}

// checkGap returns the number of new nodes after which the live ones are counted again. It grows
// with the work done, since a count costs a collection of the Go heap.
func (k *Kernel) checkGap(live int) int {
	return max(live, tuning.MinCheckGap/k.eagerness, k.config.RootsCost(), int(min(k.meter.Steps/tuning.StepsPerCheckGap, maxCapacity)))
}

// survey counts the live nodes, and collects only if a pass is due: garbage that stays may be
// found in the cache and live again.
func (k *Kernel) survey(roots []ref) {
	live := k.markLive(roots)
	clear(k.seen)
	k.checkAt = k.used + k.checkGap(live)
	if k.siftDue(live) {
		k.tidy(roots)
	}
}

// markLive puts the nodes that the roots reach in seen, and counts them.
func (k *Kernel) markLive(roots []ref) (live int) {
	k.seen.add(0)
	for _, f := range roots {
		live += k.mark(k.seen, index(f))
	}
	return live
}

// reorder runs an automatic pass on a table that holds only what the roots reach.
func (k *Kernel) reorder(roots []ref) {
	before, balance := k.used, k.balance()
	leastGain := tuning.LeastGain
	if k.config.Stress {
		leastGain = 0
	}
	// A pass that is cancelled has spent its credit.
	k.credit, k.creditedAt = 0, k.meter.Steps
	steps, complete := k.sift(roots, leastGain, func(steps int64, size int) bool {
		// A pass may run into debt in proportion to what it has gained.
		return k.config.Stress || float64(steps) < float64(balance)*min(float64(before)/float64(size+1), tuning.MaxOverdraft)
	})
	k.credit = min(balance-steps, tuning.InitialCredit)
	if cost := steps/int64(before) + 1; complete || cost > k.passCost {
		k.passCost = cost
	}
	switch gain := 1 - float64(k.used)/float64(before); {
	case gain >= tuning.GoodGain:
		k.rate, k.credit = min(2*k.rate, tuning.MaxSiftRate), max(k.credit, 0)
	case gain < tuning.PoorGain:
		k.rate = max(k.rate/2, tuning.MinSiftRate)
	}
	k.reorderAt = max(2*k.used, tuning.FirstReorder/k.eagerness)
}

// blowUp returns the number of new nodes at which an operation is stopped for a pass.
func (k *Kernel) blowUp(restarts int) int {
	if k.config.Stress {
		return 4 << restarts
	}
	return int(min(int64(max(2*k.reorderAt, tuning.MinBlowUp/k.eagerness, k.config.RootsCost()))<<restarts, math.MaxInt32/2))
}

// reorderFor sifts on behalf of an interrupted operation. What it had built so far shows best what
// is wrong with the order, so a sample of that is sifted along, the newest nodes first.
func (k *Kernel) reorderFor(op *engine.Op) {
	roots := k.roots(op.F, op.G, op.H)
	live, sample := k.markLive(roots), 0
	for i := min(uint32(k.cursor)<<6|63, uint32(len(k.nodes)-1)); i > k.firstNew && sample < max(live, tuning.MinBlowUp); i-- {
		if k.taken.has(i) && !k.seen.has(i) {
			sample += k.mark(k.seen, i)
			roots = append(roots, ref(i<<1))
		}
	}
	clear(k.seen)
	k.collect(roots)
	k.reorder(roots)
	k.schedule()
}
