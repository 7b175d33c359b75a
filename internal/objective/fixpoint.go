package objective

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A strategy is a winning region with its moves.
type strategy[S, M any] struct {
	region S
	levels []S // the states of each level

	attaining M // any choice among them wins
	safe      M // those that do not give up the region

	cost int64 // of the dearest initial state, if the strategy is the cheapest
}

// solve returns the strategy that takes only some of the agent's moves.
func (b *arena[S, M]) solve(moves M) strategy[S, M] {
	switch {
	case b.Kind == backend.Safety:
		return b.stayOut(moves)
	case b.Lasts():
		return b.sustain(moves)
	case b.Kind == backend.Viable:
		return b.persevere(moves)
	}
	all := strategy[S, M]{region: b.nowhere, attaining: b.noMoves, safe: b.noMoves}
	for _, p := range slices.Backward(b.phases) {
		target, refuge := p.aims(all.region, b.nowhere)
		s := b.reach(p.kind, b.From(moves, p.acting), target, refuge)
		s.levels[0] = p.goal
		for i, level := range s.levels {
			if i == len(all.levels) {
				all.levels = append(all.levels, b.nowhere)
			}
			all.levels[i] = all.levels[i].Or(level)
		}
		all.region, all.attaining, all.safe = all.region.Or(s.region), all.attaining.Or(s.attaining), all.safe.Or(s.safe)
	}
	return all
}

// reach solves for one target, by moves that start outside it and outside the refuge.
func (b *arena[S, M]) reach(kind backend.Kind, moves M, target, refuge S) strategy[S, M] {
	for {
		s := b.ascend(kind, moves, target)
		moves = b.From(moves, s.region)
		if kind == backend.Weak {
			s.safe = b.MayEnter(moves, s.region)
			return s
		}
		s.safe = b.staying(moves, s.region.Or(refuge))
		if kind != backend.StrongCyclic || subset(moves, s.safe) {
			return s
		}
		moves = s.safe
	}
}

// ascend is the least fixpoint from a target, by moves that may lead down or, as the kind asks, surely do.
func (b *arena[S, M]) ascend(kind backend.Kind, moves M, target S) strategy[S, M] {
	s := strategy[S, M]{region: target, levels: []S{target}, attaining: b.noMoves}
	for newest := target; kind != backend.Maintain || len(s.levels) <= b.K; {
		down := b.MayEnter(moves, newest)
		down = down.Diff(b.From(down, s.region))
		if kind == backend.Strong || kind == backend.Maintain {
			down = b.staying(down, s.region)
		}
		newest = b.Sources(down)
		if newest.IsFalse() {
			break
		}
		s.region, s.levels, s.attaining = s.region.Or(newest), append(s.levels, newest), s.attaining.Or(down)
	}
	return s
}

// sustain is the greatest fixpoint of the states that interference cannot lead
// astray, and from which the agent gets back to the goal.
func (b *arena[S, M]) sustain(moves M) strategy[S, M] {
	p, restless := b.phases[0], b.restless()
	for region := b.universe; ; {
		region = region.Diff(b.leadingTo(b.exogenous, b.universe.Diff(region)))
		moves = b.staying(b.From(moves, region), region)
		onward := b.From(moves, restless)
		target := p.goal.And(region).Diff(restless).Or(b.Sources(onward))
		s := b.reach(p.kind, b.From(moves, p.acting), target, b.nowhere)
		if subset(region, s.region) {
			s.attaining, s.safe = s.attaining.Or(onward), s.safe.Or(onward)
			return s
		}
		region = s.region
	}
}

// persevere is the viability kernel of the states from which some actions lead to the goal:
// νX. G ∨ (E◇G ∧ a move surely stays in X). Its levels lead to the goal by such moves, and
// the states from which those only mark time have one more level of their own.
func (b *arena[S, M]) persevere(moves M) strategy[S, M] {
	p := b.phases[0]
	region := b.leadingTo(b.agent, p.goal)
	for {
		moves = b.staying(b.From(moves, region.Diff(p.goal)), region)
		viable := p.goal.Or(b.Sources(moves))
		if subset(region, viable) {
			break
		}
		region = viable
	}
	s := b.ascend(backend.Weak, moves, p.goal)
	if waiting := region.Diff(s.region); !waiting.IsFalse() {
		s.levels, s.attaining = append(s.levels, waiting), s.attaining.Or(b.From(moves, waiting))
	}
	s.region, s.safe = region, moves
	return s
}

// restless returns the goal states in which the agent must move, or else the run would end.
func (b *arena[S, M]) restless() S {
	if !b.Recur {
		return b.nowhere
	}
	return b.phases[0].goal.Diff(b.Sources(b.exogenous))
}
