package temporal

import (
	"slices"
	"sort"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A claim says that a formula has a value.
type claim struct {
	formula *ctl.Formula
	value   bool
}

func (c claim) operand(i int, value bool) claim { return claim{c.formula.Args[i], value} }

// A verdict is a claim at a step of a trace.
type verdict struct {
	claim
	step int
}

// needsPath reports whether it may take a path to show c.
func (c claim) needsPath() bool {
	switch op := c.formula.Op; op {
	case ctl.Atom:
		return false
	case ctl.Not:
		return c.operand(0, !c.value).needsPath()
	case ctl.And, ctl.Or:
		return c.operand(0, c.value).needsPath() || c.operand(1, c.value).needsPath()
	case ctl.Implies:
		return c.operand(0, !c.value).needsPath() || c.operand(1, c.value).needsPath()
	case ctl.Iff, ctl.Xor:
		return true
	default:
		return isUniversal(op) != c.value
	}
}

// refute returns a counterexample to a claim about the fair initial states, or nil if there is none.
func (e *evaluator) refute(c claim) (*relation.Walk, verdict) {
	v, f := e.plain, c.formula
	w := &relation.Walk{Here: v.initial()}
	switch {
	case f.Op == ctl.Not:
		return e.refute(c.operand(0, !c.value))
	case f.Op == ctl.And && c.value, f.Op == ctl.Or && !c.value:
		if w, culprit := e.refute(c.operand(0, c.value)); w != nil {
			return w, culprit
		}
		return e.refute(c.operand(1, c.value))
	case (f.Op == ctl.AG && c.value || f.Op == ctl.EF && !c.value) && f.Window == nil && e.viewOf(f) == v:
		// This needs no fixpoint of its own, and fairness only if a bad state is reachable at all.
		bad := e.where(f.Args[0], !c.value)
		if !v.reaches(bad) {
			return nil, verdict{}
		}
		if fair := v.fair(bad); fair.Equal(bad) || v.reaches(fair) {
			v.moves().AnyPath(w, v.direction, v.anywhere(), fair.And(v.anywhere()))
			return w, e.show(w, c.operand(0, !c.value))
		}
		return nil, verdict{}
	}
	if w.Here = v.fair(w.Here.And(e.where(f, !c.value))); w.Here.IsFalse() {
		return nil, verdict{}
	}
	return w, e.show(w, claim{f, !c.value})
}

// witness returns a path that shows a formula that holds, or nil if no path can.
func (e *evaluator) witness(f *ctl.Formula) *relation.Walk {
	c := claim{f, true}
	if !c.needsPath() {
		return nil
	}
	w := &relation.Walk{Here: e.plain.fair(e.plain.initial())}
	if w.Here.IsFalse() {
		return nil
	}
	e.show(w, c)
	return w
}

// show extends a walk, at whose end a claim holds, for as long as one path can
// bear the claim out. It returns the innermost claim that it got to.
func (e *evaluator) show(w *relation.Walk, c claim) verdict {
	for {
		reached := verdict{c, len(w.Steps)}
		var ok bool
		switch op := c.formula.Op; {
		case isConnective(op):
			c, ok = reason(c, func(operand claim) bool { return e.narrow(w, operand) }, claim.needsPath)
		case c.needsPath():
			c, ok = e.pursue(w, c)
		}
		if !ok {
			return reached
		}
	}
}

// narrow reports whether a claim can hold where a walk stands, and if so makes it hold.
func (e *evaluator) narrow(w *relation.Walk, c claim) bool {
	here := w.Here.And(e.where(c.formula, c.value))
	if !here.IsFalse() {
		w.Here = here
	}
	return !here.IsFalse()
}

// reason returns the claim about an operand that best explains a true claim about
// a connective. If both operands are needed, one that is telling comes first.
func reason(c claim, holds, telling func(claim) bool) (claim, bool) {
	op := c.formula.Op
	if op == ctl.Not {
		return c.operand(0, !c.value), true
	}
	left, right := c.operand(0, c.value != (op == ctl.Implies)), c.operand(1, c.value)
	switch {
	case op == ctl.Iff || op == ctl.Xor:
		left.value = holds(c.operand(0, true))
		right.value = left.value == (c.value == (op == ctl.Iff))
	case (op == ctl.And) != c.value: // either operand is enough
		if holds(right) && telling(right) && !telling(left) || !holds(left) {
			return right, true
		}
		return left, true
	}
	switch {
	case telling(right):
		return right, true
	case telling(left):
		return left, true
	}
	return right, op == ctl.Implies
}

// pursue extends a walk by the path that a quantified claim asks for. It returns
// the claim that holds where the path stops, unless the whole path is the reason.
func (e *evaluator) pursue(w *relation.Walk, c claim) (next claim, ok bool) {
	f := c.formula
	v, q := e.viewOf(f), e.quest(f)
	next = c.operand(len(f.Args)-1, c.value)
	if f.Op == ctl.AU {
		next = c.operand(0, false)
	}
	if q.window != nil {
		return next, q.walkWindow(v, w)
	}
	universe := v.universe()
	if stop := v.fair(q.late.stop.And(universe)); !stop.IsFalse() && v.paths().AnyPath(w, v.direction, q.late.pass.And(universe), stop) {
		return next, true
	}
	v.paths().Lasso(w, v.direction, q.infinite(v))
	return next, false
}

// walkWindow extends a walk by a path that succeeds, and reports whether it came to a stop.
func (q quest) walkWindow(v *view, w *relation.Walk) bool {
	var times []int
	var sets []bdd.BDD
	q.countdown(v, func(time int, states bdd.BDD) { times, sets = append(times, time), append(sets, states) })
	slices.Reverse(times)
	slices.Reverse(sets)
	for time := 0; ; time++ {
		p, _ := q.phaseAt(time)
		if stop := v.fair(w.Here.And(p.stop)); !stop.IsFalse() {
			w.Here = stop
			return true
		}
		if time == q.window.To {
			return false
		}
		v.paths().Cross(w, sets[sort.SearchInts(times, time+1)])
	}
}
