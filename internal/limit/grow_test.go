package limit

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestATableGrowsOnlyWithinTheCap(t *testing.T) {
	const spare = 256 << 20
	ctx, stop := WithMemory(t.Context(), 2*InUse()+spare)
	defer stop()
	table := []int64{1, 2, 3}
	require.NoError(t, Grow(ctx, &table, smallTable))
	require.GreaterOrEqual(t, cap(table), 3+smallTable)
	require.ErrorIs(t, Grow(ctx, &table, int(Memory(ctx))), ErrMemory)
	require.Equal(t, []int64{1, 2, 3}, table)
	require.NoError(t, Check(ctx), "the others may go on")
}
