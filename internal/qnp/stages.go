package qnp

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/fond"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

var errNoStages = fmt.Errorf("%w: the stages of a plan allow no policy", schedule.ErrGaveUp)

// Solve answers a problem that [Supports] accepts. It says no only if not even lucky outcomes reach the goal.
func Solve(ctx context.Context, p *domain.Problem) (*fond.Result, error) {
	t := newTask(p)
	lucky, err := fond.Solve(ctx, p, backend.Weak)
	if err != nil || !lucky.Wins {
		return lucky, err
	}
	// The rules are the steps of the plan, from the last to the first. Actions that only decrement come next.
	var wanted []int
	for _, rule := range slices.Backward(lucky.Policy.Rules) {
		wanted = append(wanted, rule.Cases[0].Do[0].Action)
	}
	for action := range p.Actions {
		if len(t.increments[action]) == 0 {
			wanted = append(wanted, action)
		}
	}
	staged := t.stage(wanted)
	committed := p.Clone()
	for action := range committed.Actions {
		if !t.hasAlike(staged, action) {
			committed.Actions[action].Pre = domain.False()
		}
	}
	found, err := fond.Solve(ctx, committed, backend.StrongCyclic)
	if err != nil {
		return nil, err
	}
	if !found.Wins {
		return nil, errNoStages
	}
	found.Policy = rules.NewRules(p, rules.Header{Kind: backend.Fair}, found.Policy.Rules)
	return found, nil
}

// stage takes each action in turn, unless it cannot be put in stages with those before it.
// Of the actions that change the numbers alike, it returns one.
func (t *task) stage(actions []int) (staged []int) {
	var tried []int
	for _, action := range actions {
		if t.hasAlike(tried, action) {
			continue
		}
		tried = append(tried, action)
		if more := append(slices.Clip(staged), action); t.inStages(more) {
			staged = more
		}
	}
	return staged
}

// hasAlike reports whether one of some actions changes the numbers as another action does.
func (t *task) hasAlike(actions []int, action int) bool {
	return slices.ContainsFunc(actions, func(a int) bool {
		return slices.Equal(t.decrements[a], t.decrements[action]) && slices.Equal(t.increments[a], t.increments[action])
	})
}

// InStages reports whether the actions of a policy's rules can be put in stages. It then terminates if it is strong-cyclic.
func InStages(p *rules.Policy) bool {
	t := newTask(p.Problem)
	if t == nil || p.Diagram != nil {
		return false
	}
	var actions []int
	for _, rule := range p.Rules {
		for _, c := range rule.Cases {
			if len(c.Do) != 1 || c.Do[0].Action == rules.Missing || len(rule.Cases) > 1 {
				return false
			}
			actions = append(actions, c.Do[0].Action)
		}
	}
	return t.inStages(actions)
}

// inStages reports whether no run of some actions can decrement for ever. Those that decrement
// a number which none of the rest increments must stop, so they are left out, stage by stage.
func (t *task) inStages(actions []int) bool {
	actions = slices.Clone(actions)
	for before := -1; before != len(actions); {
		before = len(actions)
		incremented := make([]bool, len(t.Fairness))
		for _, action := range actions {
			for _, i := range t.increments[action] {
				incremented[i] = true
			}
		}
		actions = slices.DeleteFunc(actions, func(action int) bool {
			return slices.ContainsFunc(t.decrements[action], func(i int) bool { return !incremented[i] })
		})
	}
	return !slices.ContainsFunc(actions, func(action int) bool { return len(t.decrements[action]) > 0 })
}
