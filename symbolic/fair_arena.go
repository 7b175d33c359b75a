package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// An action is one of the agent's, with what every subgame asks about it.
type action struct {
	relation *relation.Relation
	changed  []*domain.Var
	outcomes bdd.BDD // every state that it may lead to

	fairUnder, suspends []int // assumptions
}

// into returns the moves of o that may lead into a set.
func (g *rabin) into(o relation.ActionMoves, states bdd.BDD) bdd.BDD {
	if !g.actions[o.Action].outcomes.Intersects(states) {
		return states.Manager().False()
	}
	return g.actions[o.Action].relation.MovesInto(states).And(o.Set)
}

// staying returns the moves of o that surely lead into a set.
func (g *rabin) staying(o relation.ActionMoves, states bdd.BDD) bdd.BDD {
	if g.actions[o.Action].outcomes.SubsetOf(states) {
		return o.Set
	}
	return o.Set.Diff(g.into(o, g.actions[o.Action].outcomes.Diff(states)))
}

func (g *rabin) sparing(a relation.Moves, assumption int) relation.Moves {
	return a.Where(func(o relation.ActionMoves) bool { return !slices.Contains(g.actions[o.Action].suspends, assumption) })
}

// suspended returns the assumptions that a run in the arena may defeat.
func (g *rabin) suspended(a relation.Moves) map[int]bool {
	suspended := map[int]bool{}
	for _, o := range a {
		for _, i := range g.actions[o.Action].suspends {
			suspended[i] = true
		}
	}
	return suspended
}

// near returns the states that differ from one of the target only in fluents that the arena changes.
func (g *rabin) near(a relation.Moves, target bdd.BDD) bdd.BDD {
	var changed []*domain.Var
	for _, o := range a {
		changed = append(changed, g.actions[o.Action].changed...)
	}
	return target.Exists(g.Bits(changed...))
}

// onward returns the part of the arena that some states lead to, or all of it if that takes long to find.
func (g *rabin) onward(a relation.Moves, from, undecided bdd.BDD) relation.Moves {
	reached := from
	for range g.patience {
		before := reached
		for _, o := range a {
			if o.Set.Intersects(reached) && !g.actions[o.Action].outcomes.SubsetOf(reached) {
				reached = reached.Or(g.actions[o.Action].relation.Image(o.Set.And(reached)).And(undecided))
			}
		}
		if reached.Equal(before) {
			return a.At(reached)
		}
	}
	return a
}
