package symbolic

import (
	"context"
	"iter"

	"github.com/holdfast-mc/holdfast/domain"
)

// PossibleMoves returns at most so many of the moves of an action that are possible in a state.
func (g *Game) PossibleMoves(ctx context.Context, from domain.State, action, most int) (moves []domain.Move, err error) {
	s := g.System
	err = s.Run(ctx, func() error {
		possible := s.Actions(action).Where(s.State(from)).MovesInto(s.Legal())
		for _, inputs := range take(s.EachInput(possible), most) {
			moves = append(moves, domain.Move{Action: action, Inputs: inputs})
		}
		return nil
	})
	return moves, err
}

// Outcomes returns at most so many of the states to which a move may lead.
func (g *Game) Outcomes(ctx context.Context, from domain.State, move domain.Move, most int) (states []domain.State, err error) {
	s := g.System
	err = s.Run(ctx, func() error {
		states = take(s.EachState(s.Actions(move.Action).Image(s.State(from).And(s.Inputs(move.Inputs)))), most)
		return nil
	})
	return states, err
}

func take[T any](items iter.Seq[T], most int) []T {
	var taken []T
	for item := range items {
		if len(taken) == most {
			break
		}
		taken = append(taken, item)
	}
	return taken
}
