package encode

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
)

const testFluents = 5

// interleaving returns a domain whose one action is a disjunction of cases, each
// of which keeps a fluent with the given chance.
func interleaving(random *rand.Rand, keep float64) *domain.Domain {
	d := &domain.Domain{}
	for range testFluents {
		d.AddFluent(domain.Var{Name: "x"})
	}
	literal := func() *domain.Expr {
		v := d.Fluents[random.IntN(testFluents)]
		return []*domain.Expr{v.Expr(), v.Next(), domain.Not(v.Expr()), domain.Not(v.Next())}[random.IntN(4)]
	}
	var cases []*domain.Expr
	for range 6 {
		conjuncts := []*domain.Expr{literal(), domain.Or(literal(), literal())}
		for _, v := range d.Fluents {
			if random.Float64() < keep {
				conjuncts = append(conjuncts, domain.Eq(v.Next(), v.Expr()))
			}
		}
		cases = append(cases, domain.And(conjuncts...))
	}
	shared := domain.Or(literal(), literal(), literal())
	d.Actions = []domain.Action{{Changes: d.Fluents, Constraints: []*domain.Expr{shared, domain.Or(cases...)}}}
	return d
}

func state(code int) domain.State {
	s := make(domain.State, testFluents)
	for i := range s {
		s[i] = domain.Value(code >> i & 1)
	}
	return s
}

func TestPiecesHaveTheSameTransitions(t *testing.T) {
	random, added := rand.New(rand.NewPCG(1, 1)), 0
	for range 40 {
		whole := interleaving(random, 0.75)
		added += len(requireSameTransitions(t, whole).Actions) - 1
	}
	require.Greater(t, added, 100)
}

func TestGuardsAreDistributed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10 {
		d := interleaving(random, 0)
		now := func() *domain.Expr { return d.Fluents[random.IntN(testFluents)].Expr() }
		update := func() *domain.Expr {
			var conjuncts []*domain.Expr
			for _, v := range d.Fluents {
				conjuncts = append(conjuncts, domain.Eq(v.Next(), now()))
			}
			return domain.And(conjuncts...)
		}
		choice := domain.Ite(now(), update(), domain.Or(update(), now()))
		d.Actions[0].Constraints = []*domain.Expr{domain.Implies(now(), domain.And(now(), choice))}
		require.Len(t, requireSameTransitions(t, d).Actions[0].Constraints, 1+2*testFluents)
	}
}

func requireSameTransitions(t *testing.T, whole *domain.Domain) *domain.Problem {
	t.Helper()
	pieces, cut := splitActions(&domain.Problem{Domain: *whole})
	require.Equal(t, cut.Actions, pieces[0][0])
	for code := range 1 << (2 * testFluents) {
		from, to := state(code), state(code>>testFluents)
		allowed := make([]bool, len(cut.Actions))
		for i := range allowed {
			allowed[i] = cut.Allows(from, domain.Move{Action: i}, to)
		}
		require.Equal(t, whole.Allows(from, domain.Move{}, to), slices.Contains(allowed, true))
	}
	return cut
}

func TestSynchronousActionStaysWhole(t *testing.T) {
	d := interleaving(rand.New(rand.NewPCG(1, 1)), 0.1)
	require.Equal(t, d.Actions, pieces(d.Actions[0]))
}

// selecting returns a domain in which two inputs say which fluent moves, and how.
func selecting(random *rand.Rand) *domain.Domain {
	d := &domain.Domain{}
	pick, how := d.AddInput(domain.Var{Name: "pick", Type: domain.IntType(0, testFluents-1)}), d.AddInput(domain.Var{Name: "how"})
	for range testFluents {
		d.AddFluent(domain.Var{Name: "x"})
	}
	some := func() *domain.Expr { return d.Fluents[random.IntN(testFluents)].Is(domain.Value(random.IntN(2))) }
	a := domain.Action{Changes: d.Fluents, Pre: domain.Or(some(), domain.Not(pick.Is(0)))}
	for i, v := range d.Fluents {
		moves := domain.Ite(how.Expr(), domain.Eq(v.Next(), some()), domain.Or(v.Next(), d.Fluents[random.IntN(testFluents)].Next()))
		a.Constraints = append(a.Constraints, domain.Ite(pick.Is(domain.Value(i)), moves, domain.Eq(v.Next(), v.Expr())))
	}
	d.Actions = []domain.Action{a}
	return d
}

func TestChoicesShareOutTheMoves(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10 {
		whole := selecting(random)
		cut := *whole
		cut.Actions = choices(whole.Actions[0])
		require.GreaterOrEqual(t, len(cut.Actions), testFluents)
		for code := range 2 * testFluents << (2 * testFluents) {
			from, to, inputs := state(code), state(code>>testFluents), code>>(2*testFluents)
			move := domain.Move{Inputs: []domain.Value{domain.Value(inputs / 2), domain.Value(inputs % 2)}}
			want, got := 0, 0
			if whole.Allows(from, move, to) {
				want = 1
			}
			for move.Action = range cut.Actions {
				require.LessOrEqual(t, len(cut.Actions[move.Action].Changes), 1)
				if cut.Allows(from, move, to) {
					got++
				}
			}
			require.Equal(t, want, got)
		}
	}
}
