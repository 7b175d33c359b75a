package holdfast

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic/extract"
	"github.com/holdfast-mc/holdfast/policy"
)

// A Form is a way to hold a policy. The empty one asks for rules if they are few
// or already at hand, and otherwise for a diagram.
type Form string

// The forms.
const (
	AsRules   Form = "rules"
	AsDiagram Form = "diagram" // its size follows the BDD, and not the number of states
)

// Policy returns a policy that wins. If the region was asked for it acts in all
// of the region, and otherwise in the states that its own runs reach.
func (s *Solution) Policy(ctx context.Context, form Form) (*policy.Policy, error) {
	forms := map[Form]extract.Form{"": extract.Fitting, AsRules: extract.Rules, AsDiagram: extract.Diagram}
	options := extract.Options{Form: forms[form], WholeRegion: s.Region != nil}
	if _, known := forms[form]; !known {
		return nil, fmt.Errorf("unknown form %q; there are rules and diagram", form)
	}
	if !s.Wins {
		return nil, errors.New("no policy wins")
	}
	if s.shaped != nil {
		inner, err := s.shaped.Policy(ctx, options.Form)
		if err != nil {
			return nil, err
		}
		return rules.Attach(new(policy.Policy), inner), nil
	}
	if s.searched != nil && form != AsDiagram {
		return rules.Attach(new(policy.Policy), s.searched.Policy), nil
	}
	solved, err := s.solved, error(nil)
	if solved == nil {
		if solved, err = s.model.region(ctx, s.question, s.options); err != nil {
			return nil, err
		}
	}
	inner, err := extract.FromSolution(ctx, s.model.Problem(), s.question, solved, options)
	if err != nil {
		return nil, err
	}
	return rules.Attach(new(policy.Policy), inner), nil
}

// A Winner is a state of the region.
type Winner struct {
	State domain.State
	Level int // 0 for the kind Fair

	// Moves is empty in the goal. Elsewhere it holds every move that attains the
	// level, or for the kind Fair the moves of one policy, or those that
	// the shape and the preferences keep.
	Moves []domain.Move
}

// EachWinner visits the states of the region, which must have been asked for,
// until visit returns false. The shapes Deterministic and Lean keep only their own states.
func (s *Solution) EachWinner(ctx context.Context, visit func(Winner) bool) error {
	if s.Region == nil {
		return errors.New("the region was not asked for")
	}
	var failed error
	listed := s.solved
	if s.shaped != nil {
		listed = s.shaped
	}
	stopped := listed.EachWinner(ctx, func(state domain.State) bool {
		entry, err := s.solved.Entry(ctx, state)
		if err == nil && listed != s.solved {
			level := entry.Level
			entry, err = listed.Entry(ctx, state)
			entry.Level = level
		}
		if failed = err; s.Kind == Fair {
			entry.Level = 0
		}
		return err == nil && visit(Winner{State: append(domain.State{}, state...), Level: entry.Level, Moves: entry.Moves})
	})
	return errors.Join(stopped, failed)
}
