package qnp_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/qnp"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestVerdictsAreThoseOfTheDefinitions(t *testing.T) {
	seen := map[string]int{}
	testkit.Check(t, 8000, func(t *rapid.T) {
		p := testkit.RandomFair(t)
		if !qnp.Supports(p) {
			return
		}
		t.Log(testkit.Describe(p))
		sys := testkit.Enumerate(p, false)
		region := sys.FairRegion()
		if region == nil {
			return
		}
		wins := region[sys.Initial[0]]
		found, err := qnp.Solve(t.Context(), p)
		if !errors.Is(err, schedule.ErrGaveUp) {
			require.NoError(t, err)
			require.Equal(t, wins, found.Wins)
		}
		if err == nil && wins {
			require.True(t, qnp.InStages(found.Policy))
			require.True(t, sys.Judge(found.Policy, backend.Question{Kind: backend.Fair}).Wins)
			seen["solved"]++
		}
		if qnp.Refute(p) != nil {
			require.False(t, wins)
			if err != nil {
				seen["refuted, though luck would do"]++
			}
		}
	})
	assert.Greater(t, seen["solved"], 100)
	assert.Greater(t, seen["refuted, though luck would do"], 20)
}
