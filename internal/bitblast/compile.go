// Package bitblast turns expressions into Boolean functions of the bits of their
// variables. Arithmetic becomes the usual circuits: ripple-carry adders, shift-and-add
// multipliers, long division and barrel shifters.
//
// It is written over any Boolean algebra, and serves both BDDs and the gates of a SAT solver.
package bitblast

import (
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Bit is a Boolean function. Equal, IsFalse and IsTrue only save work, so they may
// say no where they cannot tell.
type Bit[B any] interface {
	Not() B
	And(B) B
	Or(B) B
	Diff(B) B
	Xor(B) B
	Iff(B) B
	Ite(then, otherwise B) B
	Equal(B) bool
	IsFalse() bool
	IsTrue() bool
}

// An Algebra makes bits. A leaf is a fluent, an input or a next value.
type Algebra[B Bit[B]] interface {
	Const(value bool) B
	AndAll(...B) B
	OrAll(...B) B
	// Code returns the bits of the code of a leaf that is not Boolean, the least significant first.
	Code(leaf *domain.Expr) []B
	// Is returns the condition that a leaf has a value, which is 1 if the leaf is Boolean.
	Is(leaf *domain.Expr, value domain.Value) B
}

// A Compiler translates expressions, and remembers their shared parts.
type Compiler[B Bit[B]] struct {
	algebra    Algebra[B]
	conditions map[*domain.Expr]B
	numbers    map[*domain.Expr]Vector[B]
	equalities map[[2]*domain.Expr]B
}

// New returns a compiler for a batch of expressions.
func New[B Bit[B]](algebra Algebra[B]) *Compiler[B] {
	return &Compiler[B]{
		algebra:    algebra,
		conditions: make(map[*domain.Expr]B),
		numbers:    make(map[*domain.Expr]Vector[B]),
		equalities: make(map[[2]*domain.Expr]B),
	}
}

// Compile returns the bit that says whether a condition holds. Where the bits of a
// variable hold no valid code, it is arbitrary.
func (c *Compiler[B]) Compile(e *domain.Expr) B {
	switch e.Op() {
	case domain.OpConst:
		return c.algebra.Const(e.IsTrue())
	case domain.OpNot:
		return c.Compile(e.Args()[0]).Not()
	}
	f, ok := c.conditions[e]
	if !ok {
		f = c.condition(e)
		c.conditions[e] = f
	}
	return f
}

func (c *Compiler[B]) condition(e *domain.Expr) B {
	args := e.Args()
	switch e.Op() {
	case domain.OpVar, domain.OpNext:
		return c.algebra.Is(e, 1)
	case domain.OpAnd:
		return c.junction(args, c.algebra.Const(false), c.algebra.AndAll)
	case domain.OpOr:
		return c.junction(args, c.algebra.Const(true), c.algebra.OrAll)
	case domain.OpIte:
		return c.Compile(args[0]).Ite(c.Compile(args[1]), c.Compile(args[2]))
	case domain.OpEq:
		return c.Equal(args[0], args[1])
	}
	return c.Number(args[0]).Less(c.Number(args[1]))
}

// junction combines conditions, and compiles none after one that decides the result.
func (c *Compiler[B]) junction(args []*domain.Expr, decisive B, combine func(...B) B) B {
	operands := make([]B, len(args))
	for i, arg := range args {
		operands[i] = c.Compile(arg)
		if operands[i].Equal(decisive) {
			return decisive
		}
	}
	return combine(operands...)
}

// Equal compares a variable or a constant with a choice case by case, which
// spares building each bit of the choice.
func (c *Compiler[B]) Equal(a, b *domain.Expr) B {
	if a.Type().Kind == domain.Bool {
		return c.Compile(a).Iff(c.Compile(b))
	}
	if a.Op() == domain.OpIte || a.Op() == domain.OpConst && b.Op() != domain.OpIte {
		a, b = b, a
	}
	key := [2]*domain.Expr{a, b}
	f, ok := c.equalities[key]
	switch {
	case ok:
		return f
	case a.Op() == domain.OpConst && b.Op() == domain.OpConst:
		return c.algebra.Const(a.Value() == b.Value())
	case a.Var() != nil && b.Op() == domain.OpConst:
		f = c.algebra.Is(a, b.Value())
	case len(a.Args()) == 0 && b.Op() == domain.OpIte:
		f = c.Compile(b.Args()[0]).Ite(c.Equal(a, b.Args()[1]), c.Equal(a, b.Args()[2]))
	default:
		f = c.Number(a).Equal(c.Number(b))
	}
	c.equalities[key] = f
	return f
}

// Number returns the value of an expression that is not a condition. A symbol
// counts as the integer that its domain.Value is.
func (c *Compiler[B]) Number(e *domain.Expr) Vector[B] {
	v, ok := c.numbers[e]
	if !ok {
		v = c.arithmetic(e).fit(e.Type())
		c.numbers[e] = v
	}
	return v
}

// arithmetic returns a vector that is right in the bits that the type of e has.
func (c *Compiler[B]) arithmetic(e *domain.Expr) Vector[B] {
	args := e.Args()
	switch e.Op() {
	case domain.OpConst:
		return constant(c.algebra.Const(false), e.Value())
	case domain.OpVar, domain.OpNext:
		return c.variable(e)
	case domain.OpIte:
		return Choose(c.Compile(args[0]), c.Number(args[1]), c.Number(args[2]))
	case domain.OpCast:
		return c.Number(args[0])
	}
	a, b := c.Number(args[0]), c.Number(args[1])
	width, _ := layout(e.Type())
	switch e.Op() {
	case domain.OpAdd:
		return a.plus(b, width)
	case domain.OpSub:
		return a.minus(b, width)
	case domain.OpMul:
		return a.times(b, width)
	case domain.OpDiv:
		quotient, _ := a.divide(b)
		return quotient
	case domain.OpMod:
		_, remainder := a.divide(b)
		return remainder
	case domain.OpBitAnd:
		return a.bitwise(b, B.And)
	case domain.OpBitOr:
		return a.bitwise(b, B.Or)
	case domain.OpBitXor:
		return a.bitwise(b, B.Xor)
	case domain.OpShiftLeft:
		return a.shift(b, width, -1)
	}
	return a.shift(b, width, +1)
}

func (c *Compiler[B]) variable(leaf *domain.Expr) Vector[B] {
	v, bits, zero := leaf.Var(), c.algebra.Code(leaf), c.algebra.Const(false)
	if v.Values != nil {
		return c.table(bits, v.Values)
	}
	code := Vector[B](append(slices.Clip(bits), zero))
	if v.Type.Kind == domain.Word || v.Type.Lo == 0 {
		return code
	}
	width, _ := layout(v.Type)
	return code.plus(constant(zero, v.Type.Lo), width)
}

// table returns the value whose index the bits hold.
func (c *Compiler[B]) table(vars []B, values []domain.Value) Vector[B] {
	if len(values) == 1 {
		return constant(c.algebra.Const(false), values[0])
	}
	top := len(vars) - 1
	half := 1 << top
	if len(values) <= half {
		return c.table(vars[:top], values)
	}
	return Choose(vars[top], c.table(vars[:top], values[half:]), c.table(vars[:top], values[:half]))
}

// AtMost returns the condition that some bits, the least significant first, hold no code above last.
func AtMost[B Bit[B]](algebra Algebra[B], code []B, last uint64) B {
	result := algebra.Const(true)
	for i, bit := range code {
		if last>>i&1 != 0 {
			result = bit.Not().Or(result)
		} else {
			result = result.Diff(bit)
		}
	}
	return result
}

// Code returns the bits with which a variable holds the value of e. Where it cannot, they are arbitrary.
func (c *Compiler[B]) Code(v *domain.Var, e *domain.Expr) []B {
	width, zero := bits.Len64(v.LastCode()), c.algebra.Const(false)
	switch {
	case v.Type.Kind == domain.Bool:
		return []B{c.Compile(e)}
	case v.Type.Kind == domain.Word:
		return c.Number(e).low(width)
	case v.Values == nil:
		return c.Number(e).minus(constant(zero, v.Type.Lo), width+1).low(width)
	}
	code := slices.Repeat([]B{zero}, width)
	for i, value := range v.Values {
		for bit := range code {
			if i>>bit&1 != 0 {
				code[bit] = code[bit].Or(c.Equal(e, domain.Const(v.Type, value)))
			}
		}
	}
	return code
}
