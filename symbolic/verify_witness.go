package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// stuckAt names the cause of a walk that ends in a stuck state.
func (x *execution) stuckAt(w *relation.Walk) *backend.Fault {
	fault, end := &backend.Fault{Trace: x.Trace(w)}, w.Here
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

// loop extends a walk that ends in a trap, whose every state has a successor in it, to a lasso.
func (x *execution) loop(w *relation.Walk, trap bdd.BDD) *backend.Fault {
	from := len(w.Steps)
	x.alone.Fair(nil).Lasso(w, relation.Forward, trap)
	return &backend.Fault{Cause: backend.Loop, Trace: x.Trace(w), From: from}
}
