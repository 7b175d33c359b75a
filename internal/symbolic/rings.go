package symbolic

import (
	"sort"

	"github.com/holdfast-mc/holdfast/bdd"
)

// Rings are the stages of a least fixpoint: Rings[i] holds the states of level i
// or less. The first is the goal, which may be empty, and each other is larger
// than the one before.
type Rings []bdd.BDD

// Region returns the states of any level.
func (r Rings) Region() bdd.BDD { return r[len(r)-1] }

// Highest returns the largest level in a set of states, or len(r) if it leaves the region.
func (r Rings) Highest(states bdd.BDD) int { return r.first(states.SubsetOf) }

// Lowest returns the least level in a set of states, or len(r) if it misses the region.
func (r Rings) Lowest(states bdd.BDD) int { return r.first(states.Intersects) }

// first returns the first ring that passes a test which all later ones pass too.
func (r Rings) first(test func(ring bdd.BDD) bool) int {
	return sort.Search(len(r), func(i int) bool { return test(r[i]) })
}

// upTo returns the rings of level k or less.
func (r Rings) upTo(k int) Rings { return r[:min(k, len(r)-1)+1] }

// within returns the rings cut down to a set of states, without those at the end that then add nothing.
func (r Rings) within(states bdd.BDD) Rings {
	cut := make(Rings, len(r))
	for i, ring := range r {
		cut[i] = ring.And(states)
	}
	return cut.upTo(cut.first(cut.Region().Equal))
}
