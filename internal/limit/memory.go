package limit

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// ErrMemory means that the memory cap was reached.
var ErrMemory = fmt.Errorf("%w: out of memory", ErrReached)

const watchInterval = 5 * time.Millisecond

type memoryKey struct{}

// WithMemory returns a context that ends with [ErrMemory] once the process needs
// more than the given bytes. The watch runs until stop is called.
func WithMemory(parent context.Context, bytes int64) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(context.WithValue(parent, memoryKey{}, bytes))
	go func() {
		ticker := time.NewTicker(watchInterval)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
				if err := Reserve(ctx, 0); err != nil {
					cancel(err)
				}
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// Memory returns the cap that ctx carries, or 0 if it has none.
func Memory(ctx context.Context) int64 {
	bytes, _ := ctx.Value(memoryKey{}).(int64)
	return bytes
}

// Reserve returns [ErrMemory] if the process has no room under the cap for so
// many more bytes. Call it before one large allocation, which the watch would
// notice too late.
func Reserve(ctx context.Context, bytes int64) error {
	room := Memory(ctx)
	if room == 0 || InUse()+bytes <= room {
		return nil
	}
	debug.FreeOSMemory()
	// Without some slack, a heap just under the cap would be collected endlessly.
	if InUse()+bytes > room-room/16 {
		return ErrMemory
	}
	return nil
}

// RoomForTables returns how many bytes, up to those wanted, a table that grows may
// still take. An eighth of the cap is kept for all else, so that a method which
// fills its share fails alone, before the watch ends the others too.
func RoomForTables(ctx context.Context, wanted int64) int64 {
	ceiling := Memory(ctx) / 8 * 7
	if ceiling == 0 || InUse()+wanted <= ceiling {
		return wanted
	}
	debug.FreeOSMemory()
	return min(wanted, max(ceiling-InUse(), 0))
}

// InUse returns the bytes that the process holds from the operating system.
func InUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
