package symbolic_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestSolutionsMatchBruteForce(t *testing.T) {
	for name, test := range map[string]struct {
		options encode.Options
		runs    int
	}{
		"native": {encode.Options{}, 1000},
		"rudd":   {encode.Options{Engine: bdd.Rudd}, 200},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Check(t, test.runs, func(t *rapid.T) {
				p, q := testkit.RandomProblem(t), testkit.RandomQuestion(t)
				solution, err := symbolic.Solve(context.Background(), p, q, test.options)
				require.NoError(t, err)
				testkit.CheckSolution(t, p, q, solution)
			})
		})
	}
}

// Stress costs milliseconds an operation, so only the figures are compared, and few problems are drawn.
func TestCollectionAndReorderingChangeNoFigure(t *testing.T) {
	runs := 2
	if testkit.FullRun() {
		runs = 30
	}
	testkit.Check(t, runs, func(t *rapid.T) {
		p, q := testkit.RandomStrips(t), testkit.RandomQuestion(t)
		stressed, err := symbolic.Solve(context.Background(), p, q, encode.Options{Stress: true})
		require.NoError(t, err)
		counted, err := explicit.Solve(context.Background(), p, q)
		require.NoError(t, err)
		got, want := stressed.Summary(), counted.Summary()
		got.Loser, want.Loser = nil, nil
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
	})
}
