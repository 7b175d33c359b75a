// Package reactive verifies a reactive policy by enumeration. It sorts the states
// into classes, and plans for one class at a time, forwards over sets of classes.
// It knows no BDD and no file format.
package reactive

import (
	"context"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// Verify answers all questions about a reactive policy.
func Verify(ctx context.Context, q reactive.Question) (*reactive.Answer, error) {
	sys, err := newSystem(ctx, q.Policy)
	if err != nil {
		return nil, err
	}
	policy, err := newExecutor(sys, q)
	if err != nil {
		return nil, err
	}
	equalized, err := policy.explore(&sys.abstract)
	if err != nil {
		return nil, err
	}
	concrete, err := policy.explore(&sys.concrete)
	if err != nil {
		return nil, err
	}
	a := &reactive.Answer{
		Actions:    sys.actions,
		States:     sys.distinct(func(s domain.State) string { return key(q.Policy.Forget(s)) }),
		Initial:    big.NewInt(int64(len(sys.concrete.initial))),
		Profiles:   sys.distinct(func(s domain.State) string { return reading(q.Policy.Profile, s) }),
		Classes:    big.NewInt(int64(len(sys.members))),
		Reachable:  big.NewInt(int64(len(equalized.visits))),
		Failure:    concrete.failure(),
		Unsound:    policy.unsound,
		Incomplete: policy.incomplete,
		Unclean:    sys.stray(),
		Uses:       policy.uses(equalized),
	}
	if run := equalized.failure(); run == nil {
		a.Works = true
		a.Level = slices.MaxFunc(equalized.visits, func(u, v visit) int { return u.level - v.level }).level
	} else if a.Failure == nil {
		a.Failure = run
	}
	a.Improper, a.Unfaithful = sys.breaches()
	a.Nodes, a.Edges = equalized.graph(q.Listed)
	return a, limit.Check(ctx)
}

func (sys *system) distinct(name func(domain.State) string) *big.Int {
	names := map[string]bool{}
	for _, s := range sys.states {
		names[name(s)] = true
	}
	return big.NewInt(int64(len(names)))
}

// breaches returns a breach of condition (1) and one of condition (2), where there are such.
func (sys *system) breaches() (improper, unfaithful *reactive.Breach) {
	for class, members := range sys.members {
		if improper != nil && unfaithful != nil || sys.ctx.Err() != nil {
			break
		}
		// Both are keyed by an action and the class that it enters.
		sources, targets := map[arc]map[int]bool{}, map[arc]map[int]bool{}
		for _, edge := range sys.abstract.arcs[class] {
			sources[edge], targets[edge] = map[int]bool{}, map[int]bool{}
		}
		for _, s := range members {
			for _, a := range sys.concrete.arcs[s] {
				edge := arc{action: a.action, to: sys.classOf[a.to]}
				sources[edge][s], targets[edge][a.to] = true, true
			}
		}
		for _, edge := range sys.abstract.arcs[class] {
			if edge.action == exogenous {
				continue
			}
			entered := sys.members[edge.to]
			if i := slices.IndexFunc(entered, func(s int) bool { return !targets[edge][s] }); improper == nil && i >= 0 {
				improper = &reactive.Breach{Action: edge.action, From: sys.states[members[0]], To: sys.states[entered[i]]}
			}
			if i := slices.IndexFunc(members, func(s int) bool { return !sources[edge][s] }); unfaithful == nil && i >= 0 {
				unfaithful = &reactive.Breach{Action: edge.action, From: sys.states[members[i]], To: sys.states[entered[0]]}
			}
		}
	}
	return improper, unfaithful
}

// stray seeks a state that is not initial in an initial class.
func (sys *system) stray() *reactive.Stray {
	// The initial states have the lowest numbers, and members are in ascending order.
	for _, class := range sys.abstract.initial {
		members := sys.members[class]
		if last := members[len(members)-1]; last >= len(sys.concrete.initial) {
			return &reactive.Stray{State: sys.states[last], Initial: sys.states[members[0]]}
		}
	}
	return nil
}
