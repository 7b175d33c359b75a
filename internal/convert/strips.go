package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// maxActions bounds the actions and outcomes that a conversion may produce.
const maxActions = 1_000_000

// toSTRIPS returns a task that has a strong, a strong-cyclic or, with numbers, a
// terminating policy exactly if p has. The environment's actions are left out,
// and so is fairness other than that of numbers. The problem must have a goal.
func toSTRIPS(ctx context.Context, p *domain.Problem) (t *task, warnings []string, err error) {
	t = &task{Name: new(nameScope).Fresh(cmp.Or(p.Name, "model"))}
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
func (t *task) flatten(ctx context.Context, p *domain.Problem) error {
	for _, v := range p.Fluents {
		t.Declare(declaration{Name: v.String(), Numeric: v.Type.Kind != domain.Bool})
	}
	increments, decrements := map[int][]feature{}, map[int][]feature{}
	for _, assumption := range p.Fairness {
		if assumption.Counter == nil {
			continue
		}
		number := feature(assumption.Counter.Index())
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
			if numeric && len(c.Outcomes)+len(c.Further) > 1 {
				return fmt.Errorf("%s has several outcomes; in a QNP only decrements do", &a)
			}
			c.Name, c.Increments, c.Decrements = a.String(), increments[i], decrements[i]
			c.Origin = i + 1
			t.Add(c)
		}
	}
	goals, err := s.split(p.Goal, domain.All(), nil)
	if err != nil {
		return err
	}
	t.aimAt(goals)
	starts, err := initialStates(ctx, p)
	if err != nil {
		return err
	}
	return t.startInStates(starts)
}

// aimAt makes the goal that one of the cases applies.
func (t *task) aimAt(cases []action) {
	if len(cases) == 1 {
		t.Goal = cases[0].Pre
		return
	}
	done := t.Atom("done")
	t.Goal = []literal{done.Yes()}
	for _, c := range cases {
		t.Add(step("finish", c.Pre, done.Yes()))
	}
}

func (t *task) startInStates(states []domain.State) error {
	starts := make([][]literal, len(states))
	for i, state := range states {
		for f, value := range state {
			switch d := &t.Features[f]; {
			case !d.Numeric && value != 0:
				starts[i] = append(starts[i], feature(f).Yes())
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
func (t *task) startIn(starts [][]literal) {
	if len(starts) == 1 {
		for _, l := range starts[0] {
			t.Features[l.Feature].Initially = true
		}
		return
	}
	started := t.Atom("started").Yes()
	t.Goal = append(t.Goal, started)
	for i, a := range t.Actions {
		t.Actions[i] = a.With([]literal{started})
	}
	t.Add(action{Name: "start", Outcomes: starts}.With(cleared(started.Feature), started))
}

// list gives each reachable state the atom of its own index.
func (t *task) list(ctx context.Context, p *domain.Problem) error {
	sys, err := list(ctx, p)
	if err != nil {
		return err
	}
	var goals []action
	var starts [][]literal
	err = limit.Each(ctx, len(sys.States), func(i int) {
		s := &sys.States[i]
		here := t.Atom(s.Name)
		at := []literal{here.Yes()}
		if i < sys.Initial {
			starts = append(starts, at)
		}
		if s.Goal {
			goals = append(goals, action{Pre: at})
		}
		for _, m := range s.MovesOf(domain.Agent) {
			a := action{Name: m.Name + " in " + s.Name, Pre: at}
			for _, to := range m.Successors {
				a.Outcomes = append(a.Outcomes, settle([]literal{here.No(), feature(to).Yes()}))
			}
			t.Add(a)
		}
	})
	t.aimAt(goals)
	t.startIn(starts)
	return err
}
