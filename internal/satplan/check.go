package satplan

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Checker looks for short counterexamples (Biere, Cimatti, Clarke and Zhu), and proves invariants by
// k-induction over simple paths (Sheeran, Singh and Stålmarck). It takes systems whose actions are given by
// constraints, and invariants, AG of an atom, and LTL without the past or windows. It gives up on the rest.
type Checker struct {
	backend.Checking
	// RunsGoOn says that every finite run is the start of a fair path. The counterexample
	// to an LTL formula may then be such a run, where every way to go on breaks the formula.
	RunsGoOn bool
}

// Findings gives up.
func (Checker) Findings(context.Context) (backend.Findings, error) {
	return backend.Findings{}, ErrUndecided
}

// Check answers a specification, or gives up with [ErrUndecided].
func (c Checker) Check(ctx context.Context, spec backend.Spec, _ bool) (backend.Outcome, error) {
	if slices.ContainsFunc(c.Problem.Actions, func(a domain.Action) bool { return a.Effect != nil }) {
		return backend.Outcome{}, ErrUndecided
	}
	f := spec.Formula
	switch {
	case spec.Kind == backend.Invariant:
		return c.invariant(ctx, f)
	case spec.Kind == backend.Reachable:
		never, err := c.invariant(ctx, &ctl.Formula{Expr: domain.Not(f.Expr)})
		return backend.Outcome{Holds: !never.Holds}, err
	case spec.Kind != backend.CTL && spec.Kind != backend.LTL:
	case f.Invariant() != nil:
		outcome, err := c.invariant(ctx, f.Invariant())
		if err != nil || outcome.Holds || c.RunsGoOn {
			return outcome, err
		}
		return c.refute(ctx, &ctl.Formula{Op: ctl.Always, Args: f.Args}, spec.Kind == backend.LTL)
	case spec.Kind == backend.LTL && isOnTheFuture(f):
		return c.refute(ctx, f, true)
	}
	return backend.Outcome{}, ErrUndecided
}

// invariant finds a shortest run that breaks an atom, or shows that none can be a shortest one.
func (c Checker) invariant(ctx context.Context, atom *ctl.Formula) (backend.Outcome, error) {
	onSteps := atom.Expr.UsesInput() || atom.Expr.UsesNext()
	if onSteps && c.Problem.DeadEndsRepeat {
		return backend.Outcome{}, ErrUndecided // a path has no step for a dead end
	}
	base, step := newPath(c.Checking), newPath(c.Checking)
	base.last().require(c.Problem.Init, falsum)
	// broken returns the condition that the atom is false at a depth, where a path then ends.
	broken := func(p *path, depth int) (_ lit, err error) {
		if onSteps || depth > 0 {
			err = p.extend(ctx)
		}
		if err != nil {
			return falsum, err
		}
		return p.frames[depth].holds(atom.Expr).Not(), nil
	}
	for depth := 0; ; depth++ {
		bad, err := broken(base, depth)
		if err != nil {
			return backend.Outcome{}, err
		}
		found, err := base.Solve(ctx, bad)
		if err != nil {
			return backend.Outcome{}, err
		}
		if found {
			return backend.Outcome{Trace: base.trace(), Culprit: ctl.Claim{Formula: atom, Step: depth}}, nil
		}
		base.Add(bad.Not())

		if bad, err = broken(step, depth); err != nil {
			return backend.Outcome{}, err
		}
		found, err = step.solveSimple(ctx, depth, bad)
		if err != nil || !found {
			return backend.Outcome{Holds: err == nil}, err
		}
		step.Add(bad.Not())
	}
}

// solveSimple reports whether a literal holds on some run whose states up to a depth all differ.
// It asks two to differ only once a model has repeated one.
func (p *path) solveSimple(ctx context.Context, depth int, wanted lit) (bool, error) {
	for repeats := true; repeats; {
		if found, err := p.Solve(ctx, wanted); !found {
			return false, err
		}
		first := make(map[string]*frame)
		var twins [][2]*frame
		for _, f := range p.frames[:depth+1] {
			state := fmt.Sprint(f.values(p.system.Problem.Fluents))
			if earlier, ok := first[state]; ok {
				twins = append(twins, [2]*frame{earlier, f})
			}
			first[state] = f
		}
		for _, pair := range twins {
			p.Add(p.same(pair[0], pair[1]).Not())
		}
		repeats = len(twins) > 0
	}
	return true, nil
}
