package fond

import "slices"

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

// add numbers a state that is not in the table.
func (t *table) add(s bitset) int32 {
	if 2*int(t.size) >= len(t.buckets) {
		t.buckets = make([]int32, 4*len(t.buckets))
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
