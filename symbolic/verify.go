package symbolic

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// This file decides whether a policy wins by fixpoints over BDDs. It
// enumerates no states, and builds the relation of an action only if the policy
// offers it or the environment owns it.

func verify(s *relation.System, p *rules.Policy, q backend.Question) (backend.Verification, error) {
	x, from := execute(s, p, q.Kind), s.Initial()
	if q.Kind == backend.Maintain {
		from = s.Moves(domain.Environment).Anywhere().Closure(from)
	}
	var closure bdd.BDD
	closing := func() { closure = x.runs.Closure(from) }
	switch {
	case q.Kind != backend.Maintain:
		closing()
	case x.actions().Keeps(from):
		closure = from
	case !s.Manager.Within(tuning.Relation.ClosureSteps, closing):
		if proof, proved := x.prove(from, q.K); proved {
			return proof, nil
		}
		closing()
	}
	x = x.closedBy(closure)
	v, err := x.judge(q)
	v.Method, v.States, v.Fired = method, s.Count(x.closure), x.fired()
	return v, err
}

// prove tries a policy that maintains on more than its closure: on all that the environment reaches with
// the policy's actions, under no condition. Its least k is known if a state that is surely reached needs it.
func (x *execution) prove(reached bdd.BDD, k int) (proof backend.Verification, proved bool) {
	x = x.closedBy(x.actions().Anywhere().Or(x.Moves(domain.Environment)).Closure(reached))
	if !x.stuck().IsFalse() {
		return proof, false
	}
	runs := x.longestRuns()
	if !runs.fit(k) {
		return proof, false
	}
	proof.Method = "induction"
	if runs.most == 0 || runs.beyond(runs.most-1).Intersects(reached) {
		proof.Steps = runs.most
		return proof, true
	}
	return proof, k != backend.LeastK
}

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
		return backend.Sieved(sieve(x.System, x.offered().At(x.consulted))), nil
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
