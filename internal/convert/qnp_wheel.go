package convert

import (
	"fmt"
	"slices"
)

// A wheel draws the outcome of an action: a number is raised, and then lowered
// while a pointer goes round the outcomes, until it is zero. A cycle through the
// action both raises and lowers that number, so on its own the wheel admits strong policies only.
//
// For strong-cyclic policies the agent first names the outcome it hopes for. Any
// other lowers its patience, which nothing raises, and at zero the goal is granted.
// So a run counts only if from some point on every hope is met, and one policy wins
// all such runs exactly if it is strong-cyclic. The paper has a number for each
// outcome instead, which is fair to an action but not to an action in each state,
// and so loses problems in which the good outcome depends on the state.
type wheel struct {
	*task
	normal, spin feature
	pointer      []feature // before the first spin, and then at each outcome
	hopes        []feature // by outcome; nil for strong policies
}

func newWheel(fond *task, cyclic bool) *wheel {
	w := &wheel{task: fond.WithoutActions()}
	w.normal = w.Declare(declaration{Name: "normal", Initially: true})
	w.spin = w.Declare(declaration{Name: "wheel", Numeric: true})
	outcomes := 1
	for _, a := range fond.Actions {
		outcomes = max(outcomes, len(a.Outcomes))
	}
	for i := range outcomes + 1 {
		w.pointer = append(w.pointer, w.Atom(fmt.Sprint("pointer_", i)))
	}
	if cyclic {
		for i := range outcomes {
			w.hopes = append(w.hopes, w.Atom(fmt.Sprint("hope_", i+1)))
		}
	}
	return w
}

// addShared adds the actions that serve all others. They come last, so that those keep their names.
func (w *wheel) addShared() {
	w.Add(w.turn("spin", 0, 1))
	if w.hopes == nil {
		return
	}
	patience := w.Declare(declaration{Name: "patience", Numeric: true, Initially: true})
	for i, hope := range w.hopes {
		pre := []literal{w.pointer[i+1].Yes(), w.spin.No(), hope.No(), patience.Yes()}
		miss := step(fmt.Sprint("miss_", i+1), pre, hope.Yes())
		miss.Decrements = []feature{patience}
		w.Add(miss)
	}
	// Granting the goal breaks the problem's invariants. Were any action possible
	// afterwards, the reachable states would multiply.
	halt := append(cleared(w.pointer...), w.normal.No())
	w.Add(step("grant", cleared(patience), slices.Concat(w.Goal, halt)...))
}

func (w *wheel) turn(name string, from, to int) action {
	a := step(name, []literal{w.pointer[from].Yes(), w.spin.Yes()}, w.pointer[from].No(), w.pointer[to].Yes())
	a.Decrements = []feature{w.spin}
	return a
}

func (w *wheel) addAction(a action) {
	a = a.With([]literal{w.normal.Yes()})
	n := len(a.Outcomes)
	if n == 1 {
		w.Add(a)
		return
	}
	doing := w.Atom("doing_" + a.Name)
	begin := step(a.Name, a.Pre, w.normal.No(), doing.Yes(), w.pointer[0].Yes())
	begin.Increments = []feature{w.spin}
	if w.hopes == nil {
		w.Add(begin)
	}
	for i, outcome := range a.Outcomes {
		here := w.pointer[i+1]
		exit := step(fmt.Sprintf("exit_%s_%d", a.Name, i+1), []literal{doing.Yes(), here.Yes(), w.spin.No()},
			slices.Concat(outcome, []literal{doing.No(), here.No(), w.normal.Yes()})...)
		if w.hopes != nil {
			begin.Name = fmt.Sprintf("%s_for_%d", a.Name, i+1)
			w.Add(begin.With(nil, w.hopes[i].Yes()))
			exit = exit.With([]literal{w.hopes[i].Yes()}, cleared(w.hopes[:n]...)...)
		}
		w.Add(w.turn(fmt.Sprintf("next_%s_%d", a.Name, i+1), i+1, (i+1)%n+1).With([]literal{doing.Yes()}))
		w.Add(exit)
	}
}
