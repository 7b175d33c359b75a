package holdfast

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/source"
)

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

func openSpec(spec backend.Spec) Spec {
	return Spec{Logic: logics[spec.Kind], Text: spec.Text, Name: spec.Name, Instance: spec.Instance}
}

func (s *Spec) settle(o backend.Outcome) {
	s.Decided, s.Holds, s.Delay, s.Trace = true, o.Holds, int(o.Value), o.Trace
	if o.Culprit != nil && !o.Holds {
		s.Cause, s.CauseStep = fmt.Sprintf("%s is %t here", o.Culprit.Text, o.CulpritHolds), o.Step
	}
}

// specs returns the model's specifications that can be checked, and then the properties.
func (m *Model) specs(ctx context.Context, properties []Property) (specs []backend.Spec, warnings []string, err error) {
	for _, spec := range m.read.Specs {
		if spec.Kind == backend.PSL {
			warnings = append(warnings, fmt.Sprintf("%s: skipped, because PSL is not supported: %s", spec.At, spec.Text))
		} else {
			specs = append(specs, spec)
		}
	}
	if len(properties) == 0 {
		if len(specs) == 0 {
			warnings = append(warnings, "there is no specification to check; give one with --ctl, --ltl or --invar")
		}
		return specs, warnings, nil
	}
	scope := formula.NewScope(m.Problem())
	kinds := map[Logic]backend.Logic{CTL: backend.CTL, LTL: backend.LTL, Invariant: backend.Invariant}
	var errs []error
	for _, p := range properties {
		kind, ok := kinds[p.Logic]
		if !ok {
			return nil, nil, fmt.Errorf("the logic of a property is ctl, ltl or invar, not %q", p.Logic)
		}
		spec, err := scope.Spec(kind, source.New("--"+string(p.Logic), p.Formula).Whole())
		specs, errs = append(specs, spec), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, nil, err
	}
	return specs, warnings, m.discharge(ctx, scope.Obligations())
}
