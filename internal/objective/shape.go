package objective

import (
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A Shape says which of the winning moves a policy offers. The empty one offers
// one in each state, and may say anything where it is never asked.
type Shape string

// The shapes.
const (
	Maximal       Shape = "maximal"
	Safe          Shape = "safe"
	Deterministic Shape = "deterministic"
	Lean          Shape = "lean"
)

// A Rank holds the moves of some actions, and those that give an input one of some values.
type Rank struct {
	Actions  map[*domain.Action]bool
	Settings []rules.Literal
}

// Options choose among the policies that win.
type Options struct {
	Shape     Shape
	Prefer    []Rank // the best first
	LeastCost bool   // for one goal of the kind strong

	// WholeRegion makes the empty shape act in all of the region.
	WholeRegion bool
}

// best returns the strategy that the options ask for, among some moves.
func (b *arena[S, M]) best(opts Options, moves M) strategy[S, M] {
	if opts.LeastCost {
		return b.cheapest(moves)
	}
	return b.solve(moves)
}

// preferred keeps in each state the moves of the best rank that has any.
func (b *arena[S, M]) preferred(opts Options, moves M) M {
	for _, rank := range opts.Prefer {
		liked := moves.And(b.Moves(func(a *domain.Action) bool { return rank.Actions[a] }))
		for _, input := range rank.Settings {
			liked = liked.Or(b.Setting(moves, input))
		}
		moves = moves.Diff(b.From(moves, b.Sources(liked))).Or(liked)
	}
	return moves
}

// cut returns one preferred move for each state that the runs of those moves reach.
func (b *arena[S, M]) cut(opts Options, moves M) M {
	moves = b.First(b.preferred(opts, moves))
	return b.From(moves, b.closure(moves))
}

// lean tries to do without each state in turn. Fewer states never win more, so a
// state that was needed once stays needed.
func (b *arena[S, M]) lean(opts Options, s strategy[S, M]) (M, error) {
	moves, cautious := b.cut(opts, s.attaining), b.cautious()
	untried := b.Sources(moves).Diff(b.initial.Diff(b.phases[0].goal))
	if b.Count(untried).Cmp(big.NewInt(limit.LeanStates)) > 0 {
		return moves, limit.Exceeded("states to try for a lean policy", limit.LeanStates)
	}
	for ; !untried.IsFalse(); untried = untried.And(b.Sources(moves)) {
		state := b.Only(b.pick(untried))
		without := b.best(opts, b.From(cautious, b.Sources(moves).Diff(state)))
		if untried = untried.Diff(state); subset(b.initial, without.region) && without.cost == s.cost {
			moves = b.cut(opts, without.attaining)
		}
	}
	return moves, nil
}

// shape returns the moves of a strategy that the options keep, and the states worth listing with them.
func (b *arena[S, M]) shape(opts Options, s strategy[S, M]) (moves M, listed S, err error) {
	switch {
	case opts.Shape == Safe:
		return s.safe, s.region, nil
	case opts.Shape == Lean && subset(b.initial, s.region):
		moves, err = b.lean(opts, s)
	case opts.Shape == Lean || opts.Shape == Deterministic:
		moves = b.cut(opts, s.attaining)
	default:
		return b.preferred(opts, s.attaining), s.region, nil
	}
	return moves, b.Sources(moves).Or(b.closure(moves).And(s.levels[0])), err
}
