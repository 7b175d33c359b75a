package holdfast

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/induction"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
)

// The budgets of the ways to verify. They count work and not time, so the same
// input always takes the same way.
const (
	// Past so many actions or rules, encoding a problem costs more than most closures.
	largeForBDDs = 2000

	// A verdict gets so many BDD steps, or values of fluents in enumerated states,
	// before another way is tried.
	verdictSteps, verdictValues = 20_000_000, 200_000_000

	// After a proof, the figures that it does not give are worth only so much.
	figureSteps, figureValues = 1_000_000, 10_000_000

	// A state costs as much as so many more fluents.
	stateOverhead = 100
)

// A method is one way to verify a policy.
type method struct {
	name string
	run  func() (backend.Verification, error)
}

// audit tries the ways to verify a policy until one of them decides. Each is sound
// alone. What defeats one is often easy for another: a closure of 2^100 states
// may be a small BDD, and one of 500 states may lie in a space that fits in none.
func (m *Model) audit(ctx context.Context, p *rules.Policy, q backend.Question, o Options) (backend.Verification, string, error) {
	proved, err := induction.Proves(ctx, p, q.Kind)
	if err != nil {
		return backend.Verification{}, "", err
	}
	for _, method := range m.methods(ctx, p, q, o, proved) {
		switch report, err := method.run(); {
		case errors.Is(err, backend.ErrBudget):
		case err == nil && proved && report.Fault != nil:
			return report, "", fmt.Errorf("%w: induction proves the policy, and %s refute it", ErrInternal, method.name)
		default:
			return report, method.name, err
		}
	}
	return backend.Verification{}, "induction", nil
}

// methods lists the ways to try. Unless the policy is proved already, the last has no budget.
func (m *Model) methods(ctx context.Context, p *rules.Policy, q backend.Question, o Options, proved bool) []method {
	byFixpoints := func(steps int64) method {
		return method{"fixpoints", func() (backend.Verification, error) { return symbolic.Verify(ctx, p, q, m.encoding(o), steps) }}
	}
	byEnumeration := func(states int) method {
		return method{"enumeration", func() (backend.Verification, error) { return explicit.Verify(ctx, p, q, states) }}
	}
	perState := len(p.Problem.Fluents) + stateOverhead
	if p.Diagram != nil {
		perState += len(p.Diagram.Roots)
	}
	large := max(len(p.Problem.Actions), len(p.Rules)) > largeForBDDs
	switch {
	case proved && (large || o.Backend == Explicit):
		return []method{byEnumeration(figureValues / perState)}
	case proved:
		return []method{byFixpoints(figureSteps)}
	case o.Backend == Explicit:
		return []method{byEnumeration(explicit.Unbounded)}
	case large:
		return []method{byEnumeration(verdictValues / perState), byFixpoints(symbolic.UnboundedSteps)}
	}
	return []method{byFixpoints(verdictSteps), byEnumeration(verdictValues / perState), byFixpoints(symbolic.UnboundedSteps)}
}
