package fond

import (
	"context"
	"slices"
	"unsafe"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A table is a set of states, numbered in the order they came.
type table struct {
	width   int
	size    int32
	words   []uint64
	buckets []int32 // open addressing: a number plus one
}

func newTable(t *task) *table { return &table{width: len(t.newState()), buckets: make([]int32, 64)} }

func (t *table) state(id int32) bitset { return t.words[int(id)*t.width : int(id+1)*t.width] }

// bucket returns the bucket that holds s, or the empty one where it belongs.
func (t *table) bucket(s bitset) *int32 {
	for i := s.hash(); ; i++ {
		b := &t.buckets[i&uint64(len(t.buckets)-1)]
		if *b == 0 || slices.Equal(t.state(*b-1), s) {
			return b
		}
	}
}

// find returns the number of s, or none.
func (t *table) find(s bitset) int32 {
	if t.size == 0 {
		return none
	}
	return *t.bucket(s) - 1
}

// spread is the factor by which the buckets multiply once half are taken.
const spread = 4

func (t *table) isCrowded() bool { return 2*int(t.size) >= len(t.buckets) }

// makeRoom returns an error unless the memory cap allows the table one more state.
func (t *table) makeRoom(ctx context.Context) error {
	if t.isCrowded() {
		if bytes := spread * int64(len(t.buckets)) * int64(unsafe.Sizeof(t.buckets[0])); limit.RoomForTables(ctx, bytes) < bytes {
			return limit.ErrMemory
		}
	}
	return limit.Grow(ctx, &t.words, t.width)
}

// add numbers a state that is not in the table.
func (t *table) add(s bitset) int32 {
	if t.isCrowded() {
		t.buckets = make([]int32, spread*len(t.buckets))
		for id := range t.size {
			*t.bucket(t.state(id)) = id + 1
		}
	}
	t.size++
	t.words, *t.bucket(s) = append(t.words, s...), t.size
	return t.size - 1
}

func (t *table) reset() {
	t.size, t.words, t.buckets = 0, t.words[:0], t.buckets[:64]
	clear(t.buckets)
}
