package formula_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// world has names of every format.
func world() *domain.Problem {
	p := &domain.Problem{Init: domain.True()}
	p.Sorts = []domain.Sort{{Name: "block", Objects: []string{"a", "b"}}, {Name: "place", Objects: []string{"1st"}}, {Name: "nothing"}}
	p.Predicates = []domain.Schema{{Name: "on", Sorts: []string{"block", "block"}}, {Name: "next", Sorts: []string{"place"}}}
	p.Operators = []domain.Schema{{Name: "move", Sorts: []string{"block", "block"}}}
	p.Actions = []domain.Action{{Name: "wait"}, {Name: "move", Args: []string{"a", "b"}}}
	for _, v := range []domain.Var{
		{Name: "on", Args: []string{"a", "b"}}, {Name: "on", Args: []string{"b", "a"}}, {Name: "next", Args: []string{"1st"}},
		{Name: "in", Args: []string{"a"}}, {Name: "hand-empty"}, {Name: "G"}, {Name: "odd name"}, {Name: "row[1].lit"}, {Name: "row[2].lit"},
		{Name: "n", Type: domain.IntType(0, 3)},
		{Name: "state", Values: []domain.Value{p.Symbol("b"), p.Symbol("at(1,a)"), 7}},
	} {
		p.AddFluent(v)
	}
	p.AddInput(domain.Var{Name: "push"})
	p.Definitions = []domain.Definition{{Name: "heavy", Args: []string{"a"}, Expr: domain.True()}}
	return p
}

func span(text string) source.Span { return source.New("f", text).Whole() }

func TestMeaning(t *testing.T) {
	p := world()
	s := formula.NewScope(p).Bind("?x", "a").Define(domain.Definition{Name: "full", Expr: p.Fluents[9].Is(3)})
	for text, want := range map[string]string{
		"on(a,b) & !hand-empty":                      "on(a, b) & !hand-empty",
		"ON(A, b) | Hand-Empty":                      "on(a, b) | hand-empty",
		"on(a, a)":                                   "FALSE",
		"heavy(?x) & true":                           "TRUE",
		"on(?x, b) & ?x != b & full":                 "on(a, b) & n = 3",
		`next("1st") & in(a)`:                        `"next"("1st") & "in"(a)`,
		`G & "odd name"`:                             `"G" & "odd name"`,
		"state = b | state = at(1, a) | state = 7":   `state = b | state = "at(1,a)" | state = 7`,
		"state = a":                                  "FALSE",
		"row[1].lit -> row[1 + 1].lit":               "!row[1].lit | row[2].lit",
		"forall x, y: block . x != y -> on(x, y)":    "on(a, b) & on(b, a)",
		"exists i: 1..2 . row[i].lit":                "row[1].lit | row[2].lit",
		"forall x: nothing . FALSE":                  "TRUE",
		"count(x: block, y: block . x = y) = 2":      "TRUE",
		"count(x: block . exists y: block . x != y)": "2",
		"push & next(n) >= n - (1 - n) * -2":         "push & next(n) >= n - (1 - n) * (-2)",
	} {
		e, err := s.Value(span(text), formula.Steps)
		if assert.NoError(t, err) {
			assert.Equal(t, want, formula.Format(&p.Domain, e), text)
		}
	}
}

func TestErrors(t *testing.T) {
	s := formula.NewScope(world())
	for text, want := range map[string]string{
		"hand-emtpy":               `f:1:1: unknown name "hand-emtpy"; did you mean "hand-empty"?`,
		"G & onn(a, b)":            `f:1:5: unknown name "onn"; did you mean "on"?`,
		"on(a)":                    "on takes 2 arguments, not 1",
		"on(a, zz)":                `f:1:7: unknown object "zz"`,
		`on(a, "1st")`:             "1st is not of the sort block",
		"on(?y, a)":                "the variable ?y is not bound",
		"in(b)":                    "the model has no in(b)",
		"row[3].lit":               "row has the indices 1..2, but is indexed by 3",
		"row[1].lot":               `did you mean "row[1].lit"?`,
		"move(a, b)":               "is an action",
		"n":                        "expected a boolean, but this is an integer",
		"n-1 = 0":                  "n - 1",
		"push":                     "cannot use the input push",
		"AG hand-empty":            "the temporal operator AG cannot be used here",
		"G@1":                      "only in a formula over trajectories",
		"forall x: blok . G":       `unknown sort "blok"; did you mean "block"?`,
		"forall i: 0..9999999 . G": "more instances than the limit",
		"forall i: (1 + 2) . G":    "expected the name of a sort",
		"exists x: block(a) . G":   "expected the name of a sort",
		"true(a)":                  `unknown name "true"`,
		"n = 1 n":                  `expected an operator, found "n"`,
		"":                         "expected an expression, but the text ends",
		`"open`:                    "never closed",
	} {
		_, err := s.Condition(span(text), formula.States)
		assert.ErrorContains(t, err, want, text)
	}
}

func TestWhatNeedsASolverIsAnObligation(t *testing.T) {
	s := formula.NewScope(world())
	_, err := s.Condition(span("n > 0 & row[n].lit"), formula.States)
	require.NoError(t, err)
	require.Len(t, s.Obligations(), 1)
	for n, violated := range []bool{false, false, false, true} {
		state := make(domain.State, 11)
		state[9] = domain.Value(n)
		assert.Equal(t, violated, s.Obligations()[0].Violation.Holds(state), n)
	}
}

