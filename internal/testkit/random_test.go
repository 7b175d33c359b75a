package testkit

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

func TestEverythingDrawnIsValid(t *testing.T) {
	Check(t, 500, func(t *rapid.T) {
		p := RandomProblem(t)
		require.NoError(t, p.Validate(), Describe(p))
		if spec := RandomSpec(t, &p.Domain); spec.Kind == backend.CTL {
			require.NotEqual(t, ctl.Atom, spec.Formula.Op)
		}
		for _, justice := range RandomFairness(t, &p.Domain).Justice {
			require.False(t, justice.UsesNext())
		}
	})
}
