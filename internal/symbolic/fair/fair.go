// Package fair solves problems under fairness assumptions (QNP, FOND+) by a
// nested fixpoint over BDDs, with no reduction. The winning condition is a Rabin
// condition, so its policies need no memory.
package fair

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/solve"
)

const (
	// reachabilitySteps is the work that Decide spends on the reachable states
	// before it plays on all legal ones.
	reachabilitySteps = 1 << 20

	// roundsPerAction sets the patience of a game.
	roundsPerAction = 4
)

// Solve finds the states from which one policy reaches the goal on every fair run.
func Solve(ctx context.Context, p *domain.Problem, q game.Question, options symbolic.Options) (*solve.Solution, error) {
	options.Mutexes = !q.AllStates
	if q.AllStates {
		return solveWithin(ctx, p, options, (*symbolic.System).Legal)
	}
	return solveWithin(ctx, p, options, (*symbolic.System).Reachable)
}

// Decide is [Solve] for the verdict and a policy; its region may hold unreachable states.
func Decide(ctx context.Context, p *domain.Problem, options symbolic.Options) (*solve.Solution, error) {
	options.Mutexes = true
	return solveWithin(ctx, p, options, func(s *symbolic.System) bdd.BDD {
		universe := s.Legal()
		s.Manager.Within(reachabilitySteps, func() { universe = s.Reachable() })
		return universe
	})
}

func solveWithin(ctx context.Context, p *domain.Problem, options symbolic.Options, universe func(*symbolic.System) bdd.BDD) (solution *solve.Solution, err error) {
	s, err := symbolic.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	err = s.Run(ctx, func() error {
		solution = Play(solve.NewGame(s, universe(s), s.States(p.Goal)))
		return nil
	})
	return solution, err
}

// Play solves a game under the fairness of its problem. Call it inside System.Run.
func Play(in *solve.Game) *solve.Solution {
	undecided := in.Universe.Diff(in.Goal)
	g := newRabin(in.System, func(int) bdd.BDD { return undecided })
	s := g.win(g.all, in.Goal)
	return in.Given(game.Fair, s.region, g.byAction(s.moves))
}

// newRabin returns the game on the agent's possible moves among those offered.
func newRabin(s *symbolic.System, offered func(action int) bdd.BDD) *rabin {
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
