package solve_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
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
		"native": {symbolic.Options{}, 400},
		"rudd":   {symbolic.Options{Engine: bdd.Rudd}, 50},
		"stress": {symbolic.Options{Stress: true}, 3},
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
