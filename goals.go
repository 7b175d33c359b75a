package holdfast

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/source"
)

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
	case m.goals != nil:
		return nil, errors.New("the model has richer goals already; give them all at once")
	case m.Problem().Goal == nil:
		return nil, errNoGoal
	case sequence && goals.Else != nil, goals.Recur && (sequence || goals.Else != nil):
		return nil, errors.New("--then, --else and --recur do not go together; give one of them")
	}
	r := goalReader{scope: formula.NewScope(m.Problem())}
	inner := &objective.Goals{Recur: goals.Recur, Avoid: domain.False()}
	for _, g := range goals.Then {
		inner.Then = append(inner.Then, r.goal("--then", g))
	}
	if goals.Else != nil {
		inner.Else = new(r.goal("--else", *goals.Else))
	}
	for _, text := range goals.Avoid {
		inner.Avoid = domain.Or(inner.Avoid, r.condition("--avoid", text))
	}
	if r.err != nil {
		return nil, r.err
	}
	if err := m.discharge(ctx, r.scope.Obligations()); err != nil {
		return nil, err
	}
	read, derived := *m.read, *m
	read.Problem, derived.read, derived.goals = inner.Compile(m.Problem()), &read, inner
	return &derived, read.Problem.Validate()
}

// A goalReader gathers the errors of several formulas.
type goalReader struct {
	scope *formula.Scope
	err   error
}

func (r *goalReader) goal(flag string, g Goal) objective.Goal {
	if g.Kind != "" && g.Kind != Weak && g.Kind != Strong && g.Kind != StrongCyclic {
		r.err = errors.Join(r.err, fmt.Errorf("%s takes the kinds weak, strong and strong-cyclic, not %s", flag, g.Kind))
	}
	return objective.Goal{Condition: r.condition(flag, g.Formula), Kind: backend.Kind(g.Kind)}
}

func (r *goalReader) condition(flag, text string) (e *domain.Expr) {
	file, err := source.Decode(flag, []byte(text))
	if err == nil {
		e, err = r.scope.Condition(file.Whole(), formula.States)
	}
	if err != nil {
		r.err, e = errors.Join(r.err, err), domain.False()
	}
	return e
}

func (m *Model) hasCompoundGoals() bool { return m.goals != nil && m.goals.Compound() }

// pursues reports whether a question is beyond the solvers and verifiers of one
// goal. To them a state to avoid is a dead end, which a weak policy may risk.
func (m *Model) pursues(q backend.Question) bool {
	return m.hasCompoundGoals() || m.goals != nil && q.Kind == backend.Weak
}

func (m *Model) objective(q backend.Question) objective.Objective {
	o := objective.Objective{Problem: m.Problem(), Question: q, Goals: objective.Goals{Avoid: domain.False()}}
	if m.goals != nil {
		o.Goals = *m.goals
	}
	if q.K == backend.LeastK {
		o.K = math.MaxInt
	}
	return o
}

// checkGoals refuses a kind that means nothing for the goals.
func (m *Model) checkGoals(kind Kind) error {
	switch {
	case !m.hasCompoundGoals():
	case m.goals.Recur && kind != Strong && kind != StrongCyclic:
		return fmt.Errorf("--recur needs --kind strong or strong-cyclic, not %s", kind)
	case kind == Maintain || kind == Fair:
		return fmt.Errorf("--then and --else need --kind weak, strong or strong-cyclic, not %s", kind)
	}
	return nil
}

// endsAvoided reports whether a run ends in a state to avoid.
func (m *Model) endsAvoided(t *domain.Trace) bool {
	return m.goals != nil && m.goals.Avoid.Holds(t.Steps[len(t.Steps)-1].State)
}
