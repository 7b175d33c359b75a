package temporal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A runner is one way to answer questions, with BDDs of its own.
type runner struct {
	strategy strategy
	rivals   int      // that it shares the memory with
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
	return e.Context.Err()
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
		e.machine, e.err = c.newMachine(e.Context, e.runner)
	}
	if e.err == nil {
		e.err = e.machine.system.Run(e, func() error { return ask(e.machine) })
	}
}

// race returns the first answer to a question. A strategy that had too little
// memory beside the others gets a second chance alone.
func race[T any](ctx context.Context, c *Checker, ask func(*machine) (T, error)) (T, error) {
	for {
		answer, err := heat(ctx, c, ask)
		if !errors.Is(err, limit.ErrMemory) || ctx.Err() != nil || len(c.reserve) == 0 {
			return answer, err
		}
		c.runners, c.reserve = []*runner{{strategy: c.reserve[0]}}, c.reserve[1:]
		debug.FreeOSMemory()
	}
}

// heat puts a question to the present runners and returns the first answer. On one core
// they take turns of a fixed amount of work, so that the same one wins every
// time. On more they run side by side after the first turn, in which most
// questions end.
func heat[T any](ctx context.Context, c *Checker, ask func(*machine) (T, error)) (answer T, err error) {
	ctx, cancel := context.WithCancel(ctx)
	runners := slices.Clone(c.runners)
	pauses := make(chan *entrant, len(runners))
	answers := make([]T, len(runners))
	var waiting []*entrant
	for i, r := range runners {
		e := &entrant{Context: ctx, runner: r, permits: make(chan int64, 1), pauses: pauses}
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
