package encode_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

func TestCensusMatchesEnumeration(t *testing.T) {
	testkit.Check(t, 60, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		want := testkit.Census(p)
		for _, allStates := range []bool{true, false} {
			got, err := encode.Census(t.Context(), p, allStates, encode.Options{})
			require.NoError(t, err)
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), testkit.Describe(p))
			want.States, want.Transitions = nil, nil
		}
	})
}
