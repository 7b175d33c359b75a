package explicit

import (
	"context"
	"iter"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A structure is the execution structure of a policy: its closure, with the moves that runs take.
type structure struct {
	*space.Graph
	policy *rules.Policy

	goal  []bool
	stuck map[space.ID]int // to the impossible choice, or noChoice
	fired []bool
	cut   bool // the search ended early, at a fault
}

const noChoice = -1

// An unfolding builds a structure. The search asks it about one state after the other.
type unfolding struct {
	*structure
	kind        backend.Kind
	environment []int
	meter       *schedule.Meter
	stateCost   int // in values of fluents

	choices  []rules.Choice // of the latest state
	possible []bool         // by choice
}

func unfold(ctx context.Context, p *rules.Policy, kind backend.Kind) (*structure, error) {
	u := unfolding{
		structure: &structure{policy: p, stuck: map[space.ID]int{}, fired: make([]bool, len(p.Rules))},
		kind:      kind,
		meter:     schedule.MeterOf(ctx),
		stateCost: len(p.Problem.Fluents) + tuning.StateOverhead,
	}
	if p.Diagram != nil {
		u.stateCost += len(p.Diagram.Roots)
	}
	// A case of literals is looked up, and any other is evaluated. The first of a rule stands for all.
	for _, rule := range p.Rules {
		if len(rule.Cases) == 0 {
			continue
		}
		if _, whole := rules.Literals(rule.Cases[0].When); !whole {
			u.stateCost += len(rule.Cases) * len(domain.Leaves(rule.Cases[0].When)) * tuning.ValuesPerStep
		}
	}
	for i := range p.Problem.Actions {
		if kind == backend.Maintain && p.Problem.Actions[i].Owner == domain.Environment {
			u.environment = append(u.environment, i)
		}
	}
	system := space.NewSystem(&p.Problem.Domain, p.InputsRead()...)
	graph, err := space.Explore(&metered{Context: ctx, meter: u.meter, system: system}, system, space.Scope{From: p.Problem.Init, Actions: u.actions, Keep: u.keep})
	if err != nil {
		return nil, err
	}
	u.Graph = graph
	u.settle()
	return u.structure, nil
}

// A metered context counts work whenever it is looked at. That covers the search for
// initial states and successors, which may be endless within a single state.
type metered struct {
	context.Context
	meter   *schedule.Meter
	system  *space.System
	charged int64 // evaluations
}

func (c *metered) Err() error {
	work := c.system.Evaluations() - c.charged
	c.charged += work
	c.meter.Spend(tuning.StepsPerPoll + work/tuning.ValuesPerStep)
	return c.Context.Err()
}

func (u *unfolding) actions(s domain.State) []int {
	u.settle()
	id, goal := space.ID(len(u.goal)), u.policy.Problem.Goal.Holds(s)
	u.goal = append(u.goal, goal)
	u.meter.Spend(int64(u.stateCost / tuning.ValuesPerStep))
	if u.kind != backend.Weak && len(u.stuck) > 0 && len(u.goal) > tuning.StatesPastFault {
		u.cut = true
		return nil
	}
	if goal && u.kind != backend.Maintain {
		return nil
	}
	decision := u.policy.Decide(s)
	if decision.Rule != rules.NoRule {
		u.fired[decision.Rule] = true
	}
	if len(decision.Choices) == 0 && !goal {
		u.stuck[id] = noChoice
	}
	u.choices, u.possible = decision.Choices, make([]bool, len(decision.Choices))
	actions := slices.Clone(u.environment)
	for _, c := range u.choices {
		if c.Action != rules.Missing {
			actions = append(actions, c.Action)
		}
	}
	slices.Sort(actions)
	return slices.Compact(actions)
}

// keep is shown the possible moves of the latest state, and notes the choices that they serve.
func (u *unfolding) keep(s domain.State) func(domain.Move) bool {
	return func(m domain.Move) bool {
		taken := u.policy.Problem.Actions[m.Action].Owner == domain.Environment
		for i, c := range u.choices {
			if c.Action == m.Action && u.policy.Includes(c, s, m.Inputs) {
				u.possible[i], taken = true, true
			}
		}
		return taken
	}
}

// settle closes the account of the latest state.
func (u *unfolding) settle() {
	if i := slices.Index(u.possible, false); i >= 0 {
		u.stuck[space.ID(len(u.goal)-1)] = i
	}
	u.choices, u.possible = nil, nil
}

func (x *structure) byAgent(m space.MoveID) bool {
	return x.policy.Problem.Actions[x.Action(m)].Owner == domain.Agent
}

// arcs yields the moves that the policy offers in a state, with each successor.
func (x *structure) arcs(s space.ID) iter.Seq2[space.MoveID, space.ID] {
	return func(yield func(space.MoveID, space.ID) bool) {
		for m, end := x.Moves(s); m < end; m++ {
			for _, to := range x.Successors(m) {
				if x.byAgent(m) && !yield(m, to) {
					return
				}
			}
		}
	}
}
