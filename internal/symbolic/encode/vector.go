package encode

import (
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// A vector is an integer in two's complement, the least significant bit first.
// It is never empty, and its last bit, the sign, repeats forever. An operation
// that takes a width is right in that many bits.
type vector []bdd.BDD

func constant(m *bdd.Manager, value domain.Value) vector {
	v := make(vector, signedWidth(value))
	for i := range v {
		v[i] = m.Const(value>>i&1 != 0)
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

func (v vector) bit(i int) bdd.BDD { return v[min(i, len(v)-1)] }

func (v vector) sign() bdd.BDD { return v[len(v)-1] }

func (v vector) manager() *bdd.Manager { return v[0].Manager() }

// tabulate returns the vector of the given bits.
func tabulate(width int, bit func(i int) bdd.BDD) vector {
	v := make(vector, width)
	for i := range v {
		v[i] = bit(i)
	}
	for len(v) > 1 && v.sign().Equal(v[len(v)-2]) {
		v = v[:len(v)-1]
	}
	return v
}

// fit returns the value of a type that agrees with v in the bits of that type.
func (v vector) fit(t domain.Type) vector {
	width, signed := layout(t)
	if signed {
		return tabulate(min(width, len(v)), v.bit)
	}
	return v.unsigned(width)
}

// unsigned returns v modulo 2^width.
func (v vector) unsigned(width int) vector {
	return tabulate(width+1, func(i int) bdd.BDD {
		if i == width {
			return v.manager().False()
		}
		return v.bit(i)
	})
}

func choose(condition bdd.BDD, then, otherwise vector) vector {
	return then.bitwise(otherwise, condition.Ite)
}

func (v vector) bitwise(w vector, op func(a, b bdd.BDD) bdd.BDD) vector {
	return tabulate(max(len(v), len(w)), func(i int) bdd.BDD { return op(v.bit(i), w.bit(i)) })
}

func (v vector) equal(w vector) bdd.BDD {
	same := v.manager().True()
	for i := range max(len(v), len(w)) {
		same = same.Diff(v.bit(i).Xor(w.bit(i)))
	}
	return same
}

func (v vector) less(w vector) bdd.BDD {
	less := v.manager().False()
	for i := range max(len(v), len(w)) - 1 {
		less = v.bit(i).Xor(w.bit(i)).Ite(w.bit(i), less)
	}
	return v.sign().Xor(w.sign()).Ite(v.sign(), less)
}

func (v vector) plus(w vector, width int) vector { return v.add(w, v.manager().False(), width) }

func (v vector) minus(w vector, width int) vector {
	return v.add(tabulate(len(w), func(i int) bdd.BDD { return w[i].Not() }), v.manager().True(), width)
}

func (v vector) add(w vector, carry bdd.BDD, width int) vector {
	return tabulate(width, func(i int) bdd.BDD {
		differ := v.bit(i).Xor(w.bit(i))
		sum := differ.Xor(carry)
		if i+1 < width {
			carry = differ.Ite(carry, v.bit(i))
		}
		return sum
	})
}

func (v vector) times(w vector, width int) vector {
	if len(v) < len(w) {
		v, w = w, v
	}
	zero := constant(v.manager(), 0)
	product := zero
	for i, bit := range w[:min(len(w), width)] {
		if bit.IsFalse() {
			continue
		}
		term := choose(bit, v.shifted(-i, width), zero)
		if i == len(w)-1 { // the sign weighs -2^i
			product = product.minus(term, width)
		} else {
			product = product.plus(term, width)
		}
	}
	return product
}

// negatedIf returns -v where the condition holds, and v elsewhere.
func (v vector) negatedIf(condition bdd.BDD) vector {
	if condition.IsFalse() {
		return v
	}
	return choose(condition, constant(v.manager(), 0).minus(v, len(v)+1), v)
}

// divide is long division, which rounds towards zero. Both results are 0 where w is.
func (v vector) divide(w vector) (quotient, remainder vector) {
	zero := constant(v.manager(), 0)
	dividend, divisor := v.negatedIf(v.sign()), w.negatedIf(w.sign())
	quotient, remainder = slices.Repeat(zero, len(dividend)), zero
	for i := len(dividend) - 2; i >= 0; i-- {
		remainder = append(vector{dividend[i]}, remainder...)
		quotient[i] = remainder.less(divisor).Not()
		remainder = choose(quotient[i], remainder.minus(divisor, len(divisor)), remainder).unsigned(len(divisor) - 1)
	}
	undefined := w.equal(zero)
	return choose(undefined, zero, quotient.negatedIf(v.sign().Xor(w.sign()))),
		choose(undefined, zero, remainder.negatedIf(v.sign()))
}

// shifted moves v to the right by a distance, or to the left if that is negative.
func (v vector) shifted(distance, width int) vector {
	return tabulate(width+1, func(i int) bdd.BDD {
		if i+distance < 0 {
			return v.manager().False()
		}
		return v.bit(i + distance)
	})
}

// shift is a barrel shifter, to the right if direction is +1 and to the left if
// it is -1. A negative distance shifts every bit out.
func (v vector) shift(distance vector, width, direction int) vector {
	for i, bit := range distance {
		step := width
		if i < len(distance)-1 && i < bits.Len(uint(width)) {
			step = 1 << i
		}
		v = choose(bit, v.shifted(direction*step, width), v)
	}
	return v
}
