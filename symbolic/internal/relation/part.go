package relation

import (
	"cmp"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A part is a set of edges that change only some bits: the conjunction of its
// clusters, which is never built.
type part struct {
	space     Space
	changes   []bdd.Var
	clusters  []bdd.BDD // at least one
	schedules [2]*schedule
	packedAt  int // the reorderings that the clusters have been adapted to
}

// newPart returns nil if it finds that there are no such edges.
func newPart(space Space, changes []bdd.Var, conjuncts []bdd.BDD) *part {
	clusters := cluster(space, changes, conjuncts)
	if slices.ContainsFunc(clusters, bdd.BDD.IsFalse) {
		return nil
	}
	return &part{space: space, changes: changes, clusters: clusters, packedAt: space.Manager.Stats().Reorderings}
}

// cluster conjoins neighbours in the variable order while the result stays
// small, and first of all those that define the same next value.
func cluster(space Space, changes []bdd.Var, conjuncts []bdd.BDD) []bdd.BDD {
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
		} else if both, ok := last.AndLimit(c, tuned.clusterNodes); ok {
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
		if deepest = max(deepest, level); next.Contains(v) {
			deepestNext = max(deepestNext, level)
		}
	}
	if deepestNext < 0 {
		return deepest
	}
	return deepestNext
}

func (p *part) image(d Direction, set bdd.BDD) bdd.BDD {
	// Clusters that were too large to conjoin may not be in a better order.
	if n := p.space.Manager.Stats().Reorderings; n > p.packedAt && len(p.clusters) > 1 {
		p.clusters, p.packedAt, p.schedules = pack(p.clusters), n, [2]*schedule{}
	}
	if p.schedules[d] == nil {
		p.schedules[d] = p.plan(d)
	}
	return p.schedules[d].apply(set)
}

// span returns the least and the greatest level of the bits that p changes.
func (p *part) span() (top, bottom int) {
	top = p.space.Manager.NumVars()
	for _, bit := range p.changes {
		level := p.space.Manager.Level(bit)
		top, bottom = min(top, level), max(bottom, level)
	}
	return top, bottom
}

// merge unites parts that change neighbouring bits while the result stays
// small. It returns them from the bottom of the order up.
func merge(space Space, parts []*part) []*part {
	spans := make(map[*part][2]int, len(parts))
	for _, p := range parts {
		top, bottom := p.span()
		spans[p] = [2]int{top, bottom}
	}
	slices.SortStableFunc(parts, func(p, q *part) int {
		return cmp.Or(spans[q][0]-spans[p][0], spans[q][1]-spans[p][1])
	})
	return mergeRange(space, parts)
}

// mergeRange merges in a balanced tree, so that each edge is copied few times.
func mergeRange(space Space, parts []*part) []*part {
	if len(parts) < 2 {
		return parts
	}
	left, right := mergeRange(space, parts[:len(parts)/2]), mergeRange(space, parts[len(parts)/2:])
	if united := unite(space, left[len(left)-1], right[0]); united != nil {
		return slices.Concat(left[:len(left)-1], []*part{united}, right[1:])
	}
	return slices.Concat(left, right)
}

// unite returns nil if the union would be too large.
func unite(space Space, p, q *part) *part {
	if len(p.clusters) > 1 || len(q.clusters) > 1 || p.clusters[0].Size()+q.clusters[0].Size() > tuned.mergeNodes {
		return nil
	}
	onlyP, onlyQ := without(p.changes, q.changes), without(q.changes, p.changes)
	union, ok := p.clusters[0].And(space.unchanged(onlyQ)).OrLimit(q.clusters[0].And(space.unchanged(onlyP)), tuned.mergeNodes)
	if !ok {
		return nil
	}
	return &part{space: space, changes: slices.Concat(p.changes, onlyQ), clusters: []bdd.BDD{union}}
}
