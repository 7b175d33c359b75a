package temporal

import (
	"context"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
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

// A set holds states or arcs, by their numbers. Once made it is not changed.
type set []bool

func (w *watch) setOf(n int, holds func(int) bool) set {
	w.tick()
	return must(space.Mark(w.ctx, n, holds))
}

func (w *watch) not(a set) set    { return w.setOf(len(a), func(i int) bool { return !a[i] }) }
func (w *watch) and(a, b set) set { return w.setOf(len(a), func(i int) bool { return a[i] && b[i] }) }
func (w *watch) or(a, b set) set  { return w.setOf(len(a), func(i int) bool { return a[i] || b[i] }) }

// among returns those of the states that are in a.
func (a set) among(states []space.ID) []space.ID {
	var members []space.ID
	for _, s := range states {
		if a[s] {
			members = append(members, s)
		}
	}
	return members
}

func (a set) members() []space.ID {
	var members []space.ID
	for s, in := range a {
		if in {
			members = append(members, space.ID(s))
		}
	}
	return members
}
