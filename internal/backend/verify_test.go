package backend_test

import (
	"bytes"
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/induction"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/policy"
)

// drawExtracted solves a problem on either backend and extracts a policy of the given form.
func drawExtracted(t *rapid.T, p *domain.Problem, q backend.Question, form rules.Form, wholeRegion bool) (*rules.Policy, backend.Solution) {
	solution, err := both()[rapid.IntRange(0, 1).Draw(t, "backend")].Region(t.Context(), p, q)
	require.NoError(t, err)
	extracted, err := solution.Policy(t.Context(), form, wholeRegion)
	require.NoError(t, err)
	return extracted, solution
}

func writtenForm(t require.TestingT, p *rules.Policy) []byte {
	var text bytes.Buffer
	require.NoError(t, rules.Attach(new(policy.Policy), p).Write(&text))
	return text.Bytes()
}

// agreesWithDefinitions checks every way to verify against the oracle, and returns its judgement.
func agreesWithDefinitions(t *rapid.T, p *rules.Policy, q backend.Question, seen map[string]int) testkit.Judgement {
	ctx := context.Background()
	want := testkit.Enumerate(p.Problem, false).Judge(p, q)
	for _, b := range both() {
		name := b.name
		got, err := b.Verify(ctx, p, q)
		require.NoError(t, err, name)
		require.Equal(t, want.Wins, got.Fault == nil, name)
		require.EqualValues(t, want.States, got.States.Int64(), name)
		require.Equal(t, want.Fired, got.Fired, name)
		if want.Wins {
			require.Equal(t, want.Steps, got.Steps, name)
			continue
		}
		require.NoError(t, got.Fault.Confirm(p, q), name)
		require.NotEmpty(t, backend.ExplainFault(p, q, got))
		requireTrueCause(t, p, got.Fault)
		seen[got.Method+" "+string(got.Fault.Cause)]++
	}
	proved, err := induction.Proves(ctx, p, q.Kind)
	require.NoError(t, err)
	if proved {
		require.True(t, want.Wins, "induction proves a policy that loses")
		seen["proved"]++
	}
	return want
}

// requireTrueCause checks the part of a cause that a run alone does not show.
func requireTrueCause(t *rapid.T, p *rules.Policy, fault *backend.Fault) {
	sys, end := testkit.Enumerate(p.Problem, false), fault.Trace.Steps[len(fault.Trace.Steps)-1].State
	s, _ := sys.Find(end)
	switch fault.Cause {
	case backend.NoRule, backend.DeadEnd:
		canAct := slices.ContainsFunc(sys.Choices[s], func(c testkit.Choice) bool { return c.Owner == domain.Agent })
		require.Equal(t, canAct, fault.Cause == backend.NoRule)
	case backend.Impossible:
		blamed := p.Decide(end).Choices[fault.Choice]
		for _, c := range sys.Choices[s] {
			require.False(t, c.Move.Action == blamed.Action && p.Includes(blamed, end, c.Move.Inputs))
		}
	}
}

func TestExtractedPoliciesWinAfterBeingReadBack(t *testing.T) {
	wins := 0
	testkit.Check(t, 400, func(t *rapid.T) {
		p, q := testkit.RandomProblem(t), testkit.RandomQuestion(t)
		form := rapid.SampledFrom([]rules.Form{rules.AsFits, rules.AsDiagram}).Draw(t, "form")
		wholeRegion := rapid.Bool().Draw(t, "whole region")
		extracted, solution := drawExtracted(t, p, q, form, wholeRegion)
		text := writtenForm(t, extracted)
		t.Logf("%s\n%s", testkit.Describe(p), text)
		loaded, err := policy.Parse(t.Context(), "policy", text, p)
		require.NoError(t, err)
		require.Equal(t, text, writtenForm(t, rules.Of(loaded)))

		summary := solution.Summary()
		if q.Kind == backend.Maintain {
			q.K = summary.K
		}
		judged := agreesWithDefinitions(t, rules.Of(loaded), q, map[string]int{})
		require.Equal(t, summary.Wins, judged.Wins)
		if summary.Wins && summary.Level > 0 {
			wins++
		}
		if wholeRegion {
			requireRefines(t, loaded, solution, testkit.Enumerate(p, q.AllStates))
		} else {
			require.NotContains(t, judged.Fired, false, "a rule never fires")
		}
	})
	assert.Greater(t, wins, 20)
}

