// Package relation is the one transition relation of the symbolic backend, with its images,
// closures, fair cycles and paths. Games, model checking, planning and diagnosis all use it.
//
// It is partitioned both ways, after Burch, Clarke and Long. A relation is a union of parts,
// and a part a conjunction of clusters that are multiplied in one at a time, with each variable
// quantified as early as it can be. A part says nothing of the bits that it leaves alone.
// Small parts are merged, by either of two rules: freely, for images and weak preimages, or
// so that the outcomes of one move stay together, which is what a strong preimage needs.
//
// There are three ways to a closure: breadth-first search, where distances matter; chaining,
// where a path is wanted; and the saturation of Ciardo, Lüttgen and Siminiceanu.
//
// A vertex gives a value to each bit, and an edge also to each input. In a [System] the
// vertices are the states; a product with an automaton has further bits.
package relation

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
)

// A Rule describes some edges of an action.
type Rule struct {
	Action int
	encode.Piece
}

// A Direction says which way edges are followed.
type Direction uint8

// The directions.
const (
	Forward Direction = iota
	Backward
)

func (d Direction) reverse() Direction { return 1 - d }

// A Relation is a set of edges. It never changes, and its partitions are built when an operation first needs them.
type Relation struct {
	*Space
	*partitions

	// source holds the moves that may be taken, and target the vertices that exist.
	source, target   bdd.BDD
	sourceUsesInputs bool
	care             bdd.BDD // if set, no edge leaves it, and the edges outside it do not matter

	// In a product, the unions also change the free bits and meet the conditions. The rules do not say so.
	free       []bdd.Var
	conditions []bdd.BDD
}

// partitions hold the same edges in several ways.
type partitions struct {
	rules  func() []*part // one for each rule, by ascending action
	unions func() []*part // merged freely, from the bottom of the order up
	// movePreserving has the parts that are deterministic, each alone, and classes of others
	// within which a vertex and the inputs determine the action.
	movePreserving func() [][]*part
	// solos have some of the edges of one synchronous rule, if its components may stand still.
	solos func() []*part

	// units are what saturation merges. They are the rules, unless those have guards.
	units                   func() []*part
	freeEvents, wholeEvents *eventSet
}

// newRelation returns the union of the parts of some rules.
func newRelation(space *Space, rules func() []*part) *Relation {
	p := &partitions{rules: lazy.Func(rules)}
	p.units = p.rules
	those := func(deterministic bool) []*part {
		return slices.DeleteFunc(slices.Clone(p.rules()), func(q *part) bool { return q.deterministic != deterministic })
	}
	sure := lazy.Func(func() []*part { return freely.merge(those(true)) })
	p.unions = lazy.Func(func() []*part { return bottomUp(slices.Concat(sure(), freely.merge(those(false)))) })
	p.movePreserving = lazy.Func(func() [][]*part { return slices.Concat(alone(sure()), classes(those(false))) })
	p.solos = lazy.Func(func() []*part {
		if rules := p.rules(); len(rules) == 1 {
			return solos(rules[0])
		}
		return nil
	})
	return &Relation{Space: space, partitions: p, source: space.Manager.True(), target: space.Manager.True()}
}

func none[T any]() []T { return nil }

func concatenated[T any](a, b func() []T) func() []T {
	return lazy.Func(func() []T { return slices.Concat(a(), b()) })
}

// mapped returns a partition with each part replaced, or dropped for nil.
func mapped(parts func() []*part, replace func(*part) *part) func() []*part {
	return lazy.Func(func() []*part { return replaced(parts(), replace) })
}

func replaced(parts []*part, replace func(*part) *part) (others []*part) {
	for _, p := range parts {
		if q := replace(p); q != nil {
			others = append(others, q)
		}
	}
	return others
}

// Or returns r with the edges of another relation, whose source and target it ignores. Neither may be a product.
func (r *Relation) Or(other *Relation) *Relation {
	u := *r
	u.partitions = &partitions{
		rules:          concatenated(r.rules, other.rules),
		unions:         lazy.Func(func() []*part { return bottomUp(slices.Concat(r.unions(), other.unions())) }),
		movePreserving: concatenated(r.movePreserving, other.movePreserving),
		solos:          concatenated(r.solos, other.solos),
		units:          concatenated(r.units, other.units),
	}
	return &u
}

// Stutter is the action by which a vertex steps to itself.
const Stutter = -1

// Stuttering returns r with a loop for each of some moves. It may not be a product.
func (r *Relation) Stuttering(moves bdd.BDD) *Relation {
	return r.Or(newRelation(r.Space, func() []*part {
		return r.partsOf(Rule{Stutter, encode.Piece{Conjuncts: []bdd.BDD{moves}, Scope: moves, Deterministic: true}})
	}))
}

// Where returns the edges that start with some moves: a condition on vertices, inputs and extras.
func (r *Relation) Where(moves bdd.BDD) *Relation {
	w := *r
	w.source = r.source.And(moves)
	w.sourceUsesInputs = r.sourceUsesInputs || r.usesInputs(moves)
	return &w
}

