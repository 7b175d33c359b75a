package convert_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func drawSpecified(t *rapid.T) *lang.Model {
	p := testkit.RandomProblem(t)
	m := &lang.Model{Problem: p, Fairness: testkit.RandomFairness(t, &p.Domain)}
	for range 4 {
		m.Specs = append(m.Specs, testkit.RandomSpec(t, &p.Domain))
	}
	return m
}

func TestRoundTripKeepsStatesAndVerdicts(t *testing.T) {
	testkit.Check(t, 300, func(r *rapid.T) {
		m := drawSpecified(r)
		text, _, err := convert.SMV(t.Context(), m)
		require.NoError(r, err)
		back, err := smv.Read(t.Context(), []*source.File{source.New("m.smv", text)})
		require.NoError(r, err, text)
		require.Equal(r, testkit.OwnAnswer(t, backend.Explicit, m), testkit.OwnAnswer(t, backend.Explicit, back), text)
	})
}

func TestNuSMVGivesTheSameVerdicts(t *testing.T) {
	testkit.NeedNuSMV(t)
	testkit.Check(t, 20, func(r *rapid.T) {
		m := drawSpecified(r)
		m.Fairness = backend.Fairness{Justice: m.Fairness.Justice} // NuSMV is wrong under compassion with inputs
		text, _, err := convert.SMV(t.Context(), m)
		require.NoError(r, err)
		got, output, ok := testkit.AskNuSMV(t, text)
		if !ok {
			r.Skip(output)
		}
		require.Equal(r, testkit.OwnAnswer(t, backend.Explicit, m), got, "%s\n%s", text, output)
	})
}

func TestRoundTripKeepsTheGame(t *testing.T) {
	testkit.Check(t, 150, func(r *rapid.T) {
		p := testkit.RandomProblem(r)
		text, _, err := convert.SMV(t.Context(), &lang.Model{Problem: p})
		require.NoError(r, err)
		before, err := holdfast.NewModel(p)
		require.NoError(r, err)
		after, err := holdfast.Parse(t.Context(), "m.smv", []byte(text), holdfast.LoadOptions{})
		require.NoError(r, err, text)
		for _, opts := range []holdfast.SolveOptions{{Kind: holdfast.Strong}, {Kind: holdfast.StrongCyclic}, {Window: holdfast.LeastWindow()}} {
			opts.Backend, opts.Region = holdfast.Explicit, true
			var answers []string
			for _, m := range []*holdfast.Model{before, after} {
				s, err := m.Solve(t.Context(), opts)
				require.NoError(r, err, text)
				answers = append(answers, fmt.Sprint(s.Wins, *cmp.Or(s.K, new(-1)), s.Region))
			}
			require.Equal(r, answers[0], answers[1], text)
		}
	})
}

func TestText(t *testing.T) {
	p := &domain.Problem{Limit: new(2)}
	on := p.AddFluent(domain.Var{Name: "on", Args: []string{"a", "b"}})
	twin := p.AddFluent(domain.Var{Name: "on_a_b"})
	p.AddFluent(domain.Var{Name: "X", Values: []domain.Value{p.Symbol("next"), 1}})
	p.Init, p.Goal = domain.Not(on.Expr()), on.Expr()
	p.Actions = []domain.Action{
		{Name: "put", Pre: twin.Expr(), Effect: domain.OneOf(domain.Assign(on, domain.True()), domain.All())},
		{Name: "knock", Owner: domain.Environment, Effect: domain.Assign(on, domain.False())},
	}
	text, warnings, err := convert.SMV(t.Context(), &lang.Model{Problem: p})
	require.NoError(t, err)
	assert.Equal(t, []string{"SMV cannot state the limit; solve with -k 2"}, warnings)
	assert.Equal(t, `MODULE main
-- holdfast: --goal goal
DEFINE goal := on_a_b;
-- holdfast: --env-when environment
DEFINE environment := act = knock;
IVAR act : {put, knock};
VAR on_a_b : boolean;  -- on(a, b)
VAR on_a_b_2 : boolean;  -- on_a_b
VAR X_ : {next_, 1};  -- "X"
INIT !on_a_b
TRANS act = put -> on_a_b_2 & (next(on_a_b) | next(on_a_b) = on_a_b)
TRANS act = knock -> !next(on_a_b)
TRANS next(on_a_b_2) = on_a_b_2
TRANS next(X_) = X_
`, text)
}

func TestIndependentChoicesAreNotMultiplied(t *testing.T) {
	p := &domain.Problem{Init: domain.True()}
	place := p.AddFluent(domain.Var{Name: "place", Type: domain.IntType(0, 50)})
	var effects []*domain.Effect
	for i := range domain.Value(50) {
		coin := p.AddFluent(domain.Var{Name: fmt.Sprint("coin", i)})
		effects = append(effects,
			domain.OneOf(domain.Assign(coin, domain.True()), domain.Assign(coin, domain.False())),
			domain.When(place.Is(i), domain.OneOf(domain.Assign(place, domain.Integer(0)), domain.Assign(place, domain.Integer(i+1)))))
	}
	p.Actions = []domain.Action{{Name: "toss", Effect: domain.All(effects...)}}
	text, _, err := convert.SMV(t.Context(), &lang.Model{Problem: p})
	require.NoError(t, err)
	assert.Equal(t, 101, strings.Count(text, "next(place)"))
}
