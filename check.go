package holdfast

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/load"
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

	// Witness asks for a trace of each true existential formula.
	Witness bool

	// OnSpec, if set, is called with each answer as soon as it is known, one call at a time.
	OnSpec func(index int, answer Spec)
}

// A Report answers the specifications of a model.
type Report struct {
	// Holds says that every specification is decided, and none is false.
	Holds bool

	// Specs lists those of the model in file order, and then the properties.
	Specs []Spec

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
)

var logics = map[backend.Logic]Logic{
	backend.CTL: CTL, backend.LTL: LTL, backend.Invariant: Invariant, backend.ComputeMin: Compute, backend.ComputeMax: Compute,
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

	// Cause says which subformula fails in a counterexample, at the step with the index CauseStep.
	Cause     string
	CauseStep int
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
	return m.check(ctx, p, opts)
}

func (m *Model) check(ctx context.Context, p *portfolio.Portfolio, opts CheckOptions) (*Report, error) {
	c, warnings, err := m.checking(ctx, opts)
	if err != nil {
		return nil, err
	}
	r, checker := &Report{Warnings: warnings}, p.Checker(c)
	for _, spec := range c.Specs {
		r.Specs = append(r.Specs, Spec{Logic: logics[spec.Kind], Text: spec.Text, Name: spec.Name, Instance: spec.Instance})
	}
	for i, spec := range c.Specs {
		outcome, err := checker.Check(ctx, spec, opts.Witness)
		if err != nil {
			return r, err
		}
		r.Specs[i].settle(outcome)
		for _, premise := range outcome.Unreached {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s holds, but its antecedent %s is never reached", spec.Text, premise.Text))
		}
		if opts.OnSpec != nil {
			opts.OnSpec(i, r.Specs[i])
		}
	}
	r.Holds = !slices.ContainsFunc(r.Specs, func(s Spec) bool { return !s.Holds })

	found, err := checker.Findings(ctx)
	if len(r.Specs) > 0 && limit.IsReached(err) { // the verdicts stand
		r.Warnings = append(r.Warnings, fmt.Sprintf("the search for deadlocks and unfair states was cut short (%v), so a true verdict may be vacuous", err))
		return r, nil
	}
	if opts.Policy != nil {
		found.Deadlock = nil // a policy that has done its work offers no move
	}
	r.Deadlock, r.Warnings = found.Deadlock, append(r.Warnings, found.Warnings(&c.Problem.Domain)...)
	return r, err
}

func (s *Spec) settle(o backend.Outcome) {
	s.Decided, s.Holds, s.Delay, s.Trace = true, o.Holds, int(o.Value), o.Trace
	if o.Culprit.Formula != nil && !o.Holds {
		s.Cause, s.CauseStep = fmt.Sprintf("%s is %t here", o.Culprit.Formula.Text, o.Culprit.Value), o.Culprit.Step
	}
}

// checking returns the system to check with the model's specifications, and then the properties.
func (m *Model) checking(ctx context.Context, opts CheckOptions) (c backend.Checking, warnings []string, err error) {
	if len(m.goals.Then) > 0 || m.goals.Avoids() {
		return c, nil, errors.New("Goals.Then and Goals.Avoid change the transitions, so they do not go with a check; check the model without them")
	}
	c = backend.Checking{Problem: m.Problem(), Fairness: m.read.Fairness}
	for _, spec := range m.read.Specs {
		if spec.Kind == backend.PSL {
			warnings = append(warnings, fmt.Sprintf("%s: skipped, because PSL is not supported: %s", spec.At, spec.Text))
		} else {
			c.Specs = append(c.Specs, spec)
		}
	}
	if len(opts.Properties) > 0 {
		properties, err := m.properties(ctx, opts.Properties)
		if err != nil {
			return c, nil, err
		}
		c.Specs = append(c.Specs, properties...)
	}
	if len(c.Specs) == 0 {
		warnings = append(warnings, "there is no specification to check; give one with CheckOptions.Properties")
	}
	if opts.Policy != nil {
		inner, err := m.own(opts.Policy)
		if err != nil {
			return c, nil, err
		}
		// Where the policy rests the run must go on, or else there would be no path and every formula would hold.
		c.Problem, c.Offers = new(*c.Problem), inner.Offers()
		c.Problem.DeadEndsRepeat = true
	}
	return c, warnings, nil
}

func (m *Model) properties(ctx context.Context, properties []Property) (specs []backend.Spec, err error) {
	r := load.NewReader(m.Problem())
	for _, p := range properties {
		logic, ok := map[Logic]backend.Logic{CTL: backend.CTL, LTL: backend.LTL, Invariant: backend.Invariant}[p.Logic]
		if !ok {
			return nil, fmt.Errorf("the logic of a property is ctl, ltl or invar, not %q", p.Logic)
		}
		specs = append(specs, r.Spec(logic, "CheckOptions.Properties["+string(p.Logic)+"]", p.Formula))
	}
	return specs, r.Err(ctx)
}
