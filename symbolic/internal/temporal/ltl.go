package temporal

import (
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// refuteLTL returns a lasso on which f is false, or nil if there is none.
func (v *view) refuteLTL(f *ctl.Formula) (*relation.Walk, ctl.Claim) {
	switch {
	case f.Op == ctl.And:
		if w, culprit := v.refuteLTL(f.Args[0]); w != nil {
			return w, culprit
		}
		return v.refuteLTL(f.Args[1])
	case f.Op == ctl.Always && f.Args[0].Op == ctl.Atom && !v.reaches(v.satisfying(f.Args[0].Expr, false)):
		return nil, ctl.Claim{}
	}
	t := newTableau(v.machine)
	t.refuting(f)
	for _, c := range v.fairness.Compassion {
		t.compassionate(c)
	}
	product := v.paths().Times(t.next, t.steps).Fair(append(t.pairs, v.justice()...))
	w := &relation.Walk{Here: v.initial().And(t.start)}
	if !v.fairLasso(w, product) {
		return nil, ctl.Claim{}
	}
	return w, ctl.Blame(f, len(w.Steps), w.Loop, func(c ctl.Claim) bool { return w.Steps[c.Step].Satisfies(t.values[c.Formula]) == c.Value })
}

// fairLasso ends a walk with a fair lasso of a product, and reports whether there is one.
func (v *view) fairLasso(w *relation.Walk, product *relation.Fair) bool {
	universe := v.anywhere()
	if v.assumes() {
		return v.system.Assuming(product).Lasso(w, universe)
	}
	if v.direction == relation.Forward {
		universe = product.Search(relation.Forward, w.Here, universe).Closure()
	}
	hull := product.Hull(universe)
	// Under compassion a fair path may begin outside the hull.
	if !w.Here.Intersects(hull) && (len(v.fairness.Compassion) == 0 || hull.IsFalse()) || !product.AnyPath(w, v.direction, universe, hull) {
		return false
	}
	product.Lasso(w, v.direction, hull)
	return true
}
