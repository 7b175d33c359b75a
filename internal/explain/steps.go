package explain

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A step is a move with one of its outcomes.
type step struct {
	move   domain.Move
	to     domain.State
	chancy bool // the move has other outcomes
}

// stepsOf returns steps of one owner from a state, and whether they are all.
func (n *narrator) stepsOf(owner domain.Owner, from domain.State) (steps []step, complete bool, err error) {
	for action := range n.problem.Actions {
		a := &n.problem.Actions[action]
		if pre := a.Condition(); a.Owner != owner || !pre.UsesInput() && !pre.Holds(from) {
			continue
		}
		err := n.stepper.EachTransition(n.ctx, from, action, func(move domain.Move, to domain.State) bool {
			steps = appendStep(steps, move, to)
			return len(steps) < tuning.StoryMoves
		})
		if err != nil || len(steps) >= tuning.StoryMoves {
			return steps, false, err
		}
	}
	return steps, true, nil
}

// outcomes returns steps by one move.
func (n *narrator) outcomes(from domain.State, move domain.Move) (steps []step, err error) {
	err = n.stepper.EachOutcome(n.ctx, from, move, func(to domain.State) bool {
		steps = appendStep(steps, move, to)
		return len(steps) < tuning.StoryMoves
	})
	return steps, err
}

// appendStep expects the outcomes of one move to follow one another.
func appendStep(steps []step, move domain.Move, to domain.State) []step {
	chancy := len(steps) > 0 && backend.SameMove(steps[len(steps)-1].move, move)
	if chancy {
		steps[len(steps)-1].chancy = true
	}
	return append(steps, step{move, to, chancy})
}
