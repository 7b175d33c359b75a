package simulate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An Adversary plays the environment and the outcomes in a game that the agent loses.
//
// It keeps every position lost for the agent. A position is lost if its state is outside
// the region or, for the kind maintain, if the level of its state exceeds what is left of
// the window. Among such positions it prefers those that are farthest from the goal.
//
// Staying among lost positions may go round in circles, so in a state that the run has met
// before it chooses at random. It then has a chance of playing any finite strategy that wins,
// which it needs for the kinds strong-cyclic and maintain, and so wins with probability 1.
type Adversary struct {
	problem  *domain.Problem
	question backend.Question
	solve    explain.Solver
	stepper  backend.Stepper
	window   int // the k of maintain; otherwise unbounded

	// strong is lost itself, unless the kind is maintain.
	lost, weak, strong backend.Solution

	// script holds, by the key of a state, the next step of the last attack that was planned.
	script map[string]transition
}

type transition struct {
	move domain.Move
	to   domain.State
}

const (
	unbounded = math.MaxInt32 / 2
	beyond    = unbounded + 1 // the level of a state outside a region
)

// NewAdversary takes a whole solution that does not win, and a way to solve other kinds of the same problem.
func NewAdversary(ctx context.Context, p *domain.Problem, q backend.Question, lost backend.Solution, solve explain.Solver) (*Adversary, error) {
	solved := map[backend.Question]backend.Solution{q: lost}
	a := &Adversary{problem: p, question: q, stepper: lost.Stepper(), window: unbounded, lost: lost, strong: lost}
	a.solve = func(ctx context.Context, q backend.Question) (backend.Solution, error) {
		if solved[q] != nil {
			return solved[q], nil
		}
		solution, err := solve(ctx, q)
		if err == nil {
			solved[q] = solution
		}
		return solution, err
	}
	var err error
	a.weak, err = a.solve(ctx, backend.Question{Kind: backend.Weak, K: backend.LeastK, AllStates: q.AllStates})
	if err != nil || q.Kind != backend.Maintain {
		return a, err
	}
	if q.K != backend.LeastK {
		a.window = q.K
	}
	a.strong, err = a.solve(ctx, backend.Question{Kind: backend.Strong, K: backend.LeastK, AllStates: q.AllStates})
	return a, err
}

func (a *Adversary) start() domain.State { return slices.Clone(a.lost.Summary().Loser) }

// An outlook says how a position stands for the agent.
type outlook struct {
	lost     bool
	doomed   bool // it is lost even if the environment never moves again
	strong   int  // the level of its state in that game
	distance int  // to the goal, at best
}

// outlook judges a state after so many steps of the agent outside the goal, with none of the environment.
func (a *Adversary) outlook(ctx context.Context, s domain.State, quiet int) (o outlook, err error) {
	level := func(solution backend.Solution) int {
		entry, failed := solution.Entry(ctx, s)
		err = cmp.Or(err, failed)
		if !entry.Wins {
			return beyond
		}
		return entry.Level
	}
	exceeds := func(level int) bool { return level == beyond || a.window != unbounded && level+quiet > a.window }
	o = outlook{lost: exceeds(level(a.lost)), strong: level(a.strong), distance: level(a.weak)}
	o.doomed = a.question.Kind == backend.Maintain && exceeds(o.strong)
	return o, err
}

// quiet counts the last steps of a run that are the agent's and lie outside the goal, as far as the window goes.
func (s *Simulator) quiet(at *Position) int {
	n, window := 0, s.Adversary.window
	for ; window != unbounded && n < window && at.Before != nil && !s.Problem.Goal.Holds(at.State); at = at.Before {
		if s.Problem.Actions[at.Option.Move.Action].Owner != domain.Agent || s.Problem.Goal.Holds(at.Before.State) {
			break
		}
		n++
	}
	return n
}

func (s *Simulator) nextAgainst(ctx context.Context, at *Position) (*Position, Ending, error) {
	if next, ending, err := s.Attack(ctx, at); next != nil || ending != "" || err != nil {
		return next, ending, err
	}
	next, ending, err := s.act(ctx, at)
	if next == nil {
		return nil, ending, err
	}
	next, err = s.Reply(ctx, at, next.Option)
	return next, "", err
}

// Attack lets the adversary move. It returns nil if the adversary pauses, and an ending if it has won.
func (s *Simulator) Attack(ctx context.Context, at *Position) (*Position, Ending, error) {
	a, here, quiet := s.Adversary, s.StateAt(at), s.quiet(at)
	now, err := a.outlook(ctx, here, quiet)
	switch {
	case err != nil:
		return nil, "", err
	case now.distance == beyond:
		return nil, Hopeless, nil
	case now.doomed && quiet >= a.window:
		return nil, TooSlow, nil
	case now.doomed || a.question.Kind != backend.Maintain:
		return nil, "", nil
	}
	attacks, err := a.attacks(ctx, here)
	if err != nil || len(attacks) == 0 {
		return nil, "", err
	}
	mayPause, err := a.mayPause(ctx, here, quiet)
	if err != nil {
		return nil, "", err
	}
	chosen := attacks[s.random.IntN(len(attacks))]
	pauses := mayPause && s.random.IntN(2) == 0
	if !at.recurs() {
		planned, found, err := a.plan(ctx, here)
		if err != nil {
			return nil, "", err
		}
		if found {
			chosen, pauses = planned, false
		}
	}
	if pauses {
		return nil, "", nil
	}
	return s.Advance(at, Option{Move: chosen.move}, chosen.to), "", nil
}

