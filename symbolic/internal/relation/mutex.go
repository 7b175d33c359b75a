package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// Mutexes returns a set that holds start and that no edge leaves: the vertices
// at which no two bits are set that can never be set together. It is cheap, and
// returns all vertices where it would not be. [Graph.Times] may not have made g.
//
// It assumes every pair that start allows, and drops those that an edge from
// the remaining set may break until there are none.
func (g *Graph) Mutexes(start bdd.BDD) bdd.BDD {
	m := g.space.Manager
	invariant := m.True()
	defer m.SetAutoReorder(m.SetAutoReorder(false))
	m.Within(tuned.mutexSteps, func() {
		excluded := make([][]int, len(g.bits)) // for each bit, itself and the later ones, while it excludes them
		for i, bit := range g.bits {
			set := start.And(m.Var(bit))
			for j := i; j < len(g.bits); j++ {
				if !set.Intersects(m.Var(g.bits[j])) {
					excluded[i] = append(excluded[i], j)
				}
			}
		}
		setters := make([][]bdd.BDD, len(g.rules))
		for i, rule := range g.rules {
			setters[i] = g.setters(rule)
		}
		for {
			if candidate := g.excluding(excluded); !dropBroken(excluded, setters, candidate) {
				invariant = candidate
				return
			}
		}
	})
	return invariant
}

// setters returns, for each bit, a superset of the vertices from which a rule may leave it set.
func (g *Graph) setters(rule Rule) []bdd.BDD {
	m := g.space.Manager
	hidden := m.Set(g.space.nextOf(rule.Changes)...).Union(g.space.Inputs)
	guard, setting := m.True(), make(map[bdd.Var]bdd.BDD)
	for _, bit := range rule.Changes {
		setting[bit] = m.True()
	}
	for _, c := range rule.Conjuncts {
		written := g.space.written(c, rule.Changes)
		if len(written) == 0 {
			guard = guard.And(c.Exists(hidden))
		}
		for _, bit := range written {
			setting[bit] = setting[bit].And(c.AndExists(m.Var(g.space.Next[bit]), hidden))
		}
	}
	setters := make([]bdd.BDD, len(g.bits))
	for i, bit := range g.bits {
		from, changes := setting[bit]
		if !changes {
			from = m.Var(bit)
		}
		setters[i] = from.And(guard)
	}
	return setters
}

func (g *Graph) excluding(excluded [][]int) bdd.BDD {
	m := g.space.Manager
	clauses := make([]bdd.BDD, len(excluded))
	for i := range excluded {
		cleared := make([]bdd.Literal, len(excluded[i]))
		for k, j := range excluded[i] {
			cleared[k] = bdd.Literal{Var: g.bits[j]}
		}
		clauses[i] = m.Var(g.bits[i]).Implies(m.Cube(cleared...))
	}
	return m.AndAll(clauses...)
}

// dropBroken drops the pairs that some rule may set together from a vertex of a
// set, and reports whether there were any.
func dropBroken(excluded [][]int, setters [][]bdd.BDD, from bdd.BDD) (dropped bool) {
	for _, rule := range setters {
		for i, before := range excluded {
			if len(before) > 0 {
				setsFirst := from.And(rule[i])
				excluded[i] = slices.DeleteFunc(before, func(j int) bool { return setsFirst.Intersects(rule[j]) })
				dropped = dropped || len(excluded[i]) < len(before)
			}
		}
	}
	return dropped
}
