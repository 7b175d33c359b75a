package domain_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// exact gives each operator its meaning on unbounded integers.
var exact = map[domain.Op]func(z, a, b *big.Int) *big.Int{
	domain.OpAdd: (*big.Int).Add,
	domain.OpSub: (*big.Int).Sub,
	domain.OpMul: (*big.Int).Mul,
	domain.OpDiv: unlessByZero((*big.Int).Quo),
	domain.OpMod: unlessByZero((*big.Int).Rem),
}

var arithmetic = []domain.Op{domain.OpAdd, domain.OpSub, domain.OpMul, domain.OpDiv, domain.OpMod}

func unlessByZero(divide func(z, a, b *big.Int) *big.Int) func(z, a, b *big.Int) *big.Int {
	return func(z, a, b *big.Int) *big.Int {
		if b.Sign() == 0 {
			return z
		}
		return divide(z, a, b)
	}
}

func TestIntegerArithmeticIsExactAndWithinItsBounds(t *testing.T) {
	for _, op := range arithmetic {
		for _, r := range [][4]domain.Value{{-4, 5, -3, 3}, {2, 7, 1, 3}, {-7, -2, 2, 4}, {0, 6, -5, -2}, {3, 4, 0, 0}} {
			var d domain.Domain
			x := d.AddFluent(domain.Var{Name: "x", Type: domain.IntType(r[0], r[1])})
			y := d.AddFluent(domain.Var{Name: "y", Type: domain.IntType(r[2], r[3])})
			e := domain.Binary(op, x.Expr(), y.Expr())
			for a := r[0]; a <= r[1]; a++ {
				for b := r[2]; b <= r[3]; b++ {
					want := domain.Value(exact[op](new(big.Int), big.NewInt(int64(a)), big.NewInt(int64(b))).Int64())
					require.Equal(t, want, e.Eval(domain.State{a, b}, nil, nil))
					require.Equal(t, want, domain.Binary(op, domain.Integer(a), domain.Integer(b)).Value())
					require.True(t, e.Type().Lo <= want && want <= e.Type().Hi, "operator %d on %d and %d", op, a, b)
				}
			}
		}
	}
}

func TestWordArithmeticWraps(t *testing.T) {
	testkit.Check(t, 500, func(t *rapid.T) {
		width, signed := rapid.IntRange(1, 64).Draw(t, "width"), rapid.Bool().Draw(t, "signed")
		word := domain.WordType(width, signed)
		number := func(e *domain.Expr) *big.Int {
			if signed {
				return big.NewInt(int64(e.Value()))
			}
			return new(big.Int).SetUint64(uint64(e.Value()))
		}
		a := domain.Const(word, domain.Value(rapid.Int64().Draw(t, "a")))
		b := domain.Const(word, domain.Value(rapid.Int64().Draw(t, "b")))
		op := rapid.SampledFrom(arithmetic).Draw(t, "op")

		gap := exact[op](new(big.Int), number(a), number(b))
		gap.Sub(gap, number(domain.Binary(op, a, b)))
		require.Zero(t, gap.Mod(gap, new(big.Int).Lsh(big.NewInt(1), uint(width))).Sign())
		require.Equal(t, number(a).Cmp(number(b)) < 0, domain.Binary(domain.OpLess, a, b).IsTrue())
	})
}

func TestSharedExpressionsAreEvaluatedAndRewrittenOnce(t *testing.T) {
	var d domain.Domain
	p := d.AddFluent(domain.Var{Name: "p"})
	q := d.AddFluent(domain.Var{Name: "q"})
	parity := p.Expr()
	for range 201 { // a tree of 2^201 leaves
		parity = domain.Ite(q.Expr(), domain.Not(parity), domain.And(parity, parity))
	}
	assert.True(t, parity.Holds(domain.State{0, 1}))
	assert.True(t, parity.Holds(domain.State{1, 0}))
	assert.ElementsMatch(t, []*domain.Expr{p.Expr(), q.Expr()}, domain.Leaves(parity))

	primed := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return leaf.Var().Next() })(parity)
	assert.EqualValues(t, 0, primed.Eval(nil, nil, domain.State{1, 1}))
}
