package mutex

import (
	"iter"
	"math/bits"
)

// A set of atoms has a bit for each. Sets that meet have one length.
type set []uint64

func newSet(atoms int) set { return make(set, (atoms+63)/64) }

func (s set) has(a atom) bool { return s[a/64]>>(a%64)&1 != 0 }

func (s set) add(atoms ...atom) {
	for _, a := range atoms {
		s[a/64] |= 1 << (a % 64)
	}
}

func (s set) remove(atoms ...atom) {
	for _, a := range atoms {
		s[a/64] &^= 1 << (a % 64)
	}
}

func (s set) hasAll(atoms []atom) bool {
	for _, a := range atoms {
		if !s.has(a) {
			return false
		}
	}
	return true
}

func (s set) intersect(t set) {
	for i := range s {
		s[i] &= t[i]
	}
}

func (s set) subtract(t set) {
	for i := range s {
		s[i] &^= t[i]
	}
}

// countOutside returns the number of members that are not in t.
func (s set) countOutside(t set) (n int) {
	for i := range s {
		n += bits.OnesCount64(s[i] &^ t[i])
	}
	return n
}

// outside yields the members that are not in t, to which the loop may add them.
func (s set) outside(t set) iter.Seq[atom] {
	return func(yield func(atom) bool) {
		for i := range s {
			for word := s[i] &^ t[i]; word != 0; word &= word - 1 {
				if !yield(atom(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
