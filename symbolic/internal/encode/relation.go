package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A Relation is a set of moves with their successors, between legal states. It
// is immutable, and its partitions are built when an operation first needs them.
type Relation struct {
	s *System

	// The same transitions are partitioned in three ways.
	actions func() []*part // one part an action
	unions  func() []*part // merged freely, for images and weak preimages
	lanes   func() []*part // deterministic, or with their moves kept apart

	// source holds the moves that may be taken, and target the successors that exist.
	source, target   bdd.BDD
	sourceUsesInputs bool
}

// All returns the moves of both owners.
func (s *System) All() *Relation {
	if s.all == nil {
		s.all = s.Moves(domain.Agent).Or(s.Moves(domain.Environment))
	}
	return s.all
}

// Moves returns the moves of one owner.
func (s *System) Moves(owner domain.Owner) *Relation {
	if s.owned[owner] == nil {
		var actions []int
		for i := range s.Problem.Actions {
			if s.Problem.Actions[i].Owner == owner {
				actions = append(actions, i)
			}
		}
		s.owned[owner] = s.Actions(actions...)
	}
	return s.owned[owner]
}

// Actions returns the moves of the actions that have the given indices. Each
// action is compiled once, so the relation of a single one is cheap.
func (s *System) Actions(actions ...int) *Relation {
	return s.relation(func() []*part {
		c := s.NewCompiler()
		parts := make([]*part, len(actions))
		for i, action := range actions {
			parts[i] = s.actionPart(action, c)
		}
		return parts
	})
}

// Offered returns the relation of some moves, whose conditions may mention extras.
func (s *System) Offered(moves relation.Moves) *Relation {
	return s.relation(func() []*part {
		c := s.NewCompiler()
		var parts []*part
		for _, a := range moves {
			parts = append(parts, s.actionPart(a.Action, c).narrowed(a.Set))
		}
		return parts
	})
}

// relation returns the union of some parts between legal states.
func (s *System) relation(parts func() []*part) *Relation {
	r := &Relation{s: s, actions: once(parts), source: s.Legal(), target: s.Legal()}
	those := func(deterministic bool) []*part {
		return slices.DeleteFunc(slices.Clone(r.actions()), func(p *part) bool { return p.deterministic != deterministic })
	}
	sure := once(func() []*part { return merge(those(true), freely) })
	r.unions = once(func() []*part { return slices.Concat(sure(), merge(those(false), freely)) })
	r.lanes = once(func() []*part { return slices.Concat(sure(), merge(those(false), keepingMovesApart)) })
	return r
}

// Or returns r with the parts of other, whose source and target it ignores.
func (r *Relation) Or(other *Relation) *Relation {
	both := func(a, b func() []*part) func() []*part {
		return once(func() []*part { return slices.Concat(a(), b()) })
	}
	u := *r
	u.actions, u.unions, u.lanes = both(r.actions, other.actions), both(r.unions, other.unions), both(r.lanes, other.lanes)
	return &u
}

// mapped returns a partition with each part replaced.
func mapped(parts func() []*part, replace func(*part) *part) func() []*part {
	return once(func() []*part {
		var replaced []*part
		for _, p := range parts() {
			if q := replace(p); !q.isEmpty() {
				replaced = append(replaced, q)
			}
		}
		return replaced
	})
}

// Where returns the moves of r that meet a condition over states, inputs and extras.
func (r *Relation) Where(moves bdd.BDD) *Relation {
	w := *r
	w.source = r.source.And(moves)
	w.sourceUsesInputs = r.sourceUsesInputs || r.s.InputBits.Len() > 0 && moves.Support().Intersect(r.s.InputBits).Len() > 0
	return &w
}

// Inside returns r as if no states existed but those of a set.
func (r *Relation) Inside(states bdd.BDD) *Relation {
	w := *r
	w.source, w.target = r.source.And(states), r.target.And(states)
	return &w
}

// Staying returns the moves of r whose every successor is in a set of states.
func (r *Relation) Staying(states bdd.BDD) *Relation {
	outside := r.target.Diff(states)
	if outside.IsFalse() {
		return r
	}
	stay := func(p *part) *part {
		if p.deterministic {
			return p
		}
		return p.guarded(p.preimage(outside, true).Not())
	}
	w := *r
	w.target = r.target.And(states)
	w.actions, w.lanes = mapped(r.actions, stay), mapped(r.lanes, stay)
	w.unions = w.lanes
	return &w
}
