package bitblast

import (
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Vector is an integer in two's complement, the least significant bit first.
// It is never empty, and its last bit, the sign, repeats forever. An operation
// that takes a width is right in that many bits.
type Vector[B Bit[B]] []B

func constant[B Bit[B]](zero B, value domain.Value) Vector[B] {
	v := make(Vector[B], signedWidth(value))
	for i := range v {
		v[i] = zero
		if value>>i&1 != 0 {
			v[i] = zero.Not()
		}
	}
	return v
}

func signedWidth(value domain.Value) int { return bits.Len64(uint64(max(value, ^value))) + 1 }

// layout returns how many bits tell the values of a type apart, and whether the last is a sign.
func layout(t domain.Type) (width int, signed bool) {
	switch {
	case t.Kind == domain.Word:
		return int(t.Width), t.Signed
	case t.Kind == domain.Enum:
		return 64, true
	case t.Lo >= 0:
		return max(signedWidth(t.Hi)-1, 1), false
	}
	return max(signedWidth(t.Lo), signedWidth(t.Hi)), true
}

func (v Vector[B]) bit(i int) B { return v[min(i, len(v)-1)] }

// low returns exactly so many bits of v.
func (v Vector[B]) low(width int) []B {
	bits := make([]B, width)
	for i := range bits {
		bits[i] = v.bit(i)
	}
	return bits
}

func (v Vector[B]) sign() B { return v[len(v)-1] }

func (v Vector[B]) zero() B { return v[0].Diff(v[0]) }

// tabulate returns the vector of the given bits.
func tabulate[B Bit[B]](width int, bit func(i int) B) Vector[B] {
	v := make(Vector[B], width)
	for i := range v {
		v[i] = bit(i)
	}
	for len(v) > 1 && v.sign().Equal(v[len(v)-2]) {
		v = v[:len(v)-1]
	}
	return v
}

// fit returns the value of a type that agrees with v in the bits of that type.
func (v Vector[B]) fit(t domain.Type) Vector[B] {
	width, signed := layout(t)
	if signed {
		return tabulate(min(width, len(v)), v.bit)
	}
	return v.unsigned(width)
}

// unsigned returns v modulo 2^width.
func (v Vector[B]) unsigned(width int) Vector[B] {
	return tabulate(width+1, func(i int) B {
		if i == width {
			return v.zero()
		}
		return v.bit(i)
	})
}

// Choose returns then where a condition holds, and otherwise the other.
func Choose[B Bit[B]](condition B, then, otherwise Vector[B]) Vector[B] {
	return then.bitwise(otherwise, condition.Ite)
}

func (v Vector[B]) bitwise(w Vector[B], op func(a, b B) B) Vector[B] {
	return tabulate(max(len(v), len(w)), func(i int) B { return op(v.bit(i), w.bit(i)) })
}

// Equal returns the condition that v and w are the same number.
func (v Vector[B]) Equal(w Vector[B]) B {
	same := v.zero().Not()
	for i := range max(len(v), len(w)) {
		same = same.Diff(v.bit(i).Xor(w.bit(i)))
	}
	return same
}

// Less returns the condition that v is below w.
func (v Vector[B]) Less(w Vector[B]) B {
	less := v.zero()
	for i := range max(len(v), len(w)) - 1 {
		less = v.bit(i).Xor(w.bit(i)).Ite(w.bit(i), less)
	}
	return v.sign().Xor(w.sign()).Ite(v.sign(), less)
}

func (v Vector[B]) plus(w Vector[B], width int) Vector[B] { return v.add(w, v.zero(), width) }

func (v Vector[B]) minus(w Vector[B], width int) Vector[B] {
	return v.add(tabulate(len(w), func(i int) B { return w[i].Not() }), v.zero().Not(), width)
}

func (v Vector[B]) add(w Vector[B], carry B, width int) Vector[B] {
	return tabulate(width, func(i int) B {
		differ := v.bit(i).Xor(w.bit(i))
		sum := differ.Xor(carry)
		if i+1 < width {
			carry = differ.Ite(carry, v.bit(i))
		}
		return sum
	})
}

func (v Vector[B]) times(w Vector[B], width int) Vector[B] {
	if len(v) < len(w) {
		v, w = w, v
	}
	zero := constant(v.zero(), 0)
	product := zero
	for i, bit := range w[:min(len(w), width)] {
		if bit.IsFalse() {
			continue
		}
		term := Choose(bit, v.shifted(-i, width), zero)
		if i == len(w)-1 { // the sign weighs -2^i
			product = product.minus(term, width)
		} else {
			product = product.plus(term, width)
		}
	}
	return product
}

// negatedIf returns -v where the condition holds, and v elsewhere.
func (v Vector[B]) negatedIf(condition B) Vector[B] {
	if condition.IsFalse() {
		return v
	}
	return Choose(condition, constant(v.zero(), 0).minus(v, len(v)+1), v)
}

// divide is long division, which rounds towards zero. Both results are 0 where w is.
func (v Vector[B]) divide(w Vector[B]) (quotient, remainder Vector[B]) {
	zero := constant(v.zero(), 0)
	dividend, divisor := v.negatedIf(v.sign()), w.negatedIf(w.sign())
	quotient, remainder = slices.Repeat(zero, len(dividend)), zero
	for i := len(dividend) - 2; i >= 0; i-- {
		remainder = append(Vector[B]{dividend[i]}, remainder...)
		quotient[i] = remainder.Less(divisor).Not()
		remainder = Choose(quotient[i], remainder.minus(divisor, len(divisor)), remainder).unsigned(len(divisor) - 1)
	}
	undefined := w.Equal(zero)
	return Choose(undefined, zero, quotient.negatedIf(v.sign().Xor(w.sign()))),
		Choose(undefined, zero, remainder.negatedIf(v.sign()))
}

// shifted moves v to the right by a distance, or to the left if that is negative.
func (v Vector[B]) shifted(distance, width int) Vector[B] {
	return tabulate(width+1, func(i int) B {
		if i+distance < 0 {
			return v.zero()
		}
		return v.bit(i + distance)
	})
}

// shift is a barrel shifter, to the right if direction is +1 and to the left if
// it is -1. A negative distance shifts every bit out.
func (v Vector[B]) shift(distance Vector[B], width, direction int) Vector[B] {
	for i, bit := range distance {
		step := width
		if i < len(distance)-1 && i < bits.Len(uint(width)) {
			step = 1 << i
		}
		v = Choose(bit, v.shifted(direction*step, width), v)
	}
	return v
}
