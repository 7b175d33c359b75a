package symbolic

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// Sieve decides whether some moves, given by action, have an infinite fair run,
// and returns one. Their states must be reachable by them from the initial ones. If
// they have none, it returns the assumptions that break their loops, round by round
// from the outermost. Call it inside System.Run.
func Sieve(s *encode.System, offered func(action int) bdd.BDD) (rounds [][]int, endless *domain.Trace) {
	g := newRabin(s, offered)
	a := g.all
	for round := 1; len(a) > 0; round++ {
		g.Report("termination", round)
		live := g.states(a)
		recurring := g.onCycles(a, live)
		if kept, used := g.sift(recurring, live, g.anywhere(recurring)); len(used) > 0 {
			a, rounds = kept, append(rounds, used)
		} else if !slices.EqualFunc(a, recurring, option.equal) {
			a = recurring
		} else if kept, used := g.sift(a, live, g.ahead(a)); len(used) > 0 {
			a, rounds = kept, append(rounds, used)
		} else {
			return rounds, g.endlessRun(a)
		}
	}
	return rounds, nil
}

func (o option) equal(p option) bool { return o.action == p.action && o.moves.Equal(p.moves) }

// onCycles drops the moves that no other can precede or follow.
func (g *rabin) onCycles(a arena, live bdd.BDD) arena {
	return a.at(g.successors(a)).narrowed(func(o option) bdd.BDD { return o.into(live) })
}

// A risk returns states that include all from which an assumption may be suspended again.
type risk func(assumption int) bdd.BDD

// anywhere is the cheap risk, which asks only whether the arena suspends an assumption at all.
func (g *rabin) anywhere(a arena) risk {
	suspended := a.suspended()
	return func(i int) bdd.BDD { return g.Manager.Const(suspended[i]) }
}

// ahead is the exact risk.
func (g *rabin) ahead(a arena) risk {
	moves, known := g.relation(a), map[int]bdd.BDD{}
	return func(i int) bdd.BDD {
		if _, ok := known[i]; !ok {
			known[i] = moves.BackwardClosure(g.states(a.where(func(o option) bool { return slices.Contains(o.suspends, i) })))
		}
		return known[i]
	}
}

// sift drops the fair moves that are at no risk and have an outcome that cannot
// recur, and returns the assumptions that it used.
func (g *rabin) sift(a arena, live bdd.BDD, suspensible risk) (arena, []int) {
	used := map[int]bool{}
	kept := a.narrowed(func(o option) bdd.BDD {
		for _, i := range o.fairUnder {
			if safe := o.moves.Diff(suspensible(i)); !safe.IsFalse() {
				if transient := o.into(g.exhausted([]int{i}).Or(live.Not())).And(safe); !transient.IsFalse() {
					o.moves, used[i] = o.moves.Diff(transient), true
				}
			}
		}
		return o.moves
	})
	return kept, slices.Sorted(maps.Keys(used))
}

// endlessRun goes to a strongly connected set that the arena cannot leave for
// another of its states. Once nothing can be sifted, every such set is fair.
func (g *rabin) endlessRun(a arena) *domain.Trace {
	moves, runs := g.relation(a), g.relation(g.all).Search(g.Initial())
	for candidates := g.states(a); ; {
		path := runs.Path(candidates)
		entry := path[len(path)-1]
		onward := moves.Closure(entry).And(candidates)
		if candidates = onward.Diff(moves.BackwardClosure(entry)); candidates.IsFalse() {
			return backend.FairLasso(&g.Problem.Domain, component{g, a.at(onward), moves, onward, entry}, runs.Trace(entry))
		}
	}
}

// A component is a strongly connected arena.
type component struct {
	*rabin
	options       arena
	moves         *encode.Relation
	inside, entry bdd.BDD
}

func (c component) Path(from, to domain.State) []domain.Step {
	steps := c.moves.Search(c.State(from)).Trace(c.State(to)).Steps
	return steps[:len(steps)-1]
}

func (c component) Taking(actions []int) (backend.Transition, bool) {
	options := c.options.where(func(o option) bool { return slices.Contains(actions, o.index) })
	if len(options) == 0 {
		return backend.Transition{}, false
	}
	path := c.moves.Search(c.entry).Path(c.states(options))
	from := path[len(path)-1]
	o := options.at(from)[0]
	to := c.Point(o.relation.Image(o.moves).And(c.inside))
	return backend.Transition{Step: domain.Step{State: c.PickState(from), Move: o.relation.Move(o.moves, to)}, To: c.PickState(to)}, true
}

func (c component) Outcomes(step domain.Step) []domain.State {
	move := c.State(step.State).And(c.Inputs(step.Move.Inputs))
	return slices.Collect(c.EachState(c.Actions(step.Move.Action).Image(move)))
}
