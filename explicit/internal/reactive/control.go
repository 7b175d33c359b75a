package reactive

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// Control plans for the classes that runs of the model reach under a policy, or for all.
func Control(ctx context.Context, q reactive.Question, everywhere bool) (*reactive.Controller, error) {
	sys, err := newSystem(ctx, q.Policy)
	if err != nil {
		return nil, err
	}
	x, err := newExecutor(sys, q)
	if err != nil {
		return nil, err
	}
	c := &reactive.Controller{Policy: q.Policy, Actions: sys.actions, Admitted: domain.True()}
	if q.Policy.Solvable {
		c.Admitted = sys.oneOf(sys.concrete.initial, reactive.Observing(q.Policy.Problem.Fluents))
	}
	for s := len(sys.concrete.initial); everywhere && s < len(sys.states); s++ {
		sys.concrete.initial = append(sys.concrete.initial, s)
	}
	r, err := x.explore(&sys.concrete)
	if err != nil {
		return nil, err
	}
	var aiming []*domain.Expr
	for class, members := range sys.members {
		if d := x.decisions[class]; d != nil && len(d.targets) > 0 {
			when := agreeing(q.Policy.Features(), sys.states[members[0]])
			aiming = append(aiming, when)
			for _, o := range d.options {
				c.Options = append(c.Options, reactive.Option{When: when, Target: o.target, Plans: o.plans})
			}
		}
	}
	c.Aiming, c.Blocked = domain.Or(aiming...), r.blocked()
	return c, nil
}

// blocked returns, for each action, the states in which a plan breaks off before it.
func (r *runs) blocked() []*domain.Expr {
	states := make([][]int, len(r.sys.actions))
	for _, v := range r.visits {
		for _, end := range v.broken {
			states[end.blocked.Action] = append(states[end.blocked.Action], end.point)
		}
	}
	all := reactive.Observing(r.sys.policy.Variables())
	conditions := make([]*domain.Expr, len(states))
	for action := range states {
		slices.Sort(states[action])
		conditions[action] = r.sys.oneOf(slices.Compact(states[action]), all)
	}
	return conditions
}

// oneOf returns the condition that a state agrees on some features with one of the given ones.
func (sys *system) oneOf(states []int, features []reactive.Feature) *domain.Expr {
	var cases []*domain.Expr
	for _, s := range states {
		cases = append(cases, agreeing(features, sys.states[s]))
	}
	return domain.Or(cases...)
}

// agreeing returns the condition that the features do not tell a state from s.
func agreeing(features []reactive.Feature, s domain.State) *domain.Expr {
	var parts []*domain.Expr
	for _, f := range features {
		if f.Known.Holds(s) {
			parts = append(parts, f.Known, domain.Eq(f.Value, domain.Const(f.Value.Type(), f.Value.Eval(s, nil, nil))))
		} else {
			parts = append(parts, domain.Not(f.Known))
		}
	}
	return domain.And(parts...)
}
