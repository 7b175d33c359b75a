package space

import (
	"math/bits"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Packed is a state with the code of each fluent in as few bits as it needs.
type Packed []uint64

// A field is the place of a fluent in a packed state. It never spans two words.
type field struct {
	*domain.Var
	word  int
	shift uint8
	mask  uint64 // in place

	// A ranged field holds its value less base, up to last.
	ranged bool
	base   domain.Value
	last   uint64
}

func (f *field) code(s Packed) uint64 { return s[f.word] & f.mask >> (f.shift & 63) }

func (f *field) get(s Packed) domain.Value {
	if f.ranged {
		return f.base + domain.Value(f.code(s))
	}
	return f.Decode(f.code(s))
}

// set stores a value, and reports whether the fluent can take it.
func (f *field) set(s Packed, value domain.Value) bool {
	code := uint64(value - f.base)
	ok := code <= f.last
	if !f.ranged {
		code, ok = f.Code(value)
	}
	s[f.word] = s[f.word]&^f.mask | code<<(f.shift&63)&f.mask
	return ok
}

// A pattern is a condition on some bits of one word.
type pattern struct {
	word       int
	mask, bits uint64
}

func (p pattern) matches(s Packed) bool { return s[p.word]&p.mask == p.bits }

func (f *field) is(code uint64) pattern { return pattern{f.word, f.mask, code << f.shift} }

type layout struct {
	evaluations int64 // of operators, by all machines on this layout

	fields []field
	width  int // in words, at least 1
}

func newLayout(fluents []*domain.Var) *layout {
	l, used := &layout{fields: make([]field, len(fluents)), width: 1}, 0
	for i, v := range fluents {
		size := bits.Len64(v.LastCode())
		if used+size > 64 {
			l.width, used = l.width+1, 0
		}
		l.fields[i] = field{
			Var: v, word: l.width - 1, shift: uint8(used % 64), mask: (1<<size - 1) << (used % 64),
			ranged: v.Values == nil && v.Type.Kind != domain.Word, base: v.Type.Lo, last: v.LastCode(),
		}
		used += size
	}
	return l
}

// Width returns the number of words in a packed state.
func (l *layout) Width() int { return l.width }

// Pack returns a state in packed form, or nil if its values do not fit the fluents.
func (l *layout) Pack(s domain.State) Packed {
	if len(s) != len(l.fields) {
		return nil
	}
	packed := make(Packed, l.width)
	for i, value := range s {
		if !l.fields[i].set(packed, value) {
			return nil
		}
	}
	return packed
}

// Unpack returns the values of a packed state.
func (l *layout) Unpack(packed Packed) domain.State {
	s := make(domain.State, len(l.fields))
	for i := range s {
		s[i] = l.fields[i].get(packed)
	}
	return s
}

// literal recognises a condition that gives one fluent one of its values.
func (l *layout) literal(e *domain.Expr) (f *field, code uint64, ok bool) {
	subject, value := e, domain.Value(1)
	switch {
	case e.Op() == domain.OpNot:
		subject, value = e.Args()[0], 0
	case e.Op() == domain.OpEq && e.Args()[1].Op() == domain.OpConst:
		subject, value = e.Args()[0], e.Args()[1].Value()
	case e.Type().Kind != domain.Bool:
		return nil, 0, false
	}
	if subject.Op() != domain.OpVar || subject.UsesInput() {
		return nil, 0, false
	}
	f = &l.fields[subject.Var().Index()]
	code, ok = f.Code(value)
	return f, code, ok
}

// Value returns that of a fluent in a state.
func (l *layout) Value(s Packed, v *domain.Var) domain.Value { return l.fields[v.Index()].get(s) }
