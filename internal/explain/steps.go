package explain

import (
	"context"
	"encoding/binary"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/explicit/space"
)

// A step is a move with one of its outcomes.
type step struct {
	move   domain.Move
	to     domain.State
	chancy bool // the move has other outcomes
}

// key returns a state in a form that can index a map.
func key(s domain.State) string {
	var bytes []byte
	for _, value := range s {
		bytes = binary.AppendVarint(bytes, int64(value))
	}
	return string(bytes)
}

// A stepper lists some of the steps from a state. A solution that can have more
// of them than fit in memory must be one.
type stepper interface {
	PossibleMoves(ctx context.Context, from domain.State, action, most int) ([]domain.Move, error)
	Outcomes(ctx context.Context, from domain.State, move domain.Move, most int) ([]domain.State, error)
}

// An enumerator is the stepper for any other solution.
type enumerator struct{ system *space.System }

func (e enumerator) PossibleMoves(ctx context.Context, from domain.State, action, most int) ([]domain.Move, error) {
	var moves []domain.Move
	var last space.Label
	err := e.system.EachSuccessor(ctx, e.system.Pack(from), action, func(label space.Label, _ space.Packed) {
		if len(moves) == 0 || label != last && len(moves) < most {
			moves, last = append(moves, e.system.Move(label)), label
		}
	})
	return moves, err
}

func (e enumerator) Outcomes(ctx context.Context, from domain.State, move domain.Move, most int) ([]domain.State, error) {
	states, err := e.system.Successors(ctx, from, move)
	return states[:min(len(states), most)], err
}

// stepsOf returns steps of one owner from a state, and whether they are all.
func (n *narrator) stepsOf(owner domain.Owner, from domain.State) (steps []step, complete bool, err error) {
	for action := range n.problem.Actions {
		a := &n.problem.Actions[action]
		if pre := a.Condition(); a.Owner != owner || !pre.UsesInput() && !pre.Holds(from) {
			continue
		}
		moves, err := n.stepper.PossibleMoves(n.ctx, from, action, maxSteps)
		if err != nil {
			return nil, false, err
		}
		for _, move := range moves {
			outcomes, err := n.outcomes(from, move)
			if steps = append(steps, outcomes...); err != nil || len(steps) >= maxSteps {
				return steps, false, err
			}
		}
	}
	return steps, true, nil
}

// outcomes returns steps by one move.
func (n *narrator) outcomes(from domain.State, move domain.Move) ([]step, error) {
	states, err := n.stepper.Outcomes(n.ctx, from, move, maxSteps)
	steps := make([]step, len(states))
	for i, to := range states {
		steps[i] = step{move: move, to: to, chancy: len(states) > 1}
	}
	return steps, err
}
