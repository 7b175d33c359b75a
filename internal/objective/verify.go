package objective

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// Verify judges a policy for an objective whose kind is not Maintain.
func Verify[S Set[S], M Set[M]](ctx context.Context, sets Sets[S, M], o backend.Objective, p *rules.Policy) (v backend.Verification, err error) {
	err = sets.Run(ctx, func() error {
		t := &verifier[S, M]{arena: newArena(sets, o)}
		t.moves, t.impossible = t.Follow(p)
		v.Fault = t.judge()
		v.States, v.Steps = t.Count(t.reached), -1
		return nil
	})
	return v, err
}

// A verifier is an arena on which the agent takes any of some moves.
type verifier[S Set[S], M Set[M]] struct {
	*arena[S, M]
	moves               M
	impossible, reached S

	// utmost says that the moves stop only where the goal is out of reach.
	utmost bool

	steps []domain.Step // of the faulty run, so far
}

func (t *verifier[S, M]) judge() *backend.Fault {
	if !t.Recur {
		for _, p := range t.phases {
			t.moves = t.moves.Diff(t.From(t.moves, p.goal))
		}
	}
	t.reached = t.closure(t.moves)
	t.moves = t.From(t.moves, t.reached)
	runs := t.moves.Or(t.exogenous)
	if t.walk(runs, t.initial, t.avoided) {
		return backend.AvoidedAt(&domain.Trace{Steps: t.steps})
	}
	if t.Kind == backend.Viable {
		return t.abandon()
	}
	if t.Kind == backend.Safety {
		return t.halt(runs)
	}
	must := t.initial
	if t.Lasts() {
		must = t.reached
	}
	if t.Recur {
		ends := t.restless().Diff(t.Sources(t.moves)).Or(t.impossible.And(t.phases[0].goal))
		if t.walk(runs, t.initial, ends) {
			return t.stuck("the goal holds but the run must go on")
		}
	}
	won, doomed := t.nowhere, make([]S, len(t.phases))
	for i, p := range slices.Backward(t.phases) {
		target, refuge := p.aims(won, t.nowhere)
		var winners S
		winners, doomed[i] = t.winners(p, target, refuge)
		won = won.Or(winners)
	}
	if !t.walk(runs, t.initial, must.Diff(won)) {
		return nil
	}
	return t.lose(t.reached.Diff(won), doomed)
}

// abandon returns a run that ends outside the goal, or comes where no actions lead to it; or nil.
func (t *verifier[S, M]) abandon() *backend.Fault {
	p := t.phases[0]
	hopeless := t.reached.Diff(t.leadingTo(t.agent, p.goal))
	stuck := p.acting.Diff(t.Sources(t.moves).Diff(t.impossible))
	switch {
	case !t.walk(t.moves, t.initial, hopeless.Or(stuck)):
		return nil
	case !meet(t.here(), hopeless):
		return t.stuck(p.name + " is yet to be reached")
	}
	reason := fmt.Sprintf("from step %d no actions lead to %s", len(t.steps)-1, p.name)
	return &backend.Fault{Cause: backend.OutOfReach, Reason: reason, Trace: &domain.Trace{Steps: t.steps}}
}

// winners returns the states from which the policy meets the kind of a phase, and
// those of the phase in which an endless run shows that it does not.
func (t *verifier[S, M]) winners(p phase[S], target, refuge S) (winners, doomed S) {
	if t.EveryChoice && p.kind != backend.Strong {
		t.chooseBadly(p, target)
	}
	moves, acting := t.From(t.moves, p.acting), p.acting.And(t.reached)
	winners = t.leadingTo(moves, target)
	doomed = acting.Diff(winners)
	if p.kind == backend.Weak {
		return winners, doomed
	}
	failures := t.reached.Diff(winners).Diff(refuge).Or(t.impossible.And(acting))
	winners = winners.Diff(t.leadingTo(moves, failures))
	if p.kind == backend.StrongCyclic {
		return winners, doomed
	}
	for looping := winners.And(acting); ; {
		still := t.Sources(t.MayEnter(t.From(moves, looping), looping))
		if subset(looping, still) {
			winners = winners.Diff(looping)
			return winners, acting.Diff(winners)
		}
		looping = still
	}
}

