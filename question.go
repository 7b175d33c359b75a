package holdfast

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/source"
)

var errNoGoal = errors.New("the model has no goal; give one with --goal")

// Kind is a notion of winning.
type Kind string

// The kinds. All but Maintain leave the environment's actions out.
const (
	Weak         Kind = "weak"          // some run reaches the goal
	Strong       Kind = "strong"        // every run reaches the goal
	StrongCyclic Kind = "strong-cyclic" // on every run the goal stays reachable
	Maintain     Kind = "maintain"      // whenever the environment pauses, the goal is reached within k steps
	Fair         Kind = "fair"          // every run that meets the model's fairness reaches the goal
)

// A Window is the k of k-maintenance. The zero value asks for the limit that the
// model states, or for the least k that works if it states none.
type Window struct {
	k     int
	given bool
}

// Within returns the window of k steps.
func Within(k int) Window {
	if k < 0 {
		return Window{k: backend.LeastK - 1, given: true}
	}
	return Window{k: k, given: true}
}

// LeastWindow asks for the least k that works.
func LeastWindow() Window { return Window{k: backend.LeastK, given: true} }

// question fills in what the caller left open, and returns warnings about the result.
func (m *Model) question(kind Kind, window Window) (backend.Question, []string, error) {
	p := m.Problem()
	if kind == "" {
		kind = m.defaultKind(window)
	}
	q := backend.Question{Kind: backend.Kind(kind)}
	if err := cmp.Or(checkKind(kind, window), m.checkGoals(kind)); err != nil {
		return q, nil, err
	}
	if p.Goal == nil {
		return q, nil, errNoGoal
	}
	switch {
	case m.goals != nil && m.goals.Recur:
	case kind != Maintain && p.HasEnvironment():
		return q, []string{fmt.Sprintf("the kind %s leaves the environment's actions out; maintain takes them into account", kind)}, nil
	case kind != Maintain:
	case window.given:
		q.K = window.k
	case p.Limit != nil:
		q.K = *p.Limit
	default:
		q.K = backend.LeastK
	}
	return q, nil, nil
}

func (m *Model) defaultKind(window Window) Kind {
	switch p := m.Problem(); {
	case window.given:
		return Maintain
	case len(p.Fairness) > 0:
		return Fair
	case (p.HasEnvironment() || p.Limit != nil) && !m.hasCompoundGoals():
		return Maintain
	}
	return StrongCyclic
}

func checkKind(kind Kind, window Window) error {
	switch kind {
	case Weak, Strong, StrongCyclic, Fair:
		if window.given {
			return fmt.Errorf("k belongs to the kind maintain, not to %s", kind)
		}
	case Maintain:
		if window.k < backend.LeastK {
			return errors.New("k cannot be negative")
		}
	default:
		names := []string{string(Weak), string(Strong), string(StrongCyclic), string(Maintain), string(Fair)}
		return fmt.Errorf("unknown kind %q (there are weak, strong, strong-cyclic, maintain and fair)%s",
			kind, source.Suggest(string(kind), names))
	}
	return nil
}
