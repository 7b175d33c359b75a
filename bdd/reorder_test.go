package bdd_test

import (
	"math/big"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/bdd"
)

// equality compares two words bit by bit. It takes 3 nodes a bit when they are interleaved, and
// 2^n nodes when one lies above the other.
func equality(m *bdd.Manager, x, y []bdd.Var) bdd.BDD {
	bits := make([]bdd.BDD, len(x))
	for i := range x {
		bits[i] = m.Var(x[i]).Iff(m.Var(y[i]))
	}
	return m.AndAll(bits...)
}

func powerOfTwo(n uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), n) }

func TestSiftingInterleavesTwoWords(t *testing.T) {
	m := bdd.New(bdd.Options{})
	f := equality(m, m.NewVars(12), m.NewVars(12))
	require.Greater(t, f.Size(), 1<<12)
	m.Reorder()
	assert.Equal(t, 3*12-1, f.Size())
	assert.Equal(t, powerOfTwo(12), f.Count(f.Support()))
}

func TestAutomaticSiftingRescuesAnOperationThatBlowsUp(t *testing.T) {
	run := func() bdd.Stats {
		m := bdd.New(bdd.Options{AutoReorder: true, MaxNodes: 1 << 21})
		f := equality(m, m.NewVars(48), m.NewVars(48))
		assert.Equal(t, powerOfTwo(48), f.Count(f.Support()))
		return m.Stats()
	}
	first := run()
	assert.Positive(t, first.Reorderings)
	runtime.GC()
	assert.Equal(t, first, run(), "the same calls take the same steps")
}
