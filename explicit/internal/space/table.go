package space

import (
	"context"
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An ID numbers a state. States are numbered from 0 in the order they are found.
type ID uint32

// A Table is a set of packed states of one width.
type Table struct {
	width int
	count int
	words []uint64

	// A slot is 0, or holds a tag in its upper half and the ID plus 1 in the lower.
	// The leading bits of the tag are the place where probing starts, so growing
	// reads no state and writes nearly in order.
	slots []uint64
	shift uint8

	tags    []uint32
	touched uint64 // keeps the compiler from dropping the loads that warm the cache
}

// NewTable returns an empty table for states of so many words.
func NewTable(width int) *Table {
	const slotBits = 4
	return &Table{width: width, slots: make([]uint64, 1<<slotBits), shift: 32 - slotBits}
}

// Len returns the number of states.
func (t *Table) Len() int { return t.count }

// At returns a state, which the caller must not change.
func (t *Table) At(id ID) Packed {
	start := int(id) * t.width
	return t.words[start : start+t.width : start+t.width]
}

func tagOf(s Packed) uint32 {
	const golden, stir = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	h := uint64(stir)
	for _, w := range s {
		hi, lo := bits.Mul64(h^w, golden)
		h = hi ^ lo
	}
	return uint32(h * stir >> 32)
}

// probe returns the slot that holds s, or the empty one where it belongs.
func (t *Table) probe(s Packed, tag uint32) *uint64 {
	for i := int(tag >> t.shift); ; i = (i + 1) & (len(t.slots) - 1) {
		slot := &t.slots[i]
		if *slot == 0 || uint32(*slot>>32) == tag && slices.Equal(t.At(ID(*slot)-1), s) {
			return slot
		}
	}
}

// Find returns the number of a state, if it is in the table.
func (t *Table) Find(s Packed) (ID, bool) {
	slot := *t.probe(s, tagOf(s))
	return ID(slot) - 1, slot != 0
}

// Add returns the number of a state, and whether it is new.
func (t *Table) Add(ctx context.Context, s Packed) (id ID, added bool, err error) {
	if err := t.makeRoom(ctx, 1); err != nil {
		return 0, false, err
	}
	before := t.count
	id = t.insert(s, tagOf(s))
	return id, t.count > before, nil
}

func (t *Table) insert(s Packed, tag uint32) ID {
	slot := t.probe(s, tag)
	if *slot == 0 {
		t.words = append(t.words, s...)
		t.count++
		*slot = uint64(tag)<<32 | uint64(t.count)
	}
	return ID(*slot) - 1
}

// addAll adds the states that lie end to end in words, and appends their numbers to ids.
func (t *Table) addAll(ctx context.Context, words []uint64, ids []ID) ([]ID, error) {
	for batch := range slices.Chunk(words, tuning.BatchStates*t.width) {
		if err := t.makeRoom(ctx, len(batch)/t.width); err != nil {
			return nil, err
		}
		t.tags = t.tags[:0]
		for i := 0; i < len(batch); i += t.width {
			t.tags = append(t.tags, tagOf(batch[i:i+t.width]))
		}
		// These loads depend on nothing, so the processor has many in flight at once.
		var touched uint64
		for _, tag := range t.tags {
			touched += t.slots[tag>>t.shift]
		}
		t.touched = touched
		for i, tag := range t.tags {
			ids = append(ids, t.insert(batch[i*t.width:(i+1)*t.width], tag))
		}
	}
	return ids, nil
}

// makeRoom lets so many states be inserted while the slots stay at most half full.
func (t *Table) makeRoom(ctx context.Context, states int) error {
	if t.count+states > MaxCount {
		return limit.Exceeded("states", MaxCount)
	}
	for 2*(t.count+states) > len(t.slots) {
		slots, err := Allocate[uint64](ctx, 2*len(t.slots))
		if err != nil {
			return err
		}
		t.shift--
		for _, slot := range t.slots {
			if slot == 0 {
				continue
			}
			i := int(slot >> 32 >> t.shift)
			for slots[i] != 0 {
				i = (i + 1) & (len(slots) - 1)
			}
			slots[i] = slot
		}
		t.slots = slots
	}
	return Grow(ctx, &t.words, states*t.width)
}
