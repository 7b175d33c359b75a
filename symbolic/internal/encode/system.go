// Package encode holds the states and the actions of a problem as binary decision diagrams.
//
// Each fluent and input is a field of bits, and so is each group of atoms that exclude one
// another. A static order comes from the structure of the problem, and sifting improves it.
// An action becomes conjuncts over the bits that it reads and writes; package relation
// clusters them. Nothing here knows a file format or a question, or enumerates states.
//
// A set of states is a BDD over the current bits of the fluents; a set of moves
// of one action also mentions the bits of the inputs. Methods that compute take
// no context: call them inside [Encoding.Run], to which cancellation unwinds.
package encode

import (
	"cmp"
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/mutex"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
)

// Options say how to encode a problem. The zero value is right for any use.
type Options struct {
	backend.Options

	// Related are expressions that will be compiled later, which the order should suit.
	Related []*domain.Expr

	// Mutexes encodes atoms that exclude one another in all reachable states as
	// one finite-domain field. Some unreachable states then have no code, so
	// leave it off to reason about those.
	Mutexes bool

	// Timeless leaves out the next bits, for a caller that compiles no action. The order
	// then starts with less to go by, and is sifted eagerly.
	Timeless bool
}

// An Encoding is a problem encoded on a BDD manager of its own. Everything but the
// encoding is built on first use. It is not safe for concurrent use.
type Encoding struct {
	Problem *domain.Problem
	Manager *bdd.Manager
	Options backend.Options

	layout
	mutexes  mutex.Invariants
	timeless bool

	// ctx is that of the innermost Run.
	ctx   context.Context
	meter *schedule.Meter // of that context
	// charged is the work that meters have been told of.
	charged int64

	pieces   map[int][][]domain.Action // by action and choice; nil if none has constraints
	legality lazy.Value[legality]

	legal, initial, goal, validInputs lazy.Value[bdd.BDD]
}

// New encodes a valid problem, within the memory cap of ctx.
func New(ctx context.Context, p *domain.Problem, options Options) (*Encoding, error) {
	progress.Report(ctx, progress.Event{Phase: "encoding"})
	engine := bdd.Native
	if options.Rudd {
		engine = bdd.Rudd
	}
	s := &Encoding{
		Problem: p,
		Options: options.Options,
		Manager: bdd.New(bdd.Options{
			Engine:       engine,
			MaxBytes:     limit.Memory(ctx) / 8 * 7,
			AutoReorder:  true,
			EagerReorder: options.Timeless,
			Stress:       options.Stress,
		}),
		ctx: ctx, timeless: options.Timeless,
	}
	if options.Mutexes {
		var err error
		if s.mutexes, err = mutex.Infer(ctx, p); err != nil {
			return nil, err
		}
	}
	if err := s.Run(ctx, func() error { return s.encode(options) }); err != nil {
		return nil, err
	}
	return s, nil
}

// Run calls work and returns its error. If ctx ends or memory runs out, work is
// unwound and Run returns the cause of ctx or [limit.ErrMemory]. The system
// stays usable, and calls may nest.
func (s *Encoding) Run(ctx context.Context, work func() error) error {
	defer func(ctx context.Context, meter *schedule.Meter) { s.ctx, s.meter = ctx, meter }(s.ctx, s.meter)
	s.ctx, s.meter = ctx, schedule.MeterOf(ctx)
	err := s.Manager.Run(metered{ctx, s}, work)
	if errors.Is(err, bdd.ErrMemory) {
		return limit.ErrMemory
	}
	return err
}

// Report tells the watcher of the running call how far a phase has come.
func (s *Encoding) Report(phase string, iteration int) {
	progress.Report(s.ctx, progress.Event{Phase: phase, Iteration: iteration, Nodes: s.Manager.Stats().Nodes})
}

// Legal returns all states: the valid codes that satisfy the domain's Legal.
func (s *Encoding) Legal() bdd.BDD {
	return s.legal.Get(func() bdd.BDD { return s.valid(s.fluents).And(s.Compile(s.Problem.LegalStates())) })
}

// Initial returns the initial states.
func (s *Encoding) Initial() bdd.BDD {
	return s.initial.Get(func() bdd.BDD { return s.States(s.Problem.Init) })
}

// Goal returns the legal states of the goal, if there is one. It is best asked for early, so that sifting heeds it.
func (s *Encoding) Goal() bdd.BDD {
	return s.goal.Get(func() bdd.BDD { return s.States(cmp.Or(s.Problem.Goal, domain.False())) })
}

// States returns the legal states that satisfy a condition on fluents.
func (s *Encoding) States(condition *domain.Expr) bdd.BDD { return s.Compile(condition).And(s.Legal()) }

// ValidInputs returns the condition that each input holds the code of a value.
func (s *Encoding) ValidInputs() bdd.BDD {
	return s.validInputs.Get(func() bdd.BDD { return s.valid(s.inputs) })
}

// A metered context tells the schedule of the work done. The engine looks at its
// context often, and that is where a method waits while it is another's turn.
type metered struct {
	context.Context
	s *Encoding
}

func (c metered) Err() error {
	stats, before := c.s.Manager.Stats(), c.s.charged
	c.s.charged = stats.Steps + stats.SiftSteps/tuning.SiftStepsPerStep
	c.s.meter.Spend(c.s.charged - before)
	return c.Context.Err()
}
