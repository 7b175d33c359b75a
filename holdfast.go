// Package holdfast checks nondeterministic systems and synthesises policies for
// them. It is the library's front door: it reads models and picks a backend.
//
// Start with [Load], or with [NewModel] for a problem built in code. Every long
// call takes a context, and ends promptly with an error when the context does.
// A [Model] never changes, so any number of calls may use it side by side.
//
// An error in a file or a formula wraps a [domain.InputError], which has its place.
package holdfast

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// ErrLimit is wrapped by the error of a call that ran into a limit on memory or
// size. Like an expired context, it leaves the question open.
var ErrLimit = limit.ErrReached

// ErrInternal is wrapped by the error of a call that caught holdfast itself at
// fault, such as a trace that does not replay.
var ErrInternal = backend.ErrInternal

// Backend names a way to compute.
type Backend string

// The backends. Their algorithms differ, so each checks the other; [Comparison.Shared] says what they have in common.
const (
	Symbolic Backend = "symbolic" // fixpoints over BDDs; the default
	Explicit Backend = "explicit" // counters and worklists over enumerated states
)

// Engine names a BDD implementation.
type Engine string

// The engines.
const (
	Native Engine = "native" // the default
	Rudd   Engine = "rudd"
)

// Options say how to compute, and never change a verdict. The zero value is the default.
type Options struct {
	Backend Backend
	Engine  Engine

	// Jobs bounds the processor cores that one call uses; 0 leaves it open. With
	// 1, traces and policies too are the same on every run.
	Jobs int
}

func (o Options) validate() error {
	switch {
	case o.Backend != "" && o.Backend != Symbolic && o.Backend != Explicit:
		return fmt.Errorf("unknown backend %q; there are symbolic and explicit", o.Backend)
	case o.Engine != "" && o.Engine != Native && o.Engine != Rudd:
		return fmt.Errorf("unknown BDD engine %q; there are native and rudd", o.Engine)
	case o.Jobs < 0:
		return errors.New("the number of jobs cannot be negative")
	}
	return nil
}

// WithMemoryLimit returns a context under which calls end with [ErrLimit] once
// the whole process needs more than the given bytes. Call stop when done.
func WithMemoryLimit(parent context.Context, bytes int64) (ctx context.Context, stop func()) {
	return limit.WithMemory(parent, bytes)
}

// Progress says where a call stands. Zero fields are unknown.
type Progress struct {
	Phase     string // such as "grounding", "reachability" or "strong-cyclic"; later releases may have others
	Iteration int
	States    *big.Int // found so far; given only where counting is cheap
	Nodes     int      // of BDDs
}

// WithProgress returns a context under which calls report to watch, about once an
// iteration. It must be quick, and safe for concurrent use.
func WithProgress(parent context.Context, watch func(Progress)) context.Context {
	return progress.With(parent, func(e progress.Event) { watch(Progress(e)) })
}
