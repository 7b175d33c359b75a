package encode

import "github.com/holdfast-mc/holdfast/bdd"

// over returns the union of a set for each part.
func (r *Relation) over(parts []*part, set func(*part) bdd.BDD) bdd.BDD {
	sets := make([]bdd.BDD, len(parts))
	for i, p := range parts {
		sets[i] = set(p)
	}
	return r.s.Manager.OrAll(sets...)
}

// Image returns the successors of a set of states. The set may also constrain the inputs.
func (r *Relation) Image(states bdd.BDD) bdd.BDD {
	moves := states.And(r.source)
	return r.over(r.unions(), func(p *part) bdd.BDD { return p.image(moves.And(p.guard)) }).And(r.target)
}

// Preimage returns the states with a move that may lead into a set of states.
func (r *Relation) Preimage(states bdd.BDD) bdd.BDD {
	states = states.And(r.target)
	return r.over(r.unions(), func(p *part) bdd.BDD { return p.statesInto(states, r.source, r.sourceUsesInputs) })
}

// StrongPreimageVia returns the states with a move whose successors are all in a
// set, and that may lead into via, a subset. A fixpoint passes its newest states.
func (r *Relation) StrongPreimageVia(states, via bdd.BDD) bdd.BDD {
	via = via.And(r.target)
	outside := once(func() bdd.BDD { return r.target.Diff(states) })
	return r.over(r.lanes(), func(p *part) bdd.BDD {
		if p.deterministic {
			return p.statesInto(via, r.source, r.sourceUsesInputs)
		}
		moves := p.movesInto(via).And(r.source)
		if moves.IsFalse() {
			return moves
		}
		return moves.AndExists(p.preimage(outside(), true).Not(), r.s.InputBits)
	})
}

// Enabled returns the states that have a move.
func (r *Relation) Enabled() bdd.BDD { return r.Preimage(r.target) }

// MovesInto is Preimage with the inputs kept. It says which moves if r has one action.
func (r *Relation) MovesInto(states bdd.BDD) bdd.BDD {
	states = states.And(r.target)
	return r.over(r.unions(), func(p *part) bdd.BDD { return p.movesInto(states).And(r.source) })
}

// MovesSurelyInto returns the moves that have successors, all in a set of states.
func (r *Relation) MovesSurelyInto(states bdd.BDD) bdd.BDD {
	return r.Staying(states).MovesInto(states)
}

// Transitions returns the steps from a set of states or moves as one BDD over the
// current bits, the inputs and the next bits of all the problem's fluents.
func (r *Relation) Transitions(from bdd.BDD) bdd.BDD {
	from = from.And(r.source)
	return r.over(r.unions(), func(p *part) bdd.BDD {
		return p.transitions(from.And(p.guard), r.target).And(r.s.unchanged(without(r.s.fluents, p.changed)...))
	})
}
