package holdfast

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A projection turns a trace of the system that is checked into one of the model.
type projection func(*domain.Trace) *domain.Trace

// underReactive returns the system under the reactive policy of the options, if they have one.
func (m *Model) underReactive(ctx context.Context, b backend.Backend, c backend.Checking, opts CheckOptions) (backend.Checking, projection, error) {
	switch {
	case opts.Reactive == nil:
		return c, func(t *domain.Trace) *domain.Trace { return t }, nil
	case opts.Policy != nil:
		return c, nil, errTwoPolicies
	}
	var branching, offPolicy bool
	for _, spec := range c.Specs {
		branching = branching || spec.Kind != backend.LTL && spec.Kind != backend.Invariant
		offPolicy = offPolicy || rangesOverAllActions(spec.Formula) || rangesOverAllActions(spec.Final)
	}
	controller, err := m.controller(ctx, b, opts.Reactive, opts.PlanBound, offPolicy)
	if err != nil {
		return c, nil, err
	}
	// Only a branching logic can tell when the agent commits to a plan.
	automaton, err := controller.Automaton(ctx, branching)
	if err != nil {
		return c, nil, err
	}
	product := controller.Product(automaton)
	c.Problem, c.Offers = product.Problem, product.Offers
	return c, product.Project, nil
}

func rangesOverAllActions(f *ctl.Formula) bool {
	return f != nil && (f.AllActions || slices.ContainsFunc(f.Args, rangesOverAllActions))
}
