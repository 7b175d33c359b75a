// Package learn turns a table of states and moves into a policy that can be stored: a
// short decision list in the model's own names if it finds one, and otherwise a diagram.
//
// The list is learnt by sequential covering. Each rule generalises one state that is not
// served yet, by dropping and widening its literals for as long as it matches no state
// where its move is wrong. The method is written over the sets of either backend, and
// nothing trusts it: what it returns can be verified.
package learn

import (
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Set is an immutable set of states.
type Set[S any] interface {
	And(S) S
	Diff(S) S
	IsFalse() bool
}

// A Table is what a policy must say. It may say anything outside the states that matter.
type Table[S Set[S]] interface {
	// Run calls work, which is unwound if a limit is reached. The methods that return sets need it.
	Run(ctx context.Context, work func() error) error

	Features() []Feature
	Matters() S
	Only(state domain.State) S
	Where(among S, condition *domain.Expr) S
	// Assuming returns the states that have some readings. It may forget that they have them.
	Assuming(states S, readings []Reading) S
	// Codes lists in order those that a feature has in some states.
	Codes(states S, f *Feature) []uint64

	// Actions lists in order those that have a move, and Served returns where one has.
	Actions() []int
	Served(action int) S
	// Example returns a move of an action in one of some states, that none of the choices includes.
	Example(among S, action int, except []rules.Choice) (state domain.State, inputs []domain.Value, ok bool)
	// Offering returns the states that have every move of a choice.
	Offering(among S, c rules.Choice) S
	// Alike returns the states that have just the moves of the given one.
	Alike(among S, state domain.State) S
	// HasSeveral reports whether some state has several moves, all of which the policy must offer.
	HasSeveral() bool

	Diagram() *rules.Diagram
}

// A Feature is a fluent, or a group of atoms of which at most one holds.
type Feature struct {
	Var *domain.Var
	// Atoms lists a group by its codes. If all may be false, code 0 says so and Atoms[0] is nil.
	Atoms []*domain.Var
}

// A Reading is the code that a feature has in a state.
type Reading struct {
	*Feature
	Code uint64
}

// Policy returns the policy of a table.
func Policy[S Set[S]](ctx context.Context, t Table[S], p *domain.Problem, header rules.Header, form rules.Form) (*rules.Policy, error) {
	progress.Report(ctx, progress.Event{Phase: "writing the policy"})
	l := &learner[S]{Table: t, problem: p, brief: form == rules.AsFits}
	if form != rules.AsDiagram {
		rounds := schedule.Rounds{Turn: tuning.RuleSteps}
		if l.brief {
			rounds.Budget = tuning.RuleSteps
		}
		learnt, err := schedule.First(ctx, rounds, schedule.Method[[]rules.Rule]{Run: l.decisionList})
		switch {
		case err == nil:
			return rules.NewRules(p, header, learnt.Value), nil
		case !errors.Is(err, schedule.ErrUnfinished) && !errors.Is(err, schedule.ErrGaveUp):
			return nil, err
		}
	}
	var diagram *rules.Diagram
	err := t.Run(ctx, func() error {
		diagram = t.Diagram()
		return nil
	})
	if err != nil {
		return nil, err
	}
	return rules.NewDiagram(p, header, diagram), nil
}
