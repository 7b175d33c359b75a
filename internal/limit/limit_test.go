package limit_test

import (
	"context"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

func TestReserve(t *testing.T) {
	assert.NoError(t, limit.Reserve(t.Context(), 1<<50))
	ctx, stop := limit.WithMemory(t.Context(), 1<<32)
	defer stop()
	assert.NoError(t, limit.Reserve(ctx, 1<<20))
	assert.ErrorIs(t, limit.Reserve(ctx, 1<<32), limit.ErrReached)
}

func TestTheWatchEndsAContextThatOutgrowsItsCap(t *testing.T) {
	ctx, stop := limit.WithMemory(t.Context(), limit.InUse()+16<<20)
	defer stop()
	ballast := make([]byte, 64<<20)
	<-ctx.Done()
	runtime.KeepAlive(ballast)
	assert.ErrorIs(t, limit.Check(ctx), limit.ErrMemory)
}

func TestATickerNoticesCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var err error
	for ticker, i := limit.NewTicker(ctx), 0; err == nil && i < 2000; i++ {
		err = ticker.Tick()
	}
	assert.ErrorIs(t, err, context.Canceled)
}
