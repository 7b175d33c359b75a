package formula_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

var types = []domain.Type{
	domain.BoolType(), domain.IntType(-3, 4), domain.WordType(2, false), domain.WordType(3, true), domain.WordType(5, false), domain.WordType(1, true),
}

// expression draws any expression of the type of the given fluent.
func expression(t *rapid.T, p *domain.Problem, of, depth int) *domain.Expr {
	v := p.Fluents[of]
	part := func(of int) *domain.Expr { return expression(t, p, of, depth-1) }
	number, form := rapid.IntRange(1, len(types)-1).Draw(t, "type"), rapid.IntRange(0, 5).Draw(t, "form")
	switch {
	case depth == 0 && form < 4:
		return v.Expr()
	case depth == 0:
		return domain.Const(v.Type, v.Decode(rapid.Uint64Range(0, v.LastCode()).Draw(t, "code")))
	case form == 0:
		return domain.Ite(part(0), part(of), part(of))
	case of == 0:
		return []func() *domain.Expr{
			func() *domain.Expr { return domain.Not(part(0)) },
			func() *domain.Expr { return domain.And(part(0), domain.Or(part(0), part(0))) },
			func() *domain.Expr { return domain.Eq(part(0), part(0)) },
			func() *domain.Expr { return domain.Eq(part(number), part(number)) },
			func() *domain.Expr { return domain.Binary(domain.OpLess, part(number), part(number)) },
		}[form-1]()
	case form == 1:
		return domain.Cast(part(number), v.Type)
	case v.Type.Kind == domain.Word && form == 2:
		return domain.Binary(rapid.SampledFrom([]domain.Op{domain.OpShiftLeft, domain.OpShiftRight}).Draw(t, "shift"), part(of), part(number))
	}
	last := domain.OpMod
	if v.Type.Kind == domain.Word {
		last = domain.OpBitXor
	}
	return domain.Binary(domain.Op(rapid.IntRange(int(domain.OpAdd), int(last)).Draw(t, "op")), part(of), part(of))
}

func TestPrintedExpressionsReadBackAndAreDefinedEverywhere(t *testing.T) {
	p := &domain.Problem{}
	for i, name := range []string{"p-", "X", "a[1].b", "1 2", "é", "mod"} {
		p.AddFluent(domain.Var{Name: name, Type: types[i]})
	}
	testkit.Check(t, 1000, func(t *rapid.T) {
		want := expression(t, p, rapid.IntRange(0, len(types)-1).Draw(t, "type"), 3)
		text, s := formula.Format(&p.Domain, want), formula.NewScope(p)
		got, err := s.Value(span(text), formula.States)
		require.NoError(t, err, text)
		for range 8 {
			var state domain.State
			for _, v := range p.Fluents {
				state = append(state, v.Decode(rapid.Uint64Range(0, v.LastCode()).Draw(t, "code")))
			}
			require.Equal(t, want.Eval(state, nil, nil), got.Eval(state, nil, nil), text)
			for _, o := range s.Obligations() {
				require.False(t, o.Violation.Holds(state), text)
			}
		}
	})
}

func TestAnyNameReadsBack(t *testing.T) {
	name := rapid.OneOf(rapid.StringMatching(`[aFU1-]{1,2}(\.[a1]|\[-?[01]{1,2}\]|[ "(,é?]){0,2}`), rapid.SampledFrom([]string{"TRUE", "case", "in", "forall"}))
	testkit.Check(t, 1000, func(t *rapid.T) {
		p := &domain.Problem{}
		v := p.AddFluent(domain.Var{Name: name.Draw(t, "name"), Args: rapid.SliceOfN(name, 0, 2).Draw(t, "args")})
		e, err := formula.NewScope(p).Condition(span(formula.Label(v.Name, v.Args)), formula.States)
		require.NoError(t, err)
		require.Same(t, v.Expr(), e)
	})
}

func TestACounterIsComparedWithZero(t *testing.T) {
	var d domain.Domain
	n := d.AddFluent(domain.Var{Name: "n", Type: domain.IntType(0, 1)})
	d.Fairness = []domain.Assumption{{Counter: n}}
	require.Equal(t, "n > 0 | n = 0", formula.Format(&d, domain.Or(n.Is(1), domain.Not(n.Is(1)))))
}
