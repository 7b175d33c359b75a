package symbolic

import (
	"math/big"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A diagram holds levels as one function, which is infinite outside the region: the Horn
// counter in symbolic form. Where a level is about a sum over n components it has some n
// nodes, and each of the k rings has n·k.
type diagram struct {
	manager *bdd.Manager
	level   bdd.EVBDD
	finite  lazy.Value[bdd.BDD]
}

func newDiagram(m *bdd.Manager, level bdd.EVBDD) *diagram { return &diagram{manager: m, level: level} }

func (d *diagram) region() bdd.BDD { return d.finite.Get(d.level.Finite) }

func (d *diagram) top() int { return d.highest(d.manager.True()) }

func (d *diagram) upTo(k int) bdd.BDD {
	return d.level.Less(d.manager.Constant(int64(min(k, d.top())) + 1))
}

func (d *diagram) highest(states bdd.BDD) int {
	_, greatest, _ := d.level.Where(states).Range()
	return int(greatest)
}

func (d *diagram) at(isSet func(bdd.Var) bool) (int, bool) {
	level, finite := d.level.Eval(isSet)
	return int(level), finite
}

func (d *diagram) counts(bits bdd.VarSet) []*big.Int {
	least, _, _ := d.level.Range()
	counts := make([]*big.Int, least)
	for i := range counts {
		counts[i] = new(big.Int)
	}
	return append(counts, d.level.Counts(bits)...)
}

func (d *diagram) within(states bdd.BDD) levels { return newDiagram(d.manager, d.level.Where(states)) }

func (d *diagram) attaining(moves *relation.Relation, pending bdd.BDD, outlook relation.Outlook) bdd.BDD {
	if outlook == relation.Worst {
		return moves.Outcome(bdd.Greatest, d.level).Less(d.level).And(pending)
	}
	closer := moves.Outcome(bdd.Least, d.level).Less(d.level).And(pending)
	if outlook == relation.SafeBest {
		return closer.Diff(moves.Anywhere().MovesInto(d.region().Not()))
	}
	return closer
}

func (d *diagram) straying(moves *relation.Relation, pending bdd.BDD, outlook relation.Outlook) bdd.BDD {
	if outlook == relation.Worst { // which builds no BDD where there are none
		return d.level.Less(moves.Outcome(bdd.Greatest, d.level).Plus(1)).And(pending)
	}
	return moves.Where(pending).MovesInto(d.manager.True()).Diff(d.attaining(moves, pending, outlook))
}
