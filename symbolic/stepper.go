package symbolic

import (
	"context"
	"iter"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A stepper is a [backend.Stepper]. It lists the members of BDDs, so the first few of very many are cheap.
type stepper struct{ *relation.System }

func (s stepper) EachInitial(ctx context.Context, visit func(domain.State) bool) error {
	return s.Run(ctx, func() error {
		s.EachState(s.Initial())(visit)
		return nil
	})
}

func (s stepper) EachTransition(ctx context.Context, from domain.State, action int, visit func(domain.Move, domain.State) bool) error {
	first, end := action, action+1
	if action == backend.AnyAction {
		first, end = 0, len(s.Problem.Actions)
	}
	return s.Run(ctx, func() error {
		for action := first; action < end; action++ {
			if !mayApply(&s.Problem.Actions[action], from) {
				continue
			}
			for inputs := range s.EachInput(s.Actions(action).Where(s.State(from)).MovesInto(s.Legal())) {
				move := domain.Move{Action: action, Inputs: inputs}
				for to := range s.outcomes(from, move) {
					if !visit(move, to) {
						return nil
					}
				}
			}
		}
		return nil
	})
}

func (s stepper) EachOutcome(ctx context.Context, from domain.State, m domain.Move, visit func(domain.State) bool) error {
	return s.Run(ctx, func() error {
		s.outcomes(from, m)(visit)
		return nil
	})
}

func (s stepper) outcomes(from domain.State, m domain.Move) iter.Seq[domain.State] {
	return s.EachState(s.Actions(m.Action).Image(s.State(from).And(s.Inputs(m.Inputs))))
}

// mayApply tells, without building its relation, whether the precondition of an action may hold in a state.
func mayApply(a *domain.Action, s domain.State) bool {
	pre := a.Condition()
	return pre.UsesInput() || pre.Holds(s)
}
