package symbolic

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// The shortcuts need no reachable states. The level of a reachable state is the same in any
// universe that holds them all, so they work within the states that the mutexes allow.

func (b fixpoints) Shortcuts(p *domain.Problem, q backend.Question) backend.Shortcuts {
	solver := func(find func(*relation.System, backend.Question) *solution) backend.Solver {
		return func(ctx context.Context) (backend.Solution, error) {
			return run(ctx, p, b.encoding(true), func(s *relation.System) (backend.Solution, error) {
				if found := find(s, q); found != nil {
					return found, nil
				}
				return nil, schedule.ErrGaveUp
			})
		}
	}
	switch q.Kind {
	case backend.Weak, backend.Strong:
		return backend.Shortcuts{Backward: solver(backward), Obstacle: solver(obstacle)}
	case backend.Fair:
		return backend.Shortcuts{Backward: solver(func(s *relation.System, q backend.Question) *solution { return solve(s, s.Legal(), q) })}
	}
	return backend.Shortcuts{Backward: solver(func(s *relation.System, q backend.Question) *solution { return solve(s, plausible(s), q) })}
}

func plausible(s *relation.System) bdd.BDD {
	s.Goal()
	return s.Plausible(s.All()).Exists(irrelevantBits(s)).And(s.Legal())
}

// backward grows the rings of the goal until they hold the initial states or stop growing.
func backward(s *relation.System, q backend.Question) *solution {
	universe := plausible(s)
	y, pre := newRings(s.Goal().And(universe)), preimage{universe, outlookOf(q.Kind)}.on(s.Moves(domain.Agent))
	for !s.Initial().SubsetOf(y.region()) && y.grow(pre) {
		s.Report(string(q.Kind), y.top())
	}
	found := newSolution(s, universe, q, y)
	found.summary.Partial = true
	return found
}

// obstacle returns the solution that a conjunct of the goal refutes by itself, or nil.
func obstacle(s *relation.System, q backend.Question) *solution {
	type part struct {
		*rings
		conjunct *domain.Expr
	}
	refutation := func(p part, universe bdd.BDD) *solution {
		found := newSolution(s, universe, q, p.rings)
		found.summary.Partial = true
		if p.conjunct != s.Problem.Goal {
			found.summary.Obstacle = p.conjunct
		}
		return found
	}
	conjuncts := slices.DeleteFunc(s.Problem.Goal.Conjuncts(), func(e *domain.Expr) bool { return s.Initial().SubsetOf(s.Compile(e)) })

	// Only the actions that change a conjunct can lead into it, so the first ring builds no others.
	changers := changers(s)
	for _, conjunct := range conjuncts {
		var actions []int
		for _, leaf := range domain.Leaves(conjunct) {
			actions = append(actions, changers[s.FieldOf(leaf.Var())]...)
		}
		slices.Sort(actions)
		actions = slices.DeleteFunc(slices.Compact(actions), func(i int) bool { return s.Problem.Actions[i].Owner != domain.Agent })
		p := part{newRings(s.States(conjunct)), conjunct}
		if !p.grow(preimage{s.Legal(), outlookOf(q.Kind)}.on(s.Actions(actions...))) {
			return refutation(p, s.Legal())
		}
	}
	if len(s.Problem.Goal.Conjuncts()) < 2 {
		return nil
	}

	// The conjuncts then grow a ring each in turn, and one that is won drops out.
	universe := plausible(s)
	pre := preimage{universe, outlookOf(q.Kind)}.on(s.Moves(domain.Agent))
	var open []part
	for _, conjunct := range conjuncts {
		open = append(open, part{newRings(s.Compile(conjunct).And(universe)), conjunct})
	}
	for ; len(open) > 0; open = open[1:] {
		p := open[0]
		if !p.grow(pre) {
			return refutation(p, universe)
		}
		if !s.Initial().SubsetOf(p.region()) {
			open = append(open, p)
		}
	}
	return nil
}
