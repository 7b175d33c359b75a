package lift

import (
	"context"
	"fmt"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

// A work counts what the learner does, and keeps the first reason to stop. Once there is
// one, every search ends early, and its result means nothing.
type work struct {
	ctx           context.Context
	end           context.CancelFunc
	err           error
	ticks         int64 // not yet passed on as steps
	steps, budget int64

	scratch []object // a binding for one search at a time
}

// A tick is about one look at an atom. The meter hears of so many steps at a time.
const ticksPerStep, stepsPerReport = 8, 512

func newWork(parent context.Context, budget int64) *work {
	ctx, end := context.WithCancel(parent)
	return &work{ctx: ctx, end: end, budget: budget}
}

func (w *work) spend(steps int) { w.tick(steps * ticksPerStep) }

func (w *work) tick(ticks int) {
	w.ticks += int64(ticks)
	if w.ticks < ticksPerStep*stepsPerReport || w.stopped() {
		return
	}
	steps := w.ticks / ticksPerStep
	w.ticks, w.steps = 0, w.steps+steps
	schedule.MeterOf(w.ctx).Spend(steps)
	w.fail(limit.Check(w.ctx))
	if w.steps > w.budget {
		w.fail(fmt.Errorf("%w, and the search for others was given up; try a smaller problem", ErrNotFound))
	}
}

// fail notes an error, if it is one.
func (w *work) fail(err error) {
	if w.err == nil && err != nil {
		w.err = err
		w.end()
	}
}

func (w *work) stopped() bool { return w.err != nil }
