package holdfast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/source"
)

var (
	errNoGoal         = errors.New("the model has no goal; give one with LoadOptions.Goal")
	errNothingToAvoid = errors.New("the kind safety needs a condition to avoid; give one with Goals.Avoid")
	errNoGame         = errors.New("the circuit is no game: that takes inputs whose names start with controllable_, or LoadOptions.EnvInputs; or give a goal with LoadOptions.Goal")
)

// Kind is a notion of winning.
type Kind string

// The kinds. All but Maintain leave the environment's actions out.
const (
	Weak         Kind = "weak"          // some run reaches the goal
	Strong       Kind = "strong"        // every run reaches the goal
	StrongCyclic Kind = "strong-cyclic" // on every run the goal stays reachable
	Maintain     Kind = "maintain"      // whenever the environment pauses, the goal is reached within k steps
	Fair         Kind = "fair"          // every run that meets the model's fairness reaches the goal

	Recovering Kind = "recovering" // wherever any actions lead, some run of the policy reaches the goal from there
	Viable     Kind = "viable"     // wherever the policy leads it acts, and some actions could still reach the goal

	Safety Kind = "safety" // no run ever meets a condition of Goals.Avoid, or comes to an end; it needs no goal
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
func (m *Model) question(kind Kind, window Window) (backend.Objective, []string, error) {
	p := m.Problem()
	if kind == "" {
		kind = m.defaultKind(window)
	}
	q := backend.Objective{Problem: p, Question: backend.Question{Kind: backend.Kind(kind)}, Goals: m.goals}
	if err := cmp.Or(checkKind(kind, window), m.checkGoals(kind)); err != nil {
		return q, nil, err
	}
	if kind == Safety {
		q.Avoid = domain.Or(cmp.Or(q.Avoid, domain.False()), cmp.Or(m.read.Avoid, domain.False()))
		if !m.avoids() {
			return q, nil, errNothingToAvoid
		}
		return q, nil, nil
	}
	if p.Goal == nil && m.read.Circuit != nil {
		return q, nil, errNoGame
	}
	if p.Goal == nil {
		return q, nil, errNoGoal
	}
	switch {
	case m.goals.Recur:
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
	case p.Goal == nil && m.avoids():
		return Safety
	case len(p.Fairness) > 0:
		return Fair
	case (p.HasEnvironment() || p.Limit != nil) && !m.goals.Compound():
		return Maintain
	}
	return StrongCyclic
}

func (m *Model) avoids() bool { return m.hasGoals() || m.read.Avoid != nil }

func checkKind(kind Kind, window Window) error {
	switch kind {
	case Weak, Strong, StrongCyclic, Fair, Recovering, Viable, Safety:
		if window.given {
			return fmt.Errorf("k belongs to the kind maintain, not to %s", kind)
		}
	case Maintain:
		if window.k < backend.LeastK {
			return errors.New("k cannot be negative")
		}
	default:
		names := []string{string(Weak), string(Strong), string(StrongCyclic), string(Maintain), string(Fair), string(Recovering), string(Viable), string(Safety)}
		return fmt.Errorf("unknown kind %q (there are weak, strong, strong-cyclic, maintain, fair, recovering, viable and safety)%s",
			kind, source.Suggest(string(kind), names))
	}
	return nil
}

// checkGoals refuses a kind that means nothing for the goals.
func (m *Model) checkGoals(kind Kind) error {
	switch {
	case kind == Recovering || kind == Viable:
		return m.needPlainGoal("the kind " + string(kind))
	case !m.goals.Compound():
	case kind == Safety:
		return errors.New("the kind safety has no goal, so Goals.Then, Goals.Else and Goals.Recur do not go with it")
	case !m.goals.Recur && m.read.Constraints != nil:
		return errors.New("Goals.Then and Goals.Else do not go with the trajectory constraints of the model, which speak of runs to one goal")
	case m.goals.Recur && kind != Strong && kind != StrongCyclic:
		return fmt.Errorf("Goals.Recur needs the kind strong or strong-cyclic, not %s", kind)
	case kind == Maintain || kind == Fair:
		return fmt.Errorf("Goals.Then and Goals.Else need the kind weak, strong or strong-cyclic, not %s", kind)
	}
	return nil
}

// A Shape says which of the winning moves a policy offers. The empty one offers
// one in each state, and may say anything in the states that its runs never reach.
type Shape string

// The shapes.
const (
	Maximal Shape = "maximal" // every move that attains the level; any choice among them wins

	// Safe offers every move that stays in the region. A fixed choice among them may
	// loop, so the policy is weak or strong-cyclic at best.
	Safe Shape = "safe"

	Deterministic Shape = "deterministic" // one move in each state that its runs reach, and none elsewhere
	Lean          Shape = "lean"          // deterministic, and no policy wins that acts in only some of its states
)

// shaping checks what the options ask of the policy, and returns warnings about it.
func (o SolveOptions) shaping(ctx context.Context, q backend.Objective) (s backend.Shaping, warnings []string, err error) {
	s = backend.Shaping{Shape: backend.Shape(o.Shape), LeastCost: o.LeastCost}
	switch {
	case !slices.Contains([]Shape{"", Maximal, Safe, Deterministic, Lean}, o.Shape):
		return s, nil, fmt.Errorf("unknown shape %q; there are maximal, safe, deterministic and lean", o.Shape)
	case (!s.IsPlain() || len(o.Prefer) > 0) && q.Kind == backend.Fair:
		return s, nil, errors.New("SolveOptions.Shape, SolveOptions.Prefer and SolveOptions.LeastCost need levels, which the kind fair does not have")
	case o.Shape == Safe && (len(o.Prefer) > 0 || o.LeastCost):
		return s, nil, errors.New("SolveOptions.Shape safe offers every safe action, which leaves SolveOptions.Prefer and SolveOptions.LeastCost nothing to choose")
	case o.LeastCost && (q.Kind != backend.Strong || q.Compound()):
		return s, nil, errors.New("SolveOptions.LeastCost needs one goal of the kind strong, since only then is the worst case bounded")
	case o.LeastCost && q.Problem.CostError != nil:
		return s, nil, q.Problem.CostError
	case o.LeastCost && !q.Problem.HasCosts:
		warnings = append(warnings, "the model has no action costs, so each action costs 1")
	case o.Shape == Safe && (q.Kind == backend.Maintain || slices.Contains(q.Kinds(), backend.Strong)):
		warnings = append(warnings, "the safe actions keep the goal attainable but may loop, so as a policy they need not win; SolveOptions.Shape maximal does")
	}
	s.Prefer, err = ranksOf(ctx, q.Problem, o.Prefer)
	return s, warnings, err
}

// ranksOf reads preferences, each a glob that may be followed by "when" and a formula.
func ranksOf(ctx context.Context, p *domain.Problem, preferences []string) ([]backend.Rank, error) {
	if len(preferences) == 0 {
		return nil, nil
	}
	var ranks []backend.Rank
	r := load.NewReader(p)
	for _, text := range preferences {
		glob, condition, conditional := strings.Cut(text, " when ")
		when := domain.True()
		if conditional {
			when = r.Condition("SolveOptions.Prefer", condition)
		}
		rank, err := objective.RankOf(p, glob, when)
		if err != nil {
			return nil, err
		}
		ranks = append(ranks, rank)
	}
	return ranks, r.Err(ctx)
}
