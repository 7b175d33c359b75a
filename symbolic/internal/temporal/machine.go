package temporal

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A machine is the system encoded for one checker. It translates between the
// terms of the domain and those of a graph.
type machine struct {
	direction relation.Direction
	system    *relation.System
	manager   *bdd.Manager
	fairness  backend.Fairness
	offers    []*domain.Expr
	// The bits of tableaux, now and next, by the variable that they were declared below.
	tableauVars map[bdd.Var][][2]bdd.Var

	// Without a policy these are one view. With one, offeredAnywhere follows it
	// also from the states that only other moves reach.
	offered, offeredAnywhere, unrestricted *view
}

func (c *Checker) newMachine(ctx context.Context) (*machine, error) {
	options := c.options
	for _, spec := range c.Specs {
		options.Related = append(options.Related, ctl.Conditions(spec.Formula, spec.Final)...)
	}
	options.Related = append(options.Related, c.Fairness.Justice...)
	system, err := relation.New(ctx, c.Problem, options)
	if err != nil {
		return nil, err
	}
	m := &machine{
		direction: c.direction, system: system, manager: system.Manager,
		fairness: c.Fairness, offers: c.Offers, tableauVars: make(map[bdd.Var][][2]bdd.Var),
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

// assumes reports whether the domain makes some outcomes fair.
func (m *machine) assumes() bool { return len(m.system.Problem.Fairness) > 0 }

func (m *machine) relation(offeredOnly bool) *relation.Relation {
	if !offeredOnly {
		return m.system.All().Anywhere()
	}
	c := m.system.NewCompiler()
	return m.system.Offered(relation.MovesBy(len(m.offers), func(action int) bdd.BDD { return c.Compile(m.offers[action]) })).Anywhere()
}

func (m *machine) justice() []relation.StreettPair {
	pairs := make([]relation.StreettPair, len(m.fairness.Justice))
	for i, e := range m.fairness.Justice {
		pairs[i] = relation.StreettPair{If: m.manager.True(), Then: m.compile(e)}
	}
	return pairs
}

// idleInputs returns the condition that every input has its first value.
func (m *machine) idleInputs() bdd.BDD { return m.manager.True().PickCube(m.system.InputBits) }
