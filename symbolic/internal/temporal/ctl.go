package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A view is a [ctl.Structure].

func (v *view) Where(condition *domain.Expr) bdd.BDD { return v.compile(condition) }

func (v *view) Fair(set bdd.BDD) bdd.BDD {
	if set.IsFalse() {
		return set
	}
	if v.fairSet.IsZero() {
		if v.allFair() {
			v.fairSet = v.manager.True()
		} else {
			v.fairSet = v.forever(v.universe())
		}
	}
	return set.And(v.fairSet)
}

func (v *view) EX(hold, target bdd.BDD) bdd.BDD {
	return v.paths().ImageWithin(relation.Backward, target.And(v.universe()), hold.And(v.universe()))
}

func (v *view) EU(hold, target bdd.BDD) bdd.BDD {
	if target.IsTrue() {
		return target
	}
	return v.paths().Search(relation.Backward, target.And(v.universe()), hold.And(v.universe())).Closure()
}

func (v *view) EG(hold bdd.BDD) bdd.BDD {
	if hold.IsTrue() {
		return v.Fair(hold)
	}
	return v.forever(hold.And(v.universe()))
}

func (v *view) forever(hold bdd.BDD) bdd.BDD {
	if v.assumes() {
		return v.system.Assuming(v.paths()).Forever(hold)
	}
	return v.paths().Hull(hold)
}

func (v *view) Length(w *relation.Walk) int { return len(w.Steps) }

func (v *view) Narrow(w *relation.Walk, set bdd.BDD) bool {
	if !w.Here.Intersects(set) {
		return false
	}
	w.Here = w.Here.And(set)
	return true
}

func (v *view) Step(w *relation.Walk, target bdd.BDD) { v.paths().Cross(w, target) }

func (v *view) Reach(w *relation.Walk, hold, target bdd.BDD) bool {
	return v.paths().AnyPath(w, v.direction, hold.And(v.universe()), target.And(v.universe()))
}

func (v *view) Lasso(w *relation.Walk, hold bdd.BDD) {
	if v.assumes() {
		v.system.Assuming(v.paths()).Lasso(w, v.EG(hold))
		return
	}
	v.paths().Lasso(w, v.direction, v.EG(hold).And(v.universe()))
}

// An evaluator answers one CTL specification, whose plain quantifiers range over its view.
type evaluator struct {
	*view
	labels *ctl.Evaluator[bdd.BDD, *relation.Walk]
}

func (m *machine) evaluator(spec backend.Spec) evaluator {
	plain, allActions := m.offered, m.offered
	if leavesPolicy(spec.Formula) || leavesPolicy(spec.Final) {
		plain, allActions = m.offeredAnywhere, m.unrestricted
	}
	return evaluator{plain, ctl.NewEvaluator(plain, allActions)}
}

func leavesPolicy(f *ctl.Formula) bool {
	return f != nil && (f.AllActions || slices.ContainsFunc(f.Args, leavesPolicy))
}

// refute returns a path from a fair initial state that shows f not to have a value, or nil if there is none.
func (e evaluator) refute(f *ctl.Formula, value bool) (*relation.Walk, ctl.Claim) {
	w := &relation.Walk{Here: e.initial()}
	switch {
	case f.Op == ctl.Not:
		return e.refute(f.Args[0], !value)
	case f.Op == ctl.And && value, f.Op == ctl.Or && !value:
		if w, culprit := e.refute(f.Args[0], value); w != nil {
			return w, culprit
		}
		return e.refute(f.Args[1], value)
	case (f.Op == ctl.AG && value || f.Op == ctl.EF && !value) && f.Window == nil && (!f.AllActions || !e.restricted):
		// This needs no fixpoint of its own, and fairness only if a bad state is reachable at all.
		bad := e.labels.Where(f.Args[0], !value)
		if !e.reaches(bad) {
			return nil, ctl.Claim{}
		}
		fair := e.Fair(bad)
		if !fair.Equal(bad) && !e.reaches(fair) {
			return nil, ctl.Claim{}
		}
		e.moves().AnyPath(w, e.direction, e.anywhere(), fair.And(e.anywhere()))
		return w, e.labels.Show(w, f.Args[0], !value)
	}
	w.Here = e.Fair(w.Here.And(e.labels.Where(f, !value)))
	if w.Here.IsFalse() {
		return nil, ctl.Claim{}
	}
	return w, e.labels.Show(w, f, !value)
}

// witness returns a path that shows a formula that holds, or nil if no path can.
func (e evaluator) witness(f *ctl.Formula) *relation.Walk {
	if !(ctl.Claim{Formula: f, Value: true}).NeedsPath() {
		return nil
	}
	w := &relation.Walk{Here: e.Fair(e.initial())}
	if w.Here.IsFalse() {
		return nil
	}
	e.labels.Show(w, f, true)
	return w
}
