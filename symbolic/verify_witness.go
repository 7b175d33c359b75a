package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// stuckAt names the cause of a path that ends in a stuck state.
func (x *execution) stuckAt(path []bdd.BDD) *backend.Fault {
	fault, end := &backend.Fault{Trace: x.runs.Trace(path)}, path[len(path)-1]
	state := x.PickState(end)
	choices := x.policy.Decide(state).Choices
	switch {
	case len(choices) > 0:
		fault.Cause = backend.Impossible
		fault.Choice = slices.IndexFunc(choices, func(c rules.Choice) bool { return !x.impossible(c, end).IsFalse() })
	case x.canAct(state, end):
		fault.Cause = backend.NoRule
	default:
		fault.Cause = backend.DeadEnd
	}
	return fault
}

// canAct builds the relations of only those actions whose preconditions may hold in the state.
func (x *execution) canAct(state domain.State, point bdd.BDD) bool {
	for i := range x.Problem.Actions {
		a := &x.Problem.Actions[i]
		if a.Owner == domain.Agent && mayApply(a, state) && !x.Actions(i).Image(point).IsFalse() {
			return true
		}
	}
	return false
}

// continued returns the trace of a path of runs that goes on, from its last point, by the policy alone.
func (x *execution) continued(cause backend.Cause, path, alone []bdd.BDD) *backend.Fault {
	trace, from := x.runs.Trace(path), len(path)-1
	trace.Steps = append(trace.Steps[:from], x.alone.Trace(alone).Steps...)
	return &backend.Fault{Cause: cause, Trace: trace, From: from}
}

// loop extends a path that ends in a trap, whose every state has a successor in
// it, to a lasso. A point that lies on no cycle gives way to the farthest one that
// it reaches, which reaches strictly less.
func (x *execution) loop(path []bdd.BDD, trap bdd.BDD) *backend.Fault {
	inside, entry := x.alone.Where(trap), path[len(path)-1]
	for point := entry; ; {
		search := inside.Search(inside.Image(point))
		if cycle := search.Path(point); cycle != nil {
			stem := inside.Search(entry).Path(point)
			fault := x.continued(backend.Loop, path, slices.Concat(stem, cycle))
			t := fault.Trace
			t.Steps, t.Loops, t.Loop = t.Steps[:len(t.Steps)-1], true, fault.From+len(stem)-1
			return fault
		}
		for _, layer := range slices.Backward(search.Layers()) {
			if layer.Intersects(trap) {
				point = x.Point(layer.And(trap))
				break
			}
		}
	}
}

// explainTooSlow shows a run to the nearest state of the last of some sets, and on through the others to the first.
func (x *execution) explainTooSlow(late []bdd.BDD) *backend.Fault {
	path := x.runs.Search(x.Initial()).Path(late[len(late)-1])
	alone := []bdd.BDD{path[len(path)-1]}
	for _, states := range slices.Backward(late[:len(late)-1]) {
		alone = append(alone, x.Point(x.alone.Image(alone[len(alone)-1]).And(states)))
	}
	return x.continued(backend.TooSlow, path, alone)
}
