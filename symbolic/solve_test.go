package symbolic_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// Stress costs milliseconds an operation, so only the figures are compared, and few problems are drawn.
func TestCollectionAndReorderingChangeNoFigure(t *testing.T) {
	runs := 2
	if testkit.FullRun() {
		runs = 30
	}
	testkit.Check(t, runs, func(t *rapid.T) {
		p, q := testkit.RandomStrips(t), testkit.RandomQuestion(t)
		stressed, err := backend.Open(backend.Symbolic, backend.Options{Stress: true}).Region(context.Background(), p, q)
		require.NoError(t, err)
		counted, err := backend.Open(backend.Explicit, backend.Options{}).Region(context.Background(), p, q)
		require.NoError(t, err)
		got, want := stressed.Summary(), counted.Summary()
		got.Loser, want.Loser = nil, nil
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(got))
	})
}
