package solve

import (
	"context"

	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// unbounded is a window that no distance reaches.
const unbounded = unranked - 1

// weak takes linear time.
func (a *arena) weak(ctx context.Context) error {
	_, err := a.rank(ctx, unbounded, func(explicit.MoveID) bool { return true })
	return err
}

// strong takes linear time.
func (a *arena) strong(ctx context.Context) error {
	_, err := a.rankSurely(ctx, unbounded)
	return err
}

// strongCyclic alternates two linear passes: it ranks by the moves that risk no
// lost state, and spreads the losses to the states that have no such move left.
// Every round but the last loses a state.
func (a *arena) strongCyclic(ctx context.Context) error {
	risky, safeMoves := make([]bool, a.MoveCount()), make([]int32, a.Len())
	for s := range explicit.ID(a.Len()) {
		for m, end := a.Moves(s); m < end; m++ {
			if a.isAgents(m) {
				safeMoves[s]++
			}
		}
	}
	for round := 1; ; round++ {
		progress.Report(ctx, progress.Event{Phase: string(game.StrongCyclic), Iteration: round})
		losers, err := a.rank(ctx, unbounded, func(m explicit.MoveID) bool { return !risky[m] })
		if err != nil || len(losers) == 0 {
			return err
		}
		_, err = a.spread(ctx, losers, a.entries, func(e explicit.Entry) bool {
			if !risky[e.Move] {
				risky[e.Move] = true
				safeMoves[e.From]--
			}
			return safeMoves[e.From] == 0 && !a.goal[e.From]
		})
		if err != nil {
			return err
		}
	}
}
