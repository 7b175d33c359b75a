package holdfast

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// A CheckpointResult says where the execution of a plan is worth observing.
type CheckpointResult struct {
	// Checkpoints is in order of their stages. It is empty if no run has a discrepancy.
	Checkpoints []Checkpoint
	Warnings    []string
}

// A Checkpoint is a stage at which some run from an initial state has its first discrepancy.
// The environment may move at the start of a run and after each step.
type Checkpoint struct {
	Stage int
	Count *big.Int // of the states that such runs are in

	// Exogenous says that it takes a move of the environment just before the stage.
	Exogenous bool

	// State is one of these states, and an intended trajectory is in Intended at that stage.
	// If Exogenous, Move leads from Intended to State. Otherwise both are outcomes of one step
	// in one state, and Move gave State; at stage 0 there is no such move, and Intended is nil
	// if no trajectory is intended.
	State, Intended domain.State
	Move            *domain.Move
}

// Checkpoints finds the stages of a plan at which a run can first leave the intended
// trajectories. Whoever observes the whole state at these stages sees every run that does,
// as soon as it does. As for [Model.Diagnose], load PDDL with [LoadOptions.AllStates].
func (m *Model) Checkpoints(ctx context.Context, opts DiagnoseOptions) (*CheckpointResult, error) {
	monitor, err := m.Monitor(ctx, opts)
	if err != nil {
		return nil, err
	}
	points, err := monitor.engine.Checkpoints(ctx)
	if err != nil {
		return nil, err
	}
	r := &CheckpointResult{Warnings: slices.Clone(monitor.warnings)}
	for _, p := range points {
		r.Checkpoints = append(r.Checkpoints, Checkpoint(p))
	}
	return r, nil
}

var errPlanReadTwice = errors.New("each backend reads the plan, so DiagnoseOptions.PlanFile must be a file")

// CompareCheckpoints finds the checkpoints on both backends, and compares their stages,
// causes and numbers of states. It also returns the symbolic result.
func (m *Model) CompareCheckpoints(ctx context.Context, opts DiagnoseOptions) (*Comparison, *CheckpointResult, error) {
	if opts.PlanFile == "-" {
		return nil, nil, errPlanReadTwice
	}
	summary := func(r *CheckpointResult) (points []string) {
		for _, p := range r.Checkpoints {
			points = append(points, fmt.Sprintf("%s at stage %d (exogenous: %t)", report.Many(p.Count, "state"), p.Stage, p.Exogenous))
		}
		return points
	}
	return comparer[*CheckpointResult]{
		ask: func(o Options, _ *portfolio.Portfolio) (*CheckpointResult, error) {
			opts.Options = o
			return m.Checkpoints(ctx, opts)
		},
		verdict: func(r *CheckpointResult) bool { return len(r.Checkpoints) == 0 },
		differ: func(a, b *CheckpointResult) (*backend.Difference, error) {
			return backend.Differ("the checkpoints", summary(a), summary(b)), nil
		},
	}.compare(m, opts.Options)
}
