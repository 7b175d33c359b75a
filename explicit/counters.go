package explicit

import (
	"context"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// The four counter algorithms, in the order of the fixpoints in symbolic/fixpoints.go,
// which also gives the Horn clauses in full.
//
// The Horn counter c[s] is the greatest i for which the clauses derive s[i], "the goal is more
// than i steps away from s", or -1 in the goal. Baral, Eiter and Zhao find it without writing
// the clauses down, by passing changes backwards along the edges. Here a state holds its
// level, c[s] + 1, and a counter without a bound is the level lost.

// weak gives s the level 1 + min over its moves of the min over their outcomes.
//
// (s,a)[i] needs t[i-1] of all outcomes t, so a move counts as soon as the first has a level.
// That is a breadth-first search, in linear time.
func (a *counterGame) weak(ctx context.Context) error {
	_, err := a.rank(ctx, unbounded, func(space.MoveID) bool { return true })
	return err
}

// strong gives s the level 1 + min over its moves of the max over their outcomes.
//
// (s,a)[i] needs t[i-1] of just one outcome t, so each move counts its outcomes down, and
// counts itself when the last has a level. That takes linear time.
func (a *counterGame) strong(ctx context.Context) error {
	_, err := a.rankSurely(ctx, unbounded)
	return err
}

// strongCyclic is weak among the moves that risk no lost state.
//
// It alternates two linear passes. One ranks by those moves. The other derives (s,a)[max]
// from t[max], and counts down the moves that s has left. Every round but the last loses a state.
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

// maintain is strong up to level k, among the states from which the environment can reach no lost one.
//
// It raises the levels until they are consistent, as k-CONTROL does. A level rises at most k
// times, at the cost of the edges at its state. States on a cycle that has lost its way out would
// count each other up to k one step at a time. So whenever the counters have done the work
// of a linear pass, such a pass sets them all afresh, which keeps the bound of O(k·|Φ|).
func (a *counterGame) maintain(ctx context.Context, k level) error {
	for round := 1; ; round++ {
		progress.Report(ctx, progress.Event{Phase: string(backend.Maintain), Iteration: round})
		losers, err := a.rankSurely(ctx, k)
		if err != nil {
			return err
		}
		all, err := a.loseToEnvironment(ctx, losers)
		if err != nil || len(all) == len(losers) {
			return err
		}
		if settled, err := a.newCounters(k).run(ctx); settled || err != nil {
			return err
		}
	}
}