// chooseBadly leaves a phase just the moves by which the agent would keep away from a target, in the
// states where it can. Those are the states outside μY. target ∨ every move on offer may lead into Y.
func (t *verifier[S, M]) chooseBadly(p phase[S], target S) {
	evasive := t.From(t.moves, p.acting)
	undecided := t.Sources(evasive).Diff(t.impossible)
	t.moves = t.moves.Diff(t.From(evasive, t.impossible))
	for newest := target; !newest.IsFalse(); undecided = undecided.Diff(newest) {
		evasive = evasive.Diff(t.MayEnter(evasive, newest))
		newest = undecided.Diff(t.Sources(evasive))
	}
	t.moves = t.moves.Diff(t.From(t.moves, undecided)).Or(t.From(evasive, undecided))
}

// lose carries the run on among the states that lose, phase by phase, until it is stuck or loops.
func (t *verifier[S, M]) lose(losers S, doomed []S) *backend.Fault {
	for {
		i := slices.IndexFunc(t.phases, func(p phase[S]) bool { return meet(p.acting, t.here()) })
		p := t.phases[i]
		moves := t.From(t.moves, p.acting.And(losers))
		stuck := p.acting.Diff(t.Sources(t.moves).Diff(t.impossible))
		switch {
		case t.walk(moves, t.here(), stuck.And(losers)):
			if t.utmost {
				return t.stuck(p.name + " is out of reach")
			}
			return t.stuck(p.name + " is yet to be reached")
		case !t.walk(moves, t.here(), losers.Diff(p.acting)):
			t.walk(moves, t.here(), doomed[i])
			if p.trying {
				return t.giveUp()
			}
			return t.loop(moves, doomed[i], p)
		}
	}
}

func (t *verifier[S, M]) stuck(where string) *backend.Fault {
	f, last := &backend.Fault{Trace: &domain.Trace{Steps: t.steps}}, len(t.steps)-1
	switch here := t.here(); {
	case meet(here, t.impossible):
		f.Cause, f.Reason = backend.Impossible, fmt.Sprintf("at step %d the policy chooses an action that is not possible", last)
	case t.From(t.agent, here).IsFalse():
		f.Cause, f.Reason = backend.DeadEnd, fmt.Sprintf("step %d is a dead end, where %s", last, where)
	default:
		f.Cause, f.Reason = backend.NoRule, fmt.Sprintf("the policy stops at step %d, where %s", last, where)
	}
	return f
}

func (t *verifier[S, M]) giveUp() *backend.Fault {
	reason := fmt.Sprintf("at step %d the first goal is within reach, but no run of the policy reaches it", len(t.steps)-1)
	return &backend.Fault{Cause: backend.GivesUp, Reason: reason, Trace: &domain.Trace{Steps: t.steps}}
}

// loop closes a lasso within a set, each of whose states that the run can reach has a successor in it.
func (t *verifier[S, M]) loop(moves M, within S, p phase[S]) *backend.Fault {
	seen := map[string]int{}
	for {
		key := backend.StateKey(t.steps[len(t.steps)-1].State)
		if first, again := seen[key]; again {
			return &backend.Fault{
				Cause:  backend.Loop,
				From:   first,
				Reason: fmt.Sprintf("from step %d the policy can loop for ever without reaching %s (%s)", first, p.name, t.kindOf(p)),
				Trace:  &domain.Trace{Steps: t.steps[:len(t.steps)-1], Loops: true, Loop: first},
			}
		}
		seen[key] = len(t.steps) - 1
		t.step(moves, within)
	}
}

// kindOf returns the kind of a phase as it was asked for.
func (t *verifier[S, M]) kindOf(p phase[S]) backend.Kind {
	if t.Compound() {
		return p.kind
	}
	return t.Kind
}

func (t *verifier[S, M]) here() S { return t.Only(t.steps[len(t.steps)-1].State) }

// step extends the run by a move into a set.
func (t *verifier[S, M]) step(moves M, into S) {
	last := &t.steps[len(t.steps)-1]
	move := t.First(t.MayEnter(t.From(moves, t.here()), into))
	last.Move = &t.MovesAt(move, last.State)[0]
	t.steps = append(t.steps, domain.Step{State: t.pick(t.Image(move).And(into))})
}

// walk extends the run by a shortest way between two sets, if there is one. The
// first is where the run stands, unless it has not begun.
func (t *verifier[S, M]) walk(moves M, from, to S) bool {
	layers, seen := []S{to}, to
	for newest := to; !meet(newest, from); layers, seen = append(layers, newest), seen.Or(newest) {
		newest = t.Sources(t.MayEnter(moves, newest)).Diff(seen)
		if newest.IsFalse() {
			return false
		}
	}
	if len(t.steps) == 0 {
		t.steps = []domain.Step{{State: t.pick(from.And(layers[len(layers)-1]))}}
	}
	for _, layer := range slices.Backward(layers[:len(layers)-1]) {
		t.step(moves, layer)
	}
	return true
}
