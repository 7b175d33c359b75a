package convert

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
	_ "github.com/holdfast-mc/holdfast/symbolic" // chooses among the actions of a projection
)

// Project maps a policy for the PDDL reduction of a QNP back to the QNP. It follows the
// runs of the policy, forgets the stack and its counters, and keeps the actions of the QNP.
//
// Bonet and Geffner project only a policy whose action in a state never depends on that memory.
// If it does, a policy that wins still wins the QNP in which each state has only the actions that
// it takes there. That is a Rabin game, which the agent then also wins without memory. So that game is
// solved, and the warning says so. The result is not verified.
func Project(ctx context.Context, qnp *domain.Problem, opts PDDLOptions, p *rules.Policy) (_ *rules.Policy, warnings []string, err error) {
	t, _, err := toFOND(ctx, qnp, opts)
	if err != nil {
		return nil, nil, err
	}
	x, err := newProjection(qnp, t, p)
	if err != nil {
		return nil, nil, err
	}
	if err := x.follow(ctx); err != nil {
		return nil, nil, err
	}
	if several := x.undecided(); several > 0 && len(t.Features) > len(qnp.Fluents) {
		chosen, err := x.choose(ctx)
		if err != nil {
			return nil, nil, err
		}
		if chosen {
			warnings = append(warnings, fmt.Sprintf("the policy takes several actions in %s of the QNP; its projection keeps those that win without the stack",
				report.Plural(several, "state")))
		}
	}
	return x.rules(), warnings, nil
}

// A projection gathers the actions that a policy for the reduction takes in the states of the QNP.
type projection struct {
	qnp    *domain.Problem
	policy *rules.Policy

	atoms   []*domain.Expr // of the reduction, for each fluent of the QNP
	origins []int          // for each action of the reduction

	entries []*projected
	byState map[string]*projected
}

type projected struct {
	state   domain.State
	actions []int
}

func newProjection(qnp *domain.Problem, t *task, p *rules.Policy) (*projection, error) {
	x := &projection{qnp: qnp, policy: p, byState: map[string]*projected{}}
	atoms, origins := map[string]*domain.Expr{}, map[string]int{}
	for _, d := range t.Features {
		atoms[d.atom()] = domain.Truth(d.Initially) // unless it can change
	}
	for _, a := range t.Actions {
		origins[a.Name] = a.Origin
	}
	const foreign = "the policy is neither for this model nor for its reduction to PDDL, which has no %s"
	for _, v := range p.Problem.Fluents {
		if atoms[v.String()] == nil || v.Type.Kind != domain.Bool {
			return nil, fmt.Errorf(foreign, "atom "+v.String())
		}
		atoms[v.String()] = v.Expr()
	}
	for _, a := range p.Problem.Actions {
		origin, known := origins[a.String()]
		if !known {
			return nil, fmt.Errorf(foreign, "action "+a.String())
		}
		x.origins = append(x.origins, origin)
	}
	for _, d := range t.Features[:len(qnp.Fluents)] {
		x.atoms = append(x.atoms, atoms[d.atom()])
	}
	return x, nil
}

// follow visits the states that the runs of the policy reach before the goal.
func (x *projection) follow(ctx context.Context) error {
	fond := x.policy.Problem
	pending, err := initialStates(ctx, fond)
	if err != nil {
		return err
	}
	stepper, err := stepperOf(ctx, fond)
	if err != nil {
		return err
	}
	for seen := map[string]bool{}; len(pending) > 0; {
		s := pending[0]
		pending = pending[1:]
		if seen[backend.StateKey(s)] || fond.Goal != nil && fond.Goal.Holds(s) {
			continue
		}
		seen[backend.StateKey(s)] = true
		if len(seen) > maxStates {
			return limit.Exceeded("states on the runs of the policy for the reduction", maxStates)
		}
		for _, c := range x.policy.Decide(s).Choices {
			if c.Action == rules.Missing || !fond.Actions[c.Action].Condition().Holds(s) {
				return fmt.Errorf("in the reduction the policy offers %s in %s, where that is not possible", x.policy.Describe(c, s), fond.FormatState(s))
			}
			x.record(s, x.origins[c.Action])
			err := stepper.EachOutcome(ctx, s, domain.Move{Action: c.Action}, func(to domain.State) bool {
				pending = append(pending, to)
				return true
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (x *projection) record(s domain.State, origin int) {
	if origin == auxiliary {
		return
	}
	state := make(domain.State, len(x.atoms))
	for i, atom := range x.atoms {
		state[i] = atom.Eval(s, nil, nil)
	}
	key := backend.StateKey(state)
	if x.byState[key] == nil {
		x.byState[key] = &projected{state: state}
		x.entries = append(x.entries, x.byState[key])
	}
	if e, action := x.byState[key], origin-1; !slices.Contains(e.actions, action) {
		e.actions = append(e.actions, action)
	}
}

// undecided counts the states with several actions.
func (x *projection) undecided() (count int) {
	for _, e := range x.entries {
		if len(e.actions) > 1 {
			count++
		}
	}
	return count
}

// choose keeps the actions of a policy that wins with those gathered, and reports whether there is one.
func (x *projection) choose(ctx context.Context) (bool, error) {
	where := make([][]*domain.Expr, len(x.qnp.Actions))
	for _, e := range x.entries {
		for _, a := range e.actions {
			where[a] = append(where[a], x.condition(e.state))
		}
	}
	narrow := x.qnp.Clone()
	for a := range narrow.Actions {
		narrow.Actions[a].Pre = domain.And(narrow.Actions[a].Condition(), domain.Or(where[a]...))
	}
	solution, err := backend.Open(backend.Symbolic, backend.Options{}).Region(ctx, narrow, backend.Question{Kind: backend.Fair})
	if err != nil || !solution.Summary().Wins {
		return false, err
	}
	for _, e := range x.entries {
		entry, err := solution.Entry(ctx, e.state)
		if err != nil {
			return false, err
		}
		e.actions = nil
		for _, m := range entry.Moves {
			e.actions = append(e.actions, m.Action)
		}
	}
	return true, nil
}

func (x *projection) condition(s domain.State) *domain.Expr {
	literals := make([]*domain.Expr, len(s))
	for i, v := range x.qnp.Fluents {
		literals[i] = v.Is(s[i])
	}
	return domain.And(literals...)
}

// rules returns a rule for each state.
func (x *projection) rules() *rules.Policy {
	var list []rules.Rule
	for _, e := range x.entries {
		var choices []rules.Choice
		for _, a := range e.actions {
			choices = append(choices, rules.Choice{Action: a})
		}
		if len(choices) > 0 {
			list = append(list, rules.When(x.condition(e.state), choices...))
		}
	}
	return rules.NewRules(x.qnp, rules.Header{Kind: backend.Fair}, list)
}
