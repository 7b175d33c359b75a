package strips

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/convert/listing"
	"github.com/holdfast-mc/holdfast/internal/convert/names"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// MaxActions bounds the actions and outcomes that a conversion may produce.
const MaxActions = 1_000_000

// Of returns a task that has a strong, a strong-cyclic or, with numbers, a
// terminating policy exactly if p has. The environment's actions are left out,
// and so is fairness other than that of numbers. The problem must have a goal.
func Of(ctx context.Context, p *domain.Problem) (t *Task, warnings []string, err error) {
	t = &Task{Name: new(names.Scope).Fresh(cmp.Or(p.Name, "model"))}
	switch {
	case isPropositional(p):
		return t, nil, t.flatten(ctx, p)
	case HasNumbers(p):
		return nil, nil, errors.New("a model with numeric features can be converted only if its other fluents are Boolean and its actions have effects")
	}
	return t, []string{"the model is not made of atoms and effects, so each reachable state becomes an atom"}, t.list(ctx, p)
}

// HasNumbers reports whether p has a qualitative numeric feature.
func HasNumbers(p *domain.Problem) bool {
	return slices.ContainsFunc(p.Fairness, func(a domain.Assumption) bool { return a.Counter != nil })
}

func isPropositional(p *domain.Problem) bool {
	return len(p.Inputs) == 0 && p.LegalStates().IsTrue() &&
		!slices.ContainsFunc(p.Fluents, func(v *domain.Var) bool { return v.Type.Kind != domain.Bool && !p.IsCounter(v) }) &&
		!slices.ContainsFunc(p.Actions, func(a domain.Action) bool { return len(a.Changes)+len(a.Constraints) > 0 })
}

// flatten gives each fluent the feature of its own index.
func (t *Task) flatten(ctx context.Context, p *domain.Problem) error {
	for _, v := range p.Fluents {
		t.Declare(Declaration{Name: v.String(), Numeric: v.Type.Kind != domain.Bool})
	}
	increments, decrements := map[int][]Feature{}, map[int][]Feature{}
	for _, assumption := range p.Fairness {
		if assumption.Counter == nil {
			continue
		}
		number := Feature(assumption.Counter.Index())
		for _, a := range assumption.Unless {
			increments[a] = append(increments[a], number)
		}
		for _, a := range assumption.Fair {
			decrements[a] = append(decrements[a], number)
		}
	}
	s, numeric := &splitter{ticker: limit.NewTicker(ctx)}, HasNumbers(p)
	for i, a := range p.Actions {
		if a.Owner != domain.Agent {
			continue
		}
		cases, err := s.split(a.Condition(), cmp.Or(a.Effect, domain.All()), nil)
		if err != nil {
			return err
		}
		for _, c := range cases {
			if numeric && len(c.Outcomes) > 1 {
				return fmt.Errorf("%s has several outcomes; in a QNP only decrements do", &a)
			}
			c.Name, c.Increments, c.Decrements = a.String(), increments[i], decrements[i]
			t.Add(c)
		}
	}
	goals, err := s.split(p.Goal, domain.All(), nil)
	if err != nil {
		return err
	}
	t.aimAt(goals)
	starts, err := listing.InitialStates(ctx, p)
	if err != nil {
		return err
	}
	return t.startInStates(starts)
}

// aimAt makes the goal that one of the cases applies.
func (t *Task) aimAt(cases []Action) {
	if len(cases) == 1 {
		t.Goal = cases[0].Pre
		return
	}
	done := t.Atom("done")
	t.Goal = []Literal{done.Yes()}
	for _, c := range cases {
		t.Add(Step("finish", c.Pre, done.Yes()))
	}
}

func (t *Task) startInStates(states []domain.State) error {
	starts := make([][]Literal, len(states))
	for i, state := range states {
		for f, value := range state {
			switch d := &t.Features[f]; {
			case !d.Numeric && value != 0:
				starts[i] = append(starts[i], Feature(f).Yes())
			case d.Numeric && value != states[0][f]:
				return fmt.Errorf("the initial states differ in %s; a QNP says of each number whether it starts at zero", d.Name)
			case d.Numeric:
				d.Initially = value != 0
			}
		}
	}
	t.startIn(starts)
	return nil
}

// startIn takes the true atoms of each initial state. Several become the outcomes
// of an action that comes first, so that a policy must win from all.
func (t *Task) startIn(starts [][]Literal) {
	if len(starts) == 1 {
		for _, l := range starts[0] {
			t.Features[l.Feature].Initially = true
		}
		return
	}
	started := t.Atom("started").Yes()
	t.Goal = append(t.Goal, started)
	for i, a := range t.Actions {
		t.Actions[i] = a.With([]Literal{started})
	}
	t.Add(Action{Name: "start", Outcomes: starts}.With(Clear(started.Feature), started))
}

// list gives each reachable state the atom of its own index.
func (t *Task) list(ctx context.Context, p *domain.Problem) error {
	sys, err := listing.Of(ctx, p)
	if err != nil {
		return err
	}
	var goals []Action
	var starts [][]Literal
	err = explicit.Each(ctx, len(sys.States), func(i int) {
		s := &sys.States[i]
		here := t.Atom(s.Name)
		at := []Literal{here.Yes()}
		if i < sys.Initial {
			starts = append(starts, at)
		}
		if s.Goal {
			goals = append(goals, Action{Pre: at})
		}
		for _, m := range s.MovesOf(domain.Agent) {
			a := Action{Name: m.Name + " in " + s.Name, Pre: at}
			for _, to := range m.Successors {
				a.Outcomes = append(a.Outcomes, settle([]Literal{here.No(), Feature(to).Yes()}))
			}
			t.Add(a)
		}
	})
	t.aimAt(goals)
	t.startIn(starts)
	return err
}
