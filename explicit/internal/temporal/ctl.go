package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A view is a [ctl.Structure].

func (v *view) Where(condition *domain.Expr) set { return must(v.graph.Where(v.ctx, condition)) }

func (v *view) Fair(states set) set {
	if v.fairStates == nil {
		if len(v.justice) == 0 && (v.graph.System.Domain().DeadEndsRepeat || v.deadEnds.IsFalse()) {
			return states
		}
		v.fairStates = v.EG(v.everywhere())
	}
	return states.And(v.fairStates)
}

func (v *view) EX(hold, targets set) set {
	return v.states(func(s int) bool {
		return hold[s] && slices.ContainsFunc(v.successors(space.ID(s)), func(t space.ID) bool { return targets[t] })
	})
}

func (v *view) EU(hold, targets set) set {
	if v.predecessors == nil {
		v.predecessors = new(must(space.Gather(v.ctx, v.Len(), v.Len(), func(s int, add func(space.ID, space.ID)) {
			for _, head := range v.successors(space.ID(s)) {
				add(head, space.ID(s))
			}
		})))
	}
	return v.closure(targets, hold, v.predecessors.Of)
}

func (v *view) EG(hold set) set { return v.EU(hold, v.tails(v.fairCycles(v.within(hold), nil))) }

func (v *view) Length(w *walk) int { return len(w.states) }

func (v *view) Narrow(w *walk, states set) bool {
	ends := states.among(w.ends)
	if len(ends) > 0 {
		w.ends = ends
	}
	return len(ends) > 0
}

func (v *view) Step(w *walk, targets set) {
	s := w.end()
	i := slices.IndexFunc(v.successors(s), func(t space.ID) bool { return targets[t] })
	v.follow(w, hop{s, v.First[s] + uint32(i)})
}

func (v *view) Reach(w *walk, hold, targets set) bool { return v.extend(w, v.within(hold), targets) }

func (v *view) Lasso(w *walk, hold set) {
	arcs := v.within(hold)
	path, loop := v.lasso(w.ends, arcs, v.fairCycles(arcs, nil), nil)
	w.loops, w.loop = true, len(w.states)+loop
	v.follow(w, path...)
}

type evaluator = ctl.Evaluator[set, *walk]

func (v *view) checkCTL(e *evaluator, f *ctl.Formula, witness bool) backend.Outcome {
	w := &walk{ends: v.Fair(v.everywhere()).among(v.roots)}
	if v.Narrow(w, e.Where(f, false)) {
		culprit := e.Show(w, f, false)
		return backend.Outcome{Trace: v.trace(w), Culprit: culprit}
	}
	outcome := backend.Outcome{Holds: true}
	if witness && len(w.ends) > 0 && (ctl.Claim{Formula: f, Value: true}).NeedsPath() {
		e.Show(w, f, true)
		outcome.Trace = v.trace(w)
	}
	return outcome
}
