package objective

import (
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// best returns the strategy that the options ask for, among some moves.
func (b *arena[S, M]) best(opts backend.Shaping, moves M) strategy[S, M] {
	if opts.LeastCost {
		return b.cheapest(moves)
	}
	return b.solve(moves)
}

// preferred keeps in each state the moves of the best rank that has any.
func (b *arena[S, M]) preferred(opts backend.Shaping, moves M) M {
	for _, rank := range opts.Prefer {
		liked := moves.And(b.Moves(func(a *domain.Action) bool { return rank.Actions[a] }))
		for _, input := range rank.Settings {
			liked = liked.Or(b.Setting(moves, input))
		}
		liked = b.From(liked, b.Where(rank.When))
		moves = moves.Diff(b.From(moves, b.Sources(liked))).Or(liked)
	}
	return moves
}

// cut returns one preferred move for each state that the runs of those moves reach.
func (b *arena[S, M]) cut(opts backend.Shaping, moves M) M {
	moves = b.First(b.preferred(opts, moves))
	return b.From(moves, b.closure(moves))
}

// lean tries to do without each state in turn. Fewer states never win more, so a
// state that was needed once stays needed.
func (b *arena[S, M]) lean(opts backend.Shaping, s strategy[S, M]) (M, error) {
	moves, cautious := b.cut(opts, s.attaining), b.cautious()
	untried := b.Sources(moves).Diff(b.initial.Diff(b.phases[0].goal))
	if b.Count(untried).Cmp(big.NewInt(limit.LeanStates)) > 0 {
		return moves, limit.Exceeded("states to try for a lean policy", limit.LeanStates)
	}
	for ; !untried.IsFalse(); untried = untried.And(b.Sources(moves)) {
		state := b.Only(b.pick(untried))
		without := b.best(opts, b.From(cautious, b.Sources(moves).Diff(state)))
		untried = untried.Diff(state)
		if subset(b.initial, without.region) && without.cost == s.cost {
			moves = b.cut(opts, without.attaining)
		}
	}
	return moves, nil
}

// shape returns the moves of a strategy that the options keep, and the states worth listing with them.
func (b *arena[S, M]) shape(opts backend.Shaping, s strategy[S, M]) (moves M, listed S, err error) {
	switch {
	case opts.Shape == backend.Safe:
		return s.safe, s.region, nil
	case opts.Shape == backend.Lean && subset(b.initial, s.region):
		moves, err = b.lean(opts, s)
	case opts.Shape == backend.Lean || opts.Shape == backend.Deterministic:
		moves = b.cut(opts, s.attaining)
	default:
		return b.preferred(opts, s.attaining), s.region, nil
	}
	return moves, b.Sources(moves).Or(b.closure(moves).And(s.levels[0])), err
}
