// Package relation searches a directed graph that is given by BDDs: images,
// closures, fair cycles and the paths that show them. It knows bits, and nothing
// of fluents, actions or formulas.
package relation

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A Rule describes the edges that satisfy all its conjuncts and change no bits
// but its own. The conjuncts do not mention the next value of any other bit.
type Rule struct {
	Label     int
	Changes   []bdd.Var
	Conjuncts []bdd.BDD
}

// A Direction says which way edges are followed.
type Direction uint8

// The directions.
const (
	Forward Direction = iota
	Backward
)

func (d Direction) reverse() Direction { return 1 - d }

// A Graph is the union of the edges of some rules. It never changes.
type Graph struct {
	space Space
	bits  []bdd.Var // the keys of space.Next, ascending
	parts []*part
	solos []*part // have some of the edges of the parts
	care  bdd.BDD // if set, no edge leaves it, and the edges outside it do not matter
	guard bdd.BDD // the vertices that an edge of the parts may leave

	// The rest describes the same edges, and has kept their labels.
	rules      []Rule
	free       []bdd.Var // bits that every rule may change
	conditions []bdd.BDD // on every edge
}

// New returns the graph of the rules.
func New(space Space, rules []Rule) *Graph {
	g := &Graph{space: space, bits: slices.Sorted(maps.Keys(space.Next)), guard: space.Manager.True(), rules: rules}
	for _, rule := range rules {
		g.add(rule.Changes, rule.Conjuncts)
	}
	if len(rules) == 1 {
		g.solos = solos(space, rules[0])
	}
	g.parts = merge(space, g.parts)
	return g
}

func (g *Graph) add(changes []bdd.Var, conjuncts []bdd.BDD) {
	if p := newPart(g.space, changes, conjuncts); p != nil {
		g.parts = append(g.parts, p)
	}
}

// Plus returns g with the edges of one more rule. Neither [Graph.Where] nor
// [Graph.Times] may have made g.
func (g *Graph) Plus(rule Rule) *Graph {
	h := *g
	h.parts, h.rules = slices.Clip(g.parts), append(slices.Clip(g.rules), rule)
	h.add(rule.Changes, rule.Conjuncts)
	return &h
}

// Inside returns a graph that has the edges of g from the vertices of a set, and
// from the others whatever is simplest. No edge may leave the set.
func (g *Graph) Inside(set bdd.BDD) *Graph {
	h := *g
	h.parts, h.care = nil, set
	for _, p := range g.parts {
		clusters := slices.Clone(p.clusters)
		for i, c := range clusters {
			clusters[i] = simplified(c, set)
		}
		h.add(p.changes, clusters)
	}
	return &h
}

// simplified returns a function no larger than f that agrees with it within care.
func simplified(f, care bdd.BDD) bdd.BDD {
	if g := f.Restrict(care); g.Size() < f.Size() {
		return g
	}
	return f
}

// isOnVertices reports whether a condition mentions neither an input nor a next value.
func (g *Graph) isOnVertices(condition bdd.BDD) bool {
	return len(without(condition.Support().Vars(), g.bits)) == 0
}

// Where returns the graph of the edges of g that satisfy a condition on bits,
// inputs and next values.
func (g *Graph) Where(condition bdd.BDD) *Graph {
	if !g.isOnVertices(condition) {
		return g.Times(nil, []bdd.BDD{condition})
	}
	h := *g
	h.guard, h.conditions = g.guard.And(condition), append(slices.Clip(g.conditions), condition)
	return &h
}

// Times returns the synchronous product of g with an automaton, which has
// further bits and conditions that every edge satisfies.
func (g *Graph) Times(next map[bdd.Var]bdd.Var, conditions []bdd.BDD) *Graph {
	added := slices.Sorted(maps.Keys(next))
	h := &Graph{
		space: g.space, bits: slices.Concat(g.bits, added), guard: g.guard, rules: g.rules,
		free: slices.Concat(g.free, added), conditions: slices.Concat(g.conditions, conditions),
	}
	if len(added) > 0 {
		h.space.Next = maps.Clone(g.space.Next)
		maps.Copy(h.space.Next, next)
	}
	for _, p := range g.parts {
		changes := slices.Concat(p.changes, added)
		kept, conjuncts := without(g.bits, changes), slices.Clone(p.clusters)
		for _, c := range conditions {
			conjuncts = append(conjuncts, g.space.keeping(c, g.space.written(c, kept)))
		}
		h.add(changes, conjuncts)
	}
	return h
}

// Image returns the vertices of within that one edge leads to from a set, or
// from which one leads into it.
func (g *Graph) Image(d Direction, set, within bdd.BDD) bdd.BDD {
	images := make([]bdd.BDD, len(g.parts))
	for i, p := range g.parts {
		images[i] = g.imageBy(p, d, set, within)
	}
	return g.space.Manager.OrAll(images...)
}

func (g *Graph) imageBy(p *part, d Direction, set, within bdd.BDD) bdd.BDD {
	if d == Forward {
		return p.image(d, set.And(g.guard)).And(within)
	}
	if !g.care.IsZero() {
		set = simplified(set, g.care)
	}
	return p.image(d, set).And(within).And(g.guard)
}

// DeadEnds returns the vertices of within that no edge leaves.
func (g *Graph) DeadEnds(within bdd.BDD) bdd.BDD {
	all := g.space.Manager.True()
	for _, p := range g.parts {
		if within.IsFalse() {
			break
		}
		within = within.Diff(g.imageBy(p, Backward, all, all))
	}
	return within
}
