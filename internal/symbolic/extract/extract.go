// Package extract turns a winning strategy into a policy that can be stored: a
// short list of rules in the model's own names if it finds one, and otherwise a
// decision diagram. It belongs to neither backend, and nothing trusts it: what it
// returns can be verified.
package extract

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// The budgets.
const (
	maxRules    = 2000      // beyond it a diagram is smaller and as readable
	maxMenus    = 100       // the same for list of several moves, each of which costs work for every action
	ruleSteps   = 5_000_000 // of BDD work, to look for list
	filterNodes = 2000      // for the union of the preconditions of some actions
	batchStates = 1 << 12   // that are turned into one BDD at a time
)

// A Form is a way to hold a policy.
type Form uint8

// The forms.
const (
	Fitting Form = iota // list if they are few and quick to find, and else a diagram
	Rules               // however many it takes
	Diagram
)

// Options say what policy to make.
type Options struct {
	Form Form

	// WholeRegion makes the policy act in every winning state. Otherwise it is right
	// only in the states that its own runs reach, which lets it be far smaller.
	WholeRegion bool
}

// A Strategy offers moves in a region, and wins whichever of them are taken.
type Strategy struct {
	System *encode.System
	Header rules.Header

	Universe, Region, Goal bdd.BDD

	// Offers returns the states and inputs with which an action of the agent is
	// offered. Each such move is possible, and each state of the region outside the goal has one.
	Offers func(action int) bdd.BDD
}

// FromSolution returns a policy from the solution of either backend. It offers
// nothing in the goal. A symbolic solution is never enumerated.
func FromSolution(ctx context.Context, p *domain.Problem, q backend.Question, solution backend.Solution, options Options) (*rules.Policy, error) {
	header := rules.Header{Kind: q.Kind}
	if k := solution.Summary().K; q.Kind == backend.Maintain && k != backend.LeastK {
		header.K = &k
	}
	if s, ok := solution.(*symbolic.Solution); ok {
		return FromStrategy(ctx, Strategy{
			System: s.System, Header: header, Universe: s.Universe, Region: s.Rings.Region(), Goal: s.Goal, Offers: s.Policy,
		}, options)
	}
	t, err := tabulate(ctx, p, q, solution, options.WholeRegion)
	if err != nil {
		return nil, err
	}
	return run(ctx, t.System, func() *rules.Policy { return t.policy(header, options.Form) })
}

// FromStrategy returns a policy that refines a strategy.
func FromStrategy(ctx context.Context, s Strategy, options Options) (*rules.Policy, error) {
	return run(ctx, s.System, func() *rules.Policy { return s.narrow(options.WholeRegion).policy(s.Header, options.Form) })
}

func run(ctx context.Context, s *encode.System, extract func() *rules.Policy) (p *rules.Policy, err error) {
	err = s.Run(ctx, func() error {
		p = extract()
		return nil
	})
	return p, err
}

// A table is what a policy must say. It may say anything outside the states that matter.
type table struct {
	*encode.System
	matters bdd.BDD
	moves   []bdd.BDD // by action: states and inputs

	// several says that a state must get all its moves. Otherwise none is under two actions.
	several bool
}

func newTable(s *encode.System) *table {
	t := &table{System: s, matters: s.Manager.False(), moves: make([]bdd.BDD, len(s.Problem.Actions))}
	for i := range t.moves {
		t.moves[i] = s.Manager.False()
	}
	return t
}

func (t *table) policy(header rules.Header, form Form) *rules.Policy {
	t.Report("writing the policy", 0)
	var list []rules.Rule
	found, learn, most := false, t.rules, maxRules
	if t.several {
		learn, most = t.menus, maxMenus
	}
	switch form {
	case Rules:
		list, found = learn(-1)
	case Fitting:
		t.Manager.Within(ruleSteps, func() { list, found = learn(most) })
	}
	if found {
		return rules.NewRules(t.Problem, header, list)
	}
	return rules.NewDiagram(t.Problem, header, t.diagram())
}
