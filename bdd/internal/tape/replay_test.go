package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/bdd"
)

func TestGeneratorsHaveTheirKnownCounts(t *testing.T) {
	for _, engine := range []bdd.Engine{bdd.Native, bdd.Rudd} {
		board := queens(bdd.New(bdd.Options{Engine: engine}), 6)
		assert.EqualValues(t, 4, board.Count(board.Support()).Int64())
		// Any of n cyclers is offered the token or holds it, and any of the n tasks may be running;
		// the support leaves the tasks out.
		reached := cyclers(bdd.New(bdd.Options{Engine: engine}), 5)
		assert.EqualValues(t, 2*5, reached.Count(reached.Support()).Int64())
	}
}

func TestEnginesAgreeOnATape(t *testing.T) {
	digests := map[uint64]bool{}
	for workload := range generators {
		recorded, err := record(workload, []string{"6"})
		require.NoError(t, err)
		data := recorded.encode()
		read, err := decode(data)
		require.NoError(t, err)
		digest := recorded.play(bdd.New(bdd.Options{}))
		assert.Equal(t, digest, read.play(bdd.New(bdd.Options{Engine: bdd.Rudd})))
		digests[digest] = true

		_, err = decode(data[:len(data)-1])
		assert.Error(t, err)
	}
	assert.Len(t, digests, len(generators))
}
