// Package temporal answers temporal specifications on an explicit graph: CTL by
// labelling, LTL by a product with an automaton, fairness by strongly connected
// components. It must not know how the symbolic backend answers them.
package temporal

import (
	"context"
	"errors"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Checker is a [backend.Checker]. It explores the system when it is first asked.
type Checker struct {
	problem  *domain.Problem
	fairness backend.Fairness
	offers   []*domain.Expr
	watch    watch

	observed     []*domain.Expr // the atoms over inputs that the labels of the graph settle
	offered, all *view          // all is nil until a quantifier needs it
}

var _ backend.Checker = (*Checker)(nil)

// New returns a checker for a valid problem.
func New(c backend.Checking) *Checker {
	return &Checker{problem: c.Problem, fairness: c.Fairness, offers: c.Offers}
}

// Check answers a specification of any kind but PSL.
func (c *Checker) Check(ctx context.Context, spec backend.Spec, witness bool) (outcome backend.Outcome, err error) {
	if spec.Kind == backend.PSL {
		return outcome, errors.New("PSL specifications are not checked")
	}
	err = c.watch.run(ctx, func() {
		c.prepare(slices.Concat(subformulas(spec.Formula), subformulas(spec.Final)))
		outcome = c.answer(spec, witness)
	})
	return outcome, err
}

func (c *Checker) answer(spec backend.Spec, witness bool) backend.Outcome {
	e := ctl.NewEvaluator(c.offered, c.all)
	switch spec.Kind {
	case backend.ComputeMin, backend.ComputeMax:
		return backend.Outcome{Holds: true, Value: c.offered.delay(e, spec)}
	case backend.Reachable:
		return backend.Outcome{Holds: c.offered.reach(spec.Formula.Expr) != nil}
	case backend.Invariant:
		return c.offered.checkInvariant(spec.Formula)
	case backend.LTL:
		return c.offered.checkLTL(spec.Formula)
	}
	return c.offered.checkCTL(e, spec.Formula, witness)
}

// FairRun returns a lasso of a graph that meets the assumptions of its domain. There must be one.
func FairRun(ctx context.Context, g *space.Graph) (trace *domain.Trace, err error) {
	c := &Checker{problem: &domain.Problem{Domain: *g.System.Domain()}}
	c.problem.DeadEndsRepeat = false
	err = c.watch.run(ctx, func() {
		v := c.newView(g, len(c.problem.Actions))
		w := &walk{ends: v.roots}
		v.Lasso(w, v.everywhere())
		trace = v.trace(w)
	})
	return trace, err
}

// Findings looks for what could make a verdict vacuous.
func (c *Checker) Findings(ctx context.Context) (found backend.Findings, err error) {
	err = c.watch.run(ctx, func() {
		c.prepare(nil)
		v := c.offered
		found.NoInitialStates = len(v.roots) == 0
		found.NoFairStates = len(v.roots) > 0 && len(v.Fair(v.everywhere()).among(v.roots)) == 0
		if w := (&walk{ends: v.roots}); v.extend(w, nil, v.deadEnds) {
			found.Deadlock = v.trace(w)
		}
	})
	return found, err
}

func subformulas(f *ctl.Formula) []*ctl.Formula {
	var all []*ctl.Formula
	if f != nil {
		all = append(all, f)
	}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].Args...)
		if all[i].Premise != nil {
			all = append(all, all[i].Premise)
		}
	}
	return all
}

// prepare explores the system, unless the graph at hand can answer for the formulas.
func (c *Checker) prepare(formulas []*ctl.Formula) {
	var atoms []*domain.Expr
	everyAction, ready := c.offers == nil, c.offered != nil
	for _, f := range formulas {
		if f.Op == ctl.Atom && f.Expr.UsesInput() {
			atoms, ready = append(atoms, f.Expr), ready && slices.Contains(c.observed, f.Expr)
		}
		everyAction = everyAction || f.AllActions
	}
	if ready && (c.all != nil || !everyAction) {
		return
	}
	c.observed, c.offered, c.all = atoms, nil, nil
	observed := slices.Concat(atoms, c.fairness.Justice)
	for _, pair := range c.fairness.Compassion {
		observed = append(observed, pair.If, pair.Then)
	}
	system := space.NewSystem(c.split(everyAction), observed...)
	graph := must(space.Explore(c.watch.ctx, system, space.Scope{From: c.problem.Init}))
	offered := c.newView(graph, len(c.problem.Actions))
	if c.offers == nil {
		c.all = offered
	} else if everyAction {
		c.all = c.newView(graph, 2*len(c.problem.Actions))
	}
	c.offered = offered
}

// split returns the domain with each action confined to where it is offered.
// With rest, the actions then follow again, confined to where they are not.
func (c *Checker) split(rest bool) *domain.Domain {
	if c.offers == nil {
		return &c.problem.Domain
	}
	d := &c.problem.Clone().Domain
	for i, a := range c.problem.Actions {
		d.Actions[i].Pre = domain.And(a.Condition(), c.offers[i])
		a.Pre = domain.And(a.Condition(), domain.Not(c.offers[i]))
		if rest {
			d.Actions = append(d.Actions, a)
		}
	}
	return d
}
