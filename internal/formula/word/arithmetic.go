package word

import "github.com/holdfast-mc/holdfast/domain"

// The operands in this file have one type, and the results wrap.

// Less returns the condition that w is below v.
func (w Word) Less(v Word) *domain.Expr {
	less := domain.False()
	for i := range w {
		less = below(w[i], v[i], less)
	}
	return less
}

// below extends a comparison by a more significant limb.
func below(a, b, lower *domain.Expr) *domain.Expr {
	return domain.Or(domain.Binary(domain.OpLess, a, b), domain.And(domain.Eq(a, b), lower))
}

// Plus returns w + v. Limbs carry where those of v exceed the room that w leaves.
func (w Word) Plus(v Word) Word { return w.ripple(domain.OpAdd, v, w.Not()) }

// Minus returns w - v. Limbs borrow where those of v exceed those of w.
func (w Word) Minus(v Word) Word { return w.ripple(domain.OpSub, v, w) }

// Negate returns -w.
func (w Word) Negate() Word { return Zero(w.Type()).Minus(w) }

// ripple adds or subtracts limb by limb, and one more where the limbs so far of room are below those of v.
func (w Word) ripple(op domain.Op, v, room Word) Word {
	carry := domain.False()
	return tabulate(w.Type(), func(i int, typ domain.Type) *domain.Expr {
		limb := domain.Binary(op, w[i], v[i])
		if !carry.IsFalse() {
			limb = domain.Binary(op, limb, domain.Ite(carry, domain.Const(typ, 1), domain.Const(typ, 0)))
		}
		if i+1 < len(w) {
			carry = below(room[i], v[i], carry)
		}
		return limb
	})
}

// Abs returns w without its sign.
func (w Word) Abs() Word { return Choose(w.IsNegative(), w.Negate(), w) }

// IsNegative returns the condition that w is below zero.
func (w Word) IsNegative() *domain.Expr {
	if !w.Type().Signed {
		return domain.False()
	}
	top := w[len(w)-1:]
	return top.Less(Zero(top.Type()))
}

// digitBits is the width of the digits of a multiplication. A product of two fits a limb.
const digitBits = LimbBits / 2

// Times returns w * v. The products of one digit of v with every other digit of w do not overlap, so they form a word.
func (w Word) Times(v Word) Word {
	if len(w) == 1 {
		return Word{domain.Binary(domain.OpMul, w[0], v[0])}
	}
	t := w.Type()
	product := Zero(t)
	for j := 0; j < t.Width; j += digitBits {
		factor := v.digit(j)
		for first := 0; first < LimbBits && j+first < t.Width && !isZero(factor); first += digitBits {
			var row Word
			for i := first; i+j < t.Width; i += LimbBits {
				row = append(row, domain.Binary(domain.OpMul, w.digit(i), factor))
			}
			product = product.Plus(row.Window(-j-first, t))
		}
	}
	return product
}

func (w Word) digit(from int) *domain.Expr {
	return domain.Cast(w.limbAt(from, domain.WordType(digitBits, false)), fullLimb)
}

// Divide returns w / v, rounded towards zero, and w mod v, which has the sign of w. Both are 0 where v is.
func (w Word) Divide(v Word) (quotient, remainder Word) {
	if len(w) == 1 {
		return Word{domain.Binary(domain.OpDiv, w[0], v[0])}, Word{domain.Binary(domain.OpMod, w[0], v[0])}
	}
	t := w.Type()
	signed := func(magnitude Word, negative *domain.Expr) Word {
		result := magnitude.Cast(t)
		return Choose(v.IsZero(), Zero(t), Choose(negative, result.Negate(), result))
	}
	quotient, remainder = longDivision(w.Abs().Unsigned(), v.Abs().Unsigned())
	return signed(quotient, domain.Not(domain.Eq(w.IsNegative(), v.IsNegative()))), signed(remainder, w.IsNegative())
}

// longDivision divides unsigned words. The remainder never exceeds the bits brought down, so it does not overflow.
func longDivision(dividend, divisor Word) (quotient, remainder Word) {
	t := dividend.Type()
	quotient, remainder = Zero(t), Zero(t)
	for i := t.Width - 1; i >= 0; i-- {
		remainder = remainder.Window(-1, t).Or(dividend.Window(i, Type{Width: 1}).Cast(t))
		goes := domain.Not(remainder.Less(divisor))
		remainder = Choose(goes, remainder.Minus(divisor), remainder)
		quotient = quotient.Or(Fill(Type{Width: 1}, goes).Window(-i, t))
	}
	return quotient, remainder
}
