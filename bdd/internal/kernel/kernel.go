// Package kernel is the native BDD engine: complement edges, one open-addressed unique table, a
// direct-mapped cache, mark-and-reuse collection and group sifting, all in pointer-free slices.
// It knows references and levels, and nothing of the handles that keep references alive.
//
// No recursion ever sees a collection or a reordering, so none protects its intermediate results.
// An operation that needs either is unwound and started again.
package kernel

import (
	"math"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// ref is a node's index shifted left once, with the lowest bit set for the complement.
type ref = engine.Ref

const (
	zero = engine.False
	one  = engine.True
)

// Kernel implements engine.Engine.
type Kernel struct {
	table
	cache
	loaded
	pacing
	meter *engine.Meter
	// nextPoll is the step count at which a recursion next looks at the limits.
	nextPoll int64
	// began and cacheGrown are the step counts when the operation began and the cache last grew.
	began, cacheGrown int64
	allowance         allowance
	recursion         func() ref

	config   engine.Config
	order    engine.Order
	literals []ref
	stats    engine.Stats
	valued   Valued

	// collectAt is the number of nodes in use at which a collection is due.
	collectAt int
	// firstNew is an index below which the running operation has made no node.
	firstNew uint32
}

// New returns a kernel without variables.
func New(config engine.Config) *Kernel {
	if config.MaxBytes <= 0 {
		config.MaxBytes = math.MaxInt64
	}
	if config.MaxNodes <= 0 {
		config.MaxNodes = maxCapacity
	}
	if config.RootsCost == nil {
		config.RootsCost = func() int { return 0 }
	}
	k := &Kernel{config: config, meter: config.Meter}
	k.pacing = newPacing(config.Eager)
	k.valued.k = k
	k.init(tuning.InitialCapacity)
	k.cache.resize(tuning.InitialCapacity)
	k.schedule()
	return k
}

// Order implements engine.Engine.
func (k *Kernel) Order() *engine.Order { return &k.order }

// Group implements engine.Engine.
func (k *Kernel) Group(level, n int) { k.order.Tie(level, n) }

// SetAutoReorder implements engine.Engine.
func (k *Kernel) SetAutoReorder(on bool) { k.autoReorder = on }

// AddVars implements engine.Engine.
func (k *Kernel) AddVars(levels []int) {
	k.reserve(len(levels))
	k.unload()
	k.valued.park()
	if moved := k.order.Insert(levels); moved != nil {
		for i := range k.inUse() {
			k.nodes[i].level = moved[k.nodes[i].level]
		}
		k.rehash()
	}
	k.ceiling = len(k.nodes)
	for _, level := range k.order.LevelOf[len(k.literals):] {
		k.literals = append(k.literals, k.node(level, zero, one))
	}
	k.extend(len(k.literals))
}

// reserve makes sure that n nodes can be made without interruption.
func (k *Kernel) reserve(n int) {
	fits := func() bool {
		for k.used+n > len(k.nodes) {
			if !k.grow() {
				return false
			}
		}
		return k.used+n <= k.config.MaxNodes
	}
	if fits() {
		return
	}
	k.Collect()
	if !fits() {
		panic(engine.Abort{Cause: engine.ErrMemory})
	}
}

// Literal implements engine.Engine.
func (k *Kernel) Literal(v engine.Var, value bool) engine.Ref {
	if value {
		return k.literals[v]
	}
	return k.literals[v] ^ 1
}

// Branch implements engine.Engine.
func (k *Kernel) Branch(f engine.Ref) (v engine.Var, low, high engine.Ref) {
	level, low, high := k.open(f)
	return k.order.VarAt[level], low, high
}

// Stats implements engine.Engine.
func (k *Kernel) Stats() engine.Stats {
	s := k.stats
	s.Nodes = k.used + k.valued.used
	s.PeakNodes = max(s.PeakNodes, s.Nodes)
	s.Bytes = k.bytes()
	s.PeakBytes = max(s.PeakBytes, s.Bytes)
	return s
}
