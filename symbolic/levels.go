package symbolic

import (
	"cmp"
	"math/big"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// levels give each state of a region its level. They are held as rings or as one diagram.
type levels interface {
	region() bdd.BDD
	// top returns the highest level, or 0 if there is none.
	top() int
	// upTo returns the states of level k or less.
	upTo(k int) bdd.BDD
	// highest returns the largest level in a subset of the region.
	highest(states bdd.BDD) int
	// at returns the level of the state that an assignment spells, and whether it has one.
	at(isSet func(bdd.Var) bool) (int, bool)
	// counts returns the number of states at each level, up to the top one.
	counts(bits bdd.VarSet) []*big.Int
	// within cuts the region down to a set.
	within(states bdd.BDD) levels

	// attaining returns those moves of one action that lower the level by one, and straying
	// its other moves from the region. Both are asked only about states outside the goal.
	attaining(moves *relation.Relation, pending bdd.BDD, outlook relation.Outlook) bdd.BDD
	straying(moves *relation.Relation, pending bdd.BDD, outlook relation.Outlook) bdd.BDD
}

// leastFixpoint returns at most k rounds of Y ← Y ∨ pre(Y), from Y = goal.
func (g *game) leastFixpoint(goal bdd.BDD, k int, pre preimage) levels {
	// Questions about one game mostly begin with the same fixpoint.
	f := g.first
	if f == nil || !f.goal.Equal(goal) || !f.pre.within.Equal(pre.within) || f.pre.outlook != pre.outlook {
		f = g.newFixpoint(goal, pre)
		g.first = cmp.Or(g.first, f)
	}
	found := f.run(k)
	if found.top() > k {
		return found.within(found.upTo(k))
	}
	return found
}

// A fixpoint is a least one under way. Rings follow its definition, and a descent
// finds the same levels in any order.
type fixpoint struct {
	*game
	goal bdd.BDD
	pre  preimage

	rings      *rings
	step       ringStep
	descent    *relation.Descent // nil where there is none
	withLevels bool
	found      levels // once all are known
}

func (g *game) newFixpoint(goal bdd.BDD, pre preimage) *fixpoint {
	f := &fixpoint{game: g, goal: goal, pre: pre, rings: newRings(goal), step: pre.on(g.agent)}
	if g.agent.Saturates() {
		// Of the rounds of strong-cyclic, only the last needs levels.
		f.descend(pre.outlook != relation.SafeBest)
	}
	return f
}

// descend starts a descent. Without levels every move is free, and it finds just the region.
func (f *fixpoint) descend(withLevels bool) {
	outlook, moves := f.pre.outlook, relation.Priced{Relation: f.agent}
	if outlook == relation.SafeBest && f.pre.within.Equal(f.universe) {
		outlook = relation.Best
	}
	if withLevels {
		moves.Cost = 1
	}
	f.descent, f.withLevels = relation.NewDescent(f.goal, f.pre.within, outlook, moves), withLevels
}

// run returns the levels up to k at least.
func (f *fixpoint) run(k int) (found levels) {
	if f.found != nil {
		return f.found
	}
	d := duel[levels]{rings: func(steps int64) (levels, bool) { return f.growRings(k, steps) }}
	if f.descent != nil {
		d.diagram, d.chains = f.lowerDiagram, f.agent.HasChoices()
	}
	found, f.winner = d.run(f.System, f.winner)
	if f.found != nil {
		f.rings, f.descent = nil, nil
	}
	return found
}

func (f *fixpoint) lowerDiagram(steps int64) (levels, bool) {
	f.Report(string(f.kind), f.rings.top())
	done := f.descent.Advance(steps)
	if done && !f.withLevels && f.descent.Distances.Finite().Equal(f.pre.within) {
		f.descend(true)
		done = f.descent.Advance(steps)
	}
	if done {
		f.found = newDiagram(f.Manager, f.descent.Distances)
	}
	return f.found, done
}

func (f *fixpoint) growRings(k int, steps int64) (levels, bool) {
	f.step(f.Manager.False(), f.Manager.False()) // merges the parts, which is no work to interrupt
	done := f.Manager.Within(steps, func() {
		for f.found == nil && f.rings.top() < k {
			if !f.rings.grow(f.step) {
				f.found = f.rings
			}
			f.Report(string(f.kind), f.rings.top())
		}
	})
	return new(*f.rings), done
}

// A preimage says with which moves a state comes one step closer: those that start within
// a set, and lead into Y by the outcome that counts.
type preimage struct {
	within  bdd.BDD
	outlook relation.Outlook
}

func mayLead(within bdd.BDD) preimage    { return preimage{within, relation.Best} }
func surelyLead(within bdd.BDD) preimage { return preimage{within, relation.Worst} }
func safelyLead(within bdd.BDD) preimage { return preimage{within, relation.SafeBest} }

func outlookOf(kind backend.Kind) relation.Outlook {
	switch kind {
	case backend.Weak:
		return relation.Best
	case backend.StrongCyclic:
		return relation.SafeBest
	}
	return relation.Worst
}
