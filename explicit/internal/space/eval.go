package space

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Operators that only compiled expressions have.
const (
	opUnknown = domain.OpCast + 1 + iota // an input or a next value
	opMatch                              // a fluent has a given value
	opMember                             // a fluent has one of many values
)

// A node is a compiled expression. It is closed if the current state settles
// its value, and open if it reads an unknown: an input or a next value.
type node struct {
	op               domain.Op
	open, readsInput bool
	shared           bool // worth remembering when closed
	args             []*node

	pattern pattern
	field   *field
	members map[uint64]bool // codes of field
	unknown int
	typ     domain.Type

	known   interval // of a constant, or as last computed
	knownAt uint64
	visited uint64
}

// A machine compiles expressions and evaluates them in a packed state.
type machine struct {
	*layout
	nodes map[*domain.Expr]*node
	state Packed

	// The clock advances whenever a remembered value may go out of date.
	clock, enteredAt uint64
}

func newMachine(l *layout) machine { return machine{layout: l, nodes: make(map[*domain.Expr]*node)} }

func (m *machine) enter(s Packed) {
	m.clock++
	m.state, m.enteredAt = s, m.clock
}

// compile numbers the unknowns: the next values by their fluents, then the inputs.
func (m *machine) compile(e *domain.Expr) *node {
	if n, ok := m.nodes[e]; ok {
		n.shared = len(n.args) > 0
		return n
	}
	n := &node{op: e.Op(), typ: e.Type(), open: e.UsesInput() || e.UsesNext(), readsInput: e.UsesInput()}
	m.nodes[e] = n
	if f, code, ok := m.literal(e); ok {
		n.op, n.pattern = opMatch, f.is(code)
		return n
	}
	n.field, n.members = m.membership(e)
	if n.members != nil {
		n.op = opMember
		return n
	}
	switch {
	case n.op == domain.OpConst:
		n.known = point(e.Value())
	case n.op == domain.OpNext:
		n.op, n.unknown = opUnknown, e.Var().Index()
	case n.op == domain.OpVar && n.readsInput:
		n.op, n.unknown = opUnknown, len(m.fields)+e.Var().Index()
	case n.op == domain.OpVar:
		n.field = &m.fields[e.Var().Index()]
	}
	n.args = m.compileAll(e.Args())
	return n
}

func (m *machine) compileAll(exprs []*domain.Expr) []*node {
	nodes := make([]*node, len(exprs))
	for i, e := range exprs {
		nodes[i] = m.compile(e)
	}
	return nodes
}

// membership recognises a long disjunction of values of one fluent.
func (m *machine) membership(e *domain.Expr) (*field, map[uint64]bool) {
	if e.Op() != domain.OpOr || len(e.Args()) <= tuning.FewCases {
		return nil, nil
	}
	subject, _, _ := m.literal(e.Args()[0])
	codes := make(map[uint64]bool)
	for _, arg := range e.Args() {
		f, code, ok := m.literal(arg)
		if !ok || f != subject {
			return nil, nil
		}
		codes[code] = true
	}
	return subject, codes
}

// value evaluates a closed node.
func (m *machine) value(n *node) domain.Value {
	switch {
	case n.op == opMatch:
		return truth(n.pattern.matches(m.state))
	case n.op == domain.OpConst:
		return n.known.lo
	case n.op == domain.OpVar:
		return n.field.get(m.state)
	case !n.shared:
		return m.compute(n)
	case n.knownAt < m.enteredAt:
		n.known, n.knownAt = point(m.compute(n)), m.clock
	}
	return n.known.lo
}

func (m *machine) compute(n *node) domain.Value {
	m.evaluations++
	switch n.op {
	case opMember:
		return truth(n.members[n.field.code(m.state)])
	case domain.OpNot:
		return 1 - m.value(n.args[0])
	case domain.OpAnd, domain.OpOr:
		decisive := truth(n.op == domain.OpOr)
		for _, arg := range n.args {
			if m.value(arg) == decisive {
				return decisive
			}
		}
		return 1 - decisive
	case domain.OpIte:
		return m.value(n.args[2-m.value(n.args[0])])
	case domain.OpCast:
		return wrap(n.typ, m.value(n.args[0]))
	}
	return n.apply(m.value(n.args[0]), m.value(n.args[1]))
}

// apply computes a binary operator.
func (n *node) apply(a, b domain.Value) domain.Value {
	var result domain.Value
	switch t := n.args[0].typ; n.op {
	case domain.OpEq:
		return truth(a == b)
	case domain.OpLess:
		return truth(less(t, a, b))
	case domain.OpAdd:
		result = a + b
	case domain.OpSub:
		result = a - b
	case domain.OpMul:
		result = a * b
	case domain.OpDiv:
		result = quotient(t, a, b)
	case domain.OpMod:
		result = truth(b != 0) * (a - b*quotient(t, a, b))
	case domain.OpBitAnd:
		result = a & b
	case domain.OpBitOr:
		result = a | b
	case domain.OpBitXor:
		result = a ^ b
	case domain.OpShiftLeft:
		result = a << uint64(b)
	case domain.OpShiftRight:
		result = a >> uint64(b)
		if fillsSignBit(t) {
			result = domain.Value(uint64(a) >> uint64(b))
		}
	}
	return wrap(n.typ, result)
}

// fillsSignBit reports whether the upper half of a type is stored as negative values.
func fillsSignBit(t domain.Type) bool { return t.Width == 64 && !t.Signed }

func less(t domain.Type, a, b domain.Value) bool {
	if fillsSignBit(t) {
		return uint64(a) < uint64(b)
	}
	return a < b
}

func quotient(t domain.Type, a, b domain.Value) domain.Value {
	switch {
	case b == 0:
		return 0
	case fillsSignBit(t):
		return domain.Value(uint64(a) / uint64(b))
	}
	return a / b
}

func wrap(t domain.Type, v domain.Value) domain.Value {
	switch {
	case t.Kind != domain.Word:
		return v
	case t.Signed:
		return v << (64 - t.Width) >> (64 - t.Width)
	}
	return v & (1<<t.Width - 1)
}

func truth(b bool) domain.Value {
	if b {
		return 1
	}
	return 0
}
