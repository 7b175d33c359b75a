// Package word builds expressions over machine words of any width.
//
// The intermediate form has words of up to 64 bits. A wider one is split into limbs, as in
// multiple-precision arithmetic, and each operator becomes the schoolbook method over them:
// a carry from limb to limb, products of half limbs, long division, a barrel shifter. So no
// backend knows of wide words. On a word of one limb, an operator is that of package domain.
package word

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
)

// LimbBits is the width of every limb but the most significant, which may be narrower.
const LimbBits = 64

var fullLimb = domain.WordType(LimbBits, false)

// A Type is a width and a way to read the bits.
type Type struct {
	Width  int
	Signed bool
}

// Limbs returns the types of the limbs, the least significant first. Only the last can be signed.
func (t Type) Limbs() []domain.Type {
	full := (t.Width - 1) / LimbBits
	return append(slices.Repeat([]domain.Type{fullLimb}, full), domain.WordType(t.Width-full*LimbBits, t.Signed))
}

// LimbName returns the name of limb i of a word: its own if it has one limb, and else a slice such as w[71:64].
func (t Type) LimbName(name string, i int) string {
	if t.Width <= LimbBits {
		return name
	}
	return fmt.Sprintf("%s[%d:%d]", name, min((i+1)*LimbBits, t.Width)-1, i*LimbBits)
}

var limbName = regexp.MustCompile(`^(.+)\[[0-9]+:([0-9]{1,9})\]$`)

// ParseLimbName is the inverse of [Type.LimbName] for a word of several limbs.
func ParseLimbName(limb string) (name string, i int, ok bool) {
	if limb == "" || limb[len(limb)-1] != ']' {
		return "", 0, false
	}
	found := limbName.FindStringSubmatch(limb)
	if found == nil {
		return "", 0, false
	}
	low, _ := strconv.Atoi(found[2]) // nine digits fit
	return found[1], low / LimbBits, low%LimbBits == 0
}

// A Word is its limbs, of the types that [Type.Limbs] gives.
type Word []*domain.Expr

// tabulate returns the word of a type that has the given limbs.
func tabulate(t Type, limb func(i int, typ domain.Type) *domain.Expr) Word {
	types := t.Limbs()
	w := make(Word, len(types))
	for i, typ := range types {
		w[i] = limb(i, typ)
	}
	return w
}

// Const returns a number modulo the width of a type.
func Const(t Type, value *big.Int) Word {
	mask := new(big.Int).SetUint64(math.MaxUint64)
	return tabulate(t, func(i int, typ domain.Type) *domain.Expr {
		limb := new(big.Int).Rsh(value, uint(i*LimbBits))
		return domain.Const(typ, domain.Value(limb.And(limb, mask).Uint64()))
	})
}

// FromInteger returns the value of an integer expression modulo the width of a type.
func FromInteger(t Type, e *domain.Expr) Word {
	if t.Width <= LimbBits {
		return Word{domain.Cast(e, domain.WordType(t.Width, t.Signed))}
	}
	return Word{domain.Cast(e, domain.WordType(LimbBits, true))}.Cast(t)
}

// Fill returns the word of a type whose bits all have the value of cond.
func Fill(t Type, cond *domain.Expr) Word {
	return tabulate(t, func(_ int, typ domain.Type) *domain.Expr {
		return domain.Ite(cond, domain.Const(typ, -1), domain.Const(typ, 0))
	})
}

// Zero returns the word of a type that has no bit set.
func Zero(t Type) Word { return Fill(t, domain.False()) }

// SignBit returns the word of a type that has only its highest bit set.
func SignBit(t Type) Word { return Const(t, new(big.Int).Lsh(big.NewInt(1), uint(t.Width-1))) }

// Type returns the type of w.
func (w Word) Type() Type {
	top := w[len(w)-1].Type()
	return Type{Width: (len(w)-1)*LimbBits + int(top.Width), Signed: top.Signed}
}

// Integer returns the number that w stands for. Its type overflows unless w is narrow, or a small constant.
func (w Word) Integer() *domain.Expr {
	integer := domain.Type{Kind: domain.Int}
	if len(w) == 1 {
		return domain.Cast(w[0], integer)
	}
	low := w.Cast(Type{LimbBits, w.Type().Signed})
	if low.Cast(w.Type()).Equal(w).IsTrue() {
		return low.Integer()
	}
	return domain.Integer(domain.MaxInteger)
}

// Choose returns then where a condition holds, and otherwise the other.
func Choose(cond *domain.Expr, then, otherwise Word) Word {
	return tabulate(then.Type(), func(i int, _ domain.Type) *domain.Expr { return domain.Ite(cond, then[i], otherwise[i]) })
}

// Equal returns the condition that two words of one type are equal.
func (w Word) Equal(v Word) *domain.Expr {
	same := make([]*domain.Expr, len(w))
	for i := range w {
		same[i] = domain.Eq(w[i], v[i])
	}
	return domain.And(same...)
}

// IsZero returns the condition that no bit of w is set.
func (w Word) IsZero() *domain.Expr { return w.Equal(Zero(w.Type())) }

// And returns the bitwise conjunction of two words of one type.
func (w Word) And(v Word) Word { return w.bitwise(domain.OpBitAnd, v) }

// Or returns the bitwise disjunction of two words of one type.
func (w Word) Or(v Word) Word { return w.bitwise(domain.OpBitOr, v) }

// Xor returns the bits in which two words of one type differ.
func (w Word) Xor(v Word) Word { return w.bitwise(domain.OpBitXor, v) }

// Not returns w with every bit flipped.
func (w Word) Not() Word { return w.Xor(Fill(w.Type(), domain.True())) }

func (w Word) bitwise(op domain.Op, v Word) Word {
	return tabulate(w.Type(), func(i int, _ domain.Type) *domain.Expr {
		if op == domain.OpBitAnd {
			return domain.Binary(op, w[i], v[i])
		}
		return unlessZero(op, w[i], v[i])
	})
}

// unlessZero applies an operator of which zero is the identity.
func unlessZero(op domain.Op, a, b *domain.Expr) *domain.Expr {
	switch {
	case isZero(b):
		return a
	case isZero(a):
		return b
	}
	return domain.Binary(op, a, b)
}

func isZero(e *domain.Expr) bool { return e.Op() == domain.OpConst && e.Value() == 0 }
