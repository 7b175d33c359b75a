package picture

import (
	"context"
	"errors"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit" // lists the states
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A closure holds the states that runs of a policy reach, as far as the budgets allow.
type closure struct {
	policy  *rules.Policy
	aim     Aim
	stepper backend.Stepper
	numbers map[string]int

	states      []reached
	transitions int
	whole       bool
}

type reached struct {
	state       domain.State
	start, goal bool
	expanded    bool // all its transitions are known
	level       int
	rule        int // the one that applies, or rules.NoRule
	out         []transition
}

type transition struct {
	move        domain.Move
	to          int
	environment bool
}

var errEnough = errors.New("enough has been explored")

// explore numbers the given states first, then all that they reach, and only then
// the next initial state, so that any first few states hang together.
func explore(ctx context.Context, p *rules.Policy, aim Aim, first []domain.State) (*closure, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, patience, errEnough)
	defer cancel()
	stepper, err := backend.Open(backend.Explicit, backend.Options{}).Stepper(ctx, p.Problem, p.InputsRead()...)
	if err != nil {
		return nil, err
	}
	c := &closure{policy: p, aim: aim, stepper: stepper, numbers: map[string]int{}}
	for _, s := range first {
		c.add(s)
	}
	next := 0
	catchUp := func() (err error) {
		for ; next < len(c.states) && err == nil; next++ {
			err = c.expand(ctx, next)
		}
		return err
	}
	err = catchUp()
	if err == nil {
		stopped := stepper.EachInitial(ctx, func(s domain.State) bool {
			c.add(s)
			err = catchUp()
			return err == nil
		})
		err = errors.Join(err, stopped)
	}
	c.whole = err == nil
	if !c.whole && !errors.Is(err, errEnough) && !errors.Is(context.Cause(ctx), errEnough) {
		return nil, err
	}
	if !aim.NoLevels && (c.whole || c.worstCase()) {
		c.measure()
	}
	return c, nil
}

func (c *closure) state(id int) domain.State { return c.states[id].state }

func (c *closure) add(s domain.State) int {
	key, problem := backend.StateKey(s), c.policy.Problem
	if _, known := c.numbers[key]; !known {
		c.numbers[key] = len(c.states)
		c.states = append(c.states, reached{state: s, start: problem.Init.Holds(s), goal: problem.Goal != nil && problem.Goal.Holds(s), level: NoLevel, rule: rules.NoRule})
	}
	return c.numbers[key]
}

func (c *closure) isFull() bool {
	n := len(c.states)
	return n > exploredStates || c.transitions > exploredTransitions || n > MaxNodes && n*len(c.policy.Problem.Fluents) > exploredValues
}

// expand follows the moves that the policy offers in a state, and for the kind Maintain those of the environment.
func (c *closure) expand(ctx context.Context, id int) error {
	if c.states[id].goal && c.aim.Kind != backend.Maintain && !c.aim.Recur {
		c.states[id].expanded = true
		return nil
	}
	s, actions := c.state(id), c.policy.Problem.Actions
	offered, full := c.policy.Offered(s), false
	decision := c.policy.Decide(s)
	c.states[id].rule = decision.Rule
	for _, action := range c.actions(decision) {
		environment := actions[action].Owner == domain.Environment
		err := c.stepper.EachTransition(ctx, s, action, func(move domain.Move, successor domain.State) bool {
			c.transitions++
			full = c.isFull()
			if !full && (environment || offered(move)) {
				to := c.add(successor)
				c.states[id].out = append(c.states[id].out, transition{move, to, environment})
			}
			return !full
		})
		if full {
			return errEnough
		}
		if err != nil {
			return err
		}
	}
	c.states[id].expanded = true
	return context.Cause(ctx)
}

// actions lists those of the agent before those of the environment.
func (c *closure) actions(decision rules.Decision) []int {
	var actions []int
	for _, choice := range decision.Choices {
		if choice.Action != rules.Missing && !slices.Contains(actions, choice.Action) {
			actions = append(actions, choice.Action)
		}
	}
	if c.aim.Kind == backend.Maintain {
		for i := range c.policy.Problem.Actions {
			if c.policy.Problem.Actions[i].Owner == domain.Environment {
				actions = append(actions, i)
			}
		}
	}
	return actions
}

// worstCase reports whether a level counts the most steps to the goal, and not the fewest.
func (c *closure) worstCase() bool {
	return c.aim.Kind == backend.Strong || c.aim.Kind == backend.Maintain
}

// scale says what a level is.
func (c *closure) scale() string {
	if c.worstCase() {
		return "the most steps to the goal"
	}
	return "the fewest steps to the goal"
}

// knowsFailure reports whether the policy fails from each state that has no level.
func (c *closure) knowsFailure() bool { return c.whole && !c.aim.NoLevels }

// measure gives each state its steps to the goal when the policy acts alone. In part
// of a closure the most steps are exact where they are found, but the fewest need not be.
func (c *closure) measure() {
	predecessors, pending := make([][]int, len(c.states)), make([]int, len(c.states))
	var queue []int
	for id, s := range c.states {
		if s.goal {
			c.states[id].level, queue = 0, append(queue, id)
			continue
		}
		for _, t := range s.out {
			if s.expanded && !t.environment {
				predecessors[t.to] = append(predecessors[t.to], id)
				pending[id]++
			}
		}
		if !c.worstCase() {
			pending[id] = 1
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, from := range predecessors[queue[i]] {
			pending[from]--
			if pending[from] == 0 {
				c.states[from].level, queue = c.states[queue[i]].level+1, append(queue, from)
			}
		}
	}
}
