package lift

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A teacher says which moves are right in a state.
type teacher struct {
	Task
	*vocabulary
	solution backend.Solution
	ranking  backend.Ranking // the same, if it is one and has levels
	stepper  backend.Stepper

	loosener rules.Loosener
	outlines []*outline // by action
	schemas  map[string]*schema
	known    map[string]*example // by state
}

func newTeacher(task Task, solution backend.Solution, words *vocabulary) (t *teacher, err error) {
	t = &teacher{
		Task: task, vocabulary: words, solution: solution, loosener: rules.Loosener{Domain: &task.Problem.Domain},
		outlines: make([]*outline, len(task.Problem.Actions)), schemas: make(map[string]*schema), known: make(map[string]*example),
	}
	if task.Kind != backend.Fair {
		t.ranking, _ = solution.(backend.Ranking)
	}
	var inputs []*domain.Expr
	for _, v := range task.Problem.Inputs {
		inputs = append(inputs, v.Expr())
	}
	t.stepper, err = task.Runner.Stepper(t.ctx, task.Problem, inputs...)
	return t, err
}

// hasFewInputs reports whether the best moves of a state can be listed.
func hasFewInputs(p *domain.Problem) bool {
	values := 1.0
	for _, v := range p.Inputs {
		values *= float64(v.LastCode()) + 1
	}
	return values <= tuning.LiftInputValues
}

// An example is a state with what is known of its moves. Those that differ only in
// inputs that make no difference count as one, for which their representative stands.
type example struct {
	state domain.State
	truth truth
	backend.Entry
	// faulty lists the moves that have taken part in a failure.
	faulty []domain.Move
}

func (t *teacher) example(s domain.State) *example {
	if e := t.known[backend.StateKey(s)]; e != nil {
		return e
	}
	t.spend(len(s)/ticksPerStep + len(t.Problem.Actions)/4)
	entry := t.entry(s)
	e := &example{state: s, truth: t.truthIn(s), Entry: entry}
	if len(t.Problem.Inputs) > 0 {
		e.Moves = nil
		for _, m := range entry.Moves {
			if same := t.canonical(m); !includes(e.Moves, same) {
				e.Moves = append(e.Moves, same)
			}
		}
	}
	return e
}

// entry looks a state up. A ranking would find the moves of an action in all states at once, which
// for a few states costs more than to look up the levels of their successors.
func (t *teacher) entry(s domain.State) (entry backend.Entry) {
	if t.ranking == nil {
		entry, err := t.solution.Entry(t.ctx, s)
		t.fail(err)
		return entry
	}
	entry.Level, entry.Wins = t.ranking.Level(s)
	for action := 0; action < len(t.Problem.Actions) && entry.Level > 0; action++ {
		if t.Problem.Actions[action].Owner != domain.Agent {
			continue
		}
		for _, b := range t.branches(s, action) {
			if t.attains(b.outcomes, entry.Level) {
				entry.Moves = append(entry.Moves, b.move)
			}
		}
	}
	return entry
}

// attains reports whether the outcomes of a move lie below a level, in the way that the kind asks.
func (t *teacher) attains(outcomes []domain.State, level int) bool {
	lower, winning := 0, 0
	for _, s := range outcomes {
		if own, wins := t.ranking.Level(s); wins {
			winning++
			if own < level {
				lower++
			}
		}
	}
	switch t.Kind {
	case backend.Weak:
		return lower > 0
	case backend.StrongCyclic:
		return lower > 0 && winning == len(outcomes)
	}
	return lower == len(outcomes)
}

// A branch is a possible move with its outcomes.
type branch struct {
	move     domain.Move
	outcomes []domain.State
}

// branches lists those of one action in a state.
func (t *teacher) branches(from domain.State, action int) (found []branch) {
	if !t.mayApply(action, from) {
		return nil
	}
	transitions := 0
	t.fail(t.stepper.EachTransition(t.ctx, from, action, func(m domain.Move, to domain.State) bool {
		t.spend(10 + len(to)/2)
		transitions++
		if transitions > tuning.LiftTransitions {
			t.fail(fmt.Errorf("%w: an action has more than %d transitions from one state", ErrNotFound, tuning.LiftTransitions))
		}
		if len(found) == 0 || !backend.SameMove(found[len(found)-1].move, m) {
			found = append(found, branch{move: m})
		}
		last := &found[len(found)-1]
		last.outcomes = append(last.outcomes, to)
		return !t.stopped()
	}))
	return found
}

// An outline is what can be said of an action without evaluating it.
type outline struct {
	literals []rules.Literal // of its precondition
	size     int             // in operators; 0 until it is needed
}

// mayApply tests the literals of a precondition. If they hold, it counts the work of evaluating the action.
func (t *teacher) mayApply(action int, s domain.State) bool {
	if t.outlines[action] == nil {
		literals, _ := rules.Literals(t.Problem.Actions[action].Condition())
		t.outlines[action] = &outline{literals: literals}
	}
	o := t.outlines[action]
	if t.stopped() || slices.ContainsFunc(o.literals, func(l rules.Literal) bool { return !l.Var.IsInput() && s[l.Var.Index()] != l.Value }) {
		return false
	}
	if o.size == 0 {
		o.size = rules.Operators(rules.ExpressionsOf(&t.Problem.Actions[action])...)
		t.spend(o.size)
	}
	t.tick(2 * o.size)
	return !t.stopped()
}

// remember keeps an example, and reports whether it is new.
func (t *teacher) remember(e *example) bool {
	key := backend.StateKey(e.state)
	if t.known[key] != nil {
		return false
	}
	t.known[key] = e
	return true
}

func (t *teacher) loosen(m domain.Move) rules.Choice {
	before := t.loosener.Work
	c := t.loosener.Loosen(rules.Exactly(&t.Problem.Domain, m))
	t.spend(10 + int(t.loosener.Work-before))
	return c
}

// canonical returns the representative of a move.
func (t *teacher) canonical(m domain.Move) domain.Move {
	if len(m.Inputs) == 0 || t.stopped() {
		return m
	}
	return representative(t.Problem, t.loosen(m))
}

func includes(moves []domain.Move, m domain.Move) bool {
	return slices.ContainsFunc(moves, func(other domain.Move) bool { return backend.SameMove(m, other) })
}

// blame marks a move as faulty unless it is among the best, and reports whether that is news.
func (t *teacher) blame(e *example, m domain.Move) bool {
	m = t.canonical(m)
	if t.Problem.Actions[m.Action].Owner != domain.Agent || includes(e.Moves, m) || includes(e.faulty, m) {
		return false
	}
	e.faulty = append(e.faulty, m)
	return true
}
