package fair_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/explicit/fair"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/gen"
	"github.com/holdfast-mc/holdfast/internal/oracle"
)

func TestSolveAgreesWithAllPolicies(t *testing.T) {
	gen.Check(t, 500, func(t *rapid.T) {
		p, q := gen.Fair(t), game.Question{Kind: game.Fair, AllStates: rapid.Bool().Draw(t, "all states")}
		t.Log(gen.Describe(p), p.Fairness)
		solution, err := fair.Solve(t.Context(), p, q)
		require.NoError(t, err)
		oracle.CheckFair(t, p, q, solution)
	})
}
