// Package lift learns policies with variables: decision lists of first-order rules, such as
//
//	when here(?p) & on(?c, ?h) & goal_in(?c, ?p) do lower(?c, ?p, ?h)
//
// The method is counterexample-guided learning of an action strategy. Khardon (Learning action
// strategies for planning domains, 1999) learns such lists from solved examples by Rivest's
// sequential covering. As in Yoon, Fern and Givan (Inductive policy selection for first-order
// MDPs, 2002), an example holds all the best moves of its state, and a rule is found by beam search.
//
// The teacher is a solved game, and its best moves are those that lower the level. A rule is an
// action schema with its precondition and some features of its parameters. A feature is an atom, or a
// conjunction of up to two literals under an existential quantifier. In each round the learner covers
// the examples with a new list, and looks for states in which that is wrong: first on random
// runs, and then in all runs, with the backend. Those states become examples.
//
// The first attempts want only best moves. The last also accepts other moves, until a run shows one
// to leave the region, to close a loop or to take too long. So it can find a short policy that wins
// where every optimal one is long.
//
// Nothing trusts the learner. A list is spelt, read back like any rule file, and returned only
// once it is proved to win whichever of its moves are taken.
package lift

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// The ways to fail. Neither says that there is no policy with variables.
var (
	ErrNothingToLift = errors.New("the model has no PDDL objects and no arrays for a variable to range over")
	ErrNotFound      = errors.New("no short list of them that was tried wins")
)

// A Task is an objective that can be won. Its window is settled.
type Task struct {
	backend.Objective
	// Verifier proves the lists, and Runner lists the outcomes on their random runs.
	Verifier, Runner backend.Backend
	// Solve returns the solution that teaches. It is called only if there is something to lift.
	Solve backend.Solver
	// WholeRegion asks for best moves in all of the region, and not only where the policy's runs go.
	WholeRegion bool
	// Steps bounds the work of the learner itself, which leaves out that of solving and proving.
	Steps int64
}

// Policy returns a policy with variables that wins. It tells the meter of ctx of its work.
func Policy(ctx context.Context, task Task) (*rules.Policy, error) {
	progress.Report(ctx, progress.Event{Phase: "lifting the policy"})
	work := newWork(ctx, task.Steps)
	defer work.end()
	words := newVocabulary(task.Problem, work)
	if work.stopped() {
		return nil, work.err
	}
	if len(words.sorts) == 0 {
		return nil, ErrNothingToLift
	}
	if !hasFewInputs(task.Problem) {
		return nil, fmt.Errorf("%w: the inputs have more than %d values", ErrNotFound, tuning.LiftInputValues)
	}
	solution, err := task.Solve(ctx)
	if err != nil {
		return nil, err
	}
	t, err := newTeacher(task, solution, words)
	if err != nil {
		return nil, err
	}
	l := &learner{teacher: t, random: rand.New(rand.NewPCG(1, 1)), exogenous: exogenousByName(&task.Objective)}
	for _, a := range attempts {
		if a.tolerant && task.WholeRegion {
			break
		}
		l.attempt = a
		if policy := l.learn(); policy != nil || work.err != nil {
			return policy, work.err
		}
	}
	return nil, ErrNotFound
}

// An attempt is a class of lists to look in.
type attempt struct {
	literals int  // in one feature
	tolerant bool // of moves that are not the best, until they are found at fault
	spare    int  // the rules beyond one for each schema
}

var attempts = []attempt{
	{literals: 1, spare: 1},
	{literals: 2, spare: 3},
	{literals: 2, spare: 8, tolerant: true},
}

// A learner keeps the examples from one attempt to the next.
type learner struct {
	*teacher
	attempt
	random    *rand.Rand
	exogenous [][]int // the actions of the environment, by name

	examples []*example
	tables   []*table // one for each schema that has a best move in some example
}

// learn returns a policy of the current attempt, or nil.
func (l *learner) learn() *rules.Policy {
	for range tuning.LiftRounds {
		list, found := l.induce()
		if !found || l.stopped() {
			return nil
		}
		mistakes := l.tryOut(list)
		if len(mistakes) == 0 && !l.stopped() {
			var policy *rules.Policy
			policy, mistakes = l.prove(list)
			if len(mistakes) == 0 {
				return policy
			}
		}
		l.adopt(mistakes)
	}
	return nil
}

// adopt makes examples of some of the states in which a list was wrong.
func (l *learner) adopt(mistakes []*example) {
	l.random.Shuffle(len(mistakes), func(i, j int) { mistakes[i], mistakes[j] = mistakes[j], mistakes[i] })
	for _, e := range mistakes[:min(len(mistakes), tuning.LiftExamplesPerRound)] {
		if !l.remember(e) {
			continue
		}
		l.examples = append(l.examples, e)
		for _, m := range e.Moves {
			s := l.schemaOf(m)
			if s != nil && !slices.ContainsFunc(l.tables, func(t *table) bool { return t.schema == s }) {
				l.tables = append(l.tables, &table{schema: s})
			}
		}
	}
}
