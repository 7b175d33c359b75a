package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// noAction is the action of a part that is a union.
const noAction = -1

// A part is one disjunct of a relation: an action, or a union of some.
type part struct {
	*conjunction
	action int

	// deterministic says that each move has at most one successor.
	deterministic bool

	// scope covers the moves that have a successor.
	scope bdd.BDD

	// guard holds the moves that may be taken. It stays out of the clusters,
	// since it may be as large as a set of states.
	guard bdd.BDD
}

// actionPart returns the part of an action, and builds it with c if that is still to do.
func (s *System) actionPart(action int, c *Compiler) *part {
	if s.actions[action] != nil {
		return s.actions[action]
	}
	a := &s.Problem.Actions[action]
	p := &part{action: action, deterministic: len(a.Changes) == 0, scope: c.Compile(a.Condition()), guard: s.Manager.True()}
	a.Effect.Walk(func(e *domain.Effect) {
		p.deterministic = p.deterministic && (e.Kind != domain.EffectOneOf || len(e.Parts) == 1)
	})
	p.conjunction = s.conjoin(c.Action(a))
	s.actions[action] = p
	return p
}

// Action returns the fields that an action changes, and conjuncts over states,
// inputs and the next bits of those fields that together are its relation. They
// keep the inputs valid, and say nothing of legal states or of the frame.
func (c *Compiler) Action(a *domain.Action) (changed []*Field, conjuncts []bdd.BDD) {
	changed, conjuncts = c.s.fieldsOf(a.Changed()), []bdd.BDD{c.Compile(a.Condition())}
	if conjuncts[0].IsFalse() {
		return changed, conjuncts
	}
	for _, f := range c.s.inputs {
		conjuncts = append(conjuncts, c.s.atMost(f.Now, f.LastCode()))
	}
	return changed, slices.DeleteFunc(append(conjuncts, c.behaviour(a, changed)...), bdd.BDD.IsTrue)
}

// behaviour returns the effect or the constraints of an action as conjuncts.
func (c *Compiler) behaviour(a *domain.Action, changed []*Field) []bdd.BDD {
	if a.Effect != nil {
		return c.outcomes(c.flatten(nil, a.Effect, c.s.Manager.True()), changed)
	}
	var conjuncts []bdd.BDD
	for _, e := range domain.And(a.Constraints...).Conjuncts() {
		conjuncts = append(conjuncts, c.Compile(e))
	}
	return c.s.framed(conjuncts, changed)
}

// framed rewrites constraints for a step that changes only some fields: the next
// value of any other is its current one.
func (s *System) framed(constraints []bdd.BDD, changed []*Field) []bdd.BDD {
	if len(constraints) == 0 {
		return nil
	}
	now, next := bitsOf(without(s.changeable(), changed))
	if len(now) == 0 {
		return slices.Clone(constraints)
	}
	keep := s.Manager.Renaming(next, now)
	rewritten := make([]bdd.BDD, len(constraints))
	for i, f := range constraints {
		rewritten[i] = f.Rename(keep)
	}
	return rewritten
}

// guarded returns p with only those of its moves that meet a condition.
func (p part) guarded(moves bdd.BDD) *part {
	p.guard = p.guard.And(moves)
	return &p
}

// narrowed is guarded for a small condition, which goes into the clusters so that p can still be merged.
func (p part) narrowed(moves bdd.BDD) *part {
	p.conjunction = p.s.conjoin(p.changed, append(slices.Clip(p.clusters), moves))
	p.scope = p.scope.And(moves)
	return &p
}

func (p *part) isEmpty() bool { return p.guard.IsFalse() || p.clusters[0].IsFalse() }

// movesInto returns the moves of p that may lead into a set of states.
func (p *part) movesInto(states bdd.BDD) bdd.BDD { return p.preimage(states, true).And(p.guard) }

// statesInto returns the states from which one of some moves may lead into a set of states.
func (p *part) statesInto(states, moves bdd.BDD, usesInputs bool) bdd.BDD {
	if usesInputs || !p.guard.IsTrue() {
		return p.movesInto(states).AndExists(moves, p.s.InputBits)
	}
	return p.preimage(states, false).And(moves)
}
