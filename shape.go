package holdfast

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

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

func (o *SolveOptions) hasWishes() bool { return o.Shape != "" || len(o.Prefer) > 0 || o.LeastCost }

// wishes checks what the options ask of the policy, and returns warnings about it.
func (m *Model) wishes(o SolveOptions, q backend.Question) (w objective.Options, warnings []string, err error) {
	switch {
	case !slices.Contains([]Shape{"", Maximal, Safe, Deterministic, Lean}, o.Shape):
		return w, nil, fmt.Errorf("unknown shape %q; there are maximal, safe, deterministic and lean", o.Shape)
	case o.hasWishes() && q.Kind == backend.Fair:
		return w, nil, errors.New("--shape, --prefer and --least-cost need levels, which the kind fair does not have")
	case o.Shape == Safe && (len(o.Prefer) > 0 || o.LeastCost):
		return w, nil, errors.New("--shape safe offers every safe action, which leaves --prefer and --least-cost nothing to choose")
	case o.LeastCost && (q.Kind != backend.Strong || m.hasCompoundGoals()):
		return w, nil, errors.New("--least-cost needs one goal of the kind strong, since only then is the worst case bounded")
	case o.LeastCost && !m.Problem().HasCosts:
		warnings = append(warnings, "the model has no action costs, so each action costs 1")
	case o.Shape == Safe && !m.safeWins(q):
		warnings = append(warnings, "the safe actions keep the goal attainable but may loop, so as a policy they need not win; --shape maximal does")
	}
	w = objective.Options{Shape: objective.Shape(o.Shape), LeastCost: o.LeastCost, WholeRegion: o.Region || o.AllStates}
	for _, glob := range o.Prefer {
		rank, err := rankOf(m.Problem(), glob)
		if err != nil {
			return w, nil, err
		}
		w.Prefer = append(w.Prefer, rank)
	}
	return w, warnings, nil
}

func (m *Model) safeWins(q backend.Question) bool {
	o := m.objective(q)
	return q.Kind != backend.Maintain && !slices.Contains(o.Kinds(), backend.Strong)
}

// rankOf returns the moves that a glob names: by their action, with its arguments
// or without, by an act that they do, or by the value of an input.
func rankOf(p *domain.Problem, glob string) (objective.Rank, error) {
	rank := objective.Rank{Actions: map[*domain.Action]bool{}}
	pattern := strings.ReplaceAll(glob, " ", "")
	if _, err := path.Match(pattern, ""); err != nil {
		return rank, fmt.Errorf("--prefer %s: %w", glob, err)
	}
	matches := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			ok, _ := path.Match(pattern, strings.ReplaceAll(name, " ", ""))
			return ok
		})
	}
	for i := range p.Actions {
		if a := &p.Actions[i]; a.Owner == domain.Agent && matches(a.Name, a.String()) {
			rank.Actions[a] = true
		}
	}
	for _, v := range p.Inputs {
		values := v.Values
		if v.Type.Kind == domain.Bool {
			values = []domain.Value{0, 1}
		}
		for code, value := range values {
			literal := p.FormatLiteral(v, value)
			_, name, named := strings.Cut(literal, " = ")
			if done := code > 0; v.Act && done && matches(v.Name, v.String()) || (done || !v.Act) && (matches(literal) || named && matches(name)) {
				rank.Settings = append(rank.Settings, rules.Literal{Var: v, Value: value})
			}
		}
	}
	if len(rank.Actions)+len(rank.Settings) == 0 {
		return rank, fmt.Errorf("--prefer %s matches no action of the agent", glob)
	}
	return rank, nil
}
