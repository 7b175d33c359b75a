package kernel

import (
	"math/bits"
	"unsafe"
	"weak"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Edge-valued diagrams have a table and a cache of their own. Their operations read BDDs but make
// none, and their table grows in mid-operation, so they are never restarted.

// The terminals. Only bottom takes a weight.
const (
	infinite  uint32 = iota
	bottom           // the constant 0
	undefined        // no value, which the least and the greatest of two ignore
	terminals
)

// maxSpan bounds the difference between two finite values of a function, so that sums of a few fit a weight.
const maxSpan = 1 << 28

// An edge is the function of a node plus a weight, which says nothing if the node has no finite value.
type edge struct {
	node   uint32
	weight int32
}

func (e edge) plus(weight int32) edge {
	return edge{e.node, e.weight + weight}
}

// A valuedNode is a function whose least finite value, if it has one, is 0.
type valuedNode struct {
	level     uint32
	low, high uint32
	// delta is the weight of the high edge if it is positive, and else minus that of the low edge.
	delta int32
	// span is the greatest finite value, or -1 if there is none.
	span int32
	// gaps has a bit for each of infinite and undefined that is among the values.
	gaps uint32
}

func (n *valuedNode) hash() uint64 {
	return (uint64(n.low)|uint64(n.level)<<32)*mixA + (uint64(n.high)|uint64(n.delta)<<32)*mixB
}

// A valuedKey names a subproblem. No key has a zero tag.
type valuedKey struct {
	f, g   uint32
	offset int32
	tag    uint32
	// Only relax has further operands.
	relation ref
	within   uint32
}

type valuedEntry struct {
	valuedKey
	result edge
}

const valuedNodeBytes = int64(unsafe.Sizeof(valuedNode{}) + 2*4 + unsafe.Sizeof(valuedEntry{}))

// Valued holds the edge-valued diagrams of a kernel.
type Valued struct {
	k *Kernel

	nodes   []valuedNode
	slots   []uint32 // probed linearly, and at most half full
	entries []valuedEntry
	shift   uint8 // from a hash to a slot
	// free is the first of a list of nodes that is linked through low, or 0. Past fresh, all are free.
	free, fresh uint32
	used        int
	collectAt   int

	functions []weak.Pointer[Function]
	// stack holds the nodes that a running saturation needs, and closures what it has found.
	stack    []uint32
	closures map[closureKey]uint32
}

// A Function keeps a diagram alive for as long as the Go collector can reach it.
type Function struct {
	node uint32
	// parked holds the diagram instead, from a change of the order until it is next used.
	parked []Decision
}

// Valued returns the edge-valued diagrams.
func (k *Kernel) Valued() *Valued { return &k.valued }

func (v *Valued) bytes() int64 { return int64(len(v.nodes)) * valuedNodeBytes }

// grow doubles the table, or makes the first.
func (v *Valued) grow() {
	capacity := max(2*len(v.nodes), tuning.InitialCapacity)
	if capacity > maxCapacity || len(v.nodes) >= v.k.config.MaxNodes || !v.k.afford(int64(capacity)*valuedNodeBytes) {
		panic(engine.Abort{Cause: engine.ErrMemory})
	}
	release(v.slots)
	nodes, entries := v.nodes, v.entries
	v.nodes, v.slots, v.entries = allocate[valuedNode](capacity), allocate[uint32](2*capacity), allocate[valuedEntry](capacity)
	v.shift = uint8(64 - bits.TrailingZeros(uint(len(v.slots))))
	if copy(v.nodes, nodes) == 0 {
		copy(v.nodes, []valuedNode{
			infinite:  {level: terminalLevel, span: -1, gaps: 1 << infinite},
			bottom:    {level: terminalLevel},
			undefined: {level: terminalLevel, span: -1, gaps: 1 << undefined},
		})
		v.fresh, v.used, v.collectAt = terminals, 0, max(tuning.QuietValuedNodes, v.k.config.RootsCost())
	}
	for i := terminals; i < v.fresh; i++ { // the table was full
		v.link(i)
	}
	for _, e := range entries {
		if e.tag != 0 {
			*v.entry(e.valuedKey) = e
		}
	}
	release(nodes)
	release(entries)
}

func (v *Valued) link(i uint32) {
	at := v.nodes[i].hash() >> (v.shift & 63)
	for v.slots[at] != 0 {
		at = (at + 1) & uint64(len(v.slots)-1)
	}
	v.slots[at] = i
}

// entry returns the place for a key. The pointer is good until the next node is made.
func (v *Valued) entry(q valuedKey) *valuedEntry {
	return &v.entries[((uint64(q.f)|uint64(q.tag)<<32)*mixA+(uint64(q.g)|uint64(q.offset)<<32)*mixC+(uint64(q.relation)|uint64(q.within)<<32)*mixB)>>((v.shift+1)&63)]
}

func (v *Valued) remember(q valuedKey, result edge) edge {
	*v.entry(q) = valuedEntry{q, result}
	return result
}

func (v *Valued) step() {
	m := v.k.meter
	m.Steps++
	if m.Steps%tuning.PollInterval == 0 || m.Steps > m.Deadline {
		m.Check()
	}
}

// cofactors returns those of a node at a level that is not below its own.
func (v *Valued) cofactors(f, level uint32) (low, high edge) {
	n := &v.nodes[f]
	if n.level != level {
		return edge{node: f}, edge{node: f}
	}
	return edge{n.low, max(-n.delta, 0)}, edge{n.high, max(n.delta, 0)}
}

// node returns the function that is low or high according to the variable at the level. The
// weight of an edge without finite values is ignored.
func (v *Valued) node(level uint32, low, high edge) edge {
	lowSpan, highSpan := v.nodes[low.node].span, v.nodes[high.node].span
	switch {
	case lowSpan < 0 && highSpan < 0:
		low.weight, high.weight = 0, 0
	case lowSpan < 0:
		low.weight = high.weight
	case highSpan < 0:
		high.weight = low.weight
	}
	if low == high {
		return low
	}
	least := min(low.weight, high.weight)
	n := valuedNode{level, low.node, high.node, high.weight - low.weight, max(lowSpan+low.weight, highSpan+high.weight) - least, v.nodes[low.node].gaps | v.nodes[high.node].gaps}
	at := n.hash() >> (v.shift & 63)
	for ; v.slots[at] != 0; at = (at + 1) & uint64(len(v.slots)-1) {
		if i := v.slots[at]; v.nodes[i] == n {
			return edge{i, least}
		}
	}
	if n.span > maxSpan {
		panic(engine.Abort{Cause: engine.ErrMemory})
	}
	i := v.free
	switch {
	case i != 0:
		v.free = v.nodes[i].low
	case int(v.fresh) == len(v.nodes):
		v.grow()
		return v.node(level, low, high)
	default:
		i = v.fresh
		v.fresh++
	}
	v.used++
	v.nodes[i], v.slots[at] = n, i
	return edge{i, least}
}
