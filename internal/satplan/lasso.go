package satplan

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

func isOnTheFuture(f *ctl.Formula) bool {
	return f.Op <= ctl.Release && f.Window == nil && !slices.ContainsFunc(f.Args, func(arg *ctl.Formula) bool { return !isOnTheFuture(arg) })
}

// refute looks for ever longer fair lassos on which an LTL formula is false. It never says that the formula holds.
func (c Checker) refute(ctx context.Context, f *ctl.Formula, compassionate bool) (backend.Outcome, error) {
	if len(c.Problem.Fairness) > 0 {
		return backend.Outcome{}, ErrUndecided
	}
	p := newPath(c.Checking)
	p.last().require(c.Problem.Init, falsum)
	for {
		if err := p.extend(ctx); err != nil {
			return backend.Outcome{}, err
		}
		l := newLasso(p)
		wanted := []lit{l.claim(ctl.Claim{Formula: f})}
		if !c.RunsGoOn {
			wanted = append(wanted, l.fair(compassionate))
		}
		found, err := p.Solve(ctx, wanted...)
		switch {
		case found:
			return l.outcome(f), nil
		case err != nil:
			return backend.Outcome{}, err
		case p.refuted:
			return backend.Outcome{}, ErrUndecided
		}
	}
}

// A lasso reads a path as one whose last state may be an earlier one again, in the linear
// encoding of Latvala, Biere, Heljanko and Junttila.
type lasso struct {
	*path
	returns []lit // by step: the last state is that of the step
	inLoop  []lit // by step: one of returns holds at it or before it
	claims  map[ctl.Claim]lit
}

func newLasso(p *path) *lasso {
	l, begun := &lasso{path: p, claims: make(map[ctl.Claim]lit)}, falsum
	for _, f := range p.frames[:len(p.frames)-1] {
		here := p.NewLit()
		p.Add(here.Not(), p.same(f, p.last()))
		p.Add(here.Not(), begun.Not())
		begun = p.or(begun, here)
		l.returns, l.inLoop = append(l.returns, here), append(l.inLoop, begun)
	}
	return l
}

// recurs returns the condition that something holds at some step of the loop.
func (l *lasso) recurs(at func(step int) lit) lit {
	var steps []lit
	for step, inLoop := range l.inLoop {
		steps = append(steps, l.and(inLoop, at(step)))
	}
	return l.or(steps...)
}

func (l *lasso) fair(compassionate bool) lit {
	recurs := func(condition *domain.Expr) lit {
		return l.recurs(func(step int) lit { return l.frames[step].holds(condition) })
	}
	all := []lit{l.or(l.returns...)}
	for _, condition := range l.system.Fairness.Justice {
		all = append(all, recurs(condition))
	}
	for _, pair := range l.system.Fairness.Compassion {
		if compassionate {
			all = append(all, l.or(recurs(pair.If).Not(), recurs(pair.Then)))
		}
	}
	return l.and(all...)
}

// claim returns a literal that holds only if a claim is true. On a lasso, it can hold whenever that is.
func (l *lasso) claim(c ctl.Claim) lit {
	if known, ok := l.claims[c]; ok {
		return known
	}
	at := func(step int) ctl.Claim { return ctl.Claim{Formula: c.Formula, Value: c.Value, Step: step} }
	end := len(l.returns)
	beyond := l.NewLit()
	l.claims[at(end)] = beyond
	for step := end - 1; step >= 0; step-- {
		l.claims[at(step)] = l.unfold(at(step))
	}
	var again []lit
	for step, returns := range l.returns {
		again = append(again, l.and(returns, l.claims[at(step)]))
	}
	l.Add(append(again, beyond.Not())...)
	if f := c.Formula; isEventuality(c) {
		l.Add(beyond.Not(), l.recurs(func(step int) lit {
			return l.claim(ctl.Claim{Formula: f.Args[len(f.Args)-1], Value: c.Value, Step: step})
		}))
	}
	return l.claims[c]
}

// isEventuality reports whether a claim promises something that may not be put off for ever.
func isEventuality(c ctl.Claim) bool {
	op := c.Formula.Op
	return c.Value && (op == ctl.Eventually || op == ctl.Until) || !c.Value && (op == ctl.Always || op == ctl.Release)
}

// unfold states a claim by its operands, and by itself at the next step.
func (l *lasso) unfold(c ctl.Claim) lit {
	f := c.Formula
	operand := func(i int, value bool) lit { return l.claim(ctl.Claim{Formula: f.Args[i], Value: value, Step: c.Step}) }
	both, either := l.and, l.or
	if !c.Value {
		both, either = either, both
	}
	later := l.claims[ctl.Claim{Formula: f, Value: c.Value, Step: c.Step + 1}]
	switch f.Op {
	case ctl.Not:
		return operand(0, !c.Value)
	case ctl.And:
		return both(operand(0, c.Value), operand(1, c.Value))
	case ctl.Or:
		return either(operand(0, c.Value), operand(1, c.Value))
	case ctl.Implies:
		return either(operand(0, !c.Value), operand(1, c.Value))
	case ctl.Iff, ctl.Xor:
		equal := c.Value == (f.Op == ctl.Iff)
		return l.or(l.and(operand(0, true), operand(1, equal)), l.and(operand(0, false), operand(1, !equal)))
	case ctl.Next:
		return l.claim(ctl.Claim{Formula: f.Args[0], Value: c.Value, Step: c.Step + 1})
	case ctl.Eventually:
		return either(operand(0, c.Value), later)
	case ctl.Always:
		return both(operand(0, c.Value), later)
	case ctl.Until:
		return either(operand(1, c.Value), both(operand(0, c.Value), later))
	case ctl.Release:
		return both(operand(1, c.Value), either(operand(0, c.Value), later))
	}
	if c.Value {
		return l.frames[c.Step].holds(f.Expr)
	}
	return l.frames[c.Step].holds(f.Expr).Not()
}

// outcome reads the counterexample from the solver's model.
func (l *lasso) outcome(f *ctl.Formula) backend.Outcome {
	t := l.trace()
	if loop := slices.IndexFunc(l.returns, l.Value); loop >= 0 {
		t.Steps, t.Loops, t.Loop = t.Steps[:len(l.returns)], true, loop
	}
	holds := func(c ctl.Claim) bool {
		claim, ok := l.claims[c]
		return ok && l.Value(claim)
	}
	return backend.Outcome{Trace: t, Culprit: ctl.Blame(f, len(t.Steps), t.Loop, holds)}
}