// Guarded is Where for a relation that is to be united with others. Its parts are merged
// before they get the condition, which may be large.
func (r *Relation) Guarded(moves bdd.BDD) *Relation {
	if moves.IsTrue() {
		return r
	}
	guard := func(p *part) *part { return p.guarded(moves) }
	w := *r
	w.partitions = &partitions{rules: mapped(r.rules, guard), unions: mapped(r.unions, guard), solos: none[*part]}
	w.movePreserving, w.units = lazy.Func(func() [][]*part { return byChoice(w.rules()) }), w.unions
	return &w
}

// Satisfying is Where for a small condition, which may also mention next values. It builds the condition into the clusters.
func (r *Relation) Satisfying(condition bdd.BDD) *Relation {
	if len(without(condition.Support().Vars(), r.bits)) == 0 {
		return r.Where(condition)
	}
	return r.Times(nil, []bdd.BDD{condition})
}

// Inside returns r as if no vertices existed but those of a set.
func (r *Relation) Inside(set bdd.BDD) *Relation {
	w := *r
	w.source, w.target = r.source.And(set), r.target.And(set)
	return &w
}

// Staying returns the moves of r whose every outcome is in a set. It may not be a product.
func (r *Relation) Staying(set bdd.BDD) *Relation {
	outside := r.target.Diff(set)
	if outside.IsFalse() {
		return r
	}
	stay := func(class []*part) []*part {
		if class[0].deterministic {
			return class
		}
		safe := r.leaving(class, outside).Not()
		return replaced(class, func(p *part) *part { return p.guarded(safe) })
	}
	each := func(classes [][]*part) (kept [][]*part) {
		for _, class := range classes {
			class = stay(class)
			if len(class) > 0 {
				kept = append(kept, class)
			}
		}
		return kept
	}
	p := &partitions{solos: none[*part]}
	p.rules = lazy.Func(func() []*part { return slices.Concat(each(byChoice(r.rules()))...) })
	p.movePreserving = lazy.Func(func() [][]*part { return each(r.movePreserving()) })
	p.unions = lazy.Func(func() []*part { return slices.Concat(p.movePreserving()...) })
	p.units = p.unions
	w := *r
	w.partitions, w.target = p, r.target.And(set)
	return &w
}

// Simplified returns a relation that has the edges of r from the vertices of a set, and
// from the others whatever is simplest. No edge may leave the set.
func (r *Relation) Simplified(set bdd.BDD) *Relation {
	w := *r
	w.care = set
	w.partitions = &partitions{rules: r.rules, movePreserving: r.movePreserving, solos: r.solos, units: r.units}
	w.unions = mapped(r.unions, func(p *part) *part {
		clusters := slices.Clone(p.clusters)
		for i, c := range clusters {
			clusters[i] = Simplify(c, set)
		}
		return p.with(r.Space, p.changes, clusters)
	})
	return &w
}

// Simplify returns a function no larger than f that agrees with it within care.
func Simplify(f, care bdd.BDD) bdd.BDD {
	if g := f.Restrict(care); g.Size() < f.Size() {
		return g
	}
	return f
}

// Times returns the synchronous product of r with an automaton, which has
// further bits and conditions that every edge satisfies.
func (r *Relation) Times(next map[bdd.Var]bdd.Var, conditions []bdd.BDD) *Relation {
	added := slices.Sorted(maps.Keys(next))
	w := *r
	w.Space, w.care = r.extended(next), bdd.BDD{}
	w.free, w.conditions = slices.Concat(r.free, added), slices.Concat(r.conditions, conditions)
	w.partitions = &partitions{rules: r.rules, solos: none[*part], unions: mapped(r.unions, w.multiplier(added, conditions))}
	return &w
}

// multiplier returns what makes a part change some further bits, under some conditions.
func (s *Space) multiplier(added []bdd.Var, conditions []bdd.BDD) func(*part) *part {
	return func(p *part) *part {
		changes := union(p.changes, added)
		kept, conjuncts := without(s.bits, changes), slices.Clone(p.clusters)
		for _, c := range conditions {
			conjuncts = append(conjuncts, s.keeping(c, s.written(c, kept)))
		}
		return p.with(s, changes, conjuncts)
	}
}

// Only returns the edges of r that start with some moves, which may mention all its bits.
func (r *Relation) Only(moves Moves) *Relation {
	rules := mapped(r.rules, func(p *part) *part {
		if set, ok := moves.Of(p.action); ok {
			return p.guarded(set)
		}
		return nil
	})
	w := *r
	w.partitions = &partitions{rules: rules, solos: none[*part], unions: mapped(rules, r.multiplier(r.free, r.conditions))}
	return &w
}

func (r *Relation) isProduct() bool { return r.movePreserving == nil }

// changes returns the bits that some rule changes.
func (r *Relation) changes() (bits []bdd.Var) {
	for _, p := range r.rules() {
		bits = union(bits, p.changes)
	}
	return bits
}

// Prepare merges the parts for images. That is no work to interrupt, since it would begin again.
func (r *Relation) Prepare() { r.unions() }

// HasChoices reports whether r has the moves of more than one choice.
func (r *Relation) HasChoices() bool {
	rules := r.rules()
	return len(rules) > 1 && len(byChoice([]*part{rules[0], rules[len(rules)-1]})) > 1
}
