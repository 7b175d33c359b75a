package holdfast

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/objective"
)

// OutOfReach is the cause with which a policy fails to be [Viable], if a run comes where no actions lead to the goal.
const OutOfReach Cause = "out-of-reach"

// A Goal is a formula to reach in a way of its own.
type Goal struct {
	Formula string
	Kind    Kind // Weak, Strong or StrongCyclic; by default that of the question
}

// Goals ask for more than to reach the goal of a model. Avoid goes with any one of the others.
type Goals struct {
	// Then lists goals to reach in turn after the model's own.
	Then []Goal

	// Else asks to try for the model's goal while it is within reach, and then to reach this one.
	Else *Goal

	// Recur asks to return to the goal for ever.
	Recur bool

	// Avoid lists formulas that no state of any run may satisfy.
	Avoid []string
}

// WithGoals returns a model whose Solve and Verify answer for richer goals. Its
// problem is a copy, to which its policies belong. For a sequence the copy has the
// fluent stage, which is the policy's memory, and the action next_stage.
func (m *Model) WithGoals(ctx context.Context, goals Goals) (*Model, error) {
	switch sequence := len(goals.Then) > 0; {
	case !sequence && goals.Else == nil && !goals.Recur && len(goals.Avoid) == 0:
		return m, nil
	case m.hasGoals():
		return nil, errors.New("the model has richer goals already; give them all at once")
	case m.Problem().Goal == nil && (sequence || goals.Else != nil || goals.Recur):
		return nil, errNoGoal
	case sequence && goals.Else != nil, goals.Recur && (sequence || goals.Else != nil):
		return nil, errors.New("Goals.Then, Goals.Else and Goals.Recur do not go together; give one of them")
	}
	r := load.NewReader(m.Problem())
	goal := func(option string, g Goal) backend.Goal {
		if g.Kind != "" && g.Kind != Weak && g.Kind != Strong && g.Kind != StrongCyclic {
			r.Fail(fmt.Errorf("%s takes the kinds weak, strong and strong-cyclic, not %s", option, g.Kind))
		}
		return backend.Goal{Condition: r.Condition(option, g.Formula), Kind: backend.Kind(g.Kind)}
	}
	inner := backend.Goals{Recur: goals.Recur, Avoid: domain.False()}
	for _, g := range goals.Then {
		inner.Then = append(inner.Then, goal("Goals.Then", g))
	}
	if goals.Else != nil {
		inner.Else = new(goal("Goals.Else", *goals.Else))
	}
	for _, text := range goals.Avoid {
		inner.Avoid = domain.Or(inner.Avoid, r.Condition("Goals.Avoid", text))
	}
	if err := r.Err(ctx); err != nil {
		return nil, err
	}
	compiled := objective.Compile(&inner, m.Problem())
	return &Model{read: m.read.With(compiled), goals: inner}, compiled.Validate()
}

func (m *Model) hasGoals() bool { return m.goals.Avoid != nil }

// needPlainGoal refuses a model from [Model.WithGoals], whose goals an answer would not heed.
func (m *Model) needPlainGoal(subject string) error {
	if m.hasGoals() {
		return errors.New("Goals.Then, Goals.Else, Goals.Recur and Goals.Avoid do not go with " + subject)
	}
	return nil
}
