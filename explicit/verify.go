package explicit

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// This file decides whether a policy wins by enumerating its closure and
// counting down along the edges. It tries only the actions that the policy
// offers, so its cost follows the closure and not the state space.

// verify judges a policy for a problem that has a goal.
func verify(ctx context.Context, p *rules.Policy, q backend.Question) (backend.Verification, error) {
	x, err := unfold(ctx, p, q.Kind)
	if err != nil {
		return backend.Verification{}, err
	}
	report, err := x.judge(ctx, q)
	if !x.cut {
		report.States, report.Fired = big.NewInt(int64(x.Len())), x.fired
	}
	return report, err
}

func (x *structure) judge(ctx context.Context, q backend.Question) (backend.Verification, error) {
	if q.Kind != backend.Weak && len(x.stuck) > 0 {
		nearest := slices.Min(slices.Collect(maps.Keys(x.stuck)))
		fault, err := x.stuckAt(ctx, nearest, x.PathTo(nearest))
		return backend.Verification{Fault: fault}, err
	}
	switch q.Kind {
	case backend.Weak:
		return x.weak(ctx)
	case backend.StrongCyclic:
		return x.reachesGoal(ctx, someSuccessor, x.Roots(), backend.LeastK)
	case backend.Strong:
		return x.reachesGoal(ctx, everySuccessor, x.Roots(), backend.LeastK)
	case backend.Maintain:
		return x.reachesGoal(ctx, everySuccessor, x.Len(), q.K)
	case backend.Fair:
		rounds, endless, err := sieve(ctx, x.Graph)
		return backend.Sieved(rounds, endless), err
	}
	return backend.Verification{}, fmt.Errorf("a policy cannot be verified for the kind %s", q.Kind)
}

func (x *structure) weak(ctx context.Context) (backend.Verification, error) {
	levels, err := x.levels(ctx, someSuccessor)
	if err != nil {
		return backend.Verification{}, err
	}
	levels = levels[:x.Roots()]
	if root := slices.Index(levels, never); root >= 0 {
		fault, err := x.failureFrom(ctx, space.ID(root))
		return backend.Verification{Fault: fault}, err
	}
	return backend.Verification{Steps: highest(levels)}, nil
}

// reachesGoal asks that every state have a level, and that the first so many have one of at most k.
func (x *structure) reachesGoal(ctx context.Context, need quantifier, measured, k int) (backend.Verification, error) {
	levels, err := x.levels(ctx, need)
	if err != nil {
		return backend.Verification{}, err
	}
	if s := slices.Index(levels, never); s >= 0 {
		return backend.Verification{Fault: x.loop(space.ID(s), x.PathTo(space.ID(s)), func(to space.ID) bool { return levels[to] == never })}, nil
	}
	report := backend.Verification{Steps: highest(levels[:measured])}
	if k != backend.LeastK && report.Steps > k {
		report.Fault = x.explainTooSlow(levels, k)
	}
	return report, nil
}

func highest(levels []int32) int {
	if len(levels) == 0 {
		return 0
	}
	return int(slices.Max(levels))
}

// A quantifier says how many of the successors of a state must lead to the goal.
type quantifier bool

const (
	someSuccessor  quantifier = false
	everySuccessor quantifier = true
)

// never is the level of a state from which the policy does not reach the goal.
const never = -1

// levels returns the steps from each state to the goal when the policy acts
// alone: the fewest for someSuccessor, and the most for everySuccessor.
func (x *structure) levels(ctx context.Context, need quantifier) ([]int32, error) {
	entries, err := x.Reverse(ctx, x.byAgent)
	if err != nil {
		return nil, err
	}
	levels, pending := slices.Repeat([]int32{never}, x.Len()), make([]int32, x.Len())
	var queue []space.ID
	err = limit.Each(ctx, x.Len(), func(s int) {
		if x.goal[s] {
			levels[s], queue = 0, append(queue, space.ID(s))
		}
		for range x.arcs(space.ID(s)) {
			pending[s]++
			if need == someSuccessor {
				break
			}
		}
	})
	if err != nil {
		return nil, err
	}
	return levels, limit.Each(ctx, x.Len(), func(i int) {
		if i >= len(queue) {
			return
		}
		for _, e := range entries.Of(queue[i]) {
			pending[e.From]--
			if pending[e.From] == 0 && !x.goal[e.From] {
				levels[e.From], queue = levels[queue[i]]+1, append(queue, e.From)
			}
		}
	})
}
