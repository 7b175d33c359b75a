package symbolic_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/gen"
	"github.com/holdfast-mc/holdfast/internal/oracle"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
)

func TestCensusMatchesEnumeration(t *testing.T) {
	gen.Check(t, 60, func(t *rapid.T) {
		p := gen.Problem(t)
		want := oracle.Census(p)
		for _, allStates := range []bool{true, false} {
			got, err := symbolic.Census(t.Context(), p, allStates, symbolic.Options{})
			require.NoError(t, err)
			require.Equal(t, fmt.Sprint(want), fmt.Sprint(got), gen.Describe(p))
			want.States, want.Transitions = nil, nil
		}
	})
}
