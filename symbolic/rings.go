package symbolic

import (
	"sort"

	"github.com/holdfast-mc/holdfast/bdd"
)

// rings hold a region by levels: ring i is the set of the states of level i. Ring 0 is the
// goal and may be empty, but no other is.
type rings struct {
	// unions[i] holds the rings up to i, which is mostly a smaller BDD than ring i alone.
	unions    []bdd.BDD
	outermost bdd.BDD // while they grow
}

func newRings(goal bdd.BDD) rings { return rings{[]bdd.BDD{goal}, goal} }

// grow adds a ring, and reports whether there was one to add.
func (r *rings) grow(pre preimage) bool {
	ring := pre(r.region(), r.outermost).Diff(r.region())
	if ring.IsFalse() {
		return false
	}
	*r = rings{append(r.unions, r.region().Or(ring)), ring}
	return true
}

// top returns the highest level.
func (r *rings) top() int { return len(r.unions) - 1 }

// region returns the states of any level.
func (r *rings) region() bdd.BDD { return r.unions[r.top()] }

// upTo returns the states of level k or less.
func (r *rings) upTo(k int) bdd.BDD { return r.unions[min(k, r.top())] }

// highest returns the largest level in a set of states, or more than top if it leaves the region.
func (r *rings) highest(states bdd.BDD) int { return r.first(states.SubsetOf) }

// lowest returns the least level in a set of states, or more than top if it misses the region.
func (r *rings) lowest(states bdd.BDD) int { return r.first(states.Intersects) }

// first returns the least level whose union passes a test, which all later ones pass too.
func (r *rings) first(test func(union bdd.BDD) bool) int {
	return sort.Search(len(r.unions), func(i int) bool { return test(r.unions[i]) })
}

// within returns the rings cut down to a set of states, without those at the end that are then empty.
func (r *rings) within(states bdd.BDD) rings {
	var cut rings
	for _, union := range r.unions {
		cut.unions = append(cut.unions, union.And(states))
	}
	cut.unions = cut.unions[:cut.first(cut.region().Equal)+1]
	return cut
}
