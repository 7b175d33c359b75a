// Package schedule lets several methods work on one question in turns, and returns
// the first answer. Turns are counted in steps of work and not in time, so the same
// method wins on every run. A step is about one recursive call of a BDD operation.
//
// Which methods there are, and how long their turns, is for its callers to say.
package schedule

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// ErrUnfinished says that the steps at hand were not enough.
var ErrUnfinished = errors.New("the work is unfinished")

// ErrGaveUp is wrapped by the error of a method that cannot answer the question.
var ErrGaveUp = errors.New("the method cannot answer this question")

// unlimited is a turn that never ends.
const unlimited = math.MaxInt64 / 4

// A Method is one way to an answer. It has either Run or Advance.
type Method[T any] struct {
	// Run does all the work, and tells the [Meter] of its context how much that is. It
	// has a goroutine of its own, which waits in [Meter.Spend] between turns.
	Run func(ctx context.Context) (T, error)
	// Advance goes on for at most so many steps, and returns ErrUnfinished for another
	// turn. It is called in the caller's goroutine, so such methods may share their data.
	Advance func(steps int64) (T, error)

	// Share is the length of its turn as a part of the round's; 0 stands for 1.
	Share float64
	// Handicap, if set, is asked before each turn for a further factor of its length.
	Handicap func() float64
	// It sits out the first After steps of the rounds and, if Until is positive, all
	// after so many. Neither holds for the first that is left, if no other is due.
	After, Until int64
}

// Rounds say how long the turns are. In a round each method has one, in order.
type Rounds struct {
	Turn int64 // the steps of each round
	// Doubling makes each round twice as long as the last, for methods that lose some work at the end of a turn.
	Doubling bool
	// Budget, if positive, bounds the steps of all rounds together.
	Budget int64
	// Parallel lets the methods, which must all have Run, take their turns side by side after the
	// first round. The winner then depends on timing.
	Parallel bool
}

// An Answer is what the winner found.
type Answer[T any] struct {
	Value  T
	Method int   // its index
	Steps  int64 // that its Run has spent
}

// First returns the first answer of some methods, or ErrUnfinished at the end of the budget.
//
// A method that reaches a limit or gives up is dropped, and its error is returned
// only if no other answers. One that ran out of memory beside others is then run
// again alone. Any other error ends all the work.
func First[T any](ctx context.Context, rounds Rounds, methods ...Method[T]) (Answer[T], error) {
	var workers []*worker[T]
	for i, m := range methods {
		workers = append(workers, &worker[T]{Method: m, index: i})
	}
	answer, err := compete(ctx, rounds, workers)
	for _, w := range workers {
		if isDropout(ctx, err) && w.crowded {
			answer, err = compete(ctx, rounds, []*worker[T]{{Method: w.Method, index: w.index}})
		}
	}
	return answer, err
}

// isDropout reports whether an error ends one method and not the question.
func isDropout(ctx context.Context, err error) bool {
	return ctx.Err() == nil && (errors.Is(err, limit.ErrReached) || errors.Is(err, ErrGaveUp))
}

// A contest is one call of compete.
type contest[T any] struct {
	ctx     context.Context
	outer   *Meter
	live    []*worker[T]
	reports chan *worker[T] // of the end of a turn
	winner  *worker[T]
	failure error // why there is no answer so far
}

func compete[T any](parent context.Context, rounds Rounds, workers []*worker[T]) (Answer[T], error) {
	if w := workers[0]; len(workers) == 1 && w.Run != nil && rounds.Budget == 0 {
		meter := &Meter{left: unlimited, outer: MeterOf(parent)}
		value, err := w.Run(context.WithValue(parent, meterKey{}, meter))
		return Answer[T]{value, w.index, meter.spent}, err
	}
	ctx, cancel := context.WithCancel(parent)
	c := &contest[T]{ctx: ctx, live: slices.Clone(workers), reports: make(chan *worker[T], len(workers))}
	if !rounds.Parallel { // a meter is for one goroutine at a time
		c.outer = MeterOf(parent)
	}
	func() {
		defer c.dismiss(workers)
		defer cancel()
		c.play(rounds)
	}()
	for _, w := range workers {
		if w.panicked != "" {
			panic(w.panicked)
		}
		// Side by side, one may have answered just as a limit ended the others.
		if c.winner == nil && parent.Err() != nil && w.finished && w.err == nil {
			c.winner = w
		}
	}
	if w := c.winner; w != nil {
		return Answer[T]{w.value, w.index, w.meter.spent}, nil
	}
	return Answer[T]{}, c.failure
}

// play returns once the contest is decided.
func (c *contest[T]) play(rounds Rounds) {
	turn, elapsed := rounds.Turn, int64(0)
	for {
		if rounds.Budget > 0 {
			turn = min(turn, rounds.Budget-elapsed)
		}
		if turn == 0 {
			c.failure = ErrUnfinished
			return
		}
		if c.playRound(rounds, turn, elapsed) {
			return
		}
		elapsed = min(elapsed+turn, unlimited)
		if rounds.Doubling {
			turn = min(2*turn, unlimited)
		}
	}
}

// playRound gives a turn to each worker that is due, and reports whether that decides the contest.
func (c *contest[T]) playRound(rounds Rounds, turn, elapsed int64) bool {
	running := 0
	for _, w := range c.due(elapsed) {
		share := cmp.Or(w.Share, 1)
		if w.Handicap != nil {
			share *= w.Handicap()
		}
		steps := max(int64(float64(turn)*share), 1)
		if len(c.live) == 1 && rounds.Budget == 0 {
			steps = unlimited
		}
		c.start(w, steps)
		if rounds.Parallel && elapsed > 0 {
			running++
		} else if c.settle(c.await()) {
			return true
		}
	}
	for range running {
		if c.settle(c.await()) {
			return true
		}
	}
	return false
}

// due returns the workers that take part in the round that begins after so many steps.
func (c *contest[T]) due(elapsed int64) []*worker[T] {
	due := slices.DeleteFunc(slices.Clone(c.live), func(w *worker[T]) bool {
		return elapsed < w.After || w.Until > 0 && elapsed >= w.Until
	})
	if len(due) == 0 {
		return []*worker[T]{c.live[0]}
	}
	return due
}

// settle takes note of the end of a turn, and reports whether that decides the contest.
func (c *contest[T]) settle(w *worker[T]) bool {
	if !w.finished {
		return false
	}
	if w.err == nil {
		c.winner = w
		return true
	}
	if !isDropout(c.ctx, w.err) {
		c.failure = w.err
		return true
	}
	c.live = slices.DeleteFunc(c.live, func(other *worker[T]) bool { return other == w })
	w.crowded = errors.Is(w.err, limit.ErrMemory) && slices.ContainsFunc(c.live, func(other *worker[T]) bool { return other.started })
	if !errors.Is(c.failure, limit.ErrReached) { // a limit says more than giving up does
		c.failure = w.err
	}
	return len(c.live) == 0
}
