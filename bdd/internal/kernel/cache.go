package kernel

import (
	"math/bits"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// key names a subproblem. Its last word is a third operand (for ite) or a tag.
// No key has f == zero, so a zeroed entry matches nothing.
type key struct{ f, g, h ref }

type entry struct {
	key
	result ref
}

// tagBit tells a tag from a reference. Below it stand a binding's ID and an operation's code.
const tagBit = 1 << 31

const (
	tagAnd        = tagBit | ref(engine.And)
	tagXor        = tagBit | ref(engine.Xor)
	tagIntersects = tagBit | ref(engine.Intersects)
	tagRestrict   = tagBit | ref(engine.Restrict)
)

func bindingTag(code engine.Code, b *engine.Binding) ref { return tagBit | ref(b.ID<<4) | ref(code) }

// cache remembers results, one for each hash value. Its size is a power of two.
type cache struct {
	entries    []entry
	entryShift uint8
}

// entry returns the place for a key. The pointer is good until the next node is made or step taken.
func (c *cache) entry(q key) *entry {
	return &c.entries[(uint64(q.f)*mixA+uint64(q.g)*mixB+uint64(q.h)*mixC)>>(c.entryShift&63)]
}

func (c *cache) remember(q key, result ref) ref {
	*c.entry(q) = entry{q, result}
	return result
}

func (c *cache) resize(size int) {
	old := c.entries
	c.entries = allocate[entry](size)
	c.entryShift = uint8(64 - bits.TrailingZeros(uint(size)))
	for _, e := range old {
		if e.f != zero {
			*c.entry(e.key) = e
		}
	}
	release(old)
}

// retain forgets every entry that mentions a node outside live.
func (c *cache) retain(live bitset) {
	bit := func(f ref) uint64 { return live[f>>7] >> (f >> 1 & 63) }
	for i := range c.entries {
		e := &c.entries[i]
		third := e.h &^ ref(int32(e.h)>>31) // a tag counts as the terminal
		keep := -ref(bit(e.f) & bit(e.g) & bit(third) & bit(e.result) & 1)
		e.f &= keep
	}
}
