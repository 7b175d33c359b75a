package temporal

import (
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// refuteLTL returns a lasso on which f is false, or nil if there is none.
func (v *view) refuteLTL(f *ctl.Formula) (*relation.Walk, verdict) {
	switch {
	case f.Op == ctl.And:
		if w, culprit := v.refuteLTL(f.Args[0]); w != nil {
			return w, culprit
		}
		return v.refuteLTL(f.Args[1])
	case f.Op == ctl.Always && f.Args[0].Op == ctl.Atom && !v.reaches(v.satisfying(f.Args[0].Expr, false)):
		return nil, verdict{}
	}
	t := newTableau(v.machine)
	t.refuting(f)
	for _, c := range v.fairness.Compassion {
		t.compassionate(c)
	}
	product := v.paths().Times(t.next, t.steps).Fair(append(t.pairs, v.justice()...))
	start, universe := v.initial().And(t.start), v.anywhere()
	if v.direction == relation.Forward {
		universe = product.Search(relation.Forward, start, universe).Closure()
	}
	hull := product.Hull(universe)
	w := &relation.Walk{Here: start}
	// Under compassion a fair path may begin outside the hull.
	if !start.Intersects(hull) && (len(v.fairness.Compassion) == 0 || hull.IsFalse()) || !product.AnyPath(w, v.direction, universe, hull) {
		return nil, verdict{}
	}
	product.Lasso(w, v.direction, hull)
	return w, t.blame(w, verdict{claim{f, false}, 0})
}

// blame follows a true verdict on a lasso of the tableau to the innermost one that explains it.
func (t *tableau) blame(w *relation.Walk, at verdict) verdict {
	holds := func(c claim, step int) bool { return w.Steps[step].Satisfies(t.values[c.formula]) == c.value }
	after := func(step int) int {
		if step+1 == len(w.Steps) {
			return w.Loop
		}
		return step + 1
	}
	for {
		f := at.formula
		switch op := f.Op; {
		case isConnective(op):
			isTemporal := func(c claim) bool { return c.formula.Op != ctl.Atom && (op != ctl.Implies || c.formula == f.Args[1]) }
			next, ok := reason(at.claim, func(c claim) bool { return holds(c, at.step) }, isTemporal)
			if !ok {
				return at
			}
			at.claim = next
		case op == ctl.Next:
			at = verdict{at.operand(0, at.value), after(at.step)}
		case at.value && (op == ctl.Eventually || op == ctl.Until), !at.value && (op == ctl.Always || op == ctl.Release):
			at.claim = at.operand(len(f.Args)-1, at.value)
			for i := 0; f.Window != nil && i < f.Window.From || !holds(at.claim, at.step); i++ {
				at.step = after(at.step)
			}
		default:
			return at
		}
	}
}
