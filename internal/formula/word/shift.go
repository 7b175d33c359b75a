package word

import (
	"math/bits"

	"github.com/holdfast-mc/holdfast/domain"
)

// Window returns the bits of w from a position up, as a word of any type. Below position 0
// there are zeros, and above the highest bit its sign repeats. Every operator that moves
// bits by a constant is a window.
func (w Word) Window(from int, to Type) Word {
	return tabulate(to, func(i int, typ domain.Type) *domain.Expr { return w.limbAt(from+i*LimbBits, typ) })
}

// limbAt gathers one limb of a window from the two limbs of w that it may overlap.
func (w Word) limbAt(from int, typ domain.Type) *domain.Expr {
	i := min(max(from, 0)/LimbBits, len(w)-1)
	offset := from - i*LimbBits
	low, border := moved(w[i], offset, typ), LimbBits-offset
	if i == len(w)-1 || border >= int(typ.Width) {
		return low
	}
	high := moved(w[i+1], -border, typ)
	switch {
	case border <= fewBits:
		low = bitByBit(low, 0, border)
	case int(typ.Width)-border <= fewBits:
		high = bitByBit(high, border, int(typ.Width))
	}
	return unlessZero(domain.OpBitOr, high, low)
}

// moved returns the bits of a limb from a position up, as a limb of any type.
func moved(limb *domain.Expr, from int, to domain.Type) *domain.Expr {
	switch own := limb.Type(); {
	case from <= -int(to.Width), from >= int(own.Width) && !own.Signed:
		return domain.Const(to, 0)
	case from < 0:
		return shifted(domain.OpShiftLeft, domain.Cast(limb, to), -from)
	default:
		return domain.Cast(shifted(domain.OpShiftRight, limb, min(from, int(own.Width))), to)
	}
}

// fewBits is how many bits cross from one limb to the next as conditions, like a carry. A variable
// order interleaves the words whose values meet, which would put neighbouring bits of a shift register
// far apart. Larger expressions buy a better order: a register of 256 bits is checked 12 times as fast.
const fewBits = 8

// bitByBit copies a limb that has no bits set outside a range, through one condition for each bit.
func bitByBit(limb *domain.Expr, from, to int) *domain.Expr {
	zero := domain.Const(limb.Type(), 0)
	copied := zero
	for i := from; i < to; i++ {
		bit := domain.Const(limb.Type(), 1<<i)
		isSet := domain.Eq(domain.Binary(domain.OpBitAnd, limb, bit), bit)
		copied = unlessZero(domain.OpBitOr, copied, domain.Ite(isSet, bit, zero))
	}
	return copied
}

func shifted(op domain.Op, e *domain.Expr, by int) *domain.Expr {
	if by == 0 {
		return e
	}
	return domain.Binary(op, e, domain.Integer(domain.Value(by)))
}

// Cast returns the number that w stands for, modulo the width of a type.
func (w Word) Cast(to Type) Word { return w.Window(0, to) }

// Unsigned returns the bits of w as an unsigned word.
func (w Word) Unsigned() Word { return w.Cast(Type{Width: w.Type().Width}) }

// Concatenate returns the unsigned word that has the bits of w above those of low.
func (w Word) Concatenate(low Word) Word {
	to := Type{Width: w.Type().Width + low.Type().Width}
	return w.Unsigned().Window(-low.Type().Width, to).Or(low.Unsigned().Cast(to))
}

// bit returns the condition that a bit of w is set.
func (w Word) bit(i int) *domain.Expr { return domain.Not(w.Window(i, Type{Width: 1}).IsZero()) }

// Distance returns an unsigned word as the distance of a shift: one limb, which saturates.
func (w Word) Distance() *domain.Expr {
	if len(w) == 1 {
		return w[0]
	}
	return domain.Ite(w[1:].IsZero(), w[0], domain.Const(fullLimb, -1))
}

// Shift applies [domain.OpShiftLeft] or [domain.OpShiftRight]. The distance is an integer or one unsigned limb.
func (w Word) Shift(op domain.Op, by *domain.Expr) Word {
	if len(w) == 1 {
		return Word{domain.Binary(op, w[0], by)}
	}
	t, direction := w.Type(), 1
	if op == domain.OpShiftLeft {
		direction = -1
	}
	distance := Word{domain.Cast(by, fullLimb)}
	if by.Op() == domain.OpConst {
		return w.Window(direction*int(min(uint64(by.Value()), uint64(t.Width))), t)
	}
	stages := bits.Len(uint(t.Width))
	for i := range stages {
		w = Choose(distance.bit(i), w.Window(direction<<i, t), w)
	}
	return Choose(distance.Window(stages, distance.Type()).IsZero(), w, w.Window(direction*t.Width, t))
}
