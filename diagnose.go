package holdfast

import (
	"context"
	"errors"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// DiagnoseOptions say which plan is executed and how it is meant to go.
type DiagnoseOptions struct {
	Options

	// The plan is in the file at PlanFile, where "-" is standard input, or else in
	// Plan, one step an element: "move(a, b)", "(move a b)", "lift(l), lift(r)".
	PlanFile string
	Plan     []string

	// Intended holds formulas in which f@3 is the fluent or action f at stage 3.
	// A trajectory of the plan, from any legal state, is intended if it satisfies
	// them all and reaches the goal.
	Intended []string

	// NoTraces leaves the traces out of each [FailurePoint], which makes an answer quicker.
	NoTraces bool

	Recovery RecoveryEffort
}

// RecoveryEffort says how hard to look for a recovery from a discrepancy.
type RecoveryEffort int

// The efforts.
const (
	BoundedRecovery RecoveryEffort = iota // a fixed amount of work, of a few seconds; the default
	FullRecovery                          // until time or memory runs out
	NoRecovery
)

// An Observation is what was seen of the state at a stage: stage 0 is before the
// first step. What it does not mention is unknown.
type Observation struct {
	Stage int

	// The state satisfies Formula, unless that is empty, and has the Values, whose
	// keys are fluents such as "on(a, b)" and whose elements are spelt as in a formula.
	Formula string
	Values  map[string]string
}

// A Diagnosis is the verdict on the latest observation.
type Diagnosis struct {
	Stage int // of that observation

	// Discrepancy says that no intended trajectory is in the observed state at that stage.
	Discrepancy bool

	// StateOriented is the last stage at which some evolution of the observed state
	// meets an intended trajectory. HistoryOriented is the last until which one
	// follows an intended trajectory from the start. Where a discrepancy lacks
	// either, Reason says why.
	StateOriented, HistoryOriented *FailurePoint
	Reason                         DiagnosisReason

	// Recovery is nil if there is no discrepancy, or under [NoRecovery].
	Recovery *Recovery

	Warnings []string
}

// A FailurePoint holds all the points of failure of one kind, which share their stage.
type FailurePoint struct {
	Stage  int
	Count  *big.Int
	States []domain.State // the first hundred, if there are more

	// Evolution runs from an initial state to the observed one, and Intended through
	// the whole plan. Both are in States[0] at Stage, and they differ at the next.
	Evolution, Intended *domain.Trace
}

// A DiagnosisReason says why a discrepancy has no point of failure.
type DiagnosisReason string

// The reasons. The first that applies is given.
const (
	AtStageZero           DiagnosisReason = "stage-0"                // no step has been taken
	ImpossibleObservation DiagnosisReason = "impossible-observation" // the model cannot produce the observations
	NoIntendedTrajectory  DiagnosisReason = "no-intended-trajectory" // the intention cannot be met at all
	DeterministicSteps    DiagnosisReason = "deterministic"          // no step could have had another outcome
	NoMatchingStart       DiagnosisReason = "no-matching-start"      // no intended trajectory starts where an evolution does
)

// A Recovery is a shortest way on from the observed state. Like a plan, it may
// need luck in the outcomes of its moves.
type Recovery struct {
	Kind  RecoveryKind
	Trace *domain.Trace // for RecoveryResume and RecoveryReplan
}

// RecoveryKind says where a recovery leads, or why there is none.
type RecoveryKind string

// The kinds of recovery.
const (
	RecoveryResume    RecoveryKind = "resume"    // back to a state-oriented point of failure, from whose stage the plan resumes
	RecoveryReplan    RecoveryKind = "replan"    // to the goal, since there is no way back
	RecoveryHopeless  RecoveryKind = "hopeless"  // neither can be reached
	RecoveryUncertain RecoveryKind = "uncertain" // the observations do not single out a state to start from
	RecoveryAbandoned RecoveryKind = "abandoned" // the effort, the time or the memory was not enough
)

// Diagnose judges the latest of some observations of a plan's execution. The
// others narrow down how the observed state can have come about. An intended
// trajectory may start in any state, so load PDDL with [LoadOptions.AllStates].
func (m *Model) Diagnose(ctx context.Context, observations []Observation, opts DiagnoseOptions) (*Diagnosis, error) {
	if len(observations) == 0 {
		return nil, errors.New("there is no observation to diagnose; give one with --observe")
	}
	monitor, err := m.Monitor(ctx, opts)
	if err != nil {
		return nil, err
	}
	return monitor.Observe(ctx, observations...)
}

func (o DiagnoseOptions) wanted() backend.Wanted {
	efforts := map[RecoveryEffort]backend.Effort{BoundedRecovery: backend.BoundedEffort, FullRecovery: backend.FullEffort}
	return backend.Wanted{Traces: !o.NoTraces, Recovery: efforts[o.Recovery]}
}
