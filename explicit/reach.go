package explicit

import (
	"context"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// unbounded is a window that no distance reaches.
const unbounded = unranked - 1

// weak takes linear time.
func (a *counterGame) weak(ctx context.Context) error {
	_, err := a.rank(ctx, unbounded, func(space.MoveID) bool { return true })
	return err
}

// strong takes linear time.
func (a *counterGame) strong(ctx context.Context) error {
	_, err := a.rankSurely(ctx, unbounded)
	return err
}

// strongCyclic alternates two linear passes: it ranks by the moves that risk no
// lost state, and spreads the losses to the states that have no such move left.
// Every round but the last loses a state.
func (a *counterGame) strongCyclic(ctx context.Context) error {
	risky, safeMoves := make([]bool, a.MoveCount()), make([]int32, a.Len())
	for s := range space.ID(a.Len()) {
		for m, end := a.Moves(s); m < end; m++ {
			if a.isAgents(m) {
				safeMoves[s]++
			}
		}
	}
	for round := 1; ; round++ {
		progress.Report(ctx, progress.Event{Phase: string(backend.StrongCyclic), Iteration: round})
		losers, err := a.rank(ctx, unbounded, func(m space.MoveID) bool { return !risky[m] })
		if err != nil || len(losers) == 0 {
			return err
		}
		_, err = a.spread(ctx, losers, a.entries, func(e space.Entry) bool {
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
