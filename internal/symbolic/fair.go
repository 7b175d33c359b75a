package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// This file solves problems under fairness assumptions (QNP, FOND+) by a
// nested fixpoint over BDDs, with no reduction. The winning condition is a Rabin
// condition, so its policies need no memory.

const (
	// reachabilitySteps is the work that Decide spends on the reachable states
	// before it plays on all legal ones.
	reachabilitySteps = 1 << 20

	// roundsPerAction sets the patience of a game.
	roundsPerAction = 4
)

// SolveFair finds the states from which one policy reaches the goal on every fair run.
func SolveFair(ctx context.Context, p *domain.Problem, q backend.Question, options encode.Options) (*Solution, error) {
	options.Mutexes = !q.AllStates
	if q.AllStates {
		return solveFairWithin(ctx, p, options, (*encode.System).Legal)
	}
	return solveFairWithin(ctx, p, options, (*encode.System).Reachable)
}

// DecideFair is [SolveFair] for the verdict and a policy; its region may hold unreachable states.
func DecideFair(ctx context.Context, p *domain.Problem, options encode.Options) (*Solution, error) {
	options.Mutexes = true
	return solveFairWithin(ctx, p, options, func(s *encode.System) bdd.BDD {
		universe := s.Legal()
		s.Manager.Within(reachabilitySteps, func() { universe = s.Reachable() })
		return universe
	})
}

func solveFairWithin(ctx context.Context, p *domain.Problem, options encode.Options, universe func(*encode.System) bdd.BDD) (solution *Solution, err error) {
	s, err := encode.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	err = s.Run(ctx, func() error {
		solution = Play(NewGame(s, universe(s), s.States(p.Goal)))
		return nil
	})
	return solution, err
}

// Play solves a game under the fairness of its problem. Call it inside System.Run.
func Play(in *Game) *Solution {
	undecided := in.Universe.Diff(in.Goal)
	g := newRabin(in.System, func(int) bdd.BDD { return undecided })
	s := g.win(g.all, in.Goal)
	return in.Given(backend.Fair, s.region, g.byAction(s.moves))
}

// newRabin returns the game on the agent's possible moves among those offered.
func newRabin(s *encode.System, offered func(action int) bdd.BDD) *rabin {
	actions := make([]action, len(s.Problem.Actions))
	for i, assumption := range s.Problem.Fairness {
		for _, a := range assumption.Fair {
			actions[a].fairUnder = append(actions[a].fairUnder, i)
		}
		for _, a := range assumption.Unless {
			actions[a].suspends = append(actions[a].suspends, i)
		}
	}
	var all arena
	for i := range actions {
		moves := offered(i)
		if s.Problem.Actions[i].Owner != domain.Agent || moves.IsFalse() {
			continue
		}
		a := &actions[i]
		a.index, a.relation, a.changed = i, s.Actions(i), s.Problem.Actions[i].Changed()
		if a.outcomes = a.relation.Image(moves); !a.outcomes.IsFalse() {
			all = append(all, option{a, a.relation.MovesInto(a.outcomes).And(moves)})
		}
	}
	return &rabin{System: s, all: all, spent: map[int]bdd.BDD{}, patience: roundsPerAction * len(all)}
}
