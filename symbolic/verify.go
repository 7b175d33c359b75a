package symbolic

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// This file decides whether a policy wins by fixpoints over BDDs. It
// enumerates no states, and builds the relation of an action only if the policy
// offers it or the environment owns it.

func (x *execution) judge(q backend.Question) (backend.Verification, error) {
	if q.Kind == backend.Weak {
		return x.weak(), nil
	}
	if stuck := x.stuck(); !stuck.IsFalse() {
		return backend.Verification{Fault: x.stuckAt(x.runs.Shortest(x.Initial(), stuck))}, nil
	}
	switch q.Kind {
	case backend.StrongCyclic:
		return x.strongCyclic(), nil
	case backend.Strong:
		return x.within(backend.LeastK), nil
	case backend.Maintain:
		return x.within(q.K), nil
	case backend.Fair:
		return backend.Sieved(sieve(x.System, x.offered.At(x.consulted))), nil
	}
	return backend.Verification{}, fmt.Errorf("a policy cannot be verified for the kind %s", q.Kind)
}

// approach grows the states that may reach the goal, a step at a time, until they
// hold the initial ones or stop growing.
func (x *execution) approach() (hopeful bdd.BDD, steps int) {
	hopeful = x.goal.And(x.closure)
	for ring := hopeful; !ring.IsFalse() && !x.Initial().SubsetOf(hopeful); steps++ {
		x.Report("verifying", steps)
		ring = x.alone.Preimage(ring).Diff(hopeful)
		hopeful = hopeful.Or(ring)
	}
	return hopeful, steps
}

func (x *execution) weak() backend.Verification {
	hopeful, steps := x.approach()
	if x.Initial().SubsetOf(hopeful) {
		return backend.Verification{Steps: steps}
	}
	start := x.Point(x.Initial().Diff(hopeful))
	if w := x.alone.Shortest(start, x.stuck()); w != nil {
		return backend.Verification{Fault: x.stuckAt(w)}
	}
	return backend.Verification{Fault: x.loop(&relation.Walk{Here: start}, x.closure.Diff(hopeful))}
}

func (x *execution) strongCyclic() backend.Verification {
	hopeful, steps := x.approach()
	if hopeless := x.closure.Diff(x.alone.BackwardClosure(hopeful)); !hopeless.IsFalse() {
		return backend.Verification{Fault: x.loop(x.runs.Shortest(x.Initial(), hopeless), hopeless)}
	}
	return backend.Verification{Steps: steps}
}

// within asks that the policy alone surely reach the goal from all of the closure,
// and in k steps unless k is [backend.LeastK]. No state is stuck.
func (x *execution) within(k int) backend.Verification {
	// late[i] holds the states from which a run of i steps stays outside the goal.
	late, steps := []bdd.BDD{}, 0
	for states := x.pending(); !states.IsFalse(); steps++ {
		x.Report("verifying", steps)
		if steps <= k {
			late = append(late, states)
		}
		later := x.alone.Preimage(states)
		if later.Equal(states) {
			return backend.Verification{Fault: x.loop(x.runs.Shortest(x.Initial(), states), states)}
		}
		states = later
	}
	if k != backend.LeastK && steps > k {
		return backend.Verification{Steps: steps, Fault: x.explainTooSlow(late)}
	}
	return backend.Verification{Steps: steps}
}
