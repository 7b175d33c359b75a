package domain

import "math"

// A Value is a truth value (0 or 1), an integer, a symbol, or the bits of a
// word, extended by its sign if it is signed and by zeros if not. The [Type]
// beside it says which.
type Value int64

// MaxInteger bounds the magnitude of integers, exclusively. Symbols lie below
// its negation, so no symbol equals an integer.
const MaxInteger Value = 1 << 62

const firstSymbol Value = math.MinInt64

// IsSymbol reports whether v, a value of an Enum type, is a symbol and not an integer.
func (v Value) IsSymbol() bool { return v < -MaxInteger }

// Kind classifies types.
type Kind uint8

// The kinds of type.
const (
	Bool Kind = iota
	Int
	Enum // symbols, perhaps among integers
	Word
)

// A Type describes the values of a variable or an expression.
type Type struct {
	Kind   Kind
	Signed bool  // of a Word
	Width  uint8 // of a Word: 1 to 64
	Lo, Hi Value // of a Bool or an Int: inclusive bounds on its values
}

// BoolType returns the type of truth values.
func BoolType() Type { return Type{Kind: Bool, Hi: 1} }

// IntType returns the type of the integers from lo to hi.
func IntType(lo, hi Value) Type { return Type{Kind: Int, Lo: lo, Hi: hi} }

// WordType returns the type of machine words of 1 to 64 bits. [Problem.Validate] refuses other widths.
func WordType(width int, signed bool) Type {
	return Type{Kind: Word, Width: uint8(min(max(width, 0), math.MaxUint8)), Signed: signed}
}

// Overflows reports whether t is an integer type whose values may reach
// [MaxInteger]. A problem with such an expression is not valid.
func (t Type) Overflows() bool {
	return t.Kind == Int && (t.Lo <= -MaxInteger || t.Hi >= MaxInteger)
}

// wrap reduces v to the width of a word type, and leaves other values alone.
func (t Type) wrap(v Value) Value {
	if t.Kind != Word {
		return v
	}
	spare := 64 - t.Width
	if t.Signed {
		return v << spare >> spare
	}
	return Value(uint64(v) << spare >> spare)
}

func (t Type) unsigned() bool { return t.Kind == Word && !t.Signed }
