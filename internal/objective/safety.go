package objective

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// stayOut is νX. ¬avoid ∧ the environment stays in X ∧ (the agent may rest ∨ a move surely stays in X).
// It has one level, and all its moves win.
func (b *arena[S, M]) stayOut(moves M) strategy[S, M] {
	resting := b.resting()
	for region := b.universe.Diff(b.avoided); ; {
		region = region.Diff(b.leadingTo(b.exogenous, b.universe.Diff(region)))
		moves = b.staying(b.From(moves, region), region)
		kept := region.And(resting.Or(b.Sources(moves)))
		if subset(region, kept) {
			return strategy[S, M]{region: region, levels: []S{region}, attaining: moves, safe: moves}
		}
		region = kept
	}
}

// resting returns the states from which a run goes on though the agent does not move.
func (b *arena[S, M]) resting() S {
	resting := b.Sources(b.exogenous)
	if b.Problem.DeadEndsRepeat {
		return resting.Or(b.universe.Diff(b.Sources(b.agent)))
	}
	return resting
}

// halt returns a run that the policy cannot carry on, or nil.
func (t *verifier[S, M]) halt(runs M) *backend.Fault {
	if t.walk(runs, t.initial, t.reached.Diff(t.resting()).Diff(t.Sources(t.moves)).Or(t.impossible)) {
		return t.stuck("the run must go on")
	}
	return nil
}

// forceFault plays the environment's attractor from a state that loses, against an agent that holds out as long as it can.
func (b *arena[S, M]) forceFault(loser domain.State) *backend.Fault {
	t := &verifier[S, M]{arena: b, steps: []domain.Step{{State: loser}}}
	restless := b.universe.Diff(b.resting())
	lost := []S{b.avoided.Or(restless.Diff(b.Sources(b.agent)))} // after so many steps at most
	for last := lost[0]; !meet(last, t.here()); lost = append(lost, last) {
		escaping := b.Sources(b.agent.Diff(b.MayEnter(b.agent, last)))
		last = last.Or(b.Sources(b.MayEnter(b.exogenous, last))).Or(restless.Diff(escaping))
	}
	for {
		steps := slices.IndexFunc(lost, func(states S) bool { return meet(states, t.here()) })
		if steps == 0 {
			return backend.UnsafeAt(&domain.Trace{Steps: t.steps}, b.Avoid)
		}
		moves := b.MayEnter(b.From(b.exogenous, t.here()), lost[steps-1])
		if moves.IsFalse() {
			moves = b.From(b.agent, t.here())
			if steps > 1 {
				moves = moves.Diff(b.MayEnter(moves, lost[steps-2]))
			}
		}
		t.step(moves, lost[steps-1])
	}
}
