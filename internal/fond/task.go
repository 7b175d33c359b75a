package fond

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A task is a problem in the form that the search works on. Every condition is
// a list of facts, among which a gate stands for anything but a literal.
type task struct {
	tuning.PlannerBudgets
	problem *domain.Problem
	actions []action
	goal    []fact

	gates       []gate // each after its inputs
	fluentWords int

	// wanted holds, for true and then for false, the atoms that some relevant
	// condition needs to have that value.
	wanted [2]bitset
}

// A gate is an atom that is computed from others. It is never negated.
type gate struct {
	or     bool // a disjunction, and otherwise a conjunction
	inputs []fact
}

type action struct {
	origin   int32 // an index in Domain.Actions
	stalls   bool  // some outcome establishes nothing that is wanted and new
	pre      []fact
	outcomes []outcome
}

// An outcome establishes its facts, and then those whose conditions held, in order.
type outcome struct {
	facts       []fact
	conditional []conditional // deletions first, and none of an atom that facts adds
}

type conditional struct {
	when []fact
	fact fact
}

// eachEffect visits every fact that o may establish.
func (o *outcome) eachEffect(visit func(fact)) {
	for _, f := range o.facts {
		visit(f)
	}
	for _, c := range o.conditional {
		visit(c.fact)
	}
}

// A step is an action with one of its outcomes.
type step struct{ action, outcome int32 }

func (t *task) firstGate() atom  { return atom(t.fluentWords * 64) }
func (t *task) factCount() int   { return 2 * (int(t.firstGate()) + len(t.gates)) }
func (t *task) newMask() bitset  { return make(bitset, t.fluentWords) }
func (t *task) newState() bitset { return make(bitset, t.fluentWords+wordsFor(len(t.gates))) }

// gateOf returns the gate that f is about, or nil if it is about a fluent.
func (t *task) gateOf(f fact) *gate {
	if i := f.atom() - t.firstGate(); i >= 0 {
		return &t.gates[i]
	}
	return nil
}

func (t *task) isWanted(f fact) bool { return t.wanted[f&1].has(f.atom()) }

func (t *task) outcome(s step) *outcome { return &t.actions[s.action].outcomes[s.outcome] }

// apply writes into next the state that an outcome makes of s.
func (t *task) apply(s bitset, o *outcome, next bitset) {
	copy(next, s)
	for _, f := range o.facts {
		next.establish(f)
	}
	for _, c := range o.conditional {
		if s.holdsAll(c.when) {
			next.establish(c.fact)
		}
	}
	t.derive(next)
}

// derive gives the gates of s their values.
func (t *task) derive(s bitset) {
	for i, g := range t.gates {
		value := !g.or
		for _, f := range g.inputs {
			if s.holds(f) == g.or {
				value = g.or
				break
			}
		}
		s.establish(factOf(t.firstGate()+atom(i), value))
	}
}

func (t *task) pack(state domain.State) bitset {
	s := t.newState()
	for i, value := range state {
		s.establish(factOf(atom(i), value != 0))
	}
	t.derive(s)
	return s
}

func (t *task) unpack(s bitset) domain.State {
	state := make(domain.State, len(t.problem.Fluents))
	for i := range state {
		state[i] = domain.Truth(s.has(atom(i))).Value()
	}
	return state
}

// relevant returns the relevant fluents.
func (t *task) relevant() bitset {
	mask := t.newMask()
	for i := range mask {
		mask[i] = t.wanted[0][i] | t.wanted[1][i]
	}
	return mask
}

// project packs the relevant part of a state.
func (t *task) project(state domain.State) bitset {
	s := t.pack(state)
	for i, w := range t.relevant() {
		s[i] &= w
	}
	t.derive(s)
	return s
}

// determinise makes an action of each outcome, so that a plan is a policy.
func (t *task) determinise() {
	split := make([]action, 0, len(t.actions))
	for _, a := range t.actions {
		for i := range a.outcomes {
			split = append(split, action{origin: a.origin, pre: a.pre, outcomes: a.outcomes[i : i+1]})
		}
	}
	t.actions = split
}
