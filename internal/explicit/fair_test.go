package explicit_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestSolveAgreesWithAllPolicies(t *testing.T) {
	testkit.Check(t, 500, func(t *rapid.T) {
		p, q := testkit.RandomFair(t), backend.Question{Kind: backend.Fair, AllStates: rapid.Bool().Draw(t, "all states")}
		t.Log(testkit.Describe(p), p.Fairness)
		solution, err := explicit.SolveFair(t.Context(), p, q)
		require.NoError(t, err)
		testkit.CheckFairSolution(t, p, q, solution)
	})
}
