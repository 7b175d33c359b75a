package holdfast_test

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/policy"
)

var (
	bothBackends = []holdfast.Options{{Backend: holdfast.Symbolic}, {Backend: holdfast.Explicit}}
	reachKinds   = []holdfast.Kind{holdfast.Weak, holdfast.Strong, holdfast.StrongCyclic}
)

// A table is a policy of a tiny system: the choices that it offers in each state.
type table [][]testkit.Choice

// A tiny system is small enough to try every policy.
type tiny struct{ *testkit.System }

func (y tiny) choices(s int, owner domain.Owner) []testkit.Choice {
	return slices.DeleteFunc(slices.Clone(y.Choices[s]), func(c testkit.Choice) bool { return c.Owner != owner })
}

func (y tiny) all(owner domain.Owner) (t table) {
	for s := range y.States {
		t = append(t, y.choices(s, owner))
	}
	return t
}

func (y tiny) where(e *domain.Expr) func(int) bool {
	return func(s int) bool { return e.Holds(y.States[s]) }
}

// tables yields every way to offer at most one choice in each state.
func (y tiny) tables() iter.Seq[table] {
	return func(yield func(table) bool) {
		t, options := make(table, len(y.States)), y.all(domain.Agent)
		var fill func(s int) bool
		fill = func(s int) bool {
			if s == len(t) {
				return yield(t)
			}
			for i := range options[s] {
				t[s] = options[s][i : i+1]
				if !fill(s + 1) {
					return false
				}
			}
			t[s] = nil
			return fill(s + 1)
		}
		fill(0)
	}
}

// visited lists the states of the runs from a state, which end where stop holds.
func visited(from int, stop func(int) bool, tables ...table) []int {
	seen := []int{from}
	for i := 0; i < len(seen); i++ {
		for _, t := range tables {
			for _, c := range t[seen[i]] {
				for _, to := range c.To {
					if !stop(seen[i]) && !slices.Contains(seen, to) {
						seen = append(seen, to)
					}
				}
			}
		}
	}
	return seen
}

func never(int) bool { return false }

func every(states []int, holds func(int) bool) bool {
	return !slices.ContainsFunc(states, func(s int) bool { return !holds(s) })
}

// meets is the definition of a kind. A run ends where stop holds, and succeeds if good does too.
func (t table) meets(kind holdfast.Kind, from int, stop, good func(int) bool) bool {
	may := func(s int) bool {
		return slices.ContainsFunc(visited(s, stop, t), func(s int) bool { return stop(s) && good(s) })
	}
	acyclic := func(s int) bool {
		return stop(s) || !slices.ContainsFunc(t[s], func(c testkit.Choice) bool {
			return slices.ContainsFunc(c.To, func(to int) bool { return slices.Contains(visited(to, stop, t), s) })
		})
	}
	runs := visited(from, stop, t)
	return may(from) && (kind == holdfast.Weak || every(runs, may) && (kind == holdfast.StrongCyclic || every(runs, acyclic)))
}

// drawnGoals are random goals, with their meaning.
type drawnGoals struct {
	tiny
	holdfast.Goals
	kind, second     holdfast.Kind
	goal, other, bad func(int) bool
}

func drawGoals(t *rapid.T, p *domain.Problem) drawnGoals {
	q := drawnGoals{kind: rapid.SampledFrom(reachKinds).Draw(t, "kind"), second: rapid.SampledFrom(reachKinds).Draw(t, "second")}
	q.tiny = tiny{testkit.Enumerate(p, false)}
	some := func(label string, most int) (string, func(int) bool) {
		e := domain.False()
		for _, s := range rapid.SliceOfN(rapid.SampledFrom(q.States), 1, most).Draw(t, label) {
			e = domain.Or(e, p.Fluents[0].Is(s[0]))
		}
		return formula.Format(&p.Domain, e), q.where(e)
	}
	text, other := some("other", 3)
	q.goal, q.other, q.bad = q.where(p.Goal), other, never
	form := rapid.SampledFrom([]string{"then", "else", "recur", "avoid"}).Draw(t, "form")
	switch form {
	case "then":
		q.Then = []holdfast.Goal{{Formula: text, Kind: q.second}}
	case "else":
		q.Else = &holdfast.Goal{Formula: text, Kind: q.second}
	case "recur":
		q.Recur, q.kind = true, rapid.SampledFrom(reachKinds[1:]).Draw(t, "recurring kind")
	}
	if form == "avoid" || rapid.IntRange(0, 3).Draw(t, "avoiding") == 0 {
		text, q.bad = some("avoided", 1)
		q.Avoid = []string{text}
	}
	return q
}

