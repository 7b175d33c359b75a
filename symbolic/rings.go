package symbolic

import (
	"math/big"
	"sort"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// rings hold a region by levels: ring i is the set of the states of level i. Ring 0 is the
// goal and may be empty, but no other is.
type rings struct {
	// unions[i] holds the rings up to i, which is mostly a smaller BDD than ring i alone.
	unions    []bdd.BDD
	outermost bdd.BDD // while they grow
}

func newRings(goal bdd.BDD) *rings { return &rings{[]bdd.BDD{goal}, goal} }

// A ringStep returns the states with a move into a region. Those with no move into its
// outermost ring have been found before, so it may leave them out.
type ringStep func(region, outermost bdd.BDD) bdd.BDD

func (pre preimage) on(moves *relation.Relation) ringStep {
	moves = moves.Where(pre.within)
	switch pre.outlook {
	case relation.Worst:
		return moves.StrongPreimageVia
	case relation.SafeBest:
		moves = moves.Staying(pre.within)
	}
	return func(_, outermost bdd.BDD) bdd.BDD { return moves.Preimage(outermost) }
}

// grow adds a ring, and reports whether there was one to add.
func (r *rings) grow(pre ringStep) bool {
	ring := pre(r.region(), r.outermost).Diff(r.region())
	if ring.IsFalse() {
		return false
	}
	*r = rings{append(r.unions, r.region().Or(ring)), ring}
	return true
}

func (r *rings) top() int { return len(r.unions) - 1 }

func (r *rings) region() bdd.BDD { return r.unions[r.top()] }

func (r *rings) upTo(k int) bdd.BDD { return r.unions[min(k, r.top())] }

func (r *rings) highest(states bdd.BDD) int { return r.first(states.SubsetOf) }

func (r *rings) at(isSet func(bdd.Var) bool) (int, bool) {
	level := r.first(func(union bdd.BDD) bool { return union.Eval(isSet) })
	return level, level <= r.top()
}

// first returns the least level whose union passes a test, which all later ones pass too.
func (r *rings) first(test func(union bdd.BDD) bool) int {
	return sort.Search(len(r.unions), func(i int) bool { return test(r.unions[i]) })
}

func (r *rings) counts(bits bdd.VarSet) (counts []*big.Int) {
	below := new(big.Int)
	for level := 0; level <= r.top() && !r.region().IsFalse(); level++ {
		size := r.upTo(level).Count(bits)
		counts, below = append(counts, new(big.Int).Sub(size, below)), size
	}
	return counts
}

func (r *rings) within(states bdd.BDD) levels {
	cut := &rings{}
	for _, union := range r.unions {
		cut.unions = append(cut.unions, union.And(states))
	}
	cut.unions = cut.unions[:cut.first(cut.region().Equal)+1]
	return cut
}

func (r *rings) attaining(moves *relation.Relation, pending bdd.BDD, outlook relation.Outlook) bdd.BDD {
	if outlook == relation.SafeBest {
		moves = moves.Staying(r.region())
	}
	var offers []bdd.BDD
	for !pending.IsFalse() {
		level := r.first(pending.Intersects)
		here, below := moves.Where(r.upTo(level).And(pending)), r.upTo(level-1)
		if outlook == relation.Worst {
			offers = append(offers, here.MovesSurelyInto(below))
		} else {
			offers = append(offers, here.MovesInto(below))
		}
		pending = pending.Diff(r.upTo(level))
	}
	return moves.Manager.OrAll(offers...)
}

func (r *rings) straying(moves *relation.Relation, pending bdd.BDD, outlook relation.Outlook) bdd.BDD {
	possible := moves.Where(pending).MovesInto(moves.Manager.True())
	return possible.Diff(r.attaining(moves, possible.Exists(moves.Inputs), outlook))
}
