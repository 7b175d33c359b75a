package fond

import (
	"iter"
	"math/bits"
)

// An atom is the index of a fluent or, from the next whole word on, of a gate.
type atom = int32

// A fact says that an atom is true (even) or false (odd).
type fact int32

func factOf(a atom, value bool) fact {
	if value {
		return fact(2 * a)
	}
	return fact(2*a + 1)
}

func (f fact) atom() atom     { return atom(f >> 1) }
func (f fact) positive() bool { return f&1 == 0 }
func (f fact) negation() fact { return f ^ 1 }

// A bitset is a set of atoms. A state is the set of those that are true.
type bitset []uint64

func wordsFor(atoms int) int { return (atoms + 63) / 64 }

func (b bitset) has(a atom) bool { return b[a>>6]>>(a&63)&1 != 0 }
func (b bitset) add(a atom)      { b[a>>6] |= 1 << (a & 63) }
func (b bitset) remove(a atom)   { b[a>>6] &^= 1 << (a & 63) }

func (b bitset) holds(f fact) bool { return (b[f>>7]>>(f>>1&63)^uint64(f))&1 != 0 }

func (b bitset) holdsAll(facts []fact) bool {
	for _, f := range facts {
		if !b.holds(f) {
			return false
		}
	}
	return true
}

func (b bitset) establish(f fact) {
	if f.positive() {
		b.add(f.atom())
	} else {
		b.remove(f.atom())
	}
}

// include adds the atoms of other, and reports whether any was new.
func (b bitset) include(other bitset) bool {
	var grown uint64
	for i, w := range other {
		grown |= w &^ b[i]
		b[i] |= w
	}
	return grown != 0
}

func (b bitset) hash() uint64 {
	var h uint64
	for _, w := range b {
		hi, lo := bits.Mul64(h^w^0xD6E8FEB86659FD93, 0x9E3779B97F4A7C15)
		h = hi ^ lo
	}
	return h
}

// lowest returns the first atom in w, which is the word of a bitset at the given index.
func lowest(index int, w uint64) atom { return atom(index<<6 + bits.TrailingZeros64(w)) }

// A cube is a partial state: the values that one state gives to some fluents.
type cube struct {
	state bitset
	mask  bitset // never has a gate
}

// conflict returns a fact of c that is false in s, or none.
func (c cube) conflict(s bitset) fact {
	for i, m := range c.mask {
		if w := (s[i] ^ c.state[i]) & m; w != 0 {
			a := lowest(i, w)
			return factOf(a, !s.has(a))
		}
	}
	return none
}

func (c cube) covers(s bitset) bool { return c.conflict(s) == none }

func (c cube) facts() iter.Seq[fact] {
	return func(yield func(fact) bool) {
		for i, w := range c.mask {
			for ; w != 0; w &= w - 1 {
				if a := lowest(i, w); !yield(factOf(a, c.state.has(a))) {
					return
				}
			}
		}
	}
}
