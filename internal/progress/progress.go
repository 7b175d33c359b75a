// Package progress carries word of a long computation to whoever watches it,
// through the context. It knows nothing of terminals.
package progress

import (
	"context"
	"math/big"
	"sync/atomic"
)

// An Event says where a computation stands. Zero fields are unknown.
type Event struct {
	Phase     string // "grounding", "reachability", "strong-cyclic", …
	Iteration int
	States    *big.Int // found so far; given only where counting is cheap
	Nodes     int
}

type watcherKey struct{}

// With returns a context whose events go to watch, which must be quick and safe
// for concurrent use.
func With(ctx context.Context, watch func(Event)) context.Context {
	return context.WithValue(ctx, watcherKey{}, watch)
}

// Report passes an event to the watcher of ctx, if it has one. Call it once an
// iteration: the last event is also what a run that hits a limit reports.
func Report(ctx context.Context, e Event) {
	if watch, ok := ctx.Value(watcherKey{}).(func(Event)); ok {
		watch(e)
	}
}

// AtMost returns a context that ends with the given cause at the event after so
// many. That bounds a computation by its own work and not by the clock.
func AtMost(parent context.Context, events int64, cause error) (ctx context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(parent)
	var seen atomic.Int64
	return With(ctx, func(e Event) {
		Report(parent, e)
		if seen.Add(1) > events {
			cancel(cause)
		}
	}), func() { cancel(nil) }
}
