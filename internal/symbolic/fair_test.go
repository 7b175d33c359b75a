package symbolic_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestSolveAgreesWithAllPoliciesAndTheExplicitBackend(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		p, q := testkit.RandomFair(t), backend.Question{Kind: backend.Fair, AllStates: rapid.Bool().Draw(t, "all states")}
		options := encode.Options{Engine: rapid.SampledFrom([]bdd.Engine{bdd.Native, bdd.Rudd}).Draw(t, "engine")}
		t.Log(testkit.Describe(p), p.Fairness)
		solution, err := symbolic.SolveFair(t.Context(), p, q, options)
		require.NoError(t, err)
		testkit.CheckFairSolution(t, p, q, solution)

		other, err := explicit.SolveFair(t.Context(), p, q)
		require.NoError(t, err)
		difference, err := backend.CompareSolutions(t.Context(), &p.Domain, backend.Fair, [2]backend.Solution{solution, other})
		require.NoError(t, err)
		require.Nil(t, difference)

		decided, err := symbolic.DecideFair(t.Context(), p, options)
		require.NoError(t, err)
		require.Equal(t, other.Summary().Wins, decided.Summary().Wins)
	})
}
