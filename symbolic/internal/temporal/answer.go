package temporal

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

func (m *machine) check(spec backend.Spec, witness bool) backend.Outcome {
	v, e := m.offered, m.evaluator(spec)
	var walk *relation.Walk
	var culprit ctl.Claim
	switch spec.Kind {
	case backend.ComputeMin, backend.ComputeMax:
		return backend.Outcome{Holds: true, Value: e.delay(spec)}
	case backend.Reachable:
		return backend.Outcome{Holds: v.reaches(v.satisfying(spec.Formula.Expr, true))}
	case backend.Invariant:
		walk, culprit = v.refuteInvariant(spec.Formula)
	case backend.LTL:
		walk, culprit = v.refuteLTL(spec.Formula)
	default:
		walk, culprit = e.refute(spec.Formula, true)
	}
	if walk != nil {
		return backend.Outcome{Trace: v.system.Trace(walk), Culprit: culprit}
	}
	outcome := backend.Outcome{Holds: true}
	if witness && spec.Kind == backend.CTL {
		outcome.Trace = v.system.Trace(e.witness(spec.Formula))
	}
	return outcome
}

// satisfying returns the states in which a condition has the given value, or from which it has on some step.
func (v *view) satisfying(condition *domain.Expr, value bool) bdd.BDD {
	set := v.compile(condition).Iff(v.manager.Const(value))
	if isOnSteps(condition) {
		return v.taking(set)
	}
	return set
}

func isOnSteps(e *domain.Expr) bool { return e.UsesInput() || e.UsesNext() }

// refuteInvariant returns a shortest run that breaks the atom f, or nil if there is none.
func (v *view) refuteInvariant(f *ctl.Formula) (*relation.Walk, ctl.Claim) {
	bad := v.satisfying(f.Expr, false)
	if !v.reaches(bad) {
		return nil, ctl.Claim{}
	}
	w := &relation.Walk{Here: v.initial()}
	v.moves().ShortestPath(w, v.direction, v.anywhere(), bad.And(v.anywhere()))
	culprit := ctl.Claim{Formula: f, Step: len(w.Steps)}
	if isOnSteps(f.Expr) {
		v.steps(v.compile(f.Expr).Not()).Cross(w, v.manager.True())
	}
	return w, culprit
}

func (m *machine) findings() backend.Findings {
	v := m.offered
	if v.initial().IsFalse() {
		return backend.Findings{NoInitialStates: true}
	}
	var found backend.Findings
	if dead := v.deadEnds(); v.reaches(dead) {
		w := &relation.Walk{Here: v.initial()}
		v.moves().AnyPath(w, v.direction, v.anywhere(), dead)
		found.Deadlock = v.system.Trace(w)
	}
	switch {
	case !v.fairSet.IsZero() || v.assumes() || v.direction == relation.Backward && len(v.fairness.Justice) > 0:
		found.NoFairStates = v.Fair(v.initial()).IsFalse()
	case len(v.fairness.Justice) > 0 || found.Deadlock != nil && !v.deadEndsRepeat():
		found.NoFairStates = !v.paths().HasPathFrom(v.initial())
	}
	return found
}

// delay answers a COMPUTE by the methods of Campos and Clarke.
func (e evaluator) delay(spec backend.Spec) backend.Delay {
	v := e.view
	states := v.Fair(v.reachability().Closure())
	start, end := states.And(e.labels.Where(spec.Formula, true)), states.And(e.labels.Where(spec.Final, true))
	if spec.Kind == backend.ComputeMin {
		search := v.paths().BreadthFirst(relation.Forward, start, states)
		for delay := backend.Delay(0); ; delay++ {
			if search.Reached().Intersects(end) {
				return delay
			}
			if !search.Advance() {
				return backend.Infinite
			}
		}
	}
	if start.IsFalse() || end.IsFalse() {
		return backend.Undefined
	}
	// Each state of late ends a path of more than delay states, all of which lie between a start and an end.
	open := states.Diff(end)
	late := v.paths().Search(relation.Forward, start.And(open), open).Closure()
	for delay := backend.Delay(0); ; delay++ {
		if late.IsFalse() {
			return delay
		}
		later := late.And(v.paths().ImageWithin(relation.Forward, late, late))
		if later.Equal(late) {
			return backend.Infinite
		}
		late = later
	}
}
