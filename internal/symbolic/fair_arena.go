package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// An action is one of the agent's, with what every subgame asks about it.
type action struct {
	index    int
	relation *encode.Relation
	changed  []*domain.Var
	outcomes bdd.BDD // every state that it may lead to

	fairUnder, suspends []int // assumptions
}

// An option is a set of moves of one action: states, with inputs.
type option struct {
	*action
	moves bdd.BDD
}

// into returns the moves of o that may lead into a set.
func (o option) into(states bdd.BDD) bdd.BDD {
	if !o.outcomes.Intersects(states) {
		return states.Manager().False()
	}
	return o.relation.MovesInto(states).And(o.moves)
}

// staying returns the moves of o that surely lead into a set.
func (o option) staying(states bdd.BDD) bdd.BDD {
	if o.outcomes.SubsetOf(states) {
		return o.moves
	}
	return o.moves.Diff(o.into(o.outcomes.Diff(states)))
}

// An arena holds the moves that a subgame may use. None of its options is empty,
// so the actions in it are exactly those that can occur.
type arena []option

// narrowed returns the arena of what part leaves of each option.
func (a arena) narrowed(part func(option) bdd.BDD) arena {
	var kept arena
	for _, o := range a {
		if moves := part(o); !moves.IsFalse() {
			kept = append(kept, option{o.action, moves})
		}
	}
	return kept
}

func (a arena) at(states bdd.BDD) arena {
	return a.narrowed(func(o option) bdd.BDD { return o.moves.And(states) })
}

func (a arena) where(keep func(option) bool) arena {
	return slices.DeleteFunc(slices.Clone(a), func(o option) bool { return !keep(o) })
}

func (a arena) sparing(assumption int) arena {
	return a.where(func(o option) bool { return !slices.Contains(o.suspends, assumption) })
}

// suspended returns the assumptions that a run in the arena may defeat.
func (a arena) suspended() map[int]bool {
	suspended := map[int]bool{}
	for _, o := range a {
		for _, i := range o.suspends {
			suspended[i] = true
		}
	}
	return suspended
}

// union returns the union of a set for each option.
func (g *rabin) union(a arena, set func(option) bdd.BDD) bdd.BDD {
	sets := make([]bdd.BDD, len(a))
	for i, o := range a {
		sets[i] = set(o)
	}
	return g.Manager.OrAll(sets...)
}

// states returns those in which the arena has a move.
func (g *rabin) states(a arena) bdd.BDD {
	return g.union(a, func(o option) bdd.BDD { return o.moves.Exists(g.InputBits) })
}

func (g *rabin) successors(a arena) bdd.BDD {
	return g.union(a, func(o option) bdd.BDD { return o.relation.Image(o.moves) })
}

// byAction returns the moves of the arena at the index of each action.
func (g *rabin) byAction(a arena) []bdd.BDD {
	moves := slices.Repeat([]bdd.BDD{g.Manager.False()}, len(g.Problem.Actions))
	for _, o := range a {
		moves[o.index] = moves[o.index].Or(o.moves)
	}
	return moves
}

func (g *rabin) relation(a arena) *encode.Relation {
	moves := g.byAction(a)
	return g.Offered(func(action int) bdd.BDD { return moves[action] })
}

// near returns the states that differ from one of the target only in fluents that the arena changes.
func (g *rabin) near(a arena, target bdd.BDD) bdd.BDD {
	var changed []*domain.Var
	for _, o := range a {
		changed = append(changed, o.changed...)
	}
	return target.Exists(g.Bits(changed...))
}

// onward returns the part of the arena that some states lead to, or all of it if that takes long to find.
func (g *rabin) onward(a arena, from, undecided bdd.BDD) arena {
	reached := from
	for range g.patience {
		before := reached
		for _, o := range a {
			if o.moves.Intersects(reached) && !o.outcomes.SubsetOf(reached) {
				reached = reached.Or(o.relation.Image(o.moves.And(reached)).And(undecided))
			}
		}
		if reached.Equal(before) {
			return a.at(reached)
		}
	}
	return a
}
