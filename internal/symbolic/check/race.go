package check

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A runner is one way to answer questions, with BDDs of its own.
type runner struct {
	strategy strategy
	machine  *machine // nil until it has started
}

// work returns the BDD steps that r has taken, which do not depend on timing.
func (r *runner) work() int64 {
	if r.machine == nil {
		return 0
	}
	stats := r.machine.manager.Stats()
	return stats.Steps + stats.SiftSteps/siftStepsPerStep
}

// An entrant is a runner at work on one question, in a goroutine of its own. It
// is also the context of that work: whoever computes looks at the context often,
// and that is where an entrant waits while it is another's turn.
type entrant struct {
	context.Context
	*runner
	quit    context.CancelCauseFunc
	room    *room
	permits chan int64 // each allows so much more work
	until   int64
	pauses  chan<- *entrant // where it reports the end of a turn, and of its work

	finished bool
	err      error
	fault    string // a panic, to be raised again where the caller can see it
}

const unlimited = math.MaxInt64 / 2

// Err returns when the entrant may go on.
func (e *entrant) Err() error {
	if e.work() > e.until {
		e.pauses <- e
		e.until = e.work() + <-e.permits
	}
	if e.machine != nil && e.Context.Err() == nil && e.room.evicts(e.machine.manager.Stats().Bytes) {
		e.quit(limit.ErrMemory)
	}
	return e.Context.Err()
}

// A room is the memory of a race. An entrant that outgrows its share leaves,
// unless it is the last, so that a hopeless strategy cannot sink a good one.
type room struct {
	share     int64 // 0 without a cap
	occupants atomic.Int32
}

func (r *room) evicts(bytes int64) bool {
	n := r.occupants.Load()
	return r.share > 0 && bytes > r.share && n > 1 && r.occupants.CompareAndSwap(n, n-1)
}

func (e *entrant) run(c *Checker, ask func(*machine) error) {
	defer func() {
		if fault := recover(); fault != nil {
			e.fault = fmt.Sprintf("%v\n\n%s", fault, debug.Stack())
		}
		e.finished = true
		e.pauses <- e
	}()
	e.until = e.work() + <-e.permits
	if e.err = limit.Check(e); e.err == nil && e.machine == nil {
		e.machine, e.err = c.newMachine(e.Context, e.strategy)
	}
	if e.err == nil {
		e.err = e.machine.system.Run(e, func() error { return ask(e.machine) })
	}
}

// race puts a question to the runners and returns the first answer. On one core
// they take turns of a fixed amount of work, so that the same one wins every
// time. On more they run side by side after the first turn, in which most
// questions end.
func race[T any](ctx context.Context, c *Checker, ask func(*machine) (T, error)) (answer T, err error) {
	ctx, cancel := context.WithCancel(ctx)
	runners := slices.Clone(c.runners)
	room := &room{share: limit.Memory(ctx) / memoryShares}
	room.occupants.Store(int32(len(runners)))
	pauses := make(chan *entrant, len(runners))
	answers := make([]T, len(runners))
	var waiting []*entrant
	for i, r := range runners {
		e := &entrant{runner: r, room: room, permits: make(chan int64, 1), pauses: pauses}
		e.Context, e.quit = context.WithCancelCause(ctx)
		waiting = append(waiting, e)
		go e.run(c, func(m *machine) (err error) {
			answers[i], err = ask(m)
			return err
		})
	}
	running := 0
	release := func(n int, work int64) {
		for _, e := range waiting[:n] {
			e.permits <- work
		}
		waiting, running = waiting[n:], running+n
	}
	defer func() {
		cancel()
		for release(len(waiting), unlimited); running > 0; running-- {
			<-pauses
		}
	}()
	for release(1, turnSteps); ; {
		e := <-pauses
		switch running--; {
		case !e.finished:
			waiting = append(waiting, e)
		case e.fault != "":
			panic(e.fault)
		case e.err == nil:
			c.favour(e.runner)
			return answers[slices.Index(runners, e.runner)], nil
		case !errors.Is(e.err, limit.ErrReached) || ctx.Err() != nil || running+len(waiting) == 0:
			return answer, e.err
		case errors.Is(e.err, limit.ErrMemory):
			c.retire(e.runner) // what it had no room for, another may
			e.machine = nil
		}
		switch {
		case c.sideBySide():
			release(len(waiting), unlimited)
		case waiting[0].runner == runners[0]:
			release(1, favouriteTurns*turnSteps)
		default:
			release(1, turnSteps)
		}
	}
}
