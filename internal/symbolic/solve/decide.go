package solve

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
)

// Decide is [Solve] for the verdict and a policy from the initial states. The
// universe may hold unreachable states, and the region may be unfinished.
func Decide(ctx context.Context, p *domain.Problem, q game.Question, options symbolic.Options) (*Solution, error) {
	return decide(ctx, p, q, options, headStart, firstTurn)
}

func decide(ctx context.Context, p *domain.Problem, q game.Question, options symbolic.Options, headStart, turn int64) (*Solution, error) {
	if q.AllStates || q.Kind != game.Weak && q.Kind != game.Strong {
		return Solve(ctx, p, q, options)
	}
	options.Mutexes = true
	s, err := symbolic.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	var solution *Solution
	err = s.Run(ctx, func() (err error) {
		if s.Initial().IsFalse() {
			solution, err = solveWithin(s, q, s.Initial())
		} else if !s.Manager.Within(headStart, func() { solution, err = solveWithin(s, q, s.Reachable()) }) {
			solution = newRace(s, q).run(turn)
		}
		return err
	})
	return solution, err
}

// Obstacle reports whether [Decide] stopped short of the whole region, and returns
// the conjunct of the goal that it found to lose by itself, if it did.
func (s *Solution) Obstacle() (conjunct *domain.Expr, partial bool) { return s.obstacle, s.partial }

// A race gives turns to several ways to a weak or a strong verdict:
//
//   - the rings of the goal, until they hold the initial states or stop growing;
//   - the rings of each conjunct of the goal, in case those stop short;
//   - the reachable states, which then bound the rings.
//
// The level of a reachable state is the same in any universe that holds them all.
// Turns are counted in steps, so the outcome does not depend on timing.
type race struct {
	s          *symbolic.System
	question   game.Question
	irrelevant bdd.VarSet

	universe bdd.BDD
	exact    bool // the universe is the reachable states, but for irrelevant fluents

	whole *runner
	parts []*runner
}

// A runner is the ascent from the goal or from a part of it.
type runner struct {
	ascent
	conjunct *domain.Expr
}

func newRace(s *symbolic.System, q game.Question) *race {
	r := &race{s: s, question: q, irrelevant: irrelevantBits(s)}
	r.universe = r.widen(s.Plausible())
	start := func(conjunct *domain.Expr) *runner {
		goal := s.Compile(conjunct).And(r.universe)
		return &runner{ascent: ascent{rings: Rings{goal}, newest: goal}, conjunct: conjunct}
	}
	r.whole = start(s.Problem.Goal)
	if conjuncts := s.Problem.Goal.Conjuncts(); len(conjuncts) > 1 {
		for _, conjunct := range conjuncts {
			if !s.Initial().SubsetOf(s.Compile(conjunct)) {
				r.parts = append(r.parts, start(conjunct))
			}
		}
	}
	return r
}

func (r *race) widen(states bdd.BDD) bdd.BDD { return states.Exists(r.irrelevant).And(r.s.Legal()) }

func (r *race) run(turn int64) *Solution {
	for ; ; turn += turn/2 + 1 {
		if r.advance(r.whole, turn) {
			return r.verdict(r.whole)
		}
		if refuted := r.refute(turn); refuted != nil {
			solution := r.verdict(refuted)
			solution.obstacle = refuted.conjunct
			return solution
		}
		if !r.exact {
			var reachable bdd.BDD
			if r.exact = r.s.Manager.Within(turn, func() { reachable = r.s.Reachable() }); r.exact {
				r.narrow(r.widen(reachable))
			}
		}
	}
}

// advance lets a runner climb, and reports whether it has finished.
func (r *race) advance(a *runner, turn int64) bool {
	moves := r.s.Moves(domain.Agent).Where(r.universe)
	next := surelyLead(moves)
	if r.question.Kind == game.Weak {
		next = mayLead(moves)
	}
	return r.s.Manager.Within(turn, func() {
		for !r.wins(a) && a.climb(next) {
			r.s.Report(string(r.question.Kind), len(r.whole.rings))
		}
	})
}

func (r *race) wins(a *runner) bool { return r.s.Initial().SubsetOf(a.rings.Region()) }

// refute spends a turn on the parts of the goal, and returns one that loses, or
// nil. A part that is won drops out, and one that uses up the turn goes last.
func (r *race) refute(turn int64) *runner {
	for end := r.s.Manager.Stats().Steps + turn; len(r.parts) > 0; r.parts = r.parts[1:] {
		a := r.parts[0]
		if !r.advance(a, end-r.s.Manager.Stats().Steps) {
			r.parts = append(r.parts[1:], a)
			break
		}
		if !r.wins(a) {
			return a
		}
	}
	return nil
}

func (r *race) narrow(universe bdd.BDD) {
	r.universe = r.universe.And(universe)
	for _, a := range append(slices.Clip(r.parts), r.whole) {
		a.rings, a.newest = a.rings.within(r.universe), a.newest.And(r.universe)
	}
}

func (r *race) verdict(a *runner) *Solution {
	solution := newSolution(NewGame(r.s, r.universe, a.rings[0]), r.question, a.rings)
	solution.partial = true
	return solution
}
