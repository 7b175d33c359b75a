package holdfast_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/models"
	"github.com/holdfast-mc/holdfast/policy"
)

// bundled loads a file of an example, such as rooms.pddl.
func bundled(t *testing.T, file string, size int) *holdfast.Model {
	t.Helper()
	name, _, _ := strings.Cut(file, ".")
	example, err := models.Find(name)
	require.NoError(t, err)
	files, err := example.Files(size)
	require.NoError(t, err)
	return parse(t, files[slices.IndexFunc(files, func(f models.File) bool { return f.Name == file })].Text, holdfast.LoadOptions{})
}

func textOf(t *testing.T, m *holdfast.Model, opts holdfast.SolveOptions, form holdfast.Form) string {
	t.Helper()
	s, err := m.Solve(t.Context(), opts)
	require.NoError(t, err)
	p, err := s.Policy(t.Context(), form)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, p.Write(&text))
	return text.String()
}

func requireFewRulesThatWin(t *testing.T, text string, m *holdfast.Model) {
	t.Helper()
	p, err := policy.Parse(t.Context(), "lifted", []byte(text), m.Problem())
	require.NoError(t, err)
	require.True(t, rules.Of(p).HasVariables(), text)
	require.LessOrEqual(t, len(rules.Of(p).Rules), 10, text)
	v, err := m.Verify(t.Context(), p, holdfast.VerifyOptions{})
	require.NoError(t, err)
	require.True(t, v.Wins, "%s\n%s", v.Reason, text)
}

func TestLiftedRulesWinAtTwiceTheSize(t *testing.T) {
	for _, file := range []string{"rooms.pddl", "failover.pddl", "rollout.pddl", "printers.pddl", "printers.smv"} {
		for _, size := range []int{2, 3, 4, 5} {
			t.Run(fmt.Sprint(file, size), func(t *testing.T) {
				t.Parallel()
				for _, backend := range bothBackends {
					text := textOf(t, bundled(t, file, size), holdfast.SolveOptions{Options: backend, Region: size == 3}, holdfast.AsLifted)
					requireFewRulesThatWin(t, text, bundled(t, file, 2*size))
				}
			})
		}
	}
}

func TestAPlanningProblemIsLifted(t *testing.T) {
	text, err := os.ReadFile("cmd/holdfast/testdata/corners/porter.pddl")
	require.NoError(t, err)
	m := parse(t, string(text), holdfast.LoadOptions{})
	requireFewRulesThatWin(t, textOf(t, m, holdfast.SolveOptions{}, holdfast.AsLifted), m)
}

func TestTheReadableFormIsLiftedWhereThatIsQuick(t *testing.T) {
	m := bundled(t, "failover.pddl", 20)
	requireFewRulesThatWin(t, textOf(t, m, holdfast.SolveOptions{}, holdfast.AsReadable), m)
	ring := bundled(t, "ring.smv", 4)
	require.Equal(t, textOf(t, ring, holdfast.SolveOptions{}, ""), textOf(t, ring, holdfast.SolveOptions{}, holdfast.AsReadable))
}

func TestAnInputThatMakesNoDifferenceIsLeftOut(t *testing.T) {
	for _, backend := range bothBackends {
		m := bundled(t, "lift.smv", 3)
		for _, form := range []holdfast.Form{holdfast.AsRules, holdfast.AsLifted} {
			require.NotContains(t, textOf(t, m, holdfast.SolveOptions{Options: backend}, form), "button")
		}
	}
}

// drawRelational draws a PDDL problem over three objects.
func drawRelational(t *rapid.T) string {
	one := func(options ...string) string { return rapid.SampledFrom(options).Draw(t, "part") }
	literals := func(least, most int, atoms ...string) (text string) {
		for range rapid.IntRange(least, most).Draw(t, "literals") {
			text += fmt.Sprintf(one(" %s", " (not %s)"), one(atoms...))
		}
		return "(and" + text + ")"
	}
	text := "(define (domain drawn) (:requirements :adl :non-deterministic) (:types thing)\n(:predicates (p ?x - thing) (q ?x - thing) (r) (e ?x ?y - thing))\n"
	for _, name := range []string{"a", "b", "c", "upset"} {
		params, atoms, statics := "?x", []string{"(p ?x)", "(q ?x)", "(r)"}, []string{"(exists (?z - thing) (q ?z))"}
		if rapid.Bool().Draw(t, "binary") {
			params, atoms, statics = "?x ?y", append(atoms, "(p ?y)", "(q ?y)"), append(statics, "(e ?x ?y)", "(= ?x ?y)")
		}
		effect := literals(1, 2, atoms...)
		if rapid.Bool().Draw(t, "uncertain") {
			effect = "(oneof " + effect + literals(0, 2, atoms...) + ")"
		}
		text += fmt.Sprintf("(:action %s :parameters (%s - thing) :precondition %s :effect %s)\n", name, params, literals(0, 2, append(atoms, statics...)...), effect)
	}
	start := ""
	for _, atom := range []string{"(p u)", "(p v)", "(q v)", "(q w)", "(r)", "(e u v)", "(e v w)", "(e w u)"} {
		start += one(atom, "")
	}
	goal := one("(forall (?x - thing) (p ?x))", "(forall (?x - thing) (not (p ?x)))", literals(1, 3, "(p u)", "(p w)", "(q u)", "(q v)", "(r)"))
	return text + fmt.Sprintf(")\n(define (problem drawn) (:domain drawn) (:objects u v w - thing) (:init %s) (:goal %s))", start, goal)
}

