package word_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
)

// A bench holds variables with random values, and reads words over them as numbers.
type bench struct {
	*rand.Rand
	domain domain.Domain
	state  domain.State
}

func (b *bench) anyType() word.Type {
	widths := []int{1, 7, 63, 64, 65, 72, 96, 97, 128, 129, 200}
	return word.Type{Width: widths[b.IntN(len(widths))], Signed: b.IntN(2) == 0}
}

// variable favours the limbs at which carries start and run on.
func (b *bench) variable(t word.Type) word.Word {
	var w word.Word
	for _, typ := range t.Limbs() {
		v := b.domain.AddFluent(domain.Var{Type: typ})
		code := []uint64{0, 0, 1, v.LastCode(), v.LastCode()/2 + 1, b.Uint64(), b.Uint64()}[b.IntN(7)]
		w, b.state = append(w, v.Expr()), append(b.state, v.Decode(code))
	}
	return w
}

func (b *bench) number(w word.Word) *big.Int {
	n := new(big.Int)
	for i, limb := range w {
		part := big.NewInt(int64(limb.Eval(b.state, nil, nil)))
		if !limb.Type().Signed {
			part.SetUint64(uint64(part.Int64()))
		}
		n.Add(n, part.Lsh(part, uint(i*word.LimbBits)))
	}
	return n
}

func wrapped(n *big.Int, t word.Type) *big.Int {
	modulus := new(big.Int).Lsh(big.NewInt(1), uint(t.Width))
	n = new(big.Int).Mod(n, modulus)
	if t.Signed && n.Bit(t.Width-1) == 1 {
		n.Sub(n, modulus)
	}
	return n
}

func TestOperatorsAgainstBigIntegers(t *testing.T) {
	for seed := range uint64(150) {
		b := &bench{Rand: rand.New(rand.NewPCG(seed, 0))}
		typ, other := b.anyType(), b.anyType()
		v, w, u := b.variable(typ), b.variable(typ), b.variable(other)
		x, y, z := b.number(v), b.number(w), func() *big.Int { return new(big.Int) }
		check := func(name string, got word.Word, to word.Type, want *big.Int) {
			require.Equal(t, to, got.Type(), "seed %d: %s", seed, name)
			require.Equal(t, wrapped(want, to).String(), b.number(got).String(), "seed %d: %s of %v and %v", seed, name, x, y)
		}
		check("constant", word.Const(other, x), other, x)
		check("+", v.Plus(w), typ, z().Add(x, y))
		check("-", v.Minus(w), typ, z().Sub(x, y))
		check("*", v.Times(w), typ, z().Mul(x, y))
		check("abs", v.Abs(), typ, z().Abs(x))
		check("bitwise", v.And(w).Or(v.Not()).Xor(w), typ, z().Xor(z().Or(z().And(x, y), z().Not(x)), y))
		require.Equal(t, x.Cmp(y) < 0, v.Less(w).Holds(b.state), "seed %d", seed)
		require.Equal(t, x.Cmp(y) == 0, v.Equal(w).Holds(b.state), "seed %d", seed)

		wantQuotient, wantRemainder := z(), z()
		if y.Sign() != 0 {
			wantQuotient.QuoRem(x, y, wantRemainder)
		}
		quotient, remainder := v.Divide(w)
		check("/", quotient, typ, wantQuotient)
		check("mod", remainder, typ, wantRemainder)

		by := b.IntN(300)
		check("window", v.Window(by, other), other, z().Rsh(x, uint(by)))
		check("window below 0", v.Window(-by, other), other, z().Lsh(x, uint(by)))
		amount := b.domain.AddFluent(domain.Var{Type: domain.IntType(0, 300)})
		b.state = append(b.state, domain.Value(by))
		for _, distance := range []*domain.Expr{amount.Expr(), domain.Integer(domain.Value(by))} {
			check("<<", v.Shift(domain.OpShiftLeft, distance), typ, z().Lsh(x, uint(by)))
			check(">>", v.Shift(domain.OpShiftRight, distance), typ, z().Rsh(x, uint(by)))
			check("integer", word.FromInteger(typ, domain.Binary(domain.OpSub, domain.Integer(99), distance)), typ, big.NewInt(int64(99-by)))
		}
		high := z().Lsh(wrapped(x, word.Type{Width: typ.Width}), uint(other.Width))
		check("::", v.Concatenate(u), word.Type{Width: typ.Width + other.Width}, high.Add(high, wrapped(b.number(u), word.Type{Width: other.Width})))
	}
}