// requireRefines checks that a policy acts exactly where a solution does, and only as it allows.
func requireRefines(t *rapid.T, p *policy.Policy, solution backend.Solution, sys *testkit.System) {
	for _, s := range sys.States {
		entry, err := solution.Entry(t.Context(), s)
		require.NoError(t, err)
		_, acts := p.Move(s)
		require.Equal(t, len(entry.Moves) > 0, acts, "state %v", s)
		for m := range p.Moves(s) {
			require.True(t, slices.ContainsFunc(entry.Moves, func(allowed domain.Move) bool {
				return allowed.Action == m.Action && slices.Equal(allowed.Inputs, m.Inputs)
			}), "state %v, move %v", s, m)
		}
	}
}

// drawChoice draws any action of the agent, or a missing one, and fixes some inputs.
func drawChoice(t *rapid.T, p *domain.Problem) rules.Choice {
	c := rules.Choice{Action: rapid.IntRange(0, len(p.Actions)-1).Draw(t, "action")}
	if p.Actions[c.Action].Owner != domain.Agent {
		return rules.Choice{Action: rules.Missing, Name: rules.Name{Head: "missing"}}
	}
	for _, v := range p.Inputs {
		if rapid.Bool().Draw(t, "fixed") {
			value := v.Decode(rapid.Uint64Range(0, v.LastCode()).Draw(t, "code"))
			c.Settings = append(c.Settings, rules.Setting{Input: v, Value: domain.Const(v.Type, value)})
		}
	}
	return c
}

// mutate drops a rule, changes or adds an action, or inserts a rule.
func mutate(t *rapid.T, p *domain.Problem, list []rules.Rule) []rules.Rule {
	i := rapid.IntRange(0, len(list)).Draw(t, "rule")
	switch mutation := rapid.IntRange(0, 4).Draw(t, "mutation"); {
	case i == len(list) && mutation < 3:
		action := drawChoice(t, p)
		if action.Action != rules.Missing && !p.Actions[action.Action].Condition().UsesInput() {
			return append(list, rules.When(p.Actions[action.Action].Condition(), action))
		}
	case i == len(list) || mutation == 3:
		rule := rules.When(testkit.RandomCondition(t, &p.Domain), drawChoice(t, p))
		rule.Cases = append(rule.Cases, rules.Case{When: testkit.RandomCondition(t, &p.Domain), Do: []rules.Choice{drawChoice(t, p)}})
		return slices.Insert(list, i, rule)
	case mutation == 0:
		return slices.Delete(list, i, i+1)
	case mutation == 1:
		list[i] = rules.When(list[i].Condition(), drawChoice(t, p))
	case mutation == 2:
		list[i] = rules.When(list[i].Condition(), append(list[i].Cases[0].Do, drawChoice(t, p))...)
	}
	return list
}

func TestMutatedPoliciesGetTheVerdictOfTheDefinitions(t *testing.T) {
	seen := map[string]int{}
	testkit.Check(t, 700, func(t *rapid.T) {
		p, q := testkit.RandomProblem(t), testkit.RandomQuestion(t)
		if len(p.Actions) == 0 {
			return
		}
		// A policy made for a weaker question fails in more interesting ways.
		madeFor := rapid.SampledFrom([]backend.Question{q, {Kind: backend.Weak}, {Kind: backend.Maintain, K: backend.LeastK}}).Draw(t, "made for")
		extracted, _ := drawExtracted(t, p, madeFor, rules.AsRules, true)
		list := extracted.Rules
		for range rapid.IntRange(0, 3).Draw(t, "mutations") {
			list = mutate(t, p, list)
		}
		t.Log(testkit.Describe(p))
		agreesWithDefinitions(t, rules.NewRules(p, rules.Header{}, list), q, seen)
	})
	for _, method := range []string{"enumeration", "fixpoints"} {
		for _, cause := range []backend.Cause{backend.NoRule, backend.DeadEnd, backend.Impossible, backend.Loop, backend.TooSlow} {
			assert.Positive(t, seen[method+" "+string(cause)], "%s never found %s", method, cause)
		}
	}
	assert.Positive(t, seen["proved"])
}
