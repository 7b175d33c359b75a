package temporal

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
)

// A letter holds a byte for each atom, which is 1 if it is true on a step.
type letter string

// An automaton accepts the sequences of letters that satisfy a term. Only the
// transitions that a product asks for are built.
//
// A state holds what is owed at the current position and what held at the one
// before. A run is accepted if it postpones no until forever.
type automaton struct {
	*terms
	recalled []literal // what the past operators look back on

	lists       [][]literal // sorted; the first is empty
	listIndices map[string]uint32
	states      []automatonState // the first is initial
	stateIndex  map[automatonState]uint32
}

// An automatonState is a pair of lists.
type automatonState struct{ owed, held uint32 }

type transition struct {
	to        uint32
	postponed uint32 // a list of untils
}

func newAutomaton(ts *terms, goal literal) *automaton {
	m := &automaton{terms: ts, listIndices: make(map[string]uint32), stateIndex: make(map[automatonState]uint32)}
	for i, t := range ts.all {
		switch t.op {
		case ctl.Yesterday:
			m.recalled = append(m.recalled, t.a)
		case ctl.Since:
			m.recalled = append(m.recalled, literal(2*i))
		}
	}
	m.state(automatonState{held: m.list(nil), owed: m.list([]literal{goal})})
	return m
}

func (m *automaton) list(literals []literal) uint32 {
	literals = slices.Compact(slices.Sorted(slices.Values(literals)))
	var key []byte
	for _, x := range literals {
		key = binary.AppendUvarint(key, uint64(x))
	}
	return number(m.listIndices, string(key), &m.lists, literals)
}

func (m *automaton) state(s automatonState) uint32 { return number(m.stateIndex, s, &m.states, s) }

// number returns the index of the item that has a key, and appends the item if there is none.
func number[K comparable, T any](indices map[K]uint32, key K, items *[]T, item T) uint32 {
	i, ok := indices[key]
	if !ok {
		i = uint32(len(*items))
		indices[key], *items = i, append(*items, item)
	}
	return i
}

// transitions returns the ways to pay what a state owes when a letter is read.
func (m *automaton) transitions(from uint32, read letter) []transition {
	held := m.lists[m.states[from].held]
	e := expansion{automaton: m, held: held, evident: m.evident(read, held), found: make(map[transition]bool)}
	e.expand(branch{todo: slices.Clone(m.lists[m.states[from].owed]), asserted: make(map[literal]bool)})
	return e.transitions
}

// evident marks the literals that are true whatever the future brings.
func (m *automaton) evident(read letter, held []literal) []bool {
	sure := make([]bool, 2*len(m.all))
	for i, t := range m.all {
		x := literal(2 * i)
		switch t.op {
		case ctl.Atom:
			sure[x.is(read[t.atom] == 1)] = true
		case ctl.Yesterday:
			sure[x.is(has(held, t.a))] = true
		case ctl.And:
			sure[x], sure[x.not()] = sure[t.a] && sure[t.b], sure[t.a.not()] || sure[t.b.not()]
		case ctl.Until:
			sure[x], sure[x.not()] = sure[t.b], sure[t.a.not()] && sure[t.b.not()]
		case ctl.Since:
			before := has(held, x)
			sure[x], sure[x.not()] = sure[t.b] || sure[t.a] && before, sure[t.b.not()] && (sure[t.a.not()] || !before)
		}
	}
	return sure
}

func has(sorted []literal, x literal) bool {
	_, found := slices.BinarySearch(sorted, x)
	return found
}

// An expansion is a tableau for one position.
type expansion struct {
	*automaton
	evident     []bool
	held        []literal
	found       map[transition]bool
	transitions []transition
}

// A branch is a consistent set of assertions about one position.
type branch struct {
	todo, next, postponed []literal
	asserted              map[literal]bool
}

// with returns a copy of b that has more to assert.
func (b branch) with(literals ...literal) branch {
	return branch{slices.Concat(b.todo, literals), slices.Clone(b.next), slices.Clone(b.postponed), maps.Clone(b.asserted)}
}

func (e *expansion) holds(b *branch, x literal) bool { return e.evident[x] || b.asserted[x] }

func (e *expansion) expand(b branch) {
	for len(b.todo) > 0 {
		e.tick()
		x := b.todo[len(b.todo)-1]
		b.todo = b.todo[:len(b.todo)-1]
		if e.holds(&b, x.not()) {
			return
		}
		if !e.holds(&b, x) {
			b.asserted[x] = true
			e.unfold(&b, x)
		}
	}
	// What the next position may look back on is guessed here, and then checked like the rest.
	var held []literal
	for _, x := range e.recalled {
		if e.holds(&b, x) {
			held = append(held, x)
		} else if !e.holds(&b, x.not()) {
			e.expand(b.with(x))
			e.expand(b.with(x.not()))
			return
		}
	}
	t := transition{e.state(automatonState{e.list(e.strictest(b.next)), e.list(held)}), e.list(b.postponed)}
	if !e.found[t] {
		e.found[t], e.transitions = true, append(e.transitions, t)
	}
}

// unfold reduces a literal that is not evident to its operands. Of two
// alternatives it expands the first apart and leaves the second in b.
func (e *expansion) unfold(b *branch, x literal) {
	t := e.all[x.index()]
	switch {
	case t.op == ctl.Next:
		b.next = append(b.next, t.a.is(!x.negated()))
	case t.op == ctl.And && !x.negated():
		b.todo = append(b.todo, t.a, t.b)
	case t.op == ctl.And:
		e.oneOf(b, t.a.not(), t.b.not())
	case t.op == ctl.Until && !x.negated():
		e.expand(b.with(t.b))
		b.todo, b.next, b.postponed = append(b.todo, t.a), append(b.next, x), append(b.postponed, x)
	case t.op == ctl.Until:
		b.todo = append(b.todo, t.b.not())
		if !e.holds(b, t.a.not()) {
			e.expand(b.with(t.a.not()))
			b.next = append(b.next, x)
		}
	case !has(e.held, x&^1): // a since that did not hold before is its right operand
		b.todo = append(b.todo, t.b.is(!x.negated()))
	case x.negated():
		b.todo = append(b.todo, t.a.not(), t.b.not())
	default:
		e.oneOf(b, t.a, t.b)
	}
}

func (e *expansion) oneOf(b *branch, x, y literal) {
	if !e.holds(b, x) && !e.holds(b, y) {
		e.expand(b.with(x))
		b.todo = append(b.todo, y)
	}
}
