package backend

import (
	"context"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// This file states what is asked about the execution of a plan and what
// is answered, after Eiter, Erdem and Faber, "Diagnosing Plan Execution
// Discrepancies in a Logic-Based Action Framework". Both backends use these
// types; the package searches nothing.
//
// A trajectory follows the whole plan from any legal state. It is intended if it
// satisfies the intention and ends in a goal state. An evolution follows the plan
// from an initial state up to the last observation, and agrees with every observation.

// ListedStates bounds the states that a [FailurePoint] lists.
const ListedStates = 100

// A Background is what stays the same while a plan is executed.
type Background struct {
	Problem *domain.Problem // it has a goal
	Plan    []PlanStep

	// Intention is a condition on the variables of Timeline.
	Intention *domain.Expr
	Timeline  Timeline
}

// A PlanStep of a plan stands for the moves by one of Actions that have the given
// inputs. Which of them happens, like the outcome, is not up to the agent.
type PlanStep struct {
	Actions []int
	Inputs  map[*domain.Var]domain.Value
}

// Condition returns what s says of the inputs of d.
func (s PlanStep) Condition(d *domain.Domain) *domain.Expr {
	var settings []*domain.Expr
	for _, v := range d.Inputs {
		if value, ok := s.Inputs[v]; ok {
			settings = append(settings, v.Is(value))
		}
	}
	return domain.And(settings...)
}

func (s PlanStep) allows(d *domain.Domain, m *domain.Move) bool {
	return m != nil && slices.Contains(s.Actions, m.Action) && s.Condition(d).Eval(nil, m.Inputs, nil) != 0
}

// A Monitor answers for one background. It is not safe for concurrent use, and
// stays usable after an error.
type Monitor interface {
	// Diagnose takes what was observed at each stage from 0 on, true where nothing
	// was, and judges the last stage. It may reuse the work for those stages whose
	// expressions are the ones of the call before.
	Diagnose(ctx context.Context, observed []*domain.Expr, wanted Wanted) (*Diagnosis, error)

	// Checkpoints returns them all, in order of their stages.
	Checkpoints(ctx context.Context) ([]Checkpoint, error)
}

// Wanted says which of the costly parts of a result to compute.
type Wanted struct {
	Traces   bool
	Recovery Effort
}

// Effort says how hard to look for a recovery.
type Effort uint8

// The efforts.
const (
	NoEffort Effort = iota
	BoundedEffort
	FullEffort
)

// A Diagnosis is the verdict on the last observation.
//
// Its candidates are the states in which the evolutions end or, if there is no
// evolution, the runs of the explanation. There is a discrepancy if no intended
// trajectory is in a candidate at that stage.
//
// Without an explanation either, the candidates are all the legal states that agree
// with the last observation. They owe nothing to the earlier ones, so then only an
// intended trajectory that agrees with those too counts.
type Diagnosis struct {
	Discrepancy bool
	Evolves     bool // there is an evolution

	// Explanation is nil if there is an evolution, or if no exogenous moves make up for one.
	Explanation *Explanation

	// Candidates counts them, and Unintended those that no intended trajectory is in.
	Candidates, Unintended *big.Int

	// Where a discrepancy lacks one of these points, Absence says why.
	StateOriented, HistoryOriented *FailurePoint
	Absence                        Absence

	Recovery *Recovery // nil unless there is a discrepancy and a recovery was wanted
}

// A FailurePoint holds all the points of failure of one kind, which share their stage.
type FailurePoint struct {
	Stage  int
	Count  *big.Int
	States []domain.State // up to ListedStates of them

	// An evolution and an intended trajectory that are both in States[0] at Stage,
	// and differ at the next. For a history-oriented point they agree until then.
	Evolution, Intended *domain.Trace
}

// Absence is the reason that a discrepancy has no point of failure.
type Absence string

// The reasons. The first that applies is given.
const (
	AtStageZero     Absence = "stage-0"
	Disturbed       Absence = "exogenous-action" // there is an explanation
	NoEvolution     Absence = "impossible-observation"
	NothingIntended Absence = "no-intended-trajectory"
	NoChance        Absence = "deterministic" // no step has a second outcome in a state of an evolution
	NoMatchingStart Absence = "no-matching-start"
)

// A Recovery is a shortest way, by the agent's moves and with luck in their
// outcomes, from the observed state back to a state-oriented point of failure
// or, failing that, to the goal.
type Recovery struct {
	Kind  RecoveryKind
	Trace *domain.Trace // for Resume and Replan
}

// RecoveryKind says what the search for a recovery found.
type RecoveryKind string

// The outcomes.
const (
	Resume    RecoveryKind = "resume"    // a way back to a point of failure
	Replan    RecoveryKind = "replan"    // there is none, but there is a new plan
	Hopeless  RecoveryKind = "hopeless"  // there is neither
	Uncertain RecoveryKind = "uncertain" // the observation has not exactly one candidate to start from
	Abandoned RecoveryKind = "abandoned" // the effort, the time or the memory was not enough
)

// Abandon turns a limit that ended the search for a recovery into an outcome, so
// that the diagnosis still stands. It returns any other error as it is.
func Abandon(err error) (*Recovery, error) {
	if limit.IsReached(err) {
		return &Recovery{Kind: Abandoned}, nil
	}
	return nil, err
}
