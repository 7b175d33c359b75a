package fair_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/compare"
	explicit "github.com/holdfast-mc/holdfast/internal/explicit/fair"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/gen"
	"github.com/holdfast-mc/holdfast/internal/oracle"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/fair"
)

func TestSolveAgreesWithAllPoliciesAndTheExplicitBackend(t *testing.T) {
	gen.Check(t, 300, func(t *rapid.T) {
		p, q := gen.Fair(t), game.Question{Kind: game.Fair, AllStates: rapid.Bool().Draw(t, "all states")}
		options := symbolic.Options{Engine: rapid.SampledFrom([]bdd.Engine{bdd.Native, bdd.Rudd}).Draw(t, "engine")}
		t.Log(gen.Describe(p), p.Fairness)
		solution, err := fair.Solve(t.Context(), p, q, options)
		require.NoError(t, err)
		oracle.CheckFair(t, p, q, solution)

		other, err := explicit.Solve(t.Context(), p, q)
		require.NoError(t, err)
		difference, err := compare.Solutions(t.Context(), &p.Domain, game.Fair, [2]game.Solution{solution, other})
		require.NoError(t, err)
		require.Nil(t, difference)

		decided, err := fair.Decide(t.Context(), p, options)
		require.NoError(t, err)
		require.Equal(t, other.Summary().Wins, decided.Summary().Wins)
	})
}
