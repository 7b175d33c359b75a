package symbolic

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// Tiny turns unwind every computation again and again, and let each runner win some races.
func TestARaceAgreesWithTheExplicitBackend(t *testing.T) {
	ctx, obstacles := context.Background(), 0
	testkit.Check(t, 600, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		q := backend.Question{Kind: rapid.SampledFrom([]backend.Kind{backend.Weak, backend.Strong}).Draw(t, "kind")}
		got, err := decide(ctx, p, q, encode.Options{}, rapid.Int64Range(0, 300).Draw(t, "head start"), rapid.Int64Range(1, 9).Draw(t, "turn"))
		require.NoError(t, err)
		want, err := explicit.Solve(ctx, p, q)
		require.NoError(t, err)
		require.Equal(t, want.Summary().Wins, got.Summary().Wins, testkit.Describe(p))
		if obstacle, _ := got.Obstacle(); obstacle != nil {
			obstacles++
		}
		if !got.Summary().Wins {
			loser, err := want.Entry(ctx, got.Summary().Loser)
			require.NoError(t, err)
			require.False(t, loser.Wins)
			return
		}
		require.Equal(t, want.Summary().Level, got.Summary().Level)
		require.NoError(t, want.EachWinner(ctx, func(s domain.State) bool {
			expected, err := want.Entry(ctx, s)
			require.NoError(t, err)
			if expected.Level <= want.Summary().Level {
				actual, err := got.Entry(ctx, s)
				require.NoError(t, err)
				require.Equal(t, fmt.Sprint(expected), fmt.Sprint(actual))
			}
			return true
		}))
	})
	assert.Positive(t, obstacles)
}
