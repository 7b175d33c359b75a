package symbolic

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// sieve decides whether some moves, given by action, have an infinite fair run,
// and returns one. Their states must be reachable by them from the initial ones. If
// they have none, it returns the assumptions that break their loops, round by round
// from the outermost. Call it inside System.Run.
func sieve(s *relation.System, offered relation.Moves) (rounds [][]int, endless *domain.Trace) {
	g := newRabin(s, offered)
	a := g.all
	for round := 1; len(a) > 0; round++ {
		g.Report("termination", round)
		live := g.Sources(a)
		recurring := g.onCycles(a, live)
		if kept, used := g.sift(recurring, live, g.anywhere(recurring)); len(used) > 0 {
			a, rounds = kept, append(rounds, used)
		} else if !a.Equal(recurring) {
			a = recurring
		} else if kept, used := g.sift(a, live, g.ahead(a)); len(used) > 0 {
			a, rounds = kept, append(rounds, used)
		} else {
			return rounds, g.endlessRun(a)
		}
	}
	return rounds, nil
}

// onCycles drops the moves that no other can precede or follow.
func (g *rabin) onCycles(a relation.Moves, live bdd.BDD) relation.Moves {
	return a.At(g.Image(a)).Map(func(o relation.ActionMoves) bdd.BDD { return g.into(o, live) })
}

// A risk returns states that include all from which an assumption may be suspended again.
type risk func(assumption int) bdd.BDD

// anywhere is the cheap risk, which asks only whether the arena suspends an assumption at all.
func (g *rabin) anywhere(a relation.Moves) risk {
	suspended := g.suspended(a)
	return func(i int) bdd.BDD { return g.Manager.Const(suspended[i]) }
}

// ahead is the exact risk.
func (g *rabin) ahead(a relation.Moves) risk {
	moves, known := g.Offered(a), map[int]bdd.BDD{}
	return func(i int) bdd.BDD {
		if _, ok := known[i]; !ok {
			known[i] = moves.BackwardClosure(g.Sources(a.Where(func(o relation.ActionMoves) bool { return slices.Contains(g.actions[o.Action].suspends, i) })))
		}
		return known[i]
	}
}

// sift drops the fair moves that are at no risk and have an outcome that cannot
// recur, and returns the assumptions that it used.
func (g *rabin) sift(a relation.Moves, live bdd.BDD, suspensible risk) (relation.Moves, []int) {
	used := map[int]bool{}
	kept := a.Map(func(o relation.ActionMoves) bdd.BDD {
		for _, i := range g.actions[o.Action].fairUnder {
			if safe := o.Set.Diff(suspensible(i)); !safe.IsFalse() {
				if transient := g.into(o, g.exhausted([]int{i}).Or(live.Not())).And(safe); !transient.IsFalse() {
					o.Set, used[i] = o.Set.Diff(transient), true
				}
			}
		}
		return o.Set
	})
	return kept, slices.Sorted(maps.Keys(used))
}

// endlessRun returns a fair lasso that ends among some moves of which none can be sifted.
func (g *rabin) endlessRun(a relation.Moves) *domain.Trace {
	w := g.Offered(g.all).Shortest(g.Initial(), g.Sources(a))
	g.Assuming(g.Offered(a).Fair(nil)).Lasso(w, g.Sources(a))
	return g.Trace(w)
}
