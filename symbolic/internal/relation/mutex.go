package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// mutexes returns a set that holds start and that no edge leaves: the vertices
// at which no two bits are set that can never be set together. It is cheap, and
// returns all vertices where it would not be. [Relation.Times] may not have made r.
//
// It assumes every pair that start allows, and drops those that an edge from
// the remaining set may break until there are none.
func (r *Relation) mutexes(start bdd.BDD) bdd.BDD {
	m := r.Manager
	invariant := m.True()
	defer m.SetAutoReorder(m.SetAutoReorder(false))
	m.Within(tuning.Relation.MutexSteps, func() {
		excluded := make([][]int, len(r.bits)) // for each bit, itself and the later ones, while it excludes them
		for i, bit := range r.bits {
			set := start.And(m.Var(bit))
			for j := i; j < len(r.bits); j++ {
				if !set.Intersects(m.Var(r.bits[j])) {
					excluded[i] = append(excluded[i], j)
				}
			}
		}
		setters := make([][]bdd.BDD, len(r.rules()))
		for i, rule := range r.rules() {
			setters[i] = r.setters(rule)
		}
		for {
			if candidate := r.excluding(excluded); !dropBroken(excluded, setters, candidate) {
				invariant = candidate
				return
			}
		}
	})
	return invariant
}

// setters returns, for each bit, a superset of the vertices from which a rule may leave it set.
func (r *Relation) setters(rule *part) []bdd.BDD {
	m := r.Manager
	hidden := m.Set(r.nextOf(rule.changes)...).Union(r.Inputs)
	guard, setting := m.True(), make(map[bdd.Var]bdd.BDD)
	for _, bit := range rule.changes {
		setting[bit] = m.True()
	}
	for _, c := range rule.conjuncts {
		written := r.written(c, rule.changes)
		if len(written) == 0 {
			guard = guard.And(c.Exists(hidden))
		}
		for _, bit := range written {
			setting[bit] = setting[bit].And(c.AndExists(m.Var(r.Next[bit]), hidden))
		}
	}
	setters := make([]bdd.BDD, len(r.bits))
	for i, bit := range r.bits {
		from, changes := setting[bit]
		if !changes {
			from = m.Var(bit)
		}
		setters[i] = from.And(guard)
	}
	return setters
}

func (r *Relation) excluding(excluded [][]int) bdd.BDD {
	m := r.Manager
	clauses := make([]bdd.BDD, len(excluded))
	for i := range excluded {
		cleared := make([]bdd.Literal, len(excluded[i]))
		for k, j := range excluded[i] {
			cleared[k] = bdd.Literal{Var: r.bits[j]}
		}
		clauses[i] = m.Var(r.bits[i]).Implies(m.Cube(cleared...))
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
