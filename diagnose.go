package holdfast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/source"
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

	// NoTraces leaves the traces out of each [FailurePoint] and [Explanation], which makes an answer quicker.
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

	// Explanation is set if the plan alone cannot produce the observations, but can with
	// moves of the environment that it does not name.
	Explanation *Explanation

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

// An Explanation sums up the runs that agree with the observations and have the fewest moves
// of the environment. It may move at the start and after each step. The state at a stage is
// the one after those moves, so they are said to happen before that stage.
type Explanation struct {
	Moves  int     // of the environment, in each of these runs
	Events []Event // in order of their actions

	// Trace is one of the runs, and Stages holds the stage of each of its states, or the
	// one that it comes before. So the stage stays the same where the environment moves.
	Trace  *domain.Trace
	Stages []int
}

// An Event is an action of the environment, with every stage before which some run of an [Explanation] has it.
type Event struct {
	Action int   // an index in the actions of the problem
	Stages []int // ascending
}

// A DiagnosisReason says why a discrepancy has no point of failure.
type DiagnosisReason string

// The reasons. The first that applies is given.
const (
	AtStageZero           DiagnosisReason = "stage-0"                // no step has been taken
	ExogenousAction       DiagnosisReason = "exogenous-action"       // there is an Explanation instead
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
		return nil, errors.New("there is no observation to diagnose")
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

// A Monitor follows one execution of a plan, and keeps its work from one
// observation to the next. It is not safe for concurrent use.
type Monitor struct {
	execution *load.Execution
	engine    backend.Monitor
	wanted    backend.Wanted
	warnings  []string       // that hold of every diagnosis
	observed  []*domain.Expr // by stage, up to the latest
}

// Monitor reads a plan and its intention, and prepares to diagnose its execution.
func (m *Model) Monitor(ctx context.Context, opts DiagnoseOptions) (*Monitor, error) {
	p, err := m.portfolio(opts.Options)
	switch {
	case err != nil:
		return nil, err
	case opts.Recovery < BoundedRecovery || opts.Recovery > NoRecovery:
		return nil, fmt.Errorf("unknown recovery effort %d", opts.Recovery)
	case m.Problem().Goal == nil:
		return nil, errNoGoal
	}
	plan, err := opts.planText()
	if err := cmp.Or(m.needPlainGoal("a diagnosis"), err); err != nil {
		return nil, err
	}
	x, err := load.ReadExecution(ctx, m.Problem(), plan, opts.Intended)
	if err != nil {
		return nil, err
	}
	engine, err := p.Monitor(ctx, x.Background)
	if err != nil {
		return nil, err
	}
	warnings := m.warnOfNoStart(ctx, "no observation can come about")
	if len(x.Plan) == 0 {
		warnings = append(warnings, "the plan has no steps")
	}
	if has, _ := m.read.HasAllStates(ctx); !has {
		warnings = append(warnings, "the model was loaded without LoadOptions.AllStates, so intended trajectories use only the atoms that its initial states can reach")
	}
	return &Monitor{execution: x, engine: engine, wanted: opts.wanted(), warnings: warnings}, nil
}

func (o DiagnoseOptions) planText() (*source.File, error) {
	switch {
	case o.PlanFile != "" && o.Plan != nil:
		return nil, errors.New("the plan is given twice, as a file and as steps")
	case o.PlanFile != "":
		return source.Open(o.PlanFile)
	case o.Plan == nil:
		return nil, errors.New("there is no plan to diagnose; give one with DiagnoseOptions.PlanFile")
	}
	return source.New("plan", strings.Join(o.Plan, "\n")), nil
}

// Observe adds observations to those made so far, and diagnoses the one with
// the highest stage of all. After an error the monitor is as it was before.
func (m *Monitor) Observe(ctx context.Context, observations ...Observation) (*Diagnosis, error) {
	x, observed := m.execution, slices.Clone(m.observed)
	for _, o := range observations {
		if err := x.HasStage(o.Stage); err != nil {
			x.Fail(err)
			continue
		}
		for len(observed) <= o.Stage {
			observed = append(observed, domain.True())
		}
		observed[o.Stage] = domain.And(observed[o.Stage], x.Observation(o.Stage, o.Formula, o.Values))
	}
	if err := x.Err(ctx); err != nil {
		return nil, err
	}
	if len(observed) == 0 {
		return nil, errors.New("nothing has been observed yet")
	}
	r, err := m.engine.Diagnose(ctx, observed, m.wanted)
	if err != nil {
		return nil, err
	}
	if err := x.Check(observed, r); err != nil {
		return nil, fmt.Errorf("%w: the diagnosis is wrong: %w", ErrInternal, err)
	}
	m.observed = observed
	d := &Diagnosis{
		Stage: len(observed) - 1, Discrepancy: r.Discrepancy, Reason: DiagnosisReason(r.Absence), Warnings: slices.Concat(m.warnings, r.Warnings()),
		StateOriented: (*FailurePoint)(r.StateOriented), HistoryOriented: (*FailurePoint)(r.HistoryOriented),
	}
	if e := r.Explanation; e != nil {
		d.Explanation = &Explanation{Moves: e.Moves, Trace: e.Trace, Stages: e.Stages}
		for _, event := range e.Events {
			d.Explanation.Events = append(d.Explanation.Events, Event(event))
		}
	}
	if r.Recovery != nil {
		d.Recovery = &Recovery{Kind: RecoveryKind(r.Recovery.Kind), Trace: r.Recovery.Trace}
	}
	return d, nil
}
