package symbolic

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// Decide is [Solve] for the verdict and a policy from the initial states. The
// universe may hold unreachable states, and the region may be unfinished.
func Decide(ctx context.Context, p *domain.Problem, q backend.Question, options encode.Options) (*Solution, error) {
	return decide(ctx, p, q, options, headStart, firstTurn)
}

func decide(ctx context.Context, p *domain.Problem, q backend.Question, options encode.Options, headStart, turn int64) (*Solution, error) {
	if q.AllStates || q.Kind != backend.Weak && q.Kind != backend.Strong {
		return Solve(ctx, p, q, options)
	}
	options.Mutexes = true
	s, err := encode.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	var solution *Solution
	err = s.Run(ctx, func() (err error) {
		if s.Initial().IsFalse() {
			solution, err = solveWithin(s, q, s.Initial())
			return err
		}
		if s.Manager.Within(headStart, func() { solution, err = solveWithin(s, q, s.Reachable()) }) {
			return err
		}
		if s.Manager.Within(trapTurns*turn, func() { solution = trapped(s, q) }); solution == nil {
			solution = newRace(s, q).run(turn)
		}
		return nil
	})
	return solution, err
}

// Obstacle reports whether [Decide] stopped short of the whole region, and returns
// the conjunct of the goal that it found to lose by itself, if it did.
func (s *Solution) Obstacle() (conjunct *domain.Expr, partial bool) { return s.obstacle, s.partial }

// trapped looks for a conjunct of the goal that has no ring but its own, and
// returns the solution that this refutes, or nil. Only the actions that change a
// conjunct can lead into it, so no others are built.
func trapped(s *encode.System, q backend.Question) *Solution {
	changers := changers(s)
	for _, conjunct := range s.Problem.Goal.Conjuncts() {
		a := newRunner(s, conjunct, s.Legal())
		if a.wins(s) {
			continue
		}
		var actions []int
		for _, leaf := range domain.Leaves(conjunct) {
			actions = append(actions, changers[s.FieldOf(leaf.Var())]...)
		}
		slices.Sort(actions)
		actions = slices.DeleteFunc(slices.Compact(actions), func(i int) bool { return s.Problem.Actions[i].Owner != domain.Agent })
		if !a.climb(stepOf(q.Kind, s.Actions(actions...))) {
			return a.verdict(s, q, s.Legal())
		}
	}
	return nil
}

func stepOf(kind backend.Kind, moves *encode.Relation) step {
	if kind == backend.Weak {
		return mayLead(moves)
	}
	return surelyLead(moves)
}

// A runner is the ascent from the goal or from a part of it.
type runner struct {
	ascent
	target *domain.Expr
}

func newRunner(s *encode.System, target *domain.Expr, universe bdd.BDD) *runner {
	states := s.Compile(target).And(universe)
	return &runner{ascent: ascent{rings: Rings{states}, newest: states}, target: target}
}

func (a *runner) wins(s *encode.System) bool { return s.Initial().SubsetOf(a.rings.Region()) }

// verdict returns the solution of a runner that has won the goal or lost any part of it.
func (a *runner) verdict(s *encode.System, q backend.Question, universe bdd.BDD) *Solution {
	solution := newSolution(NewGame(s, universe, a.rings[0]), q, a.rings)
	if solution.partial = true; a.target != s.Problem.Goal {
		solution.obstacle = a.target
	}
	return solution
}
