package kernel

import (
	"math"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// interruption is the panic value that unwinds a recursion to Apply.
type interruption int

const (
	finished interruption = iota
	overBudget
	tableFull
	wantsReorder
)

// Apply implements engine.Engine.
func (k *Kernel) Apply(op engine.Op) (engine.Ref, bool) {
	if op.Code == engine.Not {
		return op.F ^ 1, true
	}
	collected := k.used >= k.collectAt
	if collected {
		k.tidy(k.roots(op.F, op.G, op.H))
	} else if k.used >= k.checkAt && k.canSift(k.reorderAt) {
		k.survey(k.roots(op.F, op.G, op.H))
	}
	for restarts := 0; ; restarts++ {
		result, why := k.attempt(&op, restarts)
		switch why {
		case finished:
			return result, true
		case overBudget:
			return zero, false
		case tableFull:
			if collected {
				panic(engine.Abort{Cause: engine.ErrMemory})
			}
			k.tidy(k.roots(op.F, op.G, op.H))
			collected = true
		case wantsReorder:
			k.reorderFor(&op)
			collected = false
		}
	}
}

// allowance says at how many nodes in use the running operation is interrupted.
type allowance struct {
	budget, reorder int
}

// attempt runs an operation until it finishes or is interrupted.
func (k *Kernel) attempt(op *engine.Op, restarts int) (result ref, why interruption) {
	defer func() {
		if r := recover(); r != nil {
			var ours bool
			why, ours = r.(interruption)
			if !ours {
				panic(r)
			}
		}
	}()
	k.allowance = allowance{budget: math.MaxInt, reorder: math.MaxInt}
	if op.Budget > 0 {
		k.allowance.budget = k.used + min(op.Budget, maxCapacity-k.used)
	} else if k.autoReorder {
		k.allowance.reorder = k.used + k.blowUp(restarts)
	}
	k.setCeiling()
	k.firstNew = uint32(k.cursor) << 6
	k.began = k.meter.Steps
	k.nextPoll = min(k.nextPoll, k.meter.Deadline)
	k.step()
	return k.dispatch(op), finished
}

// making runs a recursion that has no operands among the BDDs as an operation, in the present order.
func (k *Kernel) making(recursion func() ref) ref {
	defer func(was bool) { k.autoReorder, k.recursion = was, nil }(k.autoReorder)
	k.autoReorder, k.recursion = false, recursion
	result, _ := k.Apply(engine.Op{Code: ownRecursion})
	return result
}

// ownRecursion is the code of the operation that making runs.
const ownRecursion engine.Code = math.MaxUint8

func (k *Kernel) dispatch(op *engine.Op) ref {
	f, g := op.F, op.G
	switch op.Code {
	case ownRecursion:
		return k.recursion()
	case engine.And:
		return k.and(f, g)
	case engine.Or:
		return k.or(f, g)
	case engine.Diff:
		return k.and(f, g^1)
	case engine.Xor:
		return k.xor(f, g)
	case engine.Ite:
		return k.ite(f, g, op.H)
	case engine.Intersects:
		return k.intersects(f, g)
	case engine.Subset:
		return k.intersects(f, g^1) ^ 1
	case engine.Restrict:
		return k.restrict(f, g)
	case engine.AndExists:
		k.loadQuantified(op.Binding)
		return k.product(f, g)
	case engine.Rename:
		return k.renameBy(f, op.Binding)
	case engine.Image:
		return k.imageBy(f, g, op.Binding)
	case engine.Preimage:
		return k.preimageBy(f, g, op.Binding)
	case engine.Cube:
		return k.cube(op.Literals)
	}
	panic("kernel: unknown operation")
}

func (k *Kernel) setCeiling() {
	k.ceiling = min(len(k.nodes), k.config.MaxNodes, k.allowance.budget, k.allowance.reorder)
}

// makeRoom raises the ceiling or interrupts the operation.
func (k *Kernel) makeRoom() {
	switch {
	case k.used >= k.allowance.budget:
		panic(overBudget)
	case k.used >= k.allowance.reorder:
		if k.canSift(k.reorderAt) {
			panic(wantsReorder)
		}
		k.allowance.reorder += k.used / 2
	case k.used >= k.config.MaxNodes || !k.grow():
		panic(tableFull)
	}
	k.setCeiling()
}

// step counts one subproblem that the cache did not answer.
func (k *Kernel) step() {
	k.meter.Steps++
	if k.meter.Steps > k.nextPoll {
		k.poll()
	}
}

func (k *Kernel) poll() {
	k.meter.Check()
	steps := k.meter.Steps
	k.nextPoll = min(steps+tuning.PollInterval, k.meter.Deadline)
	size := int64(len(k.entries))
	if size < tuning.MaxCache && steps-max(k.began, k.cacheGrown) > size || size < tuning.RoomyCapacity && steps-k.cacheGrown > size*tuning.CacheTurnover {
		k.growCache()
	}
}
