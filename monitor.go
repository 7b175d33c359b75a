package holdfast

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit/plan"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/planfile"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/source"
	symbolicplan "github.com/holdfast-mc/holdfast/internal/symbolic/plan"
)

// A Monitor follows one execution of a plan, and keeps its work from one
// observation to the next. It is not safe for concurrent use.
type Monitor struct {
	model      *Model
	background *backend.Background
	engine     backend.Monitor
	wanted     backend.Wanted
	scope      *formula.Scope
	fluents    *planfile.Index[*domain.Var]

	observed    []*domain.Expr // by stage, up to the latest
	obligations int            // those of scope that are dealt with
}

// Monitor reads a plan and its intention, and prepares to diagnose its execution.
func (m *Model) Monitor(ctx context.Context, opts DiagnoseOptions) (*Monitor, error) {
	p := m.Problem()
	switch err := opts.validate(); {
	case err != nil:
		return nil, err
	case opts.Recovery < BoundedRecovery || opts.Recovery > NoRecovery:
		return nil, fmt.Errorf("unknown recovery effort %d", opts.Recovery)
	case p.Goal == nil:
		return nil, errNoGoal
	case m.goals != nil:
		return nil, errPlainGoalOnly("a diagnosis")
	}
	file, err := opts.planText()
	if err != nil {
		return nil, err
	}
	b := &backend.Background{Problem: p}
	if b.Plan, err = planfile.Read(ctx, &p.Domain, file); err != nil {
		return nil, err
	}
	monitor := &Monitor{model: m, background: b, wanted: opts.wanted(), scope: formula.NewScope(p), fluents: planfile.NewIndex(p.Fluents)}
	if b.Intention, err = monitor.intention(ctx, opts.Intended); err != nil {
		return nil, err
	}
	if opts.Backend == Explicit {
		monitor.engine = plan.NewMonitor(b)
	} else if monitor.engine, err = symbolicplan.NewMonitor(ctx, b, m.encoding(opts.Options)); err != nil {
		return nil, err
	}
	return monitor, nil
}

func (m *Monitor) intention(ctx context.Context, formulas []string) (*domain.Expr, error) {
	b := m.background
	staged := m.scope.Staged(formula.Stages{Value: b.At, Action: b.Takes})
	conditions, errs := make([]*domain.Expr, len(formulas)), make([]error, len(formulas))
	for i, text := range formulas {
		conditions[i], errs[i] = staged.Condition(source.New("--intended", text).Whole(), formula.States)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	stamped := &Model{read: &lang.Model{Problem: &domain.Problem{Domain: domain.Domain{Fluents: b.Timeline.Vars()}}}}
	return domain.And(conditions...), stamped.discharge(ctx, m.newObligations())
}

// newObligations returns those of the formulas read since it was last called.
func (m *Monitor) newObligations() []lang.Obligation {
	fresh := m.scope.Obligations()[m.obligations:]
	m.obligations += len(fresh)
	return fresh
}

func (o DiagnoseOptions) planText() (*source.File, error) {
	switch {
	case o.PlanFile != "" && o.Plan != nil:
		return nil, errors.New("the plan is given twice, as a file and as steps")
	case o.PlanFile != "":
		return source.Open(o.PlanFile)
	case o.Plan == nil:
		return nil, errors.New("there is no plan to diagnose; give one with --plan")
	}
	return source.New("plan", strings.Join(o.Plan, "\n")), nil
}

// Observe adds observations to those made so far, and diagnoses the one with
// the highest stage of all. After an error the monitor is as it was before.
func (m *Monitor) Observe(ctx context.Context, observations ...Observation) (*Diagnosis, error) {
	observed := slices.Clone(m.observed)
	var errs []error
	for _, o := range observations {
		condition, err := m.condition(o)
		if errs = append(errs, err); err == nil {
			for len(observed) <= o.Stage {
				observed = append(observed, domain.True())
			}
			observed[o.Stage] = domain.And(observed[o.Stage], condition)
		}
	}
	if err := errors.Join(append(errs, m.model.discharge(ctx, m.newObligations()))...); err != nil {
		return nil, err
	}
	if len(observed) == 0 {
		return nil, errors.New("nothing has been observed yet")
	}
	r, err := m.engine.Diagnose(ctx, observed, m.wanted)
	if err != nil {
		return nil, err
	}
	if err := m.background.Check(observed, r); err != nil {
		return nil, fmt.Errorf("%w: the diagnosis is wrong: %w", ErrInternal, err)
	}
	m.observed = observed
	d := &Diagnosis{
		Stage: len(observed) - 1, Discrepancy: r.Discrepancy, Reason: DiagnosisReason(r.Absence), Warnings: m.warnings(r),
		StateOriented: (*FailurePoint)(r.StateOriented), HistoryOriented: (*FailurePoint)(r.HistoryOriented),
	}
	if r.Recovery != nil {
		d.Recovery = &Recovery{Kind: RecoveryKind(r.Recovery.Kind), Trace: r.Recovery.Trace}
	}
	return d, nil
}

func (m *Monitor) condition(o Observation) (*domain.Expr, error) {
	if err := m.background.HasStage(o.Stage); err != nil {
		return nil, err
	}
	var parts []*domain.Expr
	var errs []error
	read := func(text string) {
		e, err := m.scope.Condition(source.New(fmt.Sprintf("observation at stage %d", o.Stage), text).Whole(), formula.States)
		parts, errs = append(parts, e), append(errs, err)
	}
	if o.Formula != "" {
		read(o.Formula)
	}
	p := m.background.Problem
	for _, name := range slices.Sorted(maps.Keys(o.Values)) {
		found := m.fluents.Find(name)
		if len(found) != 1 { // it may still be a definition, or an atom that is always false
			read(fmt.Sprintf("(%s) = (%s)", name, o.Values[name]))
			continue
		}
		value, err := planfile.Value(&p.Domain, p.Fluents[found[0]], o.Values[name])
		parts, errs = append(parts, p.Fluents[found[0]].Is(value)), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return domain.And(parts...), nil
}

func (m *Monitor) warnings(r *backend.Diagnosis) (warnings []string) {
	if m.background.Problem.HasEnvironment() {
		warnings = append(warnings, "the environment is taken to act only where the plan names its actions")
	}
	switch {
	case r.Discrepancy:
	case !r.Evolves:
		warnings = append(warnings, "the plan cannot produce the observations from an initial state; the intended trajectory that fits starts elsewhere or ignores the earlier ones")
	case r.Unintended.Sign() > 0:
		warnings = append(warnings, fmt.Sprintf("the observations leave %s open, and in %s of them there would be a discrepancy", report.Many(r.Candidates, "state"), r.Unintended))
	}
	return warnings
}
