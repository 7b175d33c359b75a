package temporal

import (
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A walk is a trace under construction.
type walk struct {
	states []space.ID
	labels []space.Label // of the step from each of the states

	// ends holds the state that follows. Before the first step it may hold several
	// to choose from, so that the first leg can be the shortest of all.
	ends []space.ID

	loops bool
	loop  int
}

// end commits to a state to go on from.
func (w *walk) end() space.ID {
	w.ends = w.ends[:1]
	return w.ends[0]
}

func (v *view) follow(w *walk, path ...hop) {
	for _, h := range path {
		w.states, w.labels = append(w.states, h.tail), append(w.labels, v.labels[h.arc])
		w.ends = []space.ID{v.Heads[h.arc]}
	}
}

// extend goes on by a shortest path along the arcs (any, if nil) to a target, if there is one.
func (v *view) extend(w *walk, arcs, targets set) bool {
	path, end, found := v.shortest(w.ends, arcs, targets)
	if found {
		v.follow(w, path...)
		w.ends = []space.ID{end}
	}
	return found
}

func (v *view) trace(w *walk) *domain.Trace {
	t := &domain.Trace{Loops: w.loops, Loop: w.loop}
	for i, s := range w.states {
		step := domain.Step{State: v.graph.State(s)}
		if w.labels[i] != repeat {
			move := v.graph.System.Move(w.labels[i])
			move.Action %= v.actions
			step.Move = &move
		}
		t.Steps = append(t.Steps, step)
	}
	if !w.loops {
		t.Steps = append(t.Steps, domain.Step{State: v.graph.State(w.end())})
	}
	return t
}

// reach returns a shortest walk to a state that satisfies a condition, or across
// a step that does. It returns nil if there is none.
func (v *view) reach(condition *domain.Expr) *walk {
	w := &walk{ends: v.roots}
	if !isOnSteps(condition) {
		if !v.extend(w, nil, v.Where(condition)) {
			return nil
		}
		return w
	}
	steps := v.steps(condition)
	if !v.extend(w, nil, v.tails(steps)) {
		return nil
	}
	v.follow(w, v.leave(w.end(), steps))
	return w
}

func (v *view) checkInvariant(f *ctl.Formula) backend.Outcome {
	w := v.reach(domain.Not(f.Expr))
	if w == nil {
		return backend.Outcome{Holds: true}
	}
	outcome := backend.Outcome{Trace: v.trace(w), Culprit: ctl.Claim{Formula: f, Step: len(w.states)}}
	if isOnSteps(f.Expr) {
		outcome.Culprit.Step--
	}
	return outcome
}
