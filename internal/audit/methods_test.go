package audit_test

import (
	"bytes"
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/audit"
	"github.com/holdfast-mc/holdfast/internal/control"
	counters "github.com/holdfast-mc/holdfast/internal/explicit/solve"
	enumeration "github.com/holdfast-mc/holdfast/internal/explicit/verify"
	"github.com/holdfast-mc/holdfast/internal/extract"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/gen"
	"github.com/holdfast-mc/holdfast/internal/induction"
	"github.com/holdfast-mc/holdfast/internal/oracle"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	rings "github.com/holdfast-mc/holdfast/internal/symbolic/solve"
	fixpoints "github.com/holdfast-mc/holdfast/internal/symbolic/verify"
	"github.com/holdfast-mc/holdfast/policy"
)

// drawExtracted solves a problem on either backend and extracts a policy of the given form.
func drawExtracted(t *rapid.T, p *domain.Problem, q game.Question, options extract.Options) (*control.Policy, game.Solution) {
	var solution game.Solution
	var err error
	if rapid.Bool().Draw(t, "explicit") {
		solution, err = counters.Solve(t.Context(), p, q)
	} else {
		solution, err = rings.Solve(t.Context(), p, q, symbolic.Options{})
	}
	require.NoError(t, err)
	extracted, err := extract.FromSolution(t.Context(), p, q, solution, options)
	require.NoError(t, err)
	return extracted, solution
}

func writtenForm(t require.TestingT, p *control.Policy) []byte {
	var text bytes.Buffer
	require.NoError(t, control.Attach(new(policy.Policy), p).Write(&text))
	return text.Bytes()
}

