// Package bdd represents Boolean functions as reduced ordered binary decision diagrams. It knows
// nothing of planning or model checking.
//
// A [BDD] is an ordinary Go value: its nodes live as long as it does, and there is nothing to
// free. Operations return no error; cancellation and limits unwind to [Manager.Run]. Misuse, such
// as mixing the values of two managers, panics.
//
// To learn which values are alive, a manager runs the Go collector. In a program with a large
// heap it does so less often, and lets its own tables grow to about the size of that heap.
//
// A manager and its values belong to one goroutine at a time. Managers share nothing.
package bdd

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/bdd/internal/kernel"
	"github.com/holdfast-mc/holdfast/bdd/internal/rudd"
)

// Engine selects the library that holds the nodes.
type Engine int

const (
	// Native is the default engine.
	Native Engine = iota
	// Rudd is github.com/dalzilio/rudd. It never reorders, and heeds cancellation and every
	// limit only between operations.
	Rudd
)

// String returns "native" or "rudd".
func (e Engine) String() string {
	if e == Rudd {
		return "rudd"
	}
	return "native"
}

// ErrMemory is returned by [Manager.Run] when the work does not fit in MaxBytes or MaxNodes.
var ErrMemory = engine.ErrMemory

// Options configure a manager. The zero value is the native engine, a fixed order and no limits.
type Options struct {
	Engine Engine
	// MaxBytes bounds the engine's tables, counting old and new arrays while one grows.
	MaxBytes int64
	// MaxNodes bounds the nodes held at one time.
	MaxNodes int
	// AutoReorder sifts the variables whenever the live nodes have grown enough.
	AutoReorder bool
	// EagerReorder makes that begin sooner and spend more, for work on which a static order is seldom good.
	EagerReorder bool
	// Stress collects before every operation, and also reorders if AutoReorder is on. It is for
	// tests, and costs about a millisecond an operation.
	Stress bool
}

// Manager owns a set of variables and the functions over them.
type Manager struct {
	engine engine.Engine
	valued *kernel.Valued // nil unless the engine is the bare native one
	order  *engine.Order
	meter  *engine.Meter
	roots  roots
	// permanent is the handle of constants and literals.
	permanent  *handle
	bindings   map[string]*engine.Binding
	bindingIDs uint32 // how many have been given out

	autoReorder bool
	// traversals counts the running iterations, which need the order to stand still.
	traversals int
}

// New returns a manager without variables.
func New(options Options) *Manager {
	m := &Manager{meter: engine.NewMeter(), bindings: map[string]*engine.Binding{}}
	m.permanent = &handle{manager: m}
	m.roots.weigh()
	config := engine.Config{
		MaxBytes:  options.MaxBytes,
		MaxNodes:  options.MaxNodes,
		Stress:    options.Stress,
		Eager:     options.EagerReorder,
		Roots:     m.roots.live,
		RootsCost: func() int { return m.roots.cost },
		Meter:     m.meter,
	}
	m.engine = engine.Tap(config, options.Engine.open)
	m.order = m.engine.Order()
	if native, ok := m.engine.(*kernel.Kernel); ok {
		m.valued = native.Valued()
	}
	m.SetAutoReorder(options.AutoReorder)
	return m
}

func (e Engine) open(config engine.Config) engine.Engine {
	switch e {
	case Native:
		return kernel.New(config)
	case Rudd:
		return rudd.New(config)
	}
	panic(fmt.Sprintf("bdd: unknown engine %d", e))
}

// Run calls work and returns its error. If ctx is done or a memory limit is reached, the running
// operation unwinds work, and Run returns context.Cause(ctx) or [ErrMemory]. The manager and all
// its values stay usable. Calls may nest: the innermost returns, and heeds the outer contexts too.
// A memory limit reached outside Run is a panic.
func (m *Manager) Run(ctx context.Context, work func() error) (err error) {
	outer := m.meter.Contexts
	m.meter.Contexts = append(m.meter.Contexts, ctx)
	defer func() {
		m.meter.Contexts = outer
		if r := recover(); r != nil {
			abort, ok := r.(engine.Abort)
			if !ok || errors.Is(abort.Cause, engine.ErrSteps) {
				panic(r)
			}
			err = abort.Cause
		}
	}()
	if err := m.meter.Cancelled(); err != nil {
		return err
	}
	return work()
}

// Within calls work, unwinds it once it has taken more than the given number of steps (see
// [Stats]), and reports whether it finished. The outcome does not depend on timing. Calls may
// nest, with each other and with Run.
func (m *Manager) Within(steps int64, work func()) (finished bool) {
	outer := m.meter.Deadline
	m.meter.Deadline = min(outer, m.meter.Steps+min(steps, math.MaxInt64-m.meter.Steps))
	defer func() {
		m.meter.Deadline = outer
		if r := recover(); r != nil {
			abort, ok := r.(engine.Abort)
			if !ok || !errors.Is(abort.Cause, engine.ErrSteps) || m.meter.Steps > outer {
				panic(r)
			}
		}
	}()
	work()
	return true
}

// Stats describes a manager's work so far. On the native engine the same calls give the same figures.
type Stats struct {
	// Nodes counts the nodes held now, garbage included, and PeakNodes the most ever held.
	Nodes, PeakNodes int
	// LiveNodes counts those that survived the last collection.
	LiveNodes int
	// Bytes and PeakBytes measure the engine's tables.
	Bytes, PeakBytes int64
	// Steps counts operations and their recursive calls that missed the cache.
	Steps int64
	// SiftSteps counts the nodes visited while reordering.
	SiftSteps                int64
	Collections, Reorderings int
}

// Stats takes constant time.
func (m *Manager) Stats() Stats {
	s := m.engine.Stats()
	return Stats{
		Nodes: s.Nodes, PeakNodes: s.PeakNodes, LiveNodes: s.LiveNodes,
		Bytes: s.Bytes, PeakBytes: s.PeakBytes,
		Steps: m.meter.Steps, SiftSteps: s.SiftSteps,
		Collections: s.Collections, Reorderings: s.Reorderings,
	}
}

// Collect frees the nodes that no value reaches. It happens by itself; call it only to bring
// Stats up to date.
func (m *Manager) Collect() { m.engine.Collect() }
