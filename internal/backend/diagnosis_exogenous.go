package backend

import (
	"errors"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file adds the environment to the runs of a plan. At the start and after each step it
// may make any number of exogenous moves. The state at a stage is the one after them, in
// which the next step is taken, so they are said to happen before that stage.

// Exogenous returns the step that stands for any one move of the environment.
func (b *Background) Exogenous() (step PlanStep) {
	for i := range b.Problem.Actions {
		if b.Problem.Actions[i].Owner == domain.Environment {
			step.Actions = append(step.Actions, i)
		}
	}
	return step
}

// Steps returns those of the plan, and after them the exogenous one.
func (b *Background) Steps() []PlanStep { return append(slices.Clip(b.Plan), b.Exogenous()) }

// An Explanation sums up the runs that agree with the observations and have the fewest
// exogenous moves, where the plan alone has no such run.
type Explanation struct {
	Moves  int     // in each of these runs
	Events []Event // in order of their actions

	// Trace is one of the runs, and Stages holds the stage of each of its states, or the
	// one that it comes before. So a move is exogenous if the stage stays the same.
	Trace  *domain.Trace
	Stages []int
}

// An Event is an action of the environment, with every stage before which some run of an explanation has it.
type Event struct {
	Action int
	Stages []int // ascending
}

// A Checkpoint is a stage at which some run from an initial state has its first discrepancy.
type Checkpoint struct {
	Stage int
	Count *big.Int // of the states that such runs are in

	// Exogenous says that no run has it without an exogenous move just before the stage.
	Exogenous bool

	// State is one of these states, and an intended trajectory is in Intended at that stage.
	// If Exogenous, Move leads from Intended to State. Otherwise both are outcomes of one step
	// in one state, and Move gave State; at stage 0 there is no such move, and Intended is nil
	// if no trajectory is intended.
	State, Intended domain.State
	Move            *domain.Move
}

// checkExplanation checks the run of an explanation.
func (b *Background) checkExplanation(observed []*domain.Expr, e *Explanation) error {
	steps, last := e.Trace.Steps, len(e.Trace.Steps)-1
	if e.Stages[0] != 0 || e.Stages[last] != len(observed)-1 || last != e.Stages[last]+e.Moves || !b.Problem.Init.Holds(steps[0].State) {
		return errors.New("the explanation has the wrong start or length")
	}
	for i, step := range steps {
		stage := e.Stages[i]
		isExogenous := i < last && e.Stages[i+1] == stage
		switch {
		case isExogenous && !slices.ContainsFunc(e.Events, func(v Event) bool { return v.Action == step.Move.Action && slices.Contains(v.Stages, stage) }):
			return errors.New("the explanation has a move that is not among its events")
		case isExogenous:
		case !observed[stage].Holds(step.State):
			return errors.New("the explanation does not fit the observations")
		case i < last && (e.Stages[i+1] != stage+1 || !b.Plan[stage].allows(&b.Problem.Domain, step.Move)):
			return errors.New("the explanation leaves the plan")
		}
	}
	return b.Problem.Replay(e.Trace)
}
