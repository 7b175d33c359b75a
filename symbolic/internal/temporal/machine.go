package temporal

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A machine is the system encoded for one checker. It translates between the
// terms of the domain and those of a graph.
type machine struct {
	direction relation.Direction
	system    *encode.System
	manager   *bdd.Manager
	space     relation.Space
	fairness  backend.Fairness
	offers    []*domain.Expr
	origins   []int // for each action of the system, that of the checker's problem

	// Without a policy these are one view. With one, offeredAnywhere follows it
	// also from the states that only other moves reach.
	offered, offeredAnywhere, unrestricted *view
}

func (c *Checker) newMachine(ctx context.Context) (*machine, error) {
	options := c.options
	for _, spec := range c.Specs {
		options.Related = atoms(options.Related, spec.Formula, spec.Final)
	}
	options.Related = append(options.Related, c.Fairness.Justice...)
	system, origins, err := encode.NewForGraph(ctx, c.Problem, options)
	if err != nil {
		return nil, err
	}
	m := &machine{
		direction: c.direction, system: system, manager: system.Manager, space: system.Space(),
		fairness: c.Fairness, offers: c.Offers, origins: origins,
	}
	m.unrestricted = m.newView(false, nil)
	m.offered, m.offeredAnywhere = m.unrestricted, m.unrestricted
	if m.offers != nil {
		m.offered, m.offeredAnywhere = m.newView(true, nil), m.newView(true, m.unrestricted)
	}
	return m, nil
}

func (m *machine) compile(condition *domain.Expr) bdd.BDD { return m.system.Compile(condition) }

func (m *machine) initial() bdd.BDD { return m.system.Initial() }

func (m *machine) legal() bdd.BDD { return m.system.Legal() }

func (m *machine) deadEndsRepeat() bool { return m.system.Problem.DeadEndsRepeat }

func (m *machine) rules(offeredOnly bool) []relation.Rule {
	if !offeredOnly {
		return m.system.Rules(nil)
	}
	return m.system.Rules(func(action int) *domain.Expr { return m.offers[m.origins[action]] })
}

func (m *machine) justice() []relation.StreettPair {
	pairs := make([]relation.StreettPair, len(m.fairness.Justice))
	for i, e := range m.fairness.Justice {
		pairs[i] = relation.StreettPair{If: m.manager.True(), Then: m.compile(e)}
	}
	return pairs
}

// idleInputs returns the condition that every input has its first value.
func (m *machine) idleInputs() bdd.BDD { return m.manager.True().PickCube(m.space.Inputs) }

// trace decodes a finished walk, which may be nil.
func (m *machine) trace(w *relation.Walk) *domain.Trace {
	if w == nil {
		return nil
	}
	w.Stop()
	trace := &domain.Trace{Loops: w.Loops, Loop: w.Loop}
	for i, step := range w.Steps {
		decoded := domain.Step{State: m.system.DecodeState(step.Values)}
		if step.Label != stutter && (w.Loops || i < len(w.Steps)-1) {
			decoded.Move = &domain.Move{Action: m.origins[step.Label], Inputs: m.system.DecodeInputs(step.Values)}
		}
		trace.Steps = append(trace.Steps, decoded)
	}
	return trace
}
