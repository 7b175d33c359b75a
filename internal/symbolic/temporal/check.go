// Package temporal answers temporal specifications by fixpoints over BDDs. It knows
// no file format, and shares no algorithm with the explicit backend.
//
// No one method suits every model. Searching forward first confines each
// fixpoint to the reachable states; searching only backward never pays for them.
// A [Checker] races the two, and either gives the same verdict.
package temporal

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/ctl"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
	"github.com/holdfast-mc/holdfast/internal/symbolic/relation"
)

// Options configure a [Checker].
type Options struct {
	Symbolic encode.Options

	// Jobs bounds the cores in use; 0 leaves it open. With 1, traces too are the same on every run.
	Jobs int

	// Offers, if not nil, holds for each action the condition on fluents and
	// inputs under which a policy offers it. Only offered moves then exist,
	// except for a quantifier with AllActions.
	Offers []*domain.Expr
}

// A Checker is the symbolic [backend.Checker]. What it learns of the system for one
// question serves the next.
type Checker struct {
	problem  *domain.Problem
	fairness backend.Fairness
	options  Options

	atoms   []*domain.Expr // of the specifications known so far, to guide the variable order
	runners []*runner      // the last winner first
	reserve []strategy     // to be tried alone, with all the memory, if every runner lacks it

	patience int64 // the work that warnings are always worth
}

var _ backend.Checker = (*Checker)(nil)

// New returns a checker. It builds nothing until it is asked a question.
func New(problem *domain.Problem, fairness backend.Fairness, options Options) *Checker {
	c := &Checker{problem: problem, fairness: fairness, options: options, reserve: strategies, patience: findingsSteps}
	for _, s := range strategies {
		c.runners = append(c.runners, &runner{strategy: s, rivals: len(strategies) - 1})
	}
	return c
}

// CheckAll answers the specifications, PSL apart, and reports each answer with
// its index as soon as it is known. It is faster than one Check after another,
// because the variable order can suit them all.
func (c *Checker) CheckAll(ctx context.Context, specs []backend.Spec, witness bool, report func(int, backend.Outcome)) error {
	for _, spec := range specs {
		c.expect(spec.Formula, spec.Final)
	}
	for i, spec := range specs {
		if spec.Kind == backend.PSL {
			continue
		}
		outcome, err := c.answer(ctx, spec, witness)
		if err != nil {
			return err
		}
		report(i, outcome)
	}
	return nil
}

// Check implements [backend.Checker].
func (c *Checker) Check(ctx context.Context, spec backend.Spec, witness bool) (backend.Outcome, error) {
	if spec.Kind == backend.PSL {
		return backend.Outcome{}, errors.New("PSL is not supported")
	}
	c.expect(spec.Formula, spec.Final)
	return c.answer(ctx, spec, witness)
}

func (c *Checker) answer(ctx context.Context, spec backend.Spec, witness bool) (backend.Outcome, error) {
	if spec.Kind == backend.LTL && 2*tableauBits(spec.Formula) > limit.BDDVariables {
		return backend.Outcome{}, limit.Exceeded("BDD variables", limit.BDDVariables)
	}
	return race(ctx, c, func(m *machine) (backend.Outcome, error) { return m.check(spec, witness), nil })
}

// Findings implements [backend.Checker]. It is cheapest after the specifications.
// So that warnings cannot hold up their verdicts for ever, it then gives up with
// [limit.ErrReached] once it has taken long, and longer than they did.
func (c *Checker) Findings(ctx context.Context) (backend.Findings, error) {
	return race(ctx, c, func(m *machine) (found backend.Findings, err error) {
		budget := int64(unlimited)
		if len(c.atoms) > 0 {
			budget = c.patience + m.manager.Stats().Steps
		}
		if !m.manager.Within(budget, func() { found = m.findings() }) {
			err = fmt.Errorf("%w: it needs far more work than the verdicts", limit.ErrReached)
		}
		return found, err
	})
}

func (c *Checker) expect(formulas ...*ctl.Formula) {
	for _, f := range formulas {
		switch {
		case f == nil:
		case f.Op == ctl.Atom:
			c.atoms = append(c.atoms, f.Expr)
		default:
			c.expect(f.Args...)
		}
	}
}

func (c *Checker) sideBySide() bool { return c.options.Jobs != 1 && runtime.GOMAXPROCS(0) > 1 }

func (c *Checker) favour(r *runner) {
	c.retire(r)
	c.runners = slices.Insert(c.runners, 0, r)
}

func (c *Checker) retire(r *runner) {
	c.runners = slices.DeleteFunc(c.runners, func(other *runner) bool { return other == r })
}

// A strategy is a choice of methods, none of which changes a verdict.
type strategy struct {
	// direction is Forward if the reachable states are found first.
	direction relation.Direction
}
