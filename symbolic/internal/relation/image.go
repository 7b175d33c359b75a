package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
)

// over returns the union of a set for each of some things.
func over[T any](m *bdd.Manager, things []T, set func(T) bdd.BDD) bdd.BDD {
	sets := make([]bdd.BDD, len(things))
	for i, thing := range things {
		sets[i] = set(thing)
	}
	return m.OrAll(sets...)
}

// ImageWithin returns the vertices of within that one edge leads to from a set of
// vertices, or from which one leads into it.
func (r *Relation) ImageWithin(d Direction, set, within bdd.BDD) bdd.BDD {
	return over(r.Manager, r.unions(), r.imager(d, set, within))
}

// imager returns ImageWithin for one part at a time.
func (r *Relation) imager(d Direction, set, within bdd.BDD) func(*part) bdd.BDD {
	if d == Forward {
		set, within = set.And(r.source), within.And(r.target)
		return func(p *part) bdd.BDD { return p.successors(set, r.sourceUsesInputs).And(within) }
	}
	set, within = set.And(r.target), within.And(r.source)
	if !r.care.IsZero() {
		set = Simplify(set, r.care)
	}
	return func(p *part) bdd.BDD { return p.predecessors(set, within, r.sourceUsesInputs) }
}

// Image returns the successors of a set of vertices. The set may also constrain the inputs.
func (r *Relation) Image(set bdd.BDD) bdd.BDD {
	moves := set.And(r.source)
	return over(r.Manager, r.unions(), func(p *part) bdd.BDD { return p.successors(moves, true) }).And(r.target)
}

// Preimage returns the vertices with a move that may lead into a set.
func (r *Relation) Preimage(set bdd.BDD) bdd.BDD {
	return r.ImageWithin(Backward, set, r.Manager.True())
}

// StrongPreimageVia returns the vertices with a move whose outcomes are all in a
// set. It may leave out those in the set, and those whose move cannot lead into via, a
// subset. A fixpoint passes its newest states.
func (r *Relation) StrongPreimageVia(set, via bdd.BDD) bdd.BDD {
	via = via.And(r.target)
	outside := lazy.Func(func() bdd.BDD { return r.target.Diff(set) })
	return over(r.Manager, r.movePreserving(), func(class []*part) bdd.BDD {
		if class[0].deterministic {
			return class[0].predecessors(via, r.source, r.sourceUsesInputs)
		}
		if len(class) > 1 {
			// Most of the work is in uniting the pieces, so it takes one after another from the candidates.
			moves := over(r.Manager, class, func(p *part) bdd.BDD { return p.movesInto(r.target) }).And(r.source).Diff(set)
			for _, p := range class {
				moves = moves.Diff(p.image(Backward, outside(), true))
			}
			return moves.Exists(r.Inputs)
		}
		moves := over(r.Manager, class, func(p *part) bdd.BDD { return p.movesInto(via) }).And(r.source)
		if moves.IsFalse() {
			return moves
		}
		return moves.AndExists(r.leaving(class, outside()).Not(), r.Inputs)
	})
}

// leaving returns the moves of a class, whatever its guards, that have an outcome in a set.
func (r *Relation) leaving(class []*part, outside bdd.BDD) bdd.BDD {
	return over(r.Manager, class, func(p *part) bdd.BDD { return p.image(Backward, outside, true) })
}

// Enabled returns the vertices that have a move.
func (r *Relation) Enabled() bdd.BDD { return r.Preimage(r.Manager.True()) }

// DeadEnds returns the vertices of within that no edge leaves.
func (r *Relation) DeadEnds(within bdd.BDD) bdd.BDD { return r.NotInto(r.Manager.True(), within) }

// NotInto returns the vertices of within that have no edge into a set. It takes away those of
// one part after another, which is far cheaper than their union if few are left.
func (r *Relation) NotInto(set, within bdd.BDD) bdd.BDD {
	into := r.imager(Backward, set, r.Manager.True())
	for _, p := range r.unions() {
		if within.IsFalse() {
			break
		}
		within = within.Diff(into(p))
	}
	return within
}

// MovesInto is Preimage with the inputs kept. It says which moves if r has one action.
func (r *Relation) MovesInto(set bdd.BDD) bdd.BDD {
	set = set.And(r.target)
	return over(r.Manager, r.unions(), func(p *part) bdd.BDD { return p.movesInto(set).And(r.source) })
}

// MovesSurelyInto returns the moves that have outcomes, all in a set.
func (r *Relation) MovesSurelyInto(set bdd.BDD) bdd.BDD { return r.Staying(set).MovesInto(set) }

// Transitions returns the edges from a set of vertices or moves as one BDD over all bits, the inputs and all next bits.
func (r *Relation) Transitions(from bdd.BDD) bdd.BDD { return r.transitions(from, r.bits) }

// transitions mentions the next values of some bits only, which include all that change.
func (r *Relation) transitions(from bdd.BDD, bits []bdd.Var) bdd.BDD {
	from = from.And(r.source)
	return over(r.Manager, r.unions(), func(p *part) bdd.BDD {
		edges := from.And(p.guard)
		for _, c := range p.clusters {
			edges = edges.And(c)
		}
		arrival := r.target.Rename(r.Manager.Renaming(p.changes, r.nextOf(p.changes)))
		return edges.And(arrival).And(r.unchanged(without(bits, p.changes)))
	})
}

// Keeps reports whether no edge leaves a set.
func (r *Relation) Keeps(set bdd.BDD) bool {
	leaving := r.imager(Backward, set.Not(), set)
	return !slices.ContainsFunc(r.unions(), func(p *part) bool { return !leaving(p).IsFalse() })
}
