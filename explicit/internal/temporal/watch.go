package temporal

import (
	"context"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A watch carries the context of the current call. When a limit is reached it
// unwinds to run, so that the algorithms read like their definitions.
type watch struct {
	ctx    context.Context
	ticker *limit.Ticker
}

type interruption struct{ err error }

func (w *watch) run(ctx context.Context, work func()) (err error) {
	w.ctx, w.ticker = ctx, limit.NewTicker(ctx)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case interruption:
			err = r.err
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

func (w *watch) tick() { stopOn(w.ticker.Tick()) }

func stopOn(err error) {
	if err != nil {
		panic(interruption{err})
	}
}

func must[T any](value T, err error) T {
	stopOn(err)
	return value
}
