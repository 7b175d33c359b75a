// Package limit states the bounds on what holdfast reads and builds, and
// enforces the memory cap. Reaching a limit never decides a question.
package limit

import (
	"context"
	"errors"
	"fmt"
)

// The fixed bounds, all far above real use. Input past one of the first three
// is refused as bad input; a model past one of the others ends as unknown.
const (
	FileBytes     = 256 << 20
	Nesting       = 10_000
	IncludeDepth  = 64
	GroundActions = 20_000_000
	Fluents       = 5_000_000
	ListedStates  = 10_000_000
	LeanStates    = 10_000
	BDDVariables  = 60_000
)

// EnvironmentValues bounds the valuations of its constrained inputs that are tried.
const EnvironmentValues = 1024

// UnusedInputs bounds the inputs of a binary AIGER file beyond those that its bytes could use.
const UnusedInputs = 10_000

// ErrReached is wrapped by every error that means "unknown: a limit was reached".
var ErrReached = errors.New("limit reached")

// Exceeded returns the error for a model that has more than bound of something.
func Exceeded(what string, bound int64) error {
	return fmt.Errorf("%w: more than %d %s", ErrReached, bound, what)
}

// Check returns why ctx has ended, or nil if it has not.
func Check(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}

// A Ticker makes a check of the context cheap enough for an inner loop.
type Ticker struct {
	ctx   context.Context
	ticks uint32
}

// NewTicker returns a Ticker on ctx.
func NewTicker(ctx context.Context) *Ticker { return &Ticker{ctx: ctx} }

// Tick calls [Check] once in a thousand calls.
func (t *Ticker) Tick() error {
	t.ticks++
	if t.ticks%1024 != 0 {
		return nil
	}
	return Check(t.ctx)
}

// Each calls visit with the numbers below n, until ctx ends.
func Each(ctx context.Context, n int, visit func(int)) error {
	ticker := NewTicker(ctx)
	for i := range n {
		if err := ticker.Tick(); err != nil {
			return err
		}
		visit(i)
	}
	return nil
}

// IsReached reports whether an error is that of a limit, or of a deadline.
func IsReached(err error) bool {
	return errors.Is(err, ErrReached) || errors.Is(err, context.DeadlineExceeded)
}
