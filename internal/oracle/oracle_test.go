package oracle

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/gen"
)

func TestFixpointsAgreeWithAllPolicies(t *testing.T) {
	gen.Check(t, 1000, func(t *rapid.T) {
		sys := Enumerate(gen.Flat(t), true)
		kind, k := gen.Question(t).Kind, len(sys.States)
		if kind == game.Maintain {
			k = rapid.IntRange(0, k).Draw(t, "k")
		}
		require.Equal(t, sys.tryAllPolicies(kind, k), sys.iterate(kind, k), gen.Describe(sys.Problem))
	})
}

func TestGeneratorsGiveBothVerdicts(t *testing.T) {
	asked, won := map[game.Kind]float64{}, map[game.Kind]float64{}
	gen.Check(t, 400, func(t *rapid.T) {
		sys, q := Enumerate(gen.Problem(t), false), gen.Question(t)
		asked[q.Kind]++
		if a, _ := sys.solve(q); sys.worstStart(a) != never {
			won[q.Kind]++
		}
	})
	t.Log(won, asked)
	for kind, n := range asked {
		assert.InDelta(t, 0.5, won[kind]/n, 0.35, kind)
	}
}
