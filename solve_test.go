package holdfast_test

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/policy"
)

// A tester is a *testing.T or a *rapid.T.
type tester interface {
	require.TestingT
	Context() context.Context
}

// requireEvidence checks that a yes has a policy that verifies once it is read back, and that a no has a reason.
func requireEvidence(t tester, m *holdfast.Model, s *holdfast.Solution, form holdfast.Form, verifier holdfast.Options) {
	ctx := t.Context()
	if !s.Wins {
		defeat, err := s.Defeat(ctx)
		require.NoError(t, err)
		require.NotEmpty(t, defeat.Reason)
		return
	}
	found, err := s.Policy(ctx, form)
	require.NoError(t, err)
	var text bytes.Buffer
	require.NoError(t, found.Write(&text))
	read, err := policy.Parse(ctx, "found", text.Bytes(), m.Problem())
	require.NoError(t, err)
	opts := holdfast.VerifyOptions{Options: verifier, Kind: s.Kind}
	if s.K != nil {
		opts.Window = holdfast.Within(*s.K)
	}
	v, err := m.Verify(ctx, read, opts)
	require.NoError(t, err)
	require.True(t, v.Wins, "%s\n%s", v.Reason, &text)
}

func TestEveryWayToSolveAgreesAndHasEvidence(t *testing.T) {
	kinds := []holdfast.Kind{holdfast.Weak, holdfast.Strong, holdfast.StrongCyclic, holdfast.Maintain, holdfast.Fair}
	testkit.Check(t, 200, func(t *rapid.T) {
		kind, problem := rapid.SampledFrom(kinds).Draw(t, "kind"), testkit.RandomProblem
		if kind == holdfast.Fair {
			problem = testkit.RandomFair
		}
		m, err := holdfast.NewModel(problem(t))
		require.NoError(t, err)
		t.Log(testkit.Describe(m.Problem()))
		c, _, err := m.CompareSolve(t.Context(), holdfast.SolveOptions{Kind: kind})
		require.NoError(t, err)
		require.Empty(t, c.Difference)

		s, err := m.Solve(t.Context(), holdfast.SolveOptions{
			Options: rapid.SampledFrom(everyWay).Draw(t, "solver"), Kind: kind, Region: rapid.Bool().Draw(t, "region"),
		})
		require.NoError(t, err)
		require.Equal(t, c.Explicit.Verdict, s.Wins)
		form := rapid.SampledFrom([]holdfast.Form{"", holdfast.AsRules, holdfast.AsDiagram}).Draw(t, "form")
		requireEvidence(t, m, s, form, rapid.SampledFrom(everyWay).Draw(t, "verifier"))
	})
}

func TestFamiliesHaveTheirClosedForms(t *testing.T) {
	for _, test := range []struct {
		family  string
		size, k int
		region  *big.Int
	}{
		{"rooms", 5, 5, big.NewInt(32)},
		{"rooms", 70, 70, new(big.Int).Lsh(big.NewInt(1), 70)},
		{"buffers", 1, 3, big.NewInt(4)},
		{"buffers", 12, 25, big.NewInt(26)},
		{"buffers-smv", 12, 25, big.NewInt(26)},
	} {
		m := parse(t, exampleText(t, test.family, test.size), holdfast.LoadOptions{})
		s, err := m.Solve(t.Context(), holdfast.SolveOptions{Region: true})
		require.NoError(t, err)
		require.True(t, s.Wins)
		assert.Equal(t, fmt.Sprint(test.k, test.region), fmt.Sprint(*s.K, s.Region.Size), test.family)
	}
}

func TestLoops(t *testing.T) {
	nested := exampleText(t, "nested-loops", 7)
	for _, test := range []struct {
		text string
		kind holdfast.Kind
		wins bool
	}{
		{exampleText(t, "endless-loop", 0), holdfast.StrongCyclic, true},
		{exampleText(t, "endless-loop", 0), holdfast.Fair, false},
		{exampleText(t, "sequential-loops", 12), holdfast.Fair, true},
		{nested, holdfast.Fair, true},
		{strings.Replace(nested, "\n1 x1 0\n", "\n2 x1 0 x7 1\n", 1), holdfast.Fair, false},
	} {
		m := parse(t, test.text, holdfast.LoadOptions{})
		for _, way := range everyWay {
			s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: way, Kind: test.kind})
			require.NoError(t, err)
			require.Equal(t, test.wins, s.Wins, test.text)
			requireEvidence(t, m, s, "", way)
		}
	}
}

func TestTheQNPCorpus(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "qnp", "expected.tsv")) {
		t.Run(row["files"], func(t *testing.T) {
			var paths []string
			for file := range strings.FieldsSeq(row["files"]) {
				paths = append(paths, testkit.CorpusPath(t, "qnp", file))
			}
			m, err := holdfast.Load(t.Context(), paths, holdfast.LoadOptions{})
			require.NoError(t, err)
			for _, way := range everyWay {
				s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: way, Kind: holdfast.Fair, Region: true})
				require.NoError(t, err)
				require.Equal(t, row["solvable"] == "yes", s.Wins)
				if row["reachable_states"] != "-" {
					assert.Equal(t, row["reachable_states"], s.Region.Universe.String())
				}
				requireEvidence(t, m, s, "", way)
			}
		})
	}
}

// TestCallsSideBySide is meant for the race detector.
func TestCallsSideBySide(t *testing.T) {
	ctx := t.Context()
	m := parse(t, exampleText(t, "courier", 0), holdfast.LoadOptions{})
	var calls sync.WaitGroup
	for _, way := range append(everyWay, everyWay...) {
		calls.Go(func() {
			s, err := m.Solve(ctx, holdfast.SolveOptions{Options: way})
			if assert.NoError(t, err) && assert.True(t, s.Wins) {
				requireEvidence(t, m, s, "", way)
			}
		})
		calls.Go(func() {
			r, err := m.Check(ctx, holdfast.CheckOptions{Options: way, Properties: []holdfast.Property{
				{Logic: holdfast.CTL, Formula: "EF parcel-at(house)"}, {Logic: holdfast.LTL, Formula: "F parcel-at(house)"},
			}})
			if assert.NoError(t, err) {
				assert.Equal(t, []bool{true, false}, []bool{r.Specs[0].Holds, r.Specs[1].Holds})
			}
		})
		calls.Go(func() {
			info, err := m.Info(ctx, holdfast.InfoOptions{Options: way})
			if assert.NoError(t, err) {
				assert.Equal(t, "10", info.Reachable.String())
			}
		})
	}
	calls.Wait()
}
