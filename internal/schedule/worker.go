package schedule

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
)

// A Meter counts the work of one method. The nil Meter counts nothing.
type Meter struct {
	spent, left int64
	// wait ends the turn, and returns the steps of the next.
	wait func() int64
	// outer is that of the method which gives the turns, if that has turns itself.
	outer *Meter
}

type meterKey struct{}

// MeterOf returns the meter of the method that runs under ctx, or nil.
func MeterOf(ctx context.Context) *Meter {
	m, _ := ctx.Value(meterKey{}).(*Meter)
	return m
}

// Spend counts some steps, and returns when the method may go on. Look at the
// context afterwards: it ends when another method has answered.
func (m *Meter) Spend(steps int64) {
	if m == nil {
		return
	}
	m.outer.Spend(steps)
	m.spent += steps
	m.left -= steps
	for m.left < 0 {
		m.left += m.wait()
	}
}

// A worker is a method at work.
type worker[T any] struct {
	Method[T]
	index int
	meter Meter
	turns chan int64 // to its goroutine

	// Only the contest touches these.
	started, running bool
	crowded          bool // it ran out of memory while others held some

	// These belong to the worker while it is running.
	finished bool
	value    T
	err      error
	panicked string // to be raised again where the caller can see it
}

// start begins a turn, whose end is reported.
func (c *contest[T]) start(w *worker[T], steps int64) {
	first := !w.started
	w.started, w.running = true, true
	switch {
	case w.Advance != nil:
		w.value, w.err = w.Advance(steps)
		w.finished = !errors.Is(w.err, ErrUnfinished)
		c.reports <- w
	case first:
		w.turns = make(chan int64, 1)
		w.meter = Meter{left: steps, outer: c.outer, wait: func() int64 {
			c.reports <- w
			return <-w.turns
		}}
		go c.work(w)
	default:
		w.turns <- steps
	}
}

func (c *contest[T]) work(w *worker[T]) {
	w.err = errors.New("a method did not return")
	defer func() {
		if fault := recover(); fault != nil {
			w.panicked = fmt.Sprintf("%v\n\n%s", fault, debug.Stack())
		}
		w.finished = true
		c.reports <- w
	}()
	w.value, w.err = w.Run(context.WithValue(c.ctx, meterKey{}, &w.meter))
}

// await returns the next worker whose turn ends.
func (c *contest[T]) await() *worker[T] {
	w := <-c.reports
	w.running = false
	return w
}

// dismiss waits for every goroutine to notice that its context has ended.
func (c *contest[T]) dismiss(workers []*worker[T]) {
	for _, w := range workers {
		for w.Run != nil && w.started && (w.running || !w.finished) {
			if !w.running {
				c.start(w, unlimited)
			}
			c.await()
		}
	}
}
