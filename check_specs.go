package holdfast

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// checking returns the system to check, with the model's specifications and then the properties, and a report of them all as undecided.
func (m *Model) checking(ctx context.Context, opts CheckOptions) (c backend.Checking, r *Report, err error) {
	if len(m.goals.Then) > 0 || m.goals.Avoids() {
		return c, nil, errors.New("Goals.Then and Goals.Avoid change the transitions, so they do not go with a check; check the model without them")
	}
	specs := m.read.Specs
	if len(opts.Properties) > 0 {
		properties, err := m.properties(ctx, opts.Properties)
		if err != nil {
			return c, nil, err
		}
		specs = slices.Concat(specs, properties)
	}
	if specs, err = pick(specs, opts.Only); err != nil {
		return c, nil, err
	}
	c, r = backend.Checking{Problem: m.Problem(), Fairness: m.read.Fairness}, new(Report)
	for _, spec := range specs {
		open := Spec{Logic: logics[spec.Kind], Text: spec.Text, Name: spec.Name, Instance: spec.Instance}
		if spec.Kind != backend.PSL {
			c.Specs, r.Specs = append(c.Specs, spec), append(r.Specs, open)
			continue
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: skipped, because PSL is not supported: %s", spec.At, spec.Text))
		if !opts.IgnorePSL {
			r.Skipped = append(r.Skipped, open)
		}
	}
	if len(c.Specs) == 0 {
		r.Warnings = append(r.Warnings, "there is no specification to check; give one with CheckOptions.Properties")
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
	return c, r, nil
}

// pick returns the specifications that have one of some names or numbers, or all if none is given.
func pick(specs []backend.Spec, wanted []string) (picked []backend.Spec, err error) {
	if len(wanted) == 0 {
		return specs, nil
	}
	var labels, names []string
	number := 0
	for _, spec := range specs {
		var own []string
		if spec.Name != "" {
			own, names = append(own, spec.Name), append(names, spec.Name)
		}
		if spec.Name != "" && spec.Instance != "" {
			own = append(own, spec.Instance+"."+spec.Name)
		}
		if spec.Kind != backend.PSL {
			number++
			own = append(own, strconv.Itoa(number))
		}
		labels = append(labels, own...)
		if slices.ContainsFunc(own, func(label string) bool { return slices.Contains(wanted, label) }) {
			picked = append(picked, spec)
		}
	}
	for _, label := range wanted {
		if !slices.Contains(labels, label) {
			return nil, fmt.Errorf("CheckOptions.Only: none of the %d specifications has the name or number %q%s", number, label, source.Suggest(label, names))
		}
	}
	return picked, nil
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
