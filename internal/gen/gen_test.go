package gen

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/ctl"
)

func TestEverythingDrawnIsValid(t *testing.T) {
	Check(t, 500, func(t *rapid.T) {
		p := Problem(t)
		require.NoError(t, p.Validate(), Describe(p))
		if spec := Spec(t, &p.Domain); spec.Kind == ctl.CTL {
			require.NotEqual(t, ctl.Atom, spec.Formula.Op)
		}
		for _, justice := range Fairness(t, &p.Domain).Justice {
			require.False(t, justice.UsesNext())
		}
	})
}
