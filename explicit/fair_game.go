package explicit

import (
	"context"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A strategy holds a move for each vertex that wins, and noMove for the others.
type strategy []space.MoveID

const noMove space.MoveID = math.MaxUint32

func newStrategy(size int) strategy { return slices.Repeat(strategy{noMove}, size) }

func (s strategy) winsSomewhere() bool {
	return slices.ContainsFunc(s, func(m space.MoveID) bool { return m != noMove })
}

// roles lists, for each action, the assumptions that make it fair and those that it suspends.
type roles struct{ fairUnder, suspends [][]int }

func rolesOf(d *domain.Domain) roles {
	r := roles{make([][]int, len(d.Actions)), make([][]int, len(d.Actions))}
	for i, assumption := range d.Fairness {
		for _, a := range assumption.Fair {
			r.fairUnder[a] = append(r.fairUnder[a], i)
		}
		for _, a := range assumption.Unless {
			r.suspends[a] = append(r.suspends[a], i)
		}
	}
	return r
}

// solve decides a subgame one strongly connected set at a time, from the sinks up.
func (r roles) solve(ctx context.Context, g *subgame) (strategy, error) {
	if err := limit.Check(ctx); err != nil {
		return nil, err
	}
	if g.size() == 1 {
		return r.solveConnected(ctx, g)
	}
	sets, err := g.components(ctx)
	if err != nil {
		return nil, err
	}
	if len(sets) == 1 {
		return r.solveConnected(ctx, g)
	}
	choices, fate := newStrategy(g.size()), make([]vertex, g.size())
	for _, set := range sets {
		if err := r.solvePart(ctx, g, set, fate, choices); err != nil {
			return nil, err
		}
	}
	return choices, nil
}

// solvePart decides some vertices, given the fate of the others that they lead
// to, and enters their own fate and choices.
func (r roles) solvePart(ctx context.Context, g *subgame, part, fate []vertex, choices strategy) error {
	for i, v := range part {
		fate[v] = vertex(i)
	}
	found, err := r.solve(ctx, g.restrict(part, fate, everyMove))
	for i, m := range found {
		choices[part[i]], fate[part[i]] = m, won
		if m == noMove {
			fate[part[i]] = forfeited
		}
	}
	return err
}

// solveRest completes a strategy on the vertices that it leaves out, taking the others as won.
func (r roles) solveRest(ctx context.Context, g *subgame, choices strategy) error {
	return r.solvePart(ctx, g, choices.vertices(false), slices.Repeat([]vertex{won}, g.size()), choices)
}

func (s strategy) vertices(winning bool) (list []vertex) {
	for v, m := range s {
		if (m != noMove) == winning {
			list = append(list, vertex(v))
		}
	}
	return list
}

// solveConnected relies on the assumptions that no move of g suspends. If they
// win nothing, it gives up the moves that suspend one other.
func (r roles) solveConnected(ctx context.Context, g *subgame) (strategy, error) {
	suspended := map[int]bool{}
	for _, m := range g.moves {
		for _, i := range r.suspends[m.action] {
			suspended[i] = true
		}
	}
	choices := g.attract(func(m move) bool {
		return slices.ContainsFunc(r.fairUnder[m.action], func(i int) bool { return !suspended[i] })
	})
	if !choices.winsSomewhere() {
		return r.solveByRestraint(ctx, g)
	}
	// The attractor holds only if the other outcomes of its fair moves win too.
	if err := r.solveRest(ctx, g, choices); err != nil || !slices.Contains(choices, noMove) {
		return choices, err
	}
	hopeful := choices.vertices(true)
	choices = newStrategy(g.size())
	return choices, r.solvePart(ctx, g, hopeful, slices.Repeat([]vertex{forfeited}, g.size()), choices)
}

// solveByRestraint tries each assumption under which a move may win at once. The last
// loop of a winning policy is left by such a move, and suspends nothing of that assumption.
func (r roles) solveByRestraint(ctx context.Context, g *subgame) (strategy, error) {
	var candidates []int
	for _, m := range g.moves {
		if m.wins {
			candidates = append(candidates, r.fairUnder[m.action]...)
		}
	}
	slices.Sort(candidates)
	all := newStrategy(g.size()).vertices(false)
	for _, i := range slices.Compact(candidates) {
		choices, err := r.solve(ctx, g.restrict(all, all, func(m move) bool { return !slices.Contains(r.suspends[m.action], i) }))
		if err != nil {
			return nil, err
		}
		if choices.winsSomewhere() {
			return choices, r.solveRest(ctx, g, choices)
		}
	}
	return newStrategy(g.size()), nil
}
