package holdfast

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit/temporal"
	"github.com/holdfast-mc/holdfast/internal/rules"
	symbolictemporal "github.com/holdfast-mc/holdfast/internal/symbolic/temporal"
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

// Check answers the specifications of the model, and the given properties. If a
// limit ends the call, the error comes with a report of what was decided.
func (m *Model) Check(ctx context.Context, opts CheckOptions) (*Report, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	specs, warnings, err := m.specs(ctx, opts.Properties)
	if err != nil {
		return nil, err
	}
	if opts.Policy != nil {
		if m, err = m.under(opts.Policy); err != nil {
			return nil, err
		}
	}
	checker := m.checker(opts)
	r := &Report{Warnings: warnings}
	for _, spec := range specs {
		r.Specs = append(r.Specs, openSpec(spec))
	}
	var faults []error
	err = checker.CheckAll(ctx, specs, opts.Witness, func(i int, outcome backend.Outcome) {
		if err := m.replay(outcome.Trace); err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", specs[i].Text, err))
			return
		}
		r.Specs[i].settle(outcome)
		for _, premise := range outcome.Unreached {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s holds, but its antecedent %s is never reached", specs[i].Text, premise.Text))
		}
		if opts.OnSpec != nil {
			opts.OnSpec(i, r.Specs[i])
		}
	})
	if err := errors.Join(append(faults, err)...); err != nil {
		return r, err
	}
	r.Holds = !slices.ContainsFunc(r.Specs, func(s Spec) bool { return !s.Holds })
	return r, m.addFindings(ctx, checker, opts.Policy != nil, r)
}

// A checker is a backend's, with a call that answers many specifications.
type checker interface {
	CheckAll(ctx context.Context, specs []backend.Spec, witness bool, report func(int, backend.Outcome)) error
	Findings(ctx context.Context) (backend.Findings, error)
}

type oneByOne struct{ backend.Checker }

func (c oneByOne) CheckAll(ctx context.Context, specs []backend.Spec, witness bool, report func(int, backend.Outcome)) error {
	for i, spec := range specs {
		outcome, err := c.Check(ctx, spec, witness)
		if err != nil {
			return err
		}
		report(i, outcome)
	}
	return nil
}

// under returns the model in which a policy runs. Where the policy rests the run
// must go on, or else there would be no path and every formula would hold.
func (m *Model) under(p *policy.Policy) (*Model, error) {
	if _, err := m.own(p); err != nil {
		return nil, err
	}
	resting, read, problem := *m, *m.read, *m.Problem()
	resting.read, read.Problem, problem.DeadEndsRepeat = &read, &problem, true
	return &resting, nil
}

func (m *Model) checker(opts CheckOptions) checker {
	var offers []*domain.Expr
	if opts.Policy != nil {
		offers = rules.Of(opts.Policy).Offers()
	}
	if opts.Backend == Explicit {
		return oneByOne{temporal.New(m.Problem(), m.read.Fairness, temporal.Options{Offers: offers})}
	}
	return symbolictemporal.New(m.Problem(), m.read.Fairness, symbolictemporal.Options{Symbolic: m.encoding(opts.Options), Jobs: opts.Jobs, Offers: offers})
}

// addFindings warns of vacuity. The verdicts stand even if a limit ends the search for it.
func (m *Model) addFindings(ctx context.Context, c checker, underPolicy bool, r *Report) error {
	warn := func(applies bool, warning string) {
		if applies {
			r.Warnings = append(r.Warnings, warning)
		}
	}
	found, err := c.Findings(ctx)
	if len(r.Specs) > 0 && (errors.Is(err, ErrLimit) || errors.Is(err, context.DeadlineExceeded)) {
		warn(true, fmt.Sprintf("the search for deadlocks and unfair states was cut short (%v), so a true verdict may be vacuous", err))
		return nil
	}
	if err != nil {
		return err
	}
	if underPolicy {
		found.Deadlock = nil // a policy that has done its work offers no move
	}
	repeats := m.Problem().DeadEndsRepeat
	warn(found.NoInitialStates, "there are no initial states, so every specification holds")
	warn(found.NoFairStates, "there are no fair states: no infinite, fair path leaves an initial state, so every CTL and LTL specification holds")
	warn(found.Deadlock != nil && repeats, "a deadlock is reachable: a state without a move, which repeats forever")
	warn(found.Deadlock != nil && !repeats, "a deadlock is reachable: CTL and LTL speak of infinite paths only, and ignore the runs that end there")
	r.Deadlock = found.Deadlock
	return m.replay(found.Deadlock)
}
