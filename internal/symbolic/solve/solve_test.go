package solve_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/corpus"
	counters "github.com/holdfast-mc/holdfast/internal/explicit/solve"
	"github.com/holdfast-mc/holdfast/internal/gen"
	"github.com/holdfast-mc/holdfast/internal/oracle"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/solve"
)

func TestSolutionsMatchBruteForce(t *testing.T) {
	for name, test := range map[string]struct {
		options symbolic.Options
		runs    int
	}{
		"native": {symbolic.Options{}, 1000},
		"rudd":   {symbolic.Options{Engine: bdd.Rudd}, 200},
	} {
		t.Run(name, func(t *testing.T) {
			gen.Check(t, test.runs, func(t *rapid.T) {
				p, q := gen.Problem(t), gen.Question(t)
				solution, err := solve.Solve(context.Background(), p, q, test.options)
				require.NoError(t, err)
				oracle.Check(t, p, q, solution)
			})
		})
	}
}

// Stress costs milliseconds an operation, so only the figures are compared, and few problems are drawn.
func TestCollectionAndReorderingChangeNoFigure(t *testing.T) {
	runs := 2
	if corpus.Full() {
		runs = 30
	}
	gen.Check(t, runs, func(t *rapid.T) {
		p, q := gen.Strips(t), gen.Question(t)
		stressed, err := solve.Solve(context.Background(), p, q, symbolic.Options{Stress: true})
		require.NoError(t, err)
		counted, err := counters.Solve(context.Background(), p, q)
		require.NoError(t, err)
		got, want := stressed.Summary(), counted.Summary()
		got.Loser, want.Loser = nil, nil
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
	})
}
