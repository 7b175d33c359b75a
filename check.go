package holdfast

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/policy"
)

// CheckOptions say what [Model.Check] asks beyond the model's own specifications.
type CheckOptions struct {
	Options

	Properties []Property

	// Policy, if set, restricts the agent to the moves that it offers. A path
	// quantifier that ends in @all still ranges over every action. A state
	// without a move then repeats forever, whatever the format of the model.
	Policy *policy.Policy

	// Reactive may be set in place of Policy, with PlanBound as in [ReactiveOptions].
	// Under @all, a move that it does not offer makes the agent drop its plan.
	Reactive  *ReactivePolicy
	PlanBound int

	// Witness asks for a trace of each true existential formula.
	Witness bool

	// Only, if not empty, picks specifications by their names, or by their numbers from 1
	// in the order of [Report.Specs] without it.
	Only []string

	// AllWarnings finishes the search for warnings, which otherwise gets about as much work as the verdicts took.
	AllWarnings bool

	// IgnorePSL lets the others hold though a PSL specification is not checked.
	IgnorePSL bool

	// OnStart, if set, is called before the work, with a report of its own in which nothing is decided.
	OnStart func(*Report)

	// OnSpec, if set, is called with each answer as soon as it is known, one call at a time.
	OnSpec func(index int, answer Spec)
}

// A Report answers the specifications of a model.
type Report struct {
	// Holds says that every specification is decided, and none is false or skipped.
	Holds bool

	// Specs lists those of the model in file order, and then the properties.
	Specs []Spec

	// Skipped lists those that cannot be checked, since they are in PSL.
	Skipped []Spec

	// Warnings name whatever could make a verdict vacuous, and what was skipped.
	Warnings []string

	// Deadlock is a run to a state without a move, if there is one and no policy was
	// given. It is a shortest one, unless that is much harder to find.
	Deadlock *domain.Trace
}

// Logic is the language of a specification.
type Logic string

// The logics.
const (
	CTL       Logic = "ctl"
	LTL       Logic = "ltl"
	Invariant Logic = "invar"
	Compute   Logic = "compute" // a least or greatest delay; only a model's file can ask for one
	PSL       Logic = "psl"     // is never checked
)

var logics = map[backend.Logic]Logic{
	backend.CTL: CTL, backend.LTL: LTL, backend.Invariant: Invariant, backend.ComputeMin: Compute, backend.ComputeMax: Compute,
	backend.PSL: PSL,
}

// A Property is a formula to check.
type Property struct {
	Logic   Logic
	Formula string
}

// The delays that are no number of steps.
const (
	DelayInfinite  = int(backend.Infinite)
	DelayUndefined = int(backend.Undefined)
)

// A Spec is a specification with its answer.
type Spec struct {
	Logic    Logic
	Text     string
	Name     string // if the model gives one
	Instance string // the module instance that declares it; empty at the top

	// Decided is false, and the fields below say nothing, if a limit came first.
	Decided bool

	Holds bool // true for every Compute
	Delay int  // of a Compute: a number of steps, DelayInfinite or DelayUndefined

	// Trace is a counterexample, or a witness if the specification holds. It was
	// replayed against the model.
	Trace *domain.Trace
	// Unclosed says that the trace stands for a lasso whose loop is too long to show. It goes as far as
	// the fluents that matter repeat, or until every way to go on breaks the specification.
	Unclosed bool

	// Cause says which subformula fails in a counterexample, at the step with the index CauseStep.
	Cause     string
	CauseStep int

	definitions *[]domain.Definition // a pointer, so that Specs can be compared
}

// Definitions returns those of the model that a specification with a trace uses, and that read only fluents.
func (s Spec) Definitions() []domain.Definition {
	if s.definitions == nil {
		return nil
	}
	return *s.definitions
}

// Check answers the specifications of the model, and the given properties. If a
// limit ends the call, the error comes with a report of what was decided.
//
// It refuses a model with [Goals.Then] or [Goals.Avoid], whose transitions are not those of its files.
func (m *Model) Check(ctx context.Context, opts CheckOptions) (*Report, error) {
	p, err := m.portfolio(opts.Options)
	if err != nil {
		return nil, err
	}
	return m.checkWith(ctx, p, opts)
}

// check leaves no warning unsought, so that two reports can be compared.
func (m *Model) check(ctx context.Context, p *portfolio.Portfolio, opts CheckOptions) (*Report, error) {
	opts.AllWarnings = true
	return m.checkWith(ctx, p, opts)
}

func (m *Model) checkWith(ctx context.Context, p *portfolio.Portfolio, opts CheckOptions) (*Report, error) {
	c, r, err := m.checking(ctx, opts)
	if err != nil {
		return nil, err
	}
	if opts.OnStart != nil {
		opts.OnStart(&Report{Specs: slices.Clone(r.Specs), Skipped: slices.Clone(r.Skipped), Warnings: slices.Clone(r.Warnings)})
	}
	c, project, err := m.underReactive(ctx, p, c, opts)
	if err != nil {
		return r, err
	}
	checker, err := p.Checker(ctx, c, opts.AllWarnings)
	if err == nil {
		err = r.answer(ctx, checker, project, opts)
	}
	if err != nil {
		return r, err
	}
	r.Holds = len(r.Skipped) == 0 && !slices.ContainsFunc(r.Specs, func(s Spec) bool { return !s.Holds })

	found, err := checker.Findings(ctx)
	if limit.IsReached(err) && (len(r.Specs) > 0 || ctx.Err() == nil) { // the verdicts stand
		r.Warnings = append(r.Warnings, fmt.Sprintf("the search for deadlocks and unfair states was cut short (%v), so a true verdict may be vacuous", err))
		return r, nil
	}
	if opts.Policy != nil || opts.Reactive != nil {
		found.Deadlock = nil // a policy that has done its work offers no move
	}
	r.Deadlock, r.Warnings = found.Deadlock, append(r.Warnings, found.Warnings(&c.Problem.Domain)...)
	return r, err
}

// answer decides each specification. A limit that only one meets does not keep it from the others.
func (r *Report) answer(ctx context.Context, checker *portfolio.Checker, project projection, opts CheckOptions) (limited error) {
	names := explain.NewDefinitions(&checker.Problem.Domain)
	var cutShort error
	for i, spec := range checker.Specs {
		outcome, err := checker.Check(ctx, i, opts.Witness)
		if limit.IsReached(err) && ctx.Err() == nil {
			limited = cmp.Or(limited, err)
			continue
		}
		if err != nil {
			return err
		}
		outcome.Trace = project(outcome.Trace)
		r.Specs[i].settle(outcome)
		if outcome.Trace != nil {
			r.Specs[i].definitions = new(names.UsedBy(spec))
		}
		for _, premise := range outcome.Unreached {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s holds, but its antecedent %s is never reached", spec.Text, premise.Text))
		}
		cutShort = cmp.Or(cutShort, outcome.CutShort)
		if opts.OnSpec != nil {
			opts.OnSpec(i, r.Specs[i])
		}
	}
	if cutShort != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the search for antecedents that are never reached was cut short (%v)", cutShort))
	}
	return limited
}

func (s *Spec) settle(o portfolio.Outcome) {
	s.Decided, s.Holds, s.Delay, s.Trace, s.Unclosed = true, o.Holds, int(o.Value), o.Trace, o.Unclosed
	if o.Culprit.Formula != nil && !o.Holds {
		s.Cause, s.CauseStep = fmt.Sprintf("%s is %t here", o.Culprit.Formula.Text, o.Culprit.Value), o.Culprit.Step
	}
}
