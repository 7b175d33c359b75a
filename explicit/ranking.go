package explicit

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A counterGame is a graph with what the algorithms need to walk it backwards.
type counterGame struct {
	*space.Graph
	problem     *domain.Problem
	start, goal []bool

	// entries lists the agent's moves into each state, and exogenous, for Maintain,
	// the environment's.
	entries, exogenous space.Lists[space.Entry]

	// levels never overestimates, so a state that is lost stays lost.
	levels []level

	// waiting counts, for each of the agent's moves, the successors that must get a
	// level before the move gives one to its state.
	waiting []int32

	queue []space.ID
}

func owner(g *space.Graph, m space.MoveID) domain.Owner {
	return g.System.Domain().Actions[g.Action(m)].Owner
}

func newCounterGame(ctx context.Context, p *domain.Problem, allStates bool) (a *counterGame, err error) {
	a = &counterGame{problem: p}
	scope := space.Scope{From: p.Init}
	if allStates {
		scope.From = domain.True()
	}
	if a.Graph, err = space.Explore(ctx, space.NewSystem(&p.Domain), scope); err != nil {
		return nil, err
	}
	isStart := a.System.Test(p.Init)
	a.start, err = space.Mark(ctx, a.Roots(), func(s int) bool { return isStart(a.States.At(space.ID(s))) })
	if err != nil {
		return nil, err
	}
	if a.goal, err = a.Where(ctx, p.Goal); err != nil {
		return nil, err
	}
	a.entries, err = a.Reverse(ctx, a.isAgents)
	return a, err
}

// prepare makes room for the counters of one question.
func (a *counterGame) prepare(ctx context.Context, kind backend.Kind) (err error) {
	if kind == backend.Maintain {
		if a.exogenous, err = a.Reverse(ctx, func(m space.MoveID) bool { return !a.isAgents(m) }); err != nil {
			return err
		}
	}
	if a.levels, err = space.Allocate[level](ctx, a.Len()); err != nil {
		return err
	}
	if a.queue, err = space.Allocate[space.ID](ctx, a.Len()); err != nil {
		return err
	}
	a.waiting, err = space.Allocate[int32](ctx, a.MoveCount())
	return err
}

func (a *counterGame) isAgents(m space.MoveID) bool { return owner(a.Graph, m) == domain.Agent }

// worstStart returns the first of the initial states with the greatest level.
func (a *counterGame) worstStart() (worst space.ID, greatest level) {
	for s, initial := range a.start {
		if initial && a.levels[s] > greatest {
			worst, greatest = space.ID(s), a.levels[s]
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
func (a *counterGame) rank(ctx context.Context, window level, ready func(space.MoveID) bool) ([]space.ID, error) {
	queue := a.queue[:0]
	for s, l := range a.levels {
		switch {
		case l == lost:
		case a.goal[s]:
			a.levels[s], queue = 0, append(queue, space.ID(s))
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
			a.levels[s], losers = lost, append(losers, space.ID(s))
		}
	}
	return losers, nil
}

// rankSurely ranks by the worst outcome: a move counts when its last successor has a level.
func (a *counterGame) rankSurely(ctx context.Context, window level) ([]space.ID, error) {
	for m := range a.waiting {
		a.waiting[m] = int32(len(a.Successors(space.MoveID(m))))
	}
	return a.rank(ctx, window, func(m space.MoveID) bool {
		a.waiting[m]--
		return a.waiting[m] == 0
	})
}

// spread takes losers off a worklist, and adds each state that doomed says an
// entry into a loser takes with it.
func (a *counterGame) spread(ctx context.Context, losers []space.ID, by space.Lists[space.Entry], doomed func(space.Entry) bool) ([]space.ID, error) {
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
