package term

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A word is undefined bit by bit, as in NuSMV: an undefined bit does no harm if
// it is dropped, masked, or outweighed in a comparison. This file follows such
// bits through the operators. One that it leaves out loses all bits with any.

func and(a, b *domain.Expr) *domain.Expr { return domain.Binary(domain.OpBitAnd, a, b) }
func or(a, b *domain.Expr) *domain.Expr  { return domain.Binary(domain.OpBitOr, a, b) }
func xor(a, b *domain.Expr) *domain.Expr { return domain.Binary(domain.OpBitXor, a, b) }

func isZero(e *domain.Expr) *domain.Expr { return domain.Eq(e, zeroLike(e)) }

// allIf returns the word of a type whose bits all have the value of cond.
func allIf(cond *domain.Expr, typ domain.Type) *domain.Expr {
	return domain.Ite(cond, domain.Const(typ, -1), domain.Const(typ, 0))
}

func (t Term) isFaultyWord() bool {
	return t.fault != nil && t.Expr != nil && t.Expr.Type().Kind == domain.Word
}

// lost returns the undefined bits of a word.
func (t Term) lost() *domain.Expr {
	if t.fault != nil && t.fault.word == t.Expr {
		return t.fault.bits
	}
	return allIf(t.undefined(), t.Expr.Type())
}

// losing returns the word t, which is undefined in the given bits at most.
func (t Term) losing(bits func() *domain.Expr) Term {
	if !t.isFaultyWord() {
		return t
	}
	lost := bits()
	t = t.onlyWhere(domain.Not(isZero(lost)))
	if t.fault != nil {
		f := *t.fault
		f.word, f.bits = t.Expr, lost
		t.fault = &f
	}
	return t
}

// rewired applies to a word an operation that only moves, copies and drops bits.
func (t Term) rewired(move func(*domain.Expr) *domain.Expr) Term {
	moved := t
	moved.Expr = move(t.Expr)
	return moved.losing(func() *domain.Expr { return move(t.lost()) })
}

// least and greatest return the bits of a word with the undefined ones clear, and set.
func (t Term) least() *domain.Expr    { return and(t.Expr, complement(t.lost())) }
func (t Term) greatest() *domain.Expr { return or(t.Expr, t.lost()) }

// extremes returns the lowest and the highest number that a word may be.
func (t Term) extremes() (lo, hi *domain.Expr) {
	if !t.Expr.Type().Signed {
		return t.least(), t.greatest()
	}
	sign := and(t.lost(), domain.Const(t.Expr.Type(), -1<<(width(t.Expr)-1)))
	return xor(t.least(), sign), xor(t.greatest(), sign)
}

// lostInBitwise returns the undefined bits of a bitwise operation.
func lostInBitwise(operator string, a, b Term) *domain.Expr {
	either := or(a.lost(), b.lost())
	switch operator {
	case "&":
		return and(either, and(a.greatest(), b.greatest()))
	case "|":
		return and(either, complement(or(a.least(), b.least())))
	case "->":
		return and(either, and(a.greatest(), complement(b.least())))
	}
	return either
}

// narrowed returns t, the result of an arithmetic operator or a comparison on
// a and b, defined wherever their undefined bits cannot reach it.
func (t Term) narrowed(operator string, a, b Term) Term {
	if !slices.ContainsFunc([]Term{a, b}, Term.isFaultyWord) {
		return t
	}
	either := or(a.lost(), b.lost())
	loA, hiA := a.extremes()
	loB, hiB := b.extremes()
	switch operator {
	case "=":
		return t.onlyWhere(isZero(and(xor(a.Expr, b.Expr), complement(either))))
	case "<", "<=", ">", ">=":
		return t.onlyWhere(domain.Not(domain.Eq(arithmetic(operator, loA, hiB), arithmetic(operator, hiA, loB))))
	case "+", "-":
		return t.losing(func() *domain.Expr { return upward(either) })
	case "*":
		// A zero at the low end of one factor lifts the undefined bits of the other.
		lifted := func(x, y Term) *domain.Expr { return upward(domain.Binary(domain.OpMul, x.lost(), y.greatest())) }
		return t.losing(func() *domain.Expr { return or(lifted(a, b), lifted(b, a)) })
	case "/":
		if !t.Expr.Type().Signed {
			spread := xor(arithmetic("/", loA, hiB), arithmetic("/", hiA, loB))
			return t.losing(func() *domain.Expr { return or(downward(spread), allIf(isZero(loB), t.Expr.Type())) })
		}
	}
	return t
}

// upward sets all bits above one that is set.
func upward(e *domain.Expr) *domain.Expr { return or(e, negate(e)) }

// downward sets all bits of an unsigned word below one that is set.
func downward(e *domain.Expr) *domain.Expr {
	for by := 1; by < width(e); by *= 2 {
		e = or(e, shifted(domain.OpShiftRight, e, by))
	}
	return e
}
