package space_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// n is the number of variables, or of cases, in a wide model.
const n = 300

func flags(add func(domain.Var) *domain.Var) []*domain.Var {
	vars := make([]*domain.Var, n)
	for i := range vars {
		vars[i] = add(domain.Var{Name: fmt.Sprint("v", i)})
	}
	return vars
}

func only(vars []*domain.Var, held int) *domain.Expr {
	var literals []*domain.Expr
	for i, v := range vars {
		literals = append(literals, domain.Eq(v.Expr(), domain.Truth(i == held)))
	}
	return domain.And(literals...)
}

// None of these ends if a product of values is enumerated.
func TestWideModelsWithFewStates(t *testing.T) {
	for _, c := range []struct {
		name   string
		states int
		build  func(p *domain.Problem)
	}{
		{"a ring in which only the input at the token matters", n, func(p *domain.Problem) {
			token, pass := flags(p.AddFluent), flags(p.AddInput)
			step := domain.Action{Changes: token}
			for i, v := range token {
				before := (i + n - 1) % n
				arrives := domain.And(token[before].Expr(), pass[before].Expr())
				step.Constraints = append(step.Constraints, domain.Eq(v.Next(), domain.Ite(v.Expr(), domain.Not(pass[i].Expr()), arrives)))
			}
			p.Init, p.Actions = only(token, 0), []domain.Action{step}
		}},
		{"next values that follow from each other", 2, func(p *domain.Problem) {
			bits := flags(p.AddFluent)
			step := domain.Action{Changes: bits}
			for i := 1; i < n; i++ {
				step.Constraints = append(step.Constraints, domain.Eq(bits[i-1].Next(), bits[i].Next()))
			}
			p.Init, p.Actions = only(bits, -1), []domain.Action{step}
		}},
		{"a sum and a disjunction over a huge range", 11, func(p *domain.Problem) {
			x := p.AddFluent(domain.Var{Name: "x", Type: domain.IntType(-1<<50, 1<<50)})
			rise := domain.Binary(domain.OpSub, x.Next(), x.Expr())
			p.Init, p.Legal = x.Is(0), domain.Binary(domain.OpLess, x.Expr(), domain.Integer(11))
			p.Actions = []domain.Action{{Changes: p.Fluents, Constraints: []*domain.Expr{
				domain.Or(domain.Eq(rise, domain.Integer(1)), domain.Eq(rise, domain.Integer(2))),
			}}}
		}},
		{"the top of an unsigned word", 2, func(p *domain.Problem) {
			w := p.AddFluent(domain.Var{Name: "w", Type: domain.WordType(64, false)})
			p.Init = domain.Binary(domain.OpLess, domain.Const(w.Type, -3), w.Expr())
		}},
		{"choices that make no difference", 2, func(p *domain.Problem) {
			bits := flags(p.AddFluent)
			var choices []*domain.Effect
			for _, v := range bits[1:] {
				choices = append(choices, domain.OneOf(domain.Assign(v, domain.False()), domain.Assign(bits[0], domain.True()), domain.All()))
			}
			p.Init, p.Actions = only(bits, -1), []domain.Action{{Effect: domain.All(choices...)}}
		}},
		{"a long table of cases", 20, func(p *domain.Problem) {
			x := p.AddFluent(domain.Var{Name: "x", Type: domain.IntType(0, n)})
			var sources []*domain.Expr
			var rows []*domain.Effect
			for v := range domain.Value(n) {
				rows = append(rows, domain.When(x.Is(v), domain.Assign(x, domain.Integer(v+1))))
				if v != 19 {
					sources = append(sources, x.Is(v))
				}
			}
			p.Init, p.Actions = x.Is(0), []domain.Action{{Pre: domain.Or(sources...), Effect: domain.All(rows...)}}
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := &domain.Problem{}
			c.build(p)
			require.NoError(t, p.Validate())
			require.Equal(t, c.states, explore(t, p, space.Scope{From: p.Init}).Len())
		})
	}
}

// The search must neither lose nor invent a solution where wide words wrap.
func TestOperatorsAtTheEndsOfWords(t *testing.T) {
	testkit.Check(t, 2000, func(t *rapid.T) {
		p := &domain.Problem{}
		word := domain.WordType(rapid.SampledFrom([]int{64, 63, 62, 32, 4}).Draw(t, "width"), rapid.Bool().Draw(t, "signed"))
		constant := func() *domain.Expr {
			near := rapid.SampledFrom([]domain.Value{0, math.MinInt64, 1 << (word.Width - 1)}).Draw(t, "near")
			return domain.Const(word, near+domain.Value(rapid.IntRange(-4, 4).Draw(t, "offset")))
		}
		w, first, other := p.AddFluent(domain.Var{Name: "w", Type: word}), constant(), constant()
		op := domain.Op(rapid.IntRange(int(domain.OpAdd), int(domain.OpShiftRight)).Draw(t, "operator"))
		term := domain.Binary(op, w.Expr(), other)
		if rapid.Bool().Draw(t, "swapped") {
			term = domain.Binary(op, other, w.Expr())
		}
		condition := domain.Binary(rapid.SampledFrom([]domain.Op{domain.OpEq, domain.OpLess}).Draw(t, "comparison"), term, constant())
		var window []*domain.Expr
		var want, got []domain.State
		for i := range domain.Value(6) {
			value := domain.Const(word, first.Value()+i).Value()
			window = append(window, w.Is(value))
			if condition.Holds(domain.State{value}) {
				want = append(want, domain.State{value})
			}
		}
		system := space.NewSystem(&p.Domain)
		require.NoError(t, system.EachState(t.Context(), domain.And(condition, domain.Or(window...)), func(s space.Packed) bool {
			got = append(got, system.Unpack(s))
			return true
		}))
		require.ElementsMatch(t, want, got)
	})
}
