package kernel

import (
	"iter"
	"math"
	"math/bits"
)

// node is a decision on the variable at a level. Its low edge is never complemented.
type node struct {
	level     uint32
	low, high ref
}

// maxCapacity leaves the top bit of a reference free for cache tags.
const maxCapacity = 1 << 30

// terminalLevel is the level of node 0, the constant false.
const terminalLevel = math.MaxUint32

// Odd multipliers with well-spread bits, one for each word of a key.
const (
	mixA = 0x9e3779b97f4a7c15
	mixB = 0xc2b2ae3d27d4eb4f
	mixC = 0xd6e8feb86659fd93
)

// table stores each node once. Its capacity is a power of two.
type table struct {
	nodes []node
	// slots is probed linearly and at most half full. A slot holds a node's index, and in the bits
	// that an index does not need, part of its hash: a failed search rarely touches a node.
	slots     []uint32
	slotShift uint8
	// taken has a bit for each node in use. Nodes are handed out in ascending order, which keeps
	// those of one result close together; no word before cursor has a free one.
	taken  bitset
	cursor int
	used   int
	// vacancy is the index after the newest node if that is free and in the same word, or else 0.
	vacancy uint32
	// ceiling is the value of used at which the current operation must ask for room.
	ceiling int
	// seen is scratch for traversals, and clear between them.
	seen bitset
}

type bitset []uint64

func (b bitset) has(i uint32) bool { return b[i>>6]&(1<<(i&63)) != 0 }
func (b bitset) add(i uint32)      { b[i>>6] |= 1 << (i & 63) }
func (b bitset) remove(i uint32)   { b[i>>6] &^= 1 << (i & 63) }

func index(f ref) uint32 { return uint32(f >> 1) }

func (n node) hash() uint64 {
	return uint64(n.low)*mixA + uint64(n.high)*mixB + uint64(n.level)*mixC
}

// successor returns the index after that of the later child. A recursion makes about half its
// nodes right after a child; one that lies there is found without a slot, and needs none.
func (n node) successor() uint32 { return index(max(n.low, n.high)) + 1 }

func (t *table) init(capacity int) {
	t.resize(capacity)
	t.nodes[0].level = terminalLevel
	t.freeAll()
}

// freeAll marks every node but the terminal as free.
func (t *table) freeAll() {
	clear(t.taken)
	t.taken.add(0)
	t.used, t.cursor, t.vacancy = 1, 0, 0
}

// resize moves to a larger capacity. The caller must rehash.
func (t *table) resize(capacity int) {
	release(t.slots)
	nodes := allocate[node](capacity)
	copy(nodes, t.nodes)
	release(t.nodes)
	t.nodes = nodes
	t.slots = allocate[uint32](2 * capacity)
	t.slotShift = uint8(64 - bits.TrailingZeros(uint(len(t.slots))))
	t.taken = append(t.taken, make(bitset, capacity/64-len(t.taken))...)
	t.seen = make(bitset, capacity/64)
}

// inUse yields the index of every decision node in use, in ascending order.
func (t *table) inUse() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for w, word := range t.taken {
			for ; word != 0; word &= word - 1 {
				if i := uint32(w<<6 + bits.TrailingZeros64(word)); i != 0 && !yield(i) {
					return
				}
			}
		}
	}
}

// rehash rebuilds the slots from the nodes in use.
func (t *table) rehash() {
	clear(t.slots)
	slots, indexMask := t.slots, uint32(len(t.nodes)-1)
	for i := range t.inUse() {
		if t.nodes[i].successor() == i {
			continue
		}
		h := t.nodes[i].hash()
		at := h >> (t.slotShift & 63)
		for slots[at] != 0 {
			at = (at + 1) & uint64(len(slots)-1)
		}
		slots[at] = uint32(h)&^indexMask | i
	}
}

// take claims the first free node. There must be one.
func (t *table) take() uint32 {
	for t.taken[t.cursor] == math.MaxUint64 {
		t.cursor++
	}
	word := t.taken[t.cursor]
	t.taken[t.cursor] = word | (word + 1)
	t.used++
	place := bits.TrailingZeros64(^word)
	i := uint32(t.cursor<<6 + place)
	t.vacancy = (i + 1) & (uint32((word|1)>>((place+1)&63)&1) - 1)
	return i
}

func (t *table) level(f ref) uint32 { return t.nodes[f>>1].level }

// open returns the level of f and its cofactors there.
func (t *table) open(f ref) (level uint32, low, high ref) {
	n := &t.nodes[f>>1]
	return n.level, n.low ^ f&1, n.high ^ f&1
}

// cofactors returns the cofactors of f at a level that is not below its own.
func (t *table) cofactors(f ref, level uint32) (low, high ref) {
	if n := &t.nodes[f>>1]; n.level == level {
		return n.low ^ f&1, n.high ^ f&1
	}
	return f, f
}

// node returns the function that is low or high according to the variable at the level.
func (k *Kernel) node(level uint32, low, high ref) ref {
	if low == high {
		return low
	}
	sign := low & 1
	n := node{level, low ^ sign, high ^ sign}
	after := n.successor()
	if after == k.vacancy && k.used < k.ceiling {
		// The child is the newest node, so it has no parent yet.
		k.nodes[k.take()] = n
		return ref(after<<1) | sign
	}
	h := n.hash()
	slots, indexMask := k.slots, uint32(len(k.nodes)-1)
	tag := uint32(h) &^ indexMask
	at := h >> (k.slotShift & 63)
	slot := slots[at]
	if k.nodes[after&indexMask] == n && k.taken.has(after&indexMask) {
		return ref(after&indexMask<<1) | sign
	}
	for ; slot != 0; slot = slots[at] {
		if i := slot ^ tag; i <= indexMask && k.nodes[i] == n {
			return ref(i<<1) | sign
		}
		at = (at + 1) & uint64(len(slots)-1)
	}
	if k.used >= k.ceiling {
		k.makeRoom()
		return k.node(level, low, high)
	}
	i := k.take()
	k.nodes[i] = n
	slots[at] = tag | i
	return ref(i<<1) | sign
}