// agreesWithDefinitions checks every way to verify against the oracle, and returns its judgement.
func agreesWithDefinitions(t *rapid.T, p *control.Policy, q game.Question, seen map[string]int) oracle.Judgement {
	ctx := context.Background()
	want := oracle.Enumerate(p.Problem, false).Judge(p, q)
	for name, verify := range map[string]func() (audit.Report, error){
		"enumeration": func() (audit.Report, error) { return enumeration.Verify(ctx, p, q, enumeration.Unbounded) },
		"fixpoints": func() (audit.Report, error) {
			return fixpoints.Verify(ctx, p, q, symbolic.Options{}, fixpoints.Unbounded)
		},
	} {
		got, err := verify()
		require.NoError(t, err, name)
		require.Equal(t, want.Wins, got.Fault == nil, name)
		require.EqualValues(t, want.States, got.States.Int64(), name)
		require.Equal(t, want.Fired, got.Fired, name)
		if want.Wins {
			require.Equal(t, want.Steps, got.Steps, name)
			continue
		}
		require.NoError(t, got.Fault.Confirm(p, q), name)
		require.NotEmpty(t, audit.Explain(p, q, got))
		requireTrueCause(t, p, got.Fault)
		seen[name+" "+string(got.Fault.Cause)]++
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
func requireTrueCause(t *rapid.T, p *control.Policy, fault *audit.Fault) {
	sys, end := oracle.Enumerate(p.Problem, false), fault.Trace.Steps[len(fault.Trace.Steps)-1].State
	s, _ := sys.Find(end)
	switch fault.Cause {
	case audit.NoRule, audit.DeadEnd:
		canAct := slices.ContainsFunc(sys.Choices[s], func(c oracle.Choice) bool { return c.Owner == domain.Agent })
		require.Equal(t, canAct, fault.Cause == audit.NoRule)
	case audit.Impossible:
		blamed := p.Decide(end).Choices[fault.Choice]
		for _, c := range sys.Choices[s] {
			require.False(t, c.Move.Action == blamed.Action && p.Includes(blamed, end, c.Move.Inputs))
		}
	}
}

func TestExtractedPoliciesWinAfterBeingReadBack(t *testing.T) {
	wins := 0
	gen.Check(t, 400, func(t *rapid.T) {
		p, q := gen.Problem(t), gen.Question(t)
		options := extract.Options{
			Form:        rapid.SampledFrom([]extract.Form{extract.Fitting, extract.Diagram}).Draw(t, "form"),
			WholeRegion: rapid.Bool().Draw(t, "whole region"),
		}
		extracted, solution := drawExtracted(t, p, q, options)
		text := writtenForm(t, extracted)
		t.Logf("%s\n%s", gen.Describe(p), text)
		loaded, err := policy.Parse(t.Context(), "policy", text, p)
		require.NoError(t, err)
		require.Equal(t, text, writtenForm(t, control.Of(loaded)))

		summary := solution.Summary()
		if q.Kind == game.Maintain {
			q.K = summary.K
		}
		judged := agreesWithDefinitions(t, control.Of(loaded), q, map[string]int{})
		require.Equal(t, summary.Wins, judged.Wins)
		if summary.Wins && summary.Level > 0 {
			wins++
		}
		if options.WholeRegion {
			requireRefines(t, loaded, solution, oracle.Enumerate(p, q.AllStates))
		} else {
			require.NotContains(t, judged.Fired, false, "a rule never fires")
		}
	})
	assert.Greater(t, wins, 20)
}

// requireRefines checks that a policy acts exactly where a solution does, and only as it allows.
func requireRefines(t *rapid.T, p *policy.Policy, solution game.Solution, sys *oracle.System) {
	for _, s := range sys.States {
		standing, err := solution.Standing(t.Context(), s)
		require.NoError(t, err)
		_, acts := p.Move(s)
		require.Equal(t, len(standing.Moves) > 0, acts, "state %v", s)
		for m := range p.Moves(s) {
			require.True(t, slices.ContainsFunc(standing.Moves, func(allowed domain.Move) bool {
				return allowed.Action == m.Action && slices.Equal(allowed.Inputs, m.Inputs)
			}), "state %v, move %v", s, m)
		}
	}
}

// drawChoice draws any action of the agent, or a missing one, and fixes some inputs.
func drawChoice(t *rapid.T, p *domain.Problem) control.Choice {
	c := control.Choice{Action: rapid.IntRange(0, len(p.Actions)-1).Draw(t, "action")}
	if p.Actions[c.Action].Owner != domain.Agent {
		return control.Choice{Action: control.Missing, Name: control.Name{Head: "missing"}}
	}
	for _, v := range p.Inputs {
		if rapid.Bool().Draw(t, "fixed") {
			value := v.Decode(rapid.Uint64Range(0, v.LastCode()).Draw(t, "code"))
			c.Settings = append(c.Settings, control.Setting{Input: v, Value: domain.Const(v.Type, value)})
		}
	}
	return c
}

// mutate drops a rule, changes or adds an action, or inserts a rule.
func mutate(t *rapid.T, p *domain.Problem, rules []control.Rule) []control.Rule {
	i := rapid.IntRange(0, len(rules)).Draw(t, "rule")
	switch mutation := rapid.IntRange(0, 4).Draw(t, "mutation"); {
	case i == len(rules) && mutation < 3:
		action := drawChoice(t, p)
		if action.Action != control.Missing && !p.Actions[action.Action].Condition().UsesInput() {
			return append(rules, control.When(p.Actions[action.Action].Condition(), action))
		}
	case i == len(rules) || mutation == 3:
		rule := control.When(gen.Condition(t, &p.Domain), drawChoice(t, p))
		rule.Cases = append(rule.Cases, control.Case{When: gen.Condition(t, &p.Domain), Do: []control.Choice{drawChoice(t, p)}})
		return slices.Insert(rules, i, rule)
	case mutation == 0:
		return slices.Delete(rules, i, i+1)
	case mutation == 1:
		rules[i] = control.When(rules[i].Condition(), drawChoice(t, p))
	case mutation == 2:
		rules[i] = control.When(rules[i].Condition(), append(rules[i].Cases[0].Do, drawChoice(t, p))...)
	}
	return rules
}

func TestMutatedPoliciesGetTheVerdictOfTheDefinitions(t *testing.T) {
	seen := map[string]int{}
	gen.Check(t, 700, func(t *rapid.T) {
		p, q := gen.Problem(t), gen.Question(t)
		if len(p.Actions) == 0 {
			return
		}
		// A policy made for a weaker question fails in more interesting ways.
		madeFor := rapid.SampledFrom([]game.Question{q, {Kind: game.Weak}, {Kind: game.Maintain, K: game.LeastK}}).Draw(t, "made for")
		extracted, _ := drawExtracted(t, p, madeFor, extract.Options{Form: extract.Rules, WholeRegion: true})
		rules := extracted.Rules
		for range rapid.IntRange(0, 3).Draw(t, "mutations") {
			rules = mutate(t, p, rules)
		}
		t.Log(gen.Describe(p))
		agreesWithDefinitions(t, control.NewRules(p, control.Header{}, rules), q, seen)
	})
	for _, method := range []string{"enumeration", "fixpoints"} {
		for _, cause := range []audit.Cause{audit.NoRule, audit.DeadEnd, audit.Impossible, audit.Loop, audit.TooSlow} {
			assert.Positive(t, seen[method+" "+string(cause)], "%s never found %s", method, cause)
		}
	}
	assert.Positive(t, seen["proved"])
}
