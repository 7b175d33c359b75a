package explicit

import (
	"iter"
	"math/bits"
	"slices"
)

// A bitset holds numbers of states or of moves, a bit each. Sets that meet have one length.
type bitset[N ~uint32] []uint64

func newSet[N ~uint32](size int) bitset[N] { return make(bitset[N], (size+63)/64) }

func (s bitset[N]) add(n N) { s[n/64] |= 1 << (n % 64) }

func (s bitset[N]) has(n N) bool { return s[n/64]>>(n%64)&1 != 0 }

func (s bitset[N]) members() iter.Seq[N] {
	return func(yield func(N) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(N(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

func (s bitset[N]) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s bitset[N]) with(other bitset[N], op func(a, b uint64) uint64) bitset[N] {
	result := make(bitset[N], len(s))
	for i := range result {
		result[i] = op(s[i], other[i])
	}
	return result
}

// And returns the intersection.
func (s bitset[N]) And(other bitset[N]) bitset[N] {
	return s.with(other, func(a, b uint64) uint64 { return a & b })
}

// Or returns the union.
func (s bitset[N]) Or(other bitset[N]) bitset[N] {
	return s.with(other, func(a, b uint64) uint64 { return a | b })
}

// Diff returns the difference.
func (s bitset[N]) Diff(other bitset[N]) bitset[N] {
	return s.with(other, func(a, b uint64) uint64 { return a &^ b })
}

// IsFalse reports whether s is empty.
func (s bitset[N]) IsFalse() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}
