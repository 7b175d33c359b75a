// Package verify decides whether a policy wins by fixpoints over BDDs. It
// enumerates no states, and builds the relation of an action only if the policy
// offers it or the environment owns it.
package verify

import (
	"context"
	"fmt"
	"math"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/audit"
	"github.com/holdfast-mc/holdfast/internal/control"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/fair"
)

// Unbounded is the budget that never runs out.
const Unbounded = math.MaxInt64

// Verify judges a policy for a problem that has a goal. It gives up with
// [audit.ErrBudget] after so many steps of BDD work. It decides on Options.Mutexes itself.
func Verify(ctx context.Context, p *control.Policy, q game.Question, options symbolic.Options, budget int64) (report audit.Report, err error) {
	options.Mutexes = true
	s, err := symbolic.New(ctx, p.Problem, options)
	if err != nil {
		return report, err
	}
	err = s.Run(ctx, func() error {
		failed := audit.ErrBudget
		s.Manager.Within(budget, func() {
			x := execute(s, p, q.Kind)
			judged, err := x.judge(q)
			judged.States, judged.Fired = s.Count(x.closure), x.fired()
			report, failed = judged, err
		})
		return failed
	})
	return report, err
}

func (x *execution) judge(q game.Question) (audit.Report, error) {
	if q.Kind == game.Weak {
		return x.weak(), nil
	}
	if stuck := x.stuck(); !stuck.IsFalse() {
		return audit.Report{Fault: x.stuckAt(x.runs.Search(x.Initial()).Path(stuck))}, nil
	}
	switch q.Kind {
	case game.StrongCyclic:
		return x.strongCyclic(), nil
	case game.Strong:
		return x.within(game.LeastK), nil
	case game.Maintain:
		return x.within(q.K), nil
	case game.Fair:
		return audit.Sieved(fair.Sieve(x.System, func(action int) bdd.BDD { return x.offered(action).And(x.consulted) })), nil
	}
	return audit.Report{}, fmt.Errorf("a policy cannot be verified for the kind %s", q.Kind)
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

func (x *execution) weak() audit.Report {
	hopeful, steps := x.approach()
	if x.Initial().SubsetOf(hopeful) {
		return audit.Report{Steps: steps}
	}
	start := x.Point(x.Initial().Diff(hopeful))
	if path := x.alone.Search(start).Path(x.stuck()); path != nil {
		return audit.Report{Fault: x.stuckAt(path)}
	}
	return audit.Report{Fault: x.loop([]bdd.BDD{start}, x.closure.Diff(hopeful))}
}

func (x *execution) strongCyclic() audit.Report {
	hopeful, steps := x.approach()
	if hopeless := x.closure.Diff(x.alone.BackwardClosure(hopeful)); !hopeless.IsFalse() {
		return audit.Report{Fault: x.loop(x.runs.Search(x.Initial()).Path(hopeless), hopeless)}
	}
	return audit.Report{Steps: steps}
}

// within asks that the policy alone surely reach the goal from all of the closure,
// and in k steps unless k is [game.LeastK]. No state is stuck.
func (x *execution) within(k int) audit.Report {
	// late[i] holds the states from which a run of i steps stays outside the goal.
	late, steps := []bdd.BDD{}, 0
	for states := x.pending(); !states.IsFalse(); steps++ {
		x.Report("verifying", steps)
		if steps <= k {
			late = append(late, states)
		}
		later := x.alone.Preimage(states)
		if later.Equal(states) {
			return audit.Report{Fault: x.loop(x.runs.Search(x.Initial()).Path(states), states)}
		}
		states = later
	}
	if k != game.LeastK && steps > k {
		return audit.Report{Steps: steps, Fault: x.dawdle(late)}
	}
	return audit.Report{Steps: steps}
}
