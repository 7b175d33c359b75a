package pddl

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A table is a set of tuples of objects, numbered in the order they came.
type table struct {
	arity   int
	size    int
	tuples  []object
	buckets []int32 // open addressing: a row plus one
	columns []column
}

// A column lists the first so many rows, in ascending order, by their object at one position.
type column struct {
	rows    [][]int32
	indexed int
}

func (t *table) tuple(row int) []object { return t.tuples[row*t.arity : (row+1)*t.arity] }

// bucket returns the bucket that holds the tuple, or the empty one where it belongs.
func (t *table) bucket(tuple []object) *int32 {
	var hash uint64
	for _, o := range tuple {
		hash = (hash + uint64(o) + 1) * 0x9E3779B97F4A7C15
	}
	for i := int(hash >> 33); ; i++ {
		b := &t.buckets[i&(len(t.buckets)-1)]
		if *b == 0 || slices.Equal(t.tuple(int(*b-1)), tuple) {
			return b
		}
	}
}

// find returns the row of a tuple, or -1.
func (t *table) find(tuple []object) int {
	if t.size == 0 {
		return -1
	}
	return int(*t.bucket(tuple)) - 1
}

// makeRoom lets the table take one more tuple, if the memory cap allows.
func (t *table) makeRoom(ctx context.Context) error {
	if 2*t.size >= len(t.buckets) {
		var buckets []int32
		length := max(4, 4*len(t.buckets))
		if err := limit.Grow(ctx, &buckets, length); err != nil {
			return err
		}
		t.buckets = buckets[:length]
		for row := range t.size {
			*t.bucket(t.tuple(row)) = int32(row + 1)
		}
	}
	return limit.Grow(ctx, &t.tuples, t.arity)
}

// add returns the row of a tuple, and whether it is new. The table must have room.
func (t *table) add(tuple []object) (row int, added bool) {
	b := t.bucket(tuple)
	if *b != 0 {
		return int(*b - 1), false
	}
	t.size++
	t.tuples, *b = append(t.tuples, tuple...), int32(t.size)
	return t.size - 1, true
}

// rowsWith returns the rows that have o at a position, in ascending order.
func (t *table) rowsWith(position int, o object) []int32 {
	if t.columns == nil {
		t.columns = make([]column, t.arity)
	}
	c := &t.columns[position]
	for ; c.indexed < t.size; c.indexed++ {
		key := int(t.tuple(c.indexed)[position])
		for key >= len(c.rows) {
			c.rows = append(c.rows, nil)
		}
		c.rows[key] = append(c.rows[key], int32(c.indexed))
	}
	if int(o) >= len(c.rows) {
		return nil
	}
	return c.rows[o]
}

// sortTuples returns the tuples in lexicographic order, by a radix sort that
// may overwrite its argument.
func sortTuples(tuples []object, arity int) []object {
	if len(tuples) <= arity {
		return tuples
	}
	spare, next := make([]object, len(tuples)), make([]int, slices.Max(tuples)+1)
	for position := arity - 1; position >= 0; position-- {
		clear(next)
		for i := position; i < len(tuples); i += arity {
			next[tuples[i]] += arity
		}
		offset := 0
		for o, length := range next {
			next[o], offset = offset, offset+length
		}
		for i := 0; i < len(tuples); i += arity {
			to := &next[tuples[i+position]]
			*to += copy(spare[*to:], tuples[i:i+arity])
		}
		tuples, spare = spare, tuples
	}
	return tuples
}
