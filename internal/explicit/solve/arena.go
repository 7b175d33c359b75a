package solve

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// An arena is a graph with what the algorithms need to walk it backwards.
type arena struct {
	*explicit.Graph
	start, goal []bool

	// entries lists the agent's moves into each state, and upsets, for Maintain,
	// the environment's.
	entries, upsets explicit.Lists[explicit.Entry]

	// levels never overestimates, so a state that is lost stays lost.
	levels []level

	// waiting counts, for each of the agent's moves, the successors that must get a
	// level before the move gives one to its state.
	waiting []int32

	queue []explicit.ID
}

func owner(g *explicit.Graph, m explicit.MoveID) domain.Owner {
	return g.System.Domain().Actions[g.Action(m)].Owner
}

func newArena(ctx context.Context, p *domain.Problem, q game.Question) (a *arena, err error) {
	a = &arena{}
	scope := explicit.Scope{From: p.Init}
	if q.AllStates {
		scope.From = domain.True()
	}
	if a.Graph, err = explicit.Explore(ctx, explicit.NewSystem(&p.Domain), scope); err != nil {
		return nil, err
	}
	isStart := a.System.Test(p.Init)
	a.start, err = explicit.Mark(ctx, a.Roots(), func(s int) bool { return isStart(a.States.At(explicit.ID(s))) })
	if err != nil {
		return nil, err
	}
	if a.goal, err = a.Where(ctx, p.Goal); err != nil {
		return nil, err
	}
	if a.entries, err = a.Reverse(ctx, a.isAgents); err != nil {
		return nil, err
	}
	if q.Kind == game.Maintain {
		if a.upsets, err = a.Reverse(ctx, func(m explicit.MoveID) bool { return !a.isAgents(m) }); err != nil {
			return nil, err
		}
	}
	if a.levels, err = explicit.Allocate[level](ctx, a.Len()); err != nil {
		return nil, err
	}
	if a.queue, err = explicit.Allocate[explicit.ID](ctx, a.Len()); err != nil {
		return nil, err
	}
	a.waiting, err = explicit.Allocate[int32](ctx, a.MoveCount())
	return a, err
}

func (a *arena) isAgents(m explicit.MoveID) bool { return owner(a.Graph, m) == domain.Agent }

// worstStart returns the first of the initial states with the greatest level.
func (a *arena) worstStart() (worst explicit.ID, greatest level) {
	for s, initial := range a.start {
		if initial && a.levels[s] > greatest {
			worst, greatest = explicit.ID(s), a.levels[s]
		}
	}
	return worst, greatest
}

// unranked is the level of a state that rank has not reached yet.
const unranked = lost - 1

// rank gives each state that is not lost its distance from the goal, in one
// linear pass backwards. Whenever a successor of a move gets a level, ready says
// whether the move counts. It returns the states that it loses: those without a
// distance up to window.
func (a *arena) rank(ctx context.Context, window level, ready func(explicit.MoveID) bool) ([]explicit.ID, error) {
	queue := a.queue[:0]
	for s, l := range a.levels {
		switch {
		case l == lost:
		case a.goal[s]:
			a.levels[s], queue = 0, append(queue, explicit.ID(s))
		default:
			a.levels[s] = unranked
		}
	}
	ticker := limit.NewTicker(ctx)
	for i := 0; i < len(queue) && a.levels[queue[i]] < window; i++ {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		next := a.levels[queue[i]] + 1
		for _, e := range a.entries.Of(queue[i]) {
			if a.levels[e.From] == unranked && ready(e.Move) {
				a.levels[e.From], queue = next, append(queue, e.From)
			}
		}
	}
	losers := queue[:0]
	for s, l := range a.levels {
		if l == unranked {
			a.levels[s], losers = lost, append(losers, explicit.ID(s))
		}
	}
	return losers, nil
}

// rankSurely ranks by the worst outcome: a move counts when its last successor has a level.
func (a *arena) rankSurely(ctx context.Context, window level) ([]explicit.ID, error) {
	for m := range a.waiting {
		a.waiting[m] = int32(len(a.Successors(explicit.MoveID(m))))
	}
	return a.rank(ctx, window, func(m explicit.MoveID) bool {
		a.waiting[m]--
		return a.waiting[m] == 0
	})
}

// spread takes losers off a worklist, and adds each state that doomed says an
// entry into a loser takes with it.
func (a *arena) spread(ctx context.Context, losers []explicit.ID, by explicit.Lists[explicit.Entry], doomed func(explicit.Entry) bool) ([]explicit.ID, error) {
	ticker := limit.NewTicker(ctx)
	for i := 0; i < len(losers); i++ {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		for _, e := range by.Of(losers[i]) {
			if a.levels[e.From] != lost && doomed(e) {
				a.levels[e.From], losers = lost, append(losers, e.From)
			}
		}
	}
	return losers, nil
}
