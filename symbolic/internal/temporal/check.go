// Package temporal answers temporal specifications by fixpoints over BDDs: CTL as in
// Burch, Clarke, McMillan, Dill and Hwang, with the fair cycles of Emerson and Lei, and LTL by
// a product with a symbolic tableau.
//
// No one method suits every model. Searching forward first confines each fixpoint to the
// reachable states; searching only backward never pays for them. A [Checker] does one or the other.
package temporal

import (
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A Checker is the symbolic [backend.Checker].
type Checker struct {
	backend.Checking
	direction relation.Direction // Forward if the reachable states are found first
	options   encode.Options
	machine   *machine // nil until a question needs it
}

// New returns a checker. It builds nothing until it is asked a question.
func New(c backend.Checking, direction relation.Direction, options encode.Options) *Checker {
	return &Checker{Checking: c, direction: direction, options: options}
}

// Check implements [backend.Checker].
func (c *Checker) Check(ctx context.Context, spec backend.Spec, witness bool) (outcome backend.Outcome, err error) {
	if spec.Kind == backend.LTL && 2*tableauBits(spec.Formula) > limit.BDDVariables {
		return outcome, limit.Exceeded("BDD variables", limit.BDDVariables)
	}
	err = c.run(ctx, func(m *machine) { outcome = m.check(spec, witness) })
	return outcome, err
}

// Findings implements [backend.Checker]. It is cheapest after the specifications.
func (c *Checker) Findings(ctx context.Context) (found backend.Findings, err error) {
	err = c.run(ctx, func(m *machine) { found = m.findings() })
	return found, err
}

// run works on the machine. If memory runs out it lets go of that, so that another method has room.
func (c *Checker) run(ctx context.Context, work func(*machine)) (err error) {
	if c.machine == nil {
		c.machine, err = c.newMachine(ctx)
		if err != nil {
			return err
		}
	}
	err = c.machine.system.Run(ctx, func() error {
		work(c.machine)
		return nil
	})
	if errors.Is(err, limit.ErrMemory) {
		c.machine = nil
	}
	return err
}
