package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// This file solves problems under fairness assumptions (QNP, FOND+) by a
// nested fixpoint over BDDs, with no reduction. The winning condition is a Rabin
// condition, so its policies need no memory.

// solveFair finds the states from which one policy reaches the goal on every fair run.
func solveFair(in *game) *solution {
	undecided := in.universe.Diff(in.goal)
	g := newRabin(in.System, relation.MovesBy(len(in.Problem.Actions), func(int) bdd.BDD { return undecided }))
	won := g.win(g.all, in.goal)
	// The kind has no levels, so all of the region outside the goal is one ring.
	s := newSolution(in.System, in.universe, backend.Question{Kind: backend.Fair}, &rings{unions: []bdd.BDD{in.goal, won.region}})
	s.game = in
	s.summary.Level, s.summary.Rings = 0, nil
	moves := relation.Gather(won.moves)
	s.offers = func(action int) bdd.BDD {
		if set, ok := moves.Of(action); ok {
			return set
		}
		return in.Manager.False()
	}
	return s
}

// newRabin returns the game on the agent's possible moves among those offered.
func newRabin(s *relation.System, offered relation.Moves) *rabin {
	actions := make([]action, len(s.Problem.Actions))
	for i, assumption := range s.Problem.Fairness {
		for _, a := range assumption.Fair {
			actions[a].fairUnder = append(actions[a].fairUnder, i)
		}
		for _, a := range assumption.Unless {
			actions[a].suspends = append(actions[a].suspends, i)
		}
	}
	all := offered.Map(func(o relation.ActionMoves) bdd.BDD {
		if s.Problem.Actions[o.Action].Owner != domain.Agent {
			return s.Manager.False()
		}
		a := &actions[o.Action]
		a.relation, a.changed = s.Actions(o.Action), s.Problem.Actions[o.Action].Changed()
		a.outcomes = a.relation.Image(o.Set)
		return a.relation.MovesInto(a.outcomes).And(o.Set)
	})
	return &rabin{System: s, actions: actions, all: all, spent: map[int]bdd.BDD{}, patience: tuning.RoundsPerAction * len(all)}
}
