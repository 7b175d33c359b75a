package engine

import (
	"context"
	"errors"
	"math"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// ErrMemory is the cause of an Abort at Config.MaxBytes or Config.MaxNodes.
var ErrMemory = errors.New("BDD memory limit reached")

// ErrSteps is the cause of an Abort at Meter.Deadline.
var ErrSteps = errors.New("BDD step budget used up")

// Abort is the panic value that unwinds an operation to whoever set the limit.
type Abort struct{ Cause error }

func (a Abort) Error() string { return a.Cause.Error() + " outside Manager.Run" }

// Meter counts an engine's work and says when it must stop.
type Meter struct {
	Steps int64
	// Deadline is the number of steps at which work stops.
	Deadline int64
	// Contexts holds one context for each enclosing run.
	Contexts []context.Context
}

// NewMeter returns a meter without limits.
func NewMeter() *Meter { return &Meter{Deadline: math.MaxInt64} }

// Cancelled returns the cause of the outermost context that is done, or nil.
func (m *Meter) Cancelled() error {
	for _, ctx := range m.Contexts {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}

// Check panics with an Abort if work must stop.
func (m *Meter) Check() {
	if err := m.Cancelled(); err != nil {
		panic(Abort{err})
	}
	if m.Steps > m.Deadline {
		panic(Abort{ErrSteps})
	}
}

// Charge counts work done outside an engine's recursions, and checks the limits now and then.
func (m *Meter) Charge(steps int) {
	before := m.Steps
	m.Steps += int64(steps)
	if before>>8 != m.Steps>>8 || m.Steps > m.Deadline {
		m.Check()
	}
}

// Room returns how many of the wanted bytes fit under the memory cap of the running call, if it has one.
func (m *Meter) Room(wanted int64) int64 {
	if len(m.Contexts) == 0 {
		return wanted
	}
	return limit.RoomForTables(m.Contexts[len(m.Contexts)-1], wanted)
}