// drawIndexed draws an SMV model with an array, a pointer into it and an input that selects an element.
func drawIndexed(t *rapid.T) string {
	one := func(options ...string) string { return rapid.SampledFrom(options).Draw(t, "part") }
	cases := ""
	for _, act := range []string{"one", "two", "upset"} {
		cases += fmt.Sprintf("act = %s & %s : %s; ", act, one("which = #", "at = #", "which = # & at != #", "which = # & a[#] = 1"), one("0", "2", "{0, 1}", "min(a[#] + 1, 2)", "max(a[#] - 1, 0)"))
	}
	text := "MODULE main\nIVAR act : {one, two, turn, upset}; which : 1..3;\nVAR a : array 1..3 of 0..2; at : 1..3;\n"
	text += "ASSIGN init(at) := 1; next(at) := act = turn ? " + one("at mod 3 + 1", "which", "{1, 2, 3}") + " : at;\n"
	for _, i := range []string{"1", "2", "3"} {
		text += strings.ReplaceAll("init(a[#]) := "+one("0", "1", "2")+"; next(a[#]) := case "+cases+"TRUE : a[#]; esac;\n", "#", i)
	}
	return text + "DEFINE done := " + one("a[1] + a[2] + a[3] = 0", "a[1] + a[2] + a[3] = 6", "a[1] = 2 & a[3] = 0") + ";\n"
}

// sure returns the states from which a table comes to the goal in so many steps, however the agent
// chooses among its moves. All outcomes count if worst, and otherwise the best.
func (y tiny) sure(t table, steps int, worst bool) func(int) bool {
	arrives := y.where(y.Problem.Goal)
	for range steps {
		next := make([]bool, len(t))
		for s := range t {
			next[s] = arrives(s) || len(t[s]) > 0 && !slices.ContainsFunc(t[s], func(c testkit.Choice) bool {
				return !slices.ContainsFunc(c.To, arrives) || worst && !every(c.To, arrives)
			})
		}
		arrives = func(s int) bool { return next[s] }
	}
	return arrives
}

// requireEveryChoiceWins holds a policy against the definition of a kind, from some states.
func (y tiny) requireEveryChoiceWins(t *rapid.T, p *rules.Policy, s *holdfast.Solution, starts []int) {
	offered := y.all(domain.Agent)
	for n, state := range y.States {
		offered[n] = slices.DeleteFunc(offered[n], func(c testkit.Choice) bool { return !p.Offered(state)(c.Move) })
	}
	steps, stop, runs := len(y.States), y.where(y.Problem.Goal), []table{offered}
	switch s.Kind {
	case holdfast.Maintain:
		steps, stop, runs = *s.K, never, append(runs, y.all(domain.Environment))
	case holdfast.Weak:
		runs = nil
	}
	arrives := y.sure(offered, steps, s.Kind == holdfast.Strong || s.Kind == holdfast.Maintain)
	for _, start := range starts {
		for _, n := range visited(start, stop, runs...) {
			require.True(t, arrives(n), y.Problem.FormatState(y.States[n]))
			if !stop(n) {
				require.Len(t, offered[n], len(slices.Collect(p.Moves(y.States[n]))), "every move on offer is possible")
			}
		}
	}
}

func TestEveryChoiceOfALiftedPolicyWins(t *testing.T) {
	won, lifted := 0, 0
	testkit.Check(t, 60, func(t *rapid.T) {
		text, loading := drawRelational(t), holdfast.LoadOptions{EnvWhen: "FALSE"}
		kind := rapid.SampledFrom(append(slices.Clone(reachKinds), holdfast.Maintain)).Draw(t, "kind")
		if rapid.IntRange(0, 2).Draw(t, "format") == 0 {
			text, loading = drawIndexed(t), holdfast.LoadOptions{Goal: "done", EnvWhen: "act = upset"}
		} else if kind == holdfast.Maintain {
			loading = holdfast.LoadOptions{Env: []string{"upset"}}
		}
		t.Log(text)
		m, err := holdfast.Parse(t.Context(), "drawn", []byte(text), loading)
		if err != nil && loading.Env != nil && strings.Contains(err.Error(), "upset") {
			return // it is never possible
		}
		require.NoError(t, err)
		opts := holdfast.SolveOptions{Options: rapid.SampledFrom(everyWay).Draw(t, "way"), Kind: kind, Region: rapid.IntRange(0, 3).Draw(t, "region") == 0}
		s, err := m.Solve(t.Context(), opts)
		require.NoError(t, err)
		if !s.Wins {
			return
		}
		won++
		p, err := s.Policy(t.Context(), holdfast.AsLifted)
		if errors.Is(err, holdfast.ErrLimit) {
			require.NotContains(t, err.Error(), "read back")
			return
		}
		require.NoError(t, err)
		lifted++
		y := tiny{testkit.Enumerate(m.Problem(), false)}
		starts := y.Initial
		if opts.Region {
			require.NoError(t, s.EachWinner(t.Context(), func(w holdfast.Winner) bool {
				n, _ := y.Find(w.State)
				starts = append(starts, n)
				return true
			}))
		}
		y.requireEveryChoiceWins(t, rules.Of(p), s, starts)
	})
	t.Logf("%d of %d were lifted", lifted, won)
	require.Greater(t, lifted, won*3/4)
}
