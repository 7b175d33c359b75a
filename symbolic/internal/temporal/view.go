package temporal

import (
	"cmp"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A view is the system with all its moves, or with those that a policy offers.
//
// Every set that it returns is exact on the states that matter, which are those
// reachable in the outer view, and says nothing of the others. Its fields are
// filled on demand, and only once they are complete, so work may be interrupted anywhere.
type view struct {
	*machine
	restricted bool
	outer      *view // has at least the moves of this view, which it often is

	moveGraph, relevantGraph *relation.Relation
	pathGraph                *relation.Fair
	reach                    *relation.Search
	plausible                bdd.BDD // the legal states that respect the mutexes
	dead                     bdd.BDD
	fairSet                  bdd.BDD
}

// newView returns a view that is its own outer one unless another is given.
func (m *machine) newView(restricted bool, outer *view) *view {
	v := &view{machine: m, restricted: restricted}
	v.outer = cmp.Or(outer, v)
	return v
}

func (v *view) moves() *relation.Relation {
	if v.moveGraph == nil {
		v.moveGraph = v.relation(v.restricted)
	}
	return v.moveGraph
}

// relevantMoves returns the moves, simplified by what is known of the states that matter.
func (v *view) relevantMoves() *relation.Relation {
	if v.direction == relation.Backward {
		return v.moves()
	}
	if v.relevantGraph == nil {
		v.relevantGraph = v.moves().Simplified(v.universe())
	}
	return v.relevantGraph
}

// paths returns the moves, with the steps of dead ends that repeat, under justice.
func (v *view) paths() *relation.Fair {
	if v.pathGraph == nil {
		g := v.relevantMoves()
		if v.deadEndsRepeat() {
			g = g.Stuttering(v.deadEnds().And(v.idleInputs()))
		}
		v.pathGraph = g.Fair(v.justice())
	}
	return v.pathGraph
}

func (v *view) reachability() *relation.Search {
	if v.reach == nil {
		v.reach = v.moves().Search(relation.Forward, v.initial(), v.manager.True())
	}
	return v.reach
}

// universe returns a set that holds the states that matter. Fixpoints stay inside it.
func (v *view) universe() bdd.BDD {
	if v.direction == relation.Forward {
		return v.outer.reachability().Closure()
	}
	if v.outer.plausible.IsZero() {
		v.outer.plausible = v.system.Plausible(v.outer.moves())
	}
	return v.outer.plausible
}

// reaches reports whether a state of the target is reachable. It stops as soon as it knows.
func (v *view) reaches(target bdd.BDD) bool {
	switch {
	case target.IsFalse():
		return false
	case v.direction == relation.Backward:
		return v.moves().Search(relation.Backward, target.And(v.universe()), v.universe()).Meets(v.initial())
	}
	return v.reachability().Meets(target)
}

// anywhere returns bounds for a search that starts before the reachable states are known.
func (v *view) anywhere() bdd.BDD {
	if v.direction == relation.Backward {
		return v.universe()
	}
	return v.manager.True()
}

// deadEnds returns the states without a move. Where they are simple to describe,
// as when there are none, it does not ask which states are reachable.
func (v *view) deadEnds() bdd.BDD {
	if v.dead.IsZero() && v.direction == relation.Forward && !v.outer.reachability().Done() {
		moves := v.moves()
		v.manager.Within(tuning.Relation.TotalitySteps, func() { v.dead = moves.DeadEnds(v.legal()) })
	}
	if v.dead.IsZero() {
		v.dead = v.relevantMoves().DeadEnds(v.universe())
	}
	return v.dead
}

// allFair reports whether it is plain that every state that matters is fair.
func (v *view) allFair() bool {
	return len(v.fairness.Justice) == 0 && (v.deadEndsRepeat() || !v.outer.reaches(v.deadEnds()))
}

// taking returns the states from which a step satisfies a condition.
func (v *view) taking(condition bdd.BDD) bdd.BDD {
	return v.steps(condition).ImageWithin(relation.Backward, v.manager.True(), v.anywhere())
}

// steps returns the steps that satisfy a condition.
func (v *view) steps(condition bdd.BDD) *relation.Relation {
	if v.deadEndsRepeat() {
		return v.paths().Satisfying(condition)
	}
	return v.moves().Satisfying(condition)
}
