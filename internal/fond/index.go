package fond

import "github.com/holdfast-mc/holdfast/internal/tuning"

// A cubeIndex finds the cubes that cover a state. It is a decision tree whose
// leaves are split when a query finds them large. A cube may gain facts while it
// is indexed; the tree is started afresh now and then to profit from them.
type cubeIndex struct {
	cubes   []cube // a removed one has no state
	root    *sieve
	planted int // the cubes that there were when the tree was started

	leafCubes int
	scanned   int // entries, by all queries
	matches   []int32
	tallies   []tally // by fluent, all zero between splits
}

// A sieve is a leaf with entries, or a fork on a fluent.
type sieve struct {
	entries []entry
	tried   int // the entries that there were when a split last failed

	fluent atom
	forks  *[3]sieve // the cubes that have the fluent true, false, and not at all
}

// An entry remembers a fact of its cube that was false last time, and likely still is.
type entry struct {
	id      int32
	suspect fact // or none
}

// A tally counts the cubes of a leaf that have a fluent true and false.
type tally [2]int

const indifferent = 2

func newCubeIndex(t *task) *cubeIndex {
	return &cubeIndex{root: new(sieve), leafCubes: t.LeafCubes, tallies: make([]tally, t.firstGate())}
}

// add indexes a cube under the next number.
func (x *cubeIndex) add(c cube) {
	x.cubes = append(x.cubes, c)
	if len(x.cubes) > 2*x.planted {
		x.root, x.planted = new(sieve), len(x.cubes)
		for id := range len(x.cubes) - 1 {
			x.insert(x.root, entry{int32(id), none})
		}
	}
	x.insert(x.root, entry{int32(len(x.cubes) - 1), none})
}

func (x *cubeIndex) insert(at *sieve, e entry) {
	c := x.cubes[e.id]
	if c.state == nil {
		return
	}
	for at.forks != nil {
		if c.mask.has(at.fluent) {
			at = at.side(c.state)
		} else {
			at = &at.forks[indifferent]
		}
	}
	at.entries = append(at.entries, e)
}

func (at *sieve) side(s bitset) *sieve {
	if s.has(at.fluent) {
		return &at.forks[0]
	}
	return &at.forks[1]
}

func (x *cubeIndex) remove(id int32) { x.cubes[id] = cube{} }

// match returns, until the next call, the numbers of the cubes that cover s.
func (x *cubeIndex) match(s bitset) []int32 {
	x.matches = x.matches[:0]
	x.collect(x.root, s)
	return x.matches
}

func (x *cubeIndex) collect(at *sieve, s bitset) {
	for ; at.forks != nil || len(at.entries) > max(x.leafCubes, 2*at.tried) && x.split(at); at = &at.forks[indifferent] {
		x.collect(at.side(s), s)
	}
	x.scanned += 1 + len(at.entries)
	for i := range at.entries {
		e := &at.entries[i]
		if e.suspect != none && !s.holds(e.suspect) {
			continue
		}
		c := &x.cubes[e.id]
		e.suspect = c.conflict(s)
		if e.suspect == none && c.state != nil {
			x.matches = append(x.matches, e.id)
		}
	}
}

// split forks a leaf on the fluent that spares a query the most entries, if that
// is enough. The states that the cubes were made from stand in for the queries.
func (x *cubeIndex) split(at *sieve) bool {
	var fluents []atom
	for _, e := range at.entries {
		for f := range x.cubes[e.id].facts() {
			if x.tallies[f.atom()] == (tally{}) {
				fluents = append(fluents, f.atom())
			}
			x.tallies[f.atom()][f&1]++
		}
	}
	sample := at.entries[max(len(at.entries)-x.leafCubes, 0):]
	most := len(at.entries) * len(sample) / tuning.SplitShare
	at.fluent, at.tried = none, len(at.entries)
	for _, a := range fluents {
		t, spared := x.tallies[a], 0
		x.tallies[a] = (tally{})
		if max(t[0], t[1])*len(sample) <= most {
			continue
		}
		for _, e := range sample {
			if s := x.cubes[e.id].state; s != nil {
				spared += t[factOf(a, !s.has(a))&1]
			}
		}
		if spared > most && max(t[0], t[1]) < len(at.entries) {
			at.fluent, most = a, spared
		}
	}
	if at.fluent == none {
		return false
	}
	entries := at.entries
	at.entries, at.forks = nil, new([3]sieve)
	for _, e := range entries {
		x.insert(at, e)
	}
	return true
}
