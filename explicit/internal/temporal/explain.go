package temporal

import (
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A claim says that a formula has a value.
type claim struct {
	*ctl.Formula
	value bool
}

// hasPath reports whether a path, and not just a state, can bear a CTL claim out.
func (c claim) hasPath() bool {
	switch {
	case c.Op == ctl.Atom:
		return false
	case !isConnective(c.Op):
		return isExistential(c.Op) == c.value
	}
	for i, arg := range c.Args {
		value := c.value != (c.Op == ctl.Not || c.Op == ctl.Implies && i == 0)
		if (claim{arg, value}).hasPath() || (c.Op == ctl.Iff || c.Op == ctl.Xor) && (claim{arg, !value}).hasPath() {
			return true
		}
	}
	return false
}

// reason picks the operand of a connective that accounts for its value, if one
// does more than the other. It prefers an operand that is telling.
func (c claim) reason(valueOf func(*ctl.Formula) bool, telling func(claim) bool) (claim, bool) {
	left, right := claim{c.Args[0], valueOf(c.Args[0])}, claim{last(c.Formula), valueOf(last(c.Formula))}
	leftSuffices := connect(c.Op, left.value, !right.value) == c.value
	rightSuffices := c.Op != ctl.Not && connect(c.Op, !left.value, right.value) == c.value
	switch {
	case leftSuffices && (!rightSuffices || telling(left)):
		return left, true
	case rightSuffices, telling(right):
		return right, true
	case telling(left):
		return left, true
	}
	return right, c.Op == ctl.Implies
}

func (l *labelling) checkCTL(f *ctl.Formula, witness bool) backend.Outcome {
	v := l.offered
	starts := v.fair().among(v.roots)
	if w := (&walk{ends: l.where(f, false).among(starts)}); len(w.ends) > 0 {
		culprit, step := l.explain(w, claim{f, false})
		return backend.Outcome{Trace: v.trace(w), Culprit: culprit.Formula, CulpritHolds: culprit.value, Step: step}
	}
	outcome := backend.Outcome{Holds: true}
	if w := (&walk{ends: starts}); witness && len(starts) > 0 && (claim{f, true}).hasPath() {
		l.explain(w, claim{f, true})
		outcome.Trace = v.trace(w)
	}
	return outcome
}

// explain extends a walk, at whose ends a claim is true, for as long as one path
// bears it out. It returns the innermost claim that it reaches, and at which step.
func (l *labelling) explain(w *walk, c claim) (claim, int) {
	for {
		step := len(w.states)
		valueOf := func(f *ctl.Formula) bool { return l.where(f, true)[w.end()] }
		switch {
		case c.Op == ctl.Not:
			c = claim{c.Args[0], !c.value}
		case isConnective(c.Op):
			operand, ok := c.reason(valueOf, claim.hasPath)
			if !ok {
				return c, step
			}
			c = operand
		case !c.hasPath(), !l.quest(c.Formula).pursue(w):
			return c, step
		case c.Op == ctl.AU:
			c = claim{c.Args[0], false}
		default:
			c.Formula = last(c.Formula)
		}
	}
}

// pursue extends a walk by the path of a quest that succeeds at its ends. It
// reports whether the path gets somewhere, and does not merely stay in hold.
func (q quest) pursue(w *walk) (arrives bool) {
	if q.window == nil {
		if arrives = q.extend(w, q.within(q.hold), q.done); !arrives {
			q.lassoIn(w, q.hold)
		}
		return arrives
	}
	descend := func(r stages, steps int, done set) bool {
		for ; steps > 0 && !done[w.end()]; steps-- {
			q.step(w, q.and(r.at(steps-1), q.fair()))
		}
		return steps > 0
	}
	inner, outer := q.stages()
	return descend(outer, q.window.From, q.early) || descend(inner, q.window.To-q.window.From, q.done) || q.done[w.end()]
}