// attacks returns moves of the environment that lead outside the region: some, if there are any.
func (a *Adversary) attacks(ctx context.Context, from domain.State) (attacks []transition, err error) {
	err = a.eachTransition(ctx, from, domain.Environment, func(t transition) (bool, error) {
		entry, err := a.lost.Entry(ctx, t.to)
		if !entry.Wins {
			attacks = append(attacks, t)
		}
		return len(attacks) < tuning.StoryMoves, err
	})
	return attacks, err
}

// mayPause reports whether every move of the agent has an outcome that is lost.
func (a *Adversary) mayPause(ctx context.Context, from domain.State, quiet int) (bool, error) {
	if a.problem.Goal.Holds(from) {
		return false, nil
	}
	last, answered := domain.Move{Action: backend.AnyAction}, true
	err := a.eachTransition(ctx, from, domain.Agent, func(t transition) (bool, error) {
		if !backend.SameMove(t.move, last) {
			if !answered {
				return false, nil
			}
			last, answered = t.move, false
		}
		o, err := a.outlook(ctx, t.to, quiet+1)
		answered = answered || o.lost
		return true, err
	})
	return answered, err
}

func (a *Adversary) eachTransition(ctx context.Context, from domain.State, owner domain.Owner, visit func(transition) (bool, error)) error {
	var failed error
	more := true
	for i := 0; more && i < len(a.problem.Actions); i++ {
		if a.problem.Actions[i].Owner != owner {
			continue
		}
		err := a.stepper.EachTransition(ctx, from, i, func(m domain.Move, to domain.State) bool {
			more, failed = visit(transition{m, to})
			return more && failed == nil
		})
		if err := cmp.Or(err, failed); err != nil {
			return err
		}
	}
	return nil
}

// lostFrom is a solution whose initial state is another.
type lostFrom struct {
	backend.Solution
	state domain.State
}

func (l lostFrom) Summary() backend.Summary {
	summary := l.Solution.Summary()
	summary.Loser = l.state
	return summary
}

// plan returns the first step of the run that explains why a state loses, if that is an attack.
func (a *Adversary) plan(ctx context.Context, from domain.State) (transition, bool, error) {
	if t, ok := a.script[backend.StateKey(from)]; ok {
		return t, true, nil
	}
	reason, err := explain.Defeat(ctx, a.problem, a.question, lostFrom{a.lost, from}, a.solve)
	if err != nil {
		return transition{}, false, err
	}
	a.script = make(map[string]transition)
	for steps := reason.Trace.Steps; len(steps) > 1 && a.problem.Actions[steps[0].Move.Action].Owner == domain.Environment; steps = steps[1:] {
		entry, err := a.lost.Entry(ctx, steps[1].State)
		if err != nil {
			return transition{}, false, err
		}
		if entry.Wins {
			break
		}
		a.script[backend.StateKey(steps[0].State)] = transition{*steps[0].Move, steps[1].State}
	}
	t, ok := a.script[backend.StateKey(from)]
	return t, ok, nil
}

// Reply lets the adversary choose the outcome of a possible move of the agent, in a position where it pauses.
func (s *Simulator) Reply(ctx context.Context, at *Position, o Option) (*Position, error) {
	type outcome struct {
		outlook
		state domain.State
	}
	var lost []outcome
	var failed error
	a, quiet := s.Adversary, s.quiet(at)
	err := a.stepper.EachOutcome(ctx, s.StateAt(at), o.Move, func(to domain.State) bool {
		var then outlook
		then, failed = a.outlook(ctx, to, quiet+1)
		if then.lost {
			lost = append(lost, outcome{then, to})
		}
		return failed == nil && then.distance != beyond
	})
	if err := cmp.Or(err, failed); err != nil {
		return nil, err
	}
	if len(lost) == 0 {
		return nil, fmt.Errorf("%w: a move from a lost position has no outcome that is lost", backend.ErrInternal)
	}
	s.random.Shuffle(len(lost), func(i, j int) { lost[i], lost[j] = lost[j], lost[i] })
	worst := slices.MaxFunc(lost, func(x, y outcome) int { return cmp.Or(x.strong-y.strong, x.distance-y.distance) })
	if at.recurs() && !worst.doomed && worst.distance != beyond {
		worst = lost[0]
	}
	return s.Advance(at, o, worst.state), nil
}
