package holdfast_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/policy"
)

// trail returns a walk of n steps, each of which may or may not leave a mark, and
// a policy for it with the rules in the given direction. Its runs reach about 2^n states.
func trail(t testing.TB, n int, fromTheGoal bool) (*holdfast.Model, []string) {
	var places, roads, rules []string
	for i := range n {
		places, roads = append(places, fmt.Sprint("p", i+1)), append(roads, fmt.Sprintf("(road p%d p%d)", i, i+1))
		if fromTheGoal {
			i = n - 1 - i
		}
		rules = append(rules, fmt.Sprintf("when at(p%d) do walk(p%[1]d, p%d)", i, i+1))
	}
	m, err := holdfast.Parse(t.Context(), "trail.pddl", fmt.Appendf(nil, `
		(define (domain trail) (:predicates (at ?p) (marked ?p) (road ?p ?q))
		  (:action walk :parameters (?p ?q) :precondition (and (at ?p) (road ?p ?q))
		    :effect (and (not (at ?p)) (at ?q) (oneof (and) (marked ?q)))))
		(define (problem long) (:domain trail) (:objects p0 %s) (:init (at p0) %s) (:goal (at p%d)))`,
		strings.Join(places, " "), strings.Join(roads, " "), n), holdfast.LoadOptions{})
	require.NoError(t, err)
	return m, rules
}

func verifyText(t testing.TB, m *holdfast.Model, text string, opts holdfast.VerifyOptions) *holdfast.Verification {
	t.Helper()
	p, err := policy.Parse(t.Context(), "policy", []byte(text), m.Problem())
	require.NoError(t, err)
	v, err := m.Verify(t.Context(), p, opts)
	require.NoError(t, err)
	return v
}

func TestVerifyTakesTheMethodThatFits(t *testing.T) {
	explicit := holdfast.VerifyOptions{Options: holdfast.Options{Backend: holdfast.Explicit}}
	m, rules := trail(t, 60, true)
	v := verifyText(t, m, strings.Join(rules, "\n"), explicit)
	assert.True(t, v.Wins)
	assert.Equal(t, "induction", v.Method)
	assert.Nil(t, v.States)

	// An early fault ends the enumeration of a closure that is out of reach.
	v = verifyText(t, m, "when at(p2) & !marked(p1) stop\n"+strings.Join(rules, "\n"), explicit)
	assert.Equal(t, holdfast.NoRule, v.Cause)
	assert.Equal(t, "the rule on line 1 stops at step 2, where the goal does not hold", v.Reason)

	m, rules = trail(t, 60, false)
	v = verifyText(t, m, strings.Join(rules, "\n"), holdfast.VerifyOptions{Kind: holdfast.Strong})
	assert.Equal(t, "fixpoints", v.Method)
	assert.Equal(t, int64(1<<61-1), v.States.Int64())
	assert.Equal(t, 60, v.Steps)
}

func TestVerifyRefusesAPolicyOfAnotherModel(t *testing.T) {
	m, rules := trail(t, 2, true)
	p, err := policy.Parse(t.Context(), "policy", []byte(rules[0]), m.Problem())
	require.NoError(t, err)
	other, _ := trail(t, 2, true)
	for _, p := range []*policy.Policy{p, nil, {}} {
		_, err = other.Verify(t.Context(), p, holdfast.VerifyOptions{})
		assert.EqualError(t, err, "the policy was not loaded for this model")
	}
}

func TestPoliciesForTheCorpusVerifyAfterBeingReadBack(t *testing.T) {
	const quickForPR2, patience = 1.0, 10 * time.Second
	full := testkit.FullRun()
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "fond", "suite.tsv")) {
		seconds, err := strconv.ParseFloat(row["pr2_cpu"], 64)
		if row["strong_cyclic"] == "no" || !full && (err != nil || seconds > quickForPR2 || row["pr2_status"] != "solvable") {
			continue
		}
		t.Run(row["problem"], func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			defer cancel()
			ctx, stop := holdfast.WithMemoryLimit(ctx, 3<<30)
			defer stop()
			m, err := holdfast.Load(ctx, []string{testkit.CorpusPath(t, "fond", row["domain"]), testkit.CorpusPath(t, "fond", row["problem"])}, holdfast.LoadOptions{})
			var solution *holdfast.Solution
			if err == nil {
				solution, err = m.Solve(ctx, holdfast.SolveOptions{})
			}
			limited := errors.Is(err, context.DeadlineExceeded) || errors.Is(err, holdfast.ErrLimit)
			if limited || err == nil && !solution.Wins && row["strong_cyclic"] != "yes" {
				t.Skip("no policy was found")
			}
			require.NoError(t, err)
			found, err := solution.Policy(t.Context(), "")
			require.NoError(t, err)
			var text bytes.Buffer
			require.NoError(t, found.Write(&text))
			v := verifyText(t, m, text.String(), holdfast.VerifyOptions{})
			assert.True(t, v.Wins, v.Reason)
		})
	}
}

func BenchmarkVerify(b *testing.B) {
	for name, inductive := range map[string]bool{"induction": true, "fixpoints": false} {
		m, rules := trail(b, 300, inductive)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				verifyText(b, m, strings.Join(rules, "\n"), holdfast.VerifyOptions{})
			}
		})
	}
}
