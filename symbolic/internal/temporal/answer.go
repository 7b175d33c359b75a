package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

func (m *machine) check(spec backend.Spec, witness bool) backend.Outcome {
	v, e := m.offered, m.evaluator(spec)
	var walk *relation.Walk
	var culprit verdict
	switch spec.Kind {
	case backend.ComputeMin, backend.ComputeMax:
		return backend.Outcome{Holds: true, Value: e.delay(spec)}
	case backend.Invariant:
		walk, culprit = v.refuteInvariant(spec.Formula)
	case backend.LTL:
		walk, culprit = v.refuteLTL(spec.Formula)
	default:
		walk, culprit = e.refute(claim{spec.Formula, true})
	}
	if walk != nil {
		return backend.Outcome{Trace: v.trace(walk), Culprit: culprit.formula, CulpritHolds: culprit.value, Step: culprit.step}
	}
	outcome := backend.Outcome{Holds: true}
	if witness && spec.Kind == backend.CTL {
		outcome.Trace = v.trace(e.witness(spec.Formula))
	}
	for _, antecedent := range ctl.Antecedents(spec.Formula) {
		if !v.reaches(v.satisfying(antecedent.Expr, true)) {
			outcome.Unreached = append(outcome.Unreached, antecedent)
		}
	}
	return outcome
}

func (m *machine) evaluator(spec backend.Spec) *evaluator {
	e := &evaluator{plain: m.offered, allActions: m.offered, sets: make(map[*ctl.Formula]bdd.BDD)}
	if leavesPolicy(spec.Formula) || leavesPolicy(spec.Final) {
		e.plain, e.allActions = m.offeredAnywhere, m.unrestricted
	}
	return e
}

func leavesPolicy(f *ctl.Formula) bool {
	return f != nil && (f.AllActions || slices.ContainsFunc(f.Args, leavesPolicy))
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
func (v *view) refuteInvariant(f *ctl.Formula) (*relation.Walk, verdict) {
	bad := v.satisfying(f.Expr, false)
	if !v.reaches(bad) {
		return nil, verdict{}
	}
	w := &relation.Walk{Here: v.initial()}
	v.moves().ShortestPath(w, v.direction, v.anywhere(), bad.And(v.anywhere()))
	culprit := verdict{claim{f, false}, len(w.Steps)}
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
		found.Deadlock = v.trace(w)
	}
	switch {
	case !v.fairSet.IsZero() || v.direction == relation.Backward && len(v.fairness.Justice) > 0:
		found.NoFairStates = v.fair(v.initial()).IsFalse()
	case len(v.fairness.Justice) > 0 || found.Deadlock != nil && !v.deadEndsRepeat():
		found.NoFairStates = !v.paths().HasPathFrom(v.initial())
	}
	return found
}

// delay answers a COMPUTE by the methods of Campos and Clarke.
func (e *evaluator) delay(spec backend.Spec) backend.Delay {
	v := e.plain
	states := v.fair(v.reachability().Closure())
	start, end := states.And(e.where(spec.Formula, true)), states.And(e.where(spec.Final, true))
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
	// From each state of avoiding, some run visits more than delay states before an end.
	avoiding := states.Diff(end)
	for delay := backend.Delay(0); ; delay++ {
		if !avoiding.Intersects(start) {
			return delay
		}
		longer := v.before(avoiding, avoiding)
		if longer.Equal(avoiding) {
			return backend.Infinite
		}
		avoiding = longer
	}
}