func outline(f *ctl.Formula) string {
	if f.Op == ctl.Atom {
		return "{" + f.Text + "}"
	}
	text := map[ctl.Op]string{
		ctl.Not: "!", ctl.And: "&", ctl.Implies: "->", ctl.AG: "AG", ctl.EF: "EF", ctl.EU: "EU", ctl.Always: "G", ctl.Until: "U", ctl.Next: "X",
	}[f.Op]
	if f.AllActions {
		text += "@all"
	}
	if f.Window != nil {
		text += fmt.Sprint(*f.Window)
	}
	var args []string
	for _, arg := range f.Args {
		args = append(args, outline(arg))
	}
	return text + "(" + strings.Join(args, ", ") + ")"
}

func TestTemporalFormulas(t *testing.T) {
	s := formula.NewScope(world())
	for _, c := range []struct {
		kind       backend.Logic
		text, want string
	}{
		{backend.CTL, "AG EF@all n = 0", "AG(EF@all({n = 0}))"},
		{backend.CTL, "AG n = 0 -> !EBF 1..2 G", "->(AG({n = 0}), !(EF{1 2}({G})))"},
		{backend.CTL, "E@all [ G & in(a) U (n = 1) ]", "EU@all({G & in(a)}, {n = 1})"},
		{backend.CTL, "forall i: 1..2 . EF row[i].lit", "&(EF({row[i].lit}), EF({row[i].lit}))"},
		{backend.LTL, "G [0, 2] G", "G{0 2}({G})"},
		{backend.LTL, "G in(a) & push U X n = 1", "&(G({in(a)}), U({push}, X({n = 1})))"},
	} {
		spec, err := s.Spec(c.kind, span(c.text))
		if assert.NoError(t, err) {
			assert.Equal(t, c.want, outline(spec.Formula))
		}
	}
	spec, err := s.Spec(backend.CTL, span("AG (n > 2 -> G)"))
	require.NoError(t, err)
	assert.Equal(t, "n > 2", ctl.Antecedents(spec.Formula)[0].Text)
}

func TestAFormulaInsideARule(t *testing.T) {
	s := formula.NewScope(world())
	file := source.New("f", "# rules\nwhen on(?x, b) & exists ?y: block . ?y = ?z & G do move(?x, b)")
	n, rest, err := formula.ParsePrefix(file.Span(len("# rules\nwhen"), len(file.Text)), "do")
	require.NoError(t, err)
	assert.Equal(t, "do move(?x, b)", rest.Text())
	assert.Equal(t, "[{?x f:2:9 block} {?z f:2:42 }]", fmt.Sprint(s.FreeVariables(n)))

	rest.Start += len("do")
	for object, want := range map[string][]int{"a": {1}, "b": nil} {
		actions, err := s.Bind("?x", object).Actions(rest)
		require.NoError(t, err)
		assert.Equal(t, want, actions)
	}
	_, err = s.Actions(span("wiat"))
	assert.ErrorContains(t, err, `unknown action "wiat"; did you mean "wait"?`)
}

func TestStages(t *testing.T) {
	var unrolled domain.Domain
	at := func(name string, stage int) (*domain.Expr, error) {
		if stage > 2 {
			return nil, errors.New("the plan has 2 steps")
		}
		return unrolled.AddFluent(domain.Var{Name: fmt.Sprint(name, "_", stage)}).Expr(), nil
	}
	s := formula.NewScope(world()).Staged(formula.Stages{
		Value: func(e *domain.Expr, stage int) (*domain.Expr, error) { return at(e.Var().Name, stage) },
		Action: func(actions []int, stage int) (*domain.Expr, error) {
			return at(fmt.Sprint("action", actions[0]), stage)
		},
	})
	e, err := s.Condition(span("forall t: 0..1 . (G | move(a, b))@t & !on(a, b)@(t + 1)"), formula.States)
	require.NoError(t, err)
	assert.Equal(t, "(G_0 | action1_0) & !on_1 & (G_1 | action1_1) & !on_2", formula.Format(&unrolled, e))

	for text, want := range map[string]string{"wait": "wait needs a stage", "hand-empty@3": "the plan has 2 steps", "(wait@1)@2": "already at stage 2"} {
		_, err := s.Condition(span(text), formula.States)
		assert.ErrorContains(t, err, want)
	}
}

func FuzzFormula(f *testing.F) {
	for _, text := range []string{"AG (on(a, b) -> E [ row[n].lit U state in {b, 7} ])", "count(x: block . on(x, a)) > n / 2", "0ub2_01[1:0] << n = 0ud2_1"} {
		f.Add(text)
	}
	p := world()
	f.Fuzz(func(t *testing.T, text string) {
		s := formula.NewScope(p)
		_, _ = s.Spec(backend.CTL, span(text))
		if e, err := s.Condition(span(text), formula.States); err == nil {
			q := p.Clone()
			q.Init = e
			require.NoError(t, q.Validate())
		}
	})
}

func TestAProcessIsBothAnInstanceAndAValue(t *testing.T) {
	p := &domain.Problem{}
	p.AddFluent(domain.Var{Name: "up.busy"})
	p.AddInput(domain.Var{Name: "selector", Values: []domain.Value{p.Symbol("main"), p.Symbol("up")}})
	e, err := formula.NewScope(p).Condition(span("selector = up & up.busy & !next(up).busy"), formula.Steps)
	require.NoError(t, err)
	assert.Equal(t, "selector = up & up.busy & !next(up.busy)", formula.Format(&p.Domain, e))
}
