package explicit

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// stuckAt names the cause of a trace that ends in a stuck state.
func (x *structure) stuckAt(ctx context.Context, s space.ID, trace *domain.Trace) (*backend.Fault, error) {
	if choice := x.stuck[s]; choice != noChoice {
		return &backend.Fault{Cause: backend.Impossible, Trace: trace, Choice: choice}, nil
	}
	fault := &backend.Fault{Cause: backend.DeadEnd, Trace: trace}
	return fault, x.System.EachSuccessor(ctx, x.States.At(s), space.AnyAction, func(l space.Label, _ space.Packed) {
		if x.policy.Problem.Actions[x.System.Action(l)].Owner == domain.Agent {
			fault.Cause = backend.NoRule
		}
	})
}

// take gives the last step of a trace a move.
func (x *structure) take(trace *domain.Trace, m space.MoveID) {
	trace.Steps[len(trace.Steps)-1].Move = new(x.System.Move(x.Label(m)))
}

// follow takes the policy's first move from s into the wanted states, of which there must be one.
func (x *structure) follow(trace *domain.Trace, s space.ID, wanted func(space.ID) bool) space.ID {
	for m, to := range x.arcs(s) {
		if wanted(to) {
			x.take(trace, m)
			return to
		}
	}
	panic("verify: a state lacks the successor that its level promises")
}

// loop extends a trace that ends in s, within some states that each have a successor among them, until it closes.
func (x *structure) loop(s space.ID, trace *domain.Trace, within func(space.ID) bool) *backend.Fault {
	fault := &backend.Fault{Cause: backend.Loop, Trace: trace, From: len(trace.Steps) - 1}
	for steps := map[space.ID]int{}; ; {
		steps[s] = len(trace.Steps) - 1
		s = x.follow(trace, s, within)
		trace.Loop, trace.Loops = steps[s]
		if trace.Loops {
			return fault
		}
		trace.Steps = append(trace.Steps, domain.Step{State: x.State(s)})
	}
}

// explainTooSlow shows the nearest state whose level is above k, and k steps from it that miss the goal.
func (x *structure) explainTooSlow(levels []int32, k int) *backend.Fault {
	s := space.ID(slices.IndexFunc(levels, func(level int32) bool { return int(level) > k }))
	trace := x.PathTo(s)
	fault := &backend.Fault{Cause: backend.TooSlow, Trace: trace, From: len(trace.Steps) - 1}
	for range k {
		below := levels[s] - 1
		s = x.follow(trace, s, func(to space.ID) bool { return levels[to] == below })
		trace.Steps = append(trace.Steps, domain.Step{State: x.State(s)})
	}
	return fault
}

// failureFrom shows how the runs end from a root that cannot reach the goal: in
// the nearest stuck state, or else in a loop.
func (x *structure) failureFrom(ctx context.Context, root space.ID) (*backend.Fault, error) {
	ticker := limit.NewTicker(ctx)
	parents := map[space.ID]space.Entry{root: {}}
	for queue := []space.ID{root}; len(queue) > 0; queue = queue[1:] {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		s := queue[0]
		if _, stuck := x.stuck[s]; stuck {
			return x.stuckAt(ctx, s, x.traceBack(s, root, parents))
		}
		for m, to := range x.arcs(s) {
			if _, seen := parents[to]; !seen {
				parents[to], queue = space.Entry{From: s, Move: m}, append(queue, to)
			}
		}
	}
	return x.loop(root, x.PathTo(root), func(space.ID) bool { return true }), nil
}

func (x *structure) traceBack(s, root space.ID, parents map[space.ID]space.Entry) *domain.Trace {
	trace := &domain.Trace{Steps: []domain.Step{{State: x.State(s)}}}
	for ; s != root; s = parents[s].From {
		trace.Steps = append(trace.Steps, domain.Step{State: x.State(parents[s].From)})
		x.take(trace, parents[s].Move)
	}
	slices.Reverse(trace.Steps)
	return trace
}