// wins is the definition of the goals, for one state. For a sequence, later says
// whether the second stage is won from a state, and whether it is clear of what to avoid.
func (q drawnGoals) wins(t table, from int, later func(int) (won, unharmed bool)) bool {
	always := func(int) bool { return true }
	clearOf := func(stop func(int) bool, tables ...table) bool {
		return !slices.ContainsFunc(visited(from, stop, tables...), q.bad)
	}
	switch {
	case q.Recur:
		exogenous := q.all(domain.Environment)
		return clearOf(never, t, exogenous) && every(visited(from, never, t, exogenous), func(s int) bool {
			return len(t[s])+len(exogenous[s]) > 0 && t.meets(q.kind, s, q.goal, always)
		})
	case q.Else != nil:
		cautious := q.all(domain.Agent)
		for s := range cautious {
			cautious[s] = slices.DeleteFunc(cautious[s], func(c testkit.Choice) bool { return q.bad(s) || slices.ContainsFunc(c.To, q.bad) })
		}
		lost := func(s int) bool { return q.bad(s) || !cautious.meets(holdfast.Weak, s, q.goal, always) }
		return clearOf(func(s int) bool { return q.goal(s) || lost(s) && q.other(s) }, t) &&
			every(visited(from, func(s int) bool { return q.goal(s) || lost(s) }, t), func(s int) bool {
				if lost(s) {
					return t.meets(q.second, s, q.other, always)
				}
				return t.meets(holdfast.Weak, s, q.goal, always)
			})
	case q.Then != nil:
		return clearOf(q.goal, t) && t.meets(q.kind, from, q.goal, func(s int) bool { won, _ := later(s); return won }) &&
			every(visited(from, q.goal, t), func(s int) bool { _, ok := later(s); return ok || !q.goal(s) })
	}
	return clearOf(q.goal, t) && t.meets(q.kind, from, q.goal, always)
}

// secondStage judges a table for the second goal of a sequence.
func (q drawnGoals) secondStage(t table) func(int) (won, unharmed bool) {
	return func(s int) (bool, bool) {
		return t.meets(q.second, s, q.other, func(int) bool { return true }), !slices.ContainsFunc(visited(s, q.other, t), q.bad)
	}
}

func (q drawnGoals) solvable() bool {
	winnable := make([]bool, len(q.States))
	for t := range q.tables() {
		for s := 0; s < len(winnable) && q.Then != nil; s++ {
			won, ok := q.secondStage(t)(s)
			winnable[s] = winnable[s] || won && ok
		}
	}
	later := func(s int) (bool, bool) { return winnable[s], !q.bad(s) }
	for t := range q.tables() {
		if every(q.Initial, func(s int) bool { return q.wins(t, s, later) }) {
			return true
		}
	}
	return false
}

func (q drawnGoals) model(t *rapid.T) *holdfast.Model {
	m, err := holdfast.NewModel(q.Problem)
	require.NoError(t, err)
	m, err = m.WithGoals(t.Context(), q.Goals)
	require.NoError(t, err)
	return m
}

var (
	anyShape = rapid.SampledFrom([]holdfast.Shape{"", holdfast.Maximal, holdfast.Deterministic, holdfast.Lean})
	anyForm  = rapid.SampledFrom([]holdfast.Form{holdfast.AsRules, holdfast.AsDiagram})
)

func TestGoalsAreSolvedAsTryingEveryPolicySays(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		q := drawGoals(t, testkit.RandomFlat(t))
		m, want, shape, form := q.model(t), q.solvable(), anyShape.Draw(t, "shape"), anyForm.Draw(t, "written")
		for i, backend := range bothBackends {
			s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: backend, Kind: q.kind, Shape: shape})
			require.NoError(t, err)
			require.Equal(t, want, s.Wins, backend.Backend)
			requireEvidence(t, m, s, form, bothBackends[1-i])
		}
	})
}

// drawTable draws a policy for a stage, or for none if it is 0, with its rules.
func (q drawnGoals) drawTable(t *rapid.T, stage int, done func(int) bool) (drawn table, rules string) {
	for s, state := range q.States {
		var names []string
		drawn = append(drawn, slices.DeleteFunc(q.choices(s, domain.Agent), func(testkit.Choice) bool { return rapid.IntRange(0, 2).Draw(t, "drop") == 2 }))
		for _, c := range drawn[s] {
			names = append(names, q.Problem.Actions[c.Move.Action].String())
		}
		when := formula.Format(&q.Problem.Domain, q.Problem.Fluents[0].Is(state[0]))
		if stage > 0 {
			when += fmt.Sprintf(" & stage = %d", stage)
		}
		if done(s) {
			names = []string{"next_stage"}
		}
		if len(names) > 0 {
			rules += fmt.Sprintf("when %s do %s\n", when, strings.Join(names, ", "))
		}
	}
	return drawn, rules
}

