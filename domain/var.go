package domain

import (
	"slices"
	"strings"
)

// A Var is a fluent, which is part of the state, or an input, which is part of a move.
type Var struct {
	Name string
	Args []string // on(a, b) has the name "on" and two arguments
	Type Type

	// Values lists the values of an Enum, or of an Int that has gaps. It is nil
	// when the type says it all.
	Values []Value

	// Act marks an input that stands for an action. Its first value means that
	// the action is not done, and a move is named after the acts that are.
	Act bool

	index     int
	input     bool
	now, next *Expr
	codes     map[Value]uint64 // the inverse of Values, if they are too many to search
}

// searchedValues is the longest list of values that is searched and not indexed.
const searchedValues = 16

// Index returns the place of v in [Domain.Fluents] and in a [State], or, for an
// input, in [Domain.Inputs] and in [Move.Inputs].
func (v *Var) Index() int { return v.index }

// IsInput reports whether v is an input and not a fluent.
func (v *Var) IsInput() bool { return v.input }

// Expr returns the value of v now.
func (v *Var) Expr() *Expr { return v.now }

// Next returns the value of the fluent v after a move. It is nil for an input.
func (v *Var) Next() *Expr { return v.next }

// Is returns the condition that v has the given value now.
func (v *Var) Is(value Value) *Expr { return Eq(v.now, Const(v.Type, value)) }

// String returns the name of v with its arguments.
func (v *Var) String() string { return label(v.Name, v.Args) }

// LastCode returns the number of values of v, less one. The values are coded 0
// to LastCode: words by their bits, all others in the order they are listed.
func (v *Var) LastCode() uint64 {
	switch {
	case v.Values != nil:
		return uint64(len(v.Values) - 1)
	case v.Type.Kind == Word:
		return ^uint64(0) >> (64 - v.Type.Width)
	}
	return uint64(v.Type.Hi - v.Type.Lo)
}

// Decode returns the value of v that has the given code.
func (v *Var) Decode(code uint64) Value {
	switch {
	case v.Values != nil:
		return v.Values[code]
	case v.Type.Kind == Word:
		return v.Type.wrap(Value(code))
	}
	return v.Type.Lo + Value(code)
}

// Code returns the code of a value, and whether v can take that value.
func (v *Var) Code(value Value) (uint64, bool) {
	switch {
	case v.Values != nil:
		if v.codes != nil {
			code, ok := v.codes[value]
			return code, ok
		}
		i := slices.Index(v.Values, value)
		return uint64(i), i >= 0
	case v.Type.Kind == Word:
		return uint64(value) & v.LastCode(), v.Type.wrap(value) == value
	}
	return uint64(value - v.Type.Lo), v.Type.Lo <= value && value <= v.Type.Hi
}

func label(name string, args []string) string {
	if len(args) == 0 {
		return name
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}
