package relation

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A conjunction is a relation that is kept as a product of clusters.
type conjunction struct {
	space    *Space
	changes  []bdd.Var // ascending
	clusters []bdd.BDD // at least one

	// schedules are by direction, and by whether the other operand has inputs or gets them.
	schedules [2][2]*quantification
	packedAt  int // the reorderings that the clusters have been adapted to
}

// conjoin returns nil if it finds that the conjuncts have no edge.
func conjoin(space *Space, changes []bdd.Var, conjuncts []bdd.BDD) *conjunction {
	c := &conjunction{space: space, changes: changes, packedAt: space.Manager.Stats().Reorderings}
	if whole, ok := product(space.Manager, conjuncts); ok {
		c.clusters = []bdd.BDD{whole}
	} else {
		c.clusters = cluster(space, changes, conjuncts)
	}
	if slices.ContainsFunc(c.clusters, bdd.BDD.IsFalse) {
		return nil
	}
	return c
}

// product returns the conjunction of all conjuncts if it is small.
func product(m *bdd.Manager, conjuncts []bdd.BDD) (bdd.BDD, bool) {
	switch len(conjuncts) {
	case 0:
		return m.True(), true
	case 1:
		return conjuncts[0], true
	}
	left, ok := product(m, conjuncts[:len(conjuncts)/2])
	if !ok {
		return left, false
	}
	right, ok := product(m, conjuncts[len(conjuncts)/2:])
	if !ok {
		return right, false
	}
	return left.AndLimit(right, tuning.Relation.ClusterNodes)
}

// cluster conjoins neighbours in the variable order while the result stays
// small, and first of all those that define the same next value.
func cluster(space *Space, changes []bdd.Var, conjuncts []bdd.BDD) []bdd.BDD {
	next := space.Manager.Set(space.nextOf(changes)...)
	buckets := make(map[int][]bdd.BDD)
	for _, c := range conjuncts {
		level := anchor(c, next)
		buckets[level] = append(buckets[level], c)
	}
	queue := []bdd.BDD{space.Manager.True()}
	for _, level := range slices.Backward(slices.Sorted(maps.Keys(buckets))) {
		queue = append(queue, pack(buckets[level])...)
	}
	return pack(queue)
}

// pack conjoins runs of a list that is not empty.
func pack(conjuncts []bdd.BDD) []bdd.BDD {
	packed := []bdd.BDD{conjuncts[0]}
	for _, c := range conjuncts[1:] {
		last := &packed[len(packed)-1]
		if last.IsTrue() || c.IsTrue() {
			*last = last.And(c)
		} else if both, ok := last.AndLimit(c, tuning.Relation.ClusterNodes); ok {
			*last = both
		} else {
			packed = append(packed, c)
		}
	}
	return packed
}

// anchor returns the level of the deepest next value in a conjunct, or failing
// that of its deepest variable.
func anchor(conjunct bdd.BDD, next bdd.VarSet) int {
	deepest, deepestNext := -1, -1
	for _, v := range conjunct.Support().Vars() {
		level := conjunct.Manager().Level(v)
		deepest = max(deepest, level)
		if next.Contains(v) {
			deepestNext = max(deepestNext, level)
		}
	}
	if deepestNext < 0 {
		return deepest
	}
	return deepestNext
}

// image returns the successors or the predecessors of a set. With inputs, the set that
// it starts from may mention them, or the predecessors do.
func (c *conjunction) image(d Direction, set bdd.BDD, inputs bool) bdd.BDD {
	return c.quantification(d, inputs).apply(set)
}

func (c *conjunction) quantification(d Direction, inputs bool) *quantification {
	// Clusters that were too large to conjoin may not be in a better order.
	if len(c.clusters) > 1 {
		if n := c.space.Manager.Stats().Reorderings; n > c.packedAt {
			c.clusters, c.packedAt, c.schedules = pack(c.clusters), n, [2][2]*quantification{}
		}
	}
	inputs = inputs && c.space.Inputs.Len() > 0
	q := &c.schedules[d][0]
	if inputs {
		q = &c.schedules[d][1]
	}
	if *q == nil {
		*q = c.plan(d, inputs)
	}
	return *q
}