func TestGoalsAreVerifiedAsTheirDefinitionsSay(t *testing.T) {
	testkit.Check(t, 500, func(t *rapid.T) {
		q := drawGoals(t, testkit.RandomFlat(t))
		first, listed := q.drawTable(t, 0, never)
		second := first
		if q.Then != nil {
			var more string
			first, listed = q.drawTable(t, 1, q.goal)
			second, more = q.drawTable(t, 2, never)
			listed += more
		}
		m := q.model(t)
		p, err := policy.Parse(t.Context(), "drawn", []byte("# drawn\n"+listed), m.Problem())
		require.NoError(t, err)
		want := every(q.Initial, func(s int) bool { return q.wins(first, s, q.secondStage(second)) })
		for _, backend := range bothBackends {
			v, err := m.Verify(t.Context(), p, holdfast.VerifyOptions{Options: backend, Kind: q.kind})
			require.NoError(t, err)
			require.Equal(t, want, v.Wins, "%s\n%s", v.Reason, listed)
			for i := 0; !v.Wins && i < len(v.Trace.Steps); i++ {
				if step := v.Trace.Steps[i]; step.Move != nil && m.Problem().Actions[step.Move.Action].Owner == domain.Agent {
					require.True(t, rules.Of(p).Offered(step.State)(*step.Move), "the trace is a run of the policy")
				}
			}
		}
	})
}

func TestGoalsAndShapesHaveEvidenceOnFactoredProblems(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		some := func() string { return formula.Format(&p.Domain, testkit.RandomCondition(t, &p.Domain)) }
		opts := holdfast.SolveOptions{Kind: rapid.SampledFrom(reachKinds[1:]).Draw(t, "kind"), Shape: anyShape.Draw(t, "shape"), Region: rapid.Bool().Draw(t, "region")}
		goals := []holdfast.Goals{
			{}, {Recur: true}, {Else: &holdfast.Goal{Formula: some()}},
			{Then: []holdfast.Goal{{Formula: some(), Kind: holdfast.Weak}, {Formula: some()}}}, {Avoid: []string{some()}},
		}[rapid.IntRange(0, 4).Draw(t, "goals")]
		if goals.Avoid != nil && rapid.Bool().Draw(t, "maintain") {
			opts.Kind = holdfast.Maintain
		}
		m, err := holdfast.NewModel(p)
		require.NoError(t, err)
		m, err = m.WithGoals(t.Context(), goals)
		require.NoError(t, err)
		c, _, err := m.CompareSolve(t.Context(), holdfast.SolveOptions{Kind: opts.Kind})
		require.NoError(t, err)
		require.Empty(t, c.Difference)
		for i := range bothBackends {
			opts.Options = bothBackends[i]
			s, err := m.Solve(t.Context(), opts)
			require.NoError(t, err)
			requireEvidence(t, m, s, anyForm.Draw(t, "written"), bothBackends[1-i])
		}
	})
}

func TestMaintainingAvoidsAsTryingEveryPolicySays(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		p := testkit.RandomFlat(t)
		y, q := tiny{testkit.Enumerate(p, false)}, backend.Question{Kind: backend.Maintain, K: rapid.IntRange(1, 5).Draw(t, "k")}
		bad, want := p.Fluents[0].Is(rapid.SampledFrom(y.States).Draw(t, "avoided")[0]), false
		for other := range y.tables() {
			want = want || y.worstStart(other, q, func(domain.Move) int { return 1 }) != unwinnable && every(y.Initial, func(s int) bool {
				return !slices.ContainsFunc(visited(s, never, other, y.all(domain.Environment)), y.where(bad))
			})
		}
		m := drawnGoals{tiny: y, Goals: holdfast.Goals{Avoid: []string{formula.Format(&p.Domain, bad)}}}.model(t)
		for _, backend := range bothBackends {
			s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: backend, Window: holdfast.Within(q.K)})
			require.NoError(t, err)
			require.Equal(t, want, s.Wins)
			requireEvidence(t, m, s, "", backend)
		}
	})
}

func TestAFairPolicyAvoids(t *testing.T) {
	testkit.Check(t, 100, func(t *rapid.T) {
		p := testkit.RandomFair(t)
		avoid := formula.Format(&p.Domain, testkit.RandomCondition(t, &p.Domain))
		m := drawnGoals{tiny: tiny{&testkit.System{Problem: p}}, Goals: holdfast.Goals{Avoid: []string{avoid}}}.model(t)
		for i, backend := range bothBackends {
			s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: backend, Kind: holdfast.Fair})
			require.NoError(t, err)
			requireEvidence(t, m, s, "", bothBackends[1-i])
		}
	})
}
