package testkit

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/backend"
)

func TestFixpointsAgreeWithAllPolicies(t *testing.T) {
	Check(t, 1000, func(t *rapid.T) {
		sys := Enumerate(RandomFlat(t), true)
		kind, k := RandomQuestion(t).Kind, len(sys.States)
		if kind == backend.Maintain {
			k = rapid.IntRange(0, k).Draw(t, "k")
		}
		require.Equal(t, sys.tryAllPolicies(kind, k), sys.iterate(kind, k), Describe(sys.Problem))
	})
}

func TestGeneratorsGiveBothVerdicts(t *testing.T) {
	asked, won := map[backend.Kind]float64{}, map[backend.Kind]float64{}
	Check(t, 400, func(t *rapid.T) {
		sys, q := Enumerate(RandomProblem(t), false), RandomQuestion(t)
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
