package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A part is one disjunct of a relation: a rule, or a union of some.
type part struct {
	*conjunction
	// action, choice and conjuncts are those of a rule. They say nothing in a union.
	action, choice int
	conjuncts      []bdd.BDD
	// deterministic says that each move has at most one successor.
	deterministic bool
	// scope covers the moves that have a successor.
	scope bdd.BDD
	// guard holds the moves that may be taken. It stays out of the clusters,
	// since it may be as large as a set of states.
	guard bdd.BDD
}

// partsOf returns the parts of those rules that have edges.
func (s *Space) partsOf(rules ...Rule) (parts []*part) {
	for _, r := range rules {
		if c := conjoin(s, r.Changes, r.Conjuncts); c != nil {
			parts = append(parts, &part{c, r.Action, r.Choice, r.Conjuncts, r.Deterministic, r.Scope, s.Manager.True()})
		}
	}
	return parts
}

// The next three return nil if they find that no edge is left.

// with returns p with other clusters.
func (p part) with(space *Space, changes []bdd.Var, conjuncts []bdd.BDD) *part {
	p.conjunction = conjoin(space, changes, conjuncts)
	if p.conjunction == nil {
		return nil
	}
	return &p
}

// guarded returns p with only those of its moves that meet a condition.
func (p part) guarded(moves bdd.BDD) *part {
	p.guard = p.guard.And(moves)
	if p.guard.IsFalse() {
		return nil
	}
	return &p
}

// narrowed is guarded for a small condition, which goes into the clusters so that p can still be merged.
func (p part) narrowed(moves bdd.BDD) *part {
	p.scope, p.conjuncts = p.scope.And(moves), append(slices.Clip(p.conjuncts), moves)
	return p.with(p.space, p.changes, append(slices.Clip(p.clusters), moves))
}

// successors returns those of some vertices, or of some moves if they use inputs.
func (p *part) successors(from bdd.BDD, usesInputs bool) bdd.BDD {
	return p.image(Forward, from.And(p.guard), usesInputs || !p.guard.IsTrue())
}

// movesInto returns the moves of p that may lead into a set.
func (p *part) movesInto(set bdd.BDD) bdd.BDD { return p.image(Backward, set, true).And(p.guard) }

// predecessors returns the vertices from which one of some moves may lead into a set.
func (p *part) predecessors(set, moves bdd.BDD, usesInputs bool) bdd.BDD {
	if usesInputs || !p.guard.IsTrue() {
		return p.movesInto(set).AndExists(moves, p.space.Inputs)
	}
	return p.image(Backward, set, false).And(moves)
}
