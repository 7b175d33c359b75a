package explicit

import (
	"context"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/learn"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// policyOf returns the policy that takes the move which choose gives, in every state of a graph
// or in those that its own runs reach.
func policyOf(ctx context.Context, p *domain.Problem, g *space.Graph, header rules.Header, form rules.Form, wholeRegion bool,
	choose func(space.ID) (space.MoveID, bool),
) (*rules.Policy, error) {
	t, isStart := newTable(p, g), g.System.Test(p.Init)
	met := newSet[space.ID](g.Len())
	var queue []space.ID
	meet := func(states ...space.ID) {
		for _, s := range states {
			if !met.has(s) {
				met.add(s)
				queue = append(queue, s)
			}
		}
	}
	for s := range space.ID(g.Len()) {
		if wholeRegion || int(s) < g.Roots() && isStart(g.States.At(s)) {
			meet(s)
		}
	}
	ticker := limit.NewTicker(ctx)
	for i := 0; i < len(queue); i++ {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		s := queue[i]
		if m, ok := choose(s); ok {
			t.add(s, m)
			meet(g.Successors(m)...)
		} else {
			t.add(s)
		}
		for m, end := g.Moves(s); m < end && header.Kind == backend.Maintain; m++ {
			if owner(g, m) == domain.Environment {
				meet(g.Successors(m)...)
			}
		}
	}
	return learn.Policy(ctx, t, p, header, form)
}

// A table is a [learn.Table] of the states of a graph. A label stands for one of its moves.
type table struct {
	unwinder
	problem  *domain.Problem
	graph    *space.Graph
	features []learn.Feature

	matters stateSet
	moves   moveSet
	served  map[int][]space.ID // by action
	several bool
}

func newTable(p *domain.Problem, g *space.Graph) *table {
	t := &table{problem: p, graph: g, matters: newSet[space.ID](g.Len()), moves: newSet[space.MoveID](g.MoveCount()), served: map[int][]space.ID{}}
	for _, v := range p.Fluents {
		t.features = append(t.features, learn.Feature{Var: v})
	}
	return t
}

func (t *table) add(s space.ID, moves ...space.MoveID) {
	t.matters.add(s)
	t.several = t.several || len(moves) > 1
	for _, m := range moves {
		t.moves.add(m)
		t.served[t.graph.Action(m)] = append(t.served[t.graph.Action(m)], s)
	}
}

// movesAt lists the moves of a state, by action.
func (t *table) movesAt(s space.ID) (moves []domain.Move) {
	for m, end := t.graph.Moves(s); m < end; m++ {
		if t.moves.has(m) {
			moves = append(moves, t.graph.System.Move(t.graph.Label(m)))
		}
	}
	return moves
}

func (t *table) code(s space.ID, v *domain.Var) uint64 {
	code, _ := v.Code(t.graph.System.Value(t.graph.States.At(s), v))
	return code
}

func (t *table) filter(among stateSet, keep func(space.ID) bool) stateSet {
	schedule.MeterOf(t.ctx).Spend(int64(len(among)+among.size()) / tuning.TestsPerStep)
	t.poll()
	kept := newSet[space.ID](t.graph.Len())
	for s := range among.members() {
		if keep(s) {
			kept.add(s)
		}
	}
	return kept
}

func (t *table) setOf(states ...space.ID) stateSet {
	set := newSet[space.ID](t.graph.Len())
	for _, s := range states {
		set.add(s)
	}
	return set
}

func (t *table) Features() []learn.Feature { return t.features }

func (t *table) Matters() stateSet { return t.matters }

func (t *table) HasSeveral() bool { return t.several }

func (t *table) Actions() []int { return slices.Sorted(maps.Keys(t.served)) }

func (t *table) Served(action int) stateSet { return t.setOf(t.served[action]...) }

func (t *table) Only(state domain.State) stateSet {
	s, _ := t.graph.Find(state)
	return t.setOf(s)
}

func (t *table) Where(among stateSet, condition *domain.Expr) stateSet {
	holds := t.graph.System.Test(condition)
	return t.filter(among, func(s space.ID) bool { return holds(t.graph.States.At(s)) })
}

func (t *table) Assuming(states stateSet, readings []learn.Reading) stateSet {
	return t.filter(states, func(s space.ID) bool {
		return !slices.ContainsFunc(readings, func(r learn.Reading) bool { return t.code(s, r.Var) != r.Code })
	})
}

func (t *table) Codes(states stateSet, f *learn.Feature) []uint64 {
	codes := map[uint64]bool{}
	for s := range states.members() {
		codes[t.code(s, f.Var)] = true
	}
	return slices.Sorted(maps.Keys(codes))
}

func (t *table) Example(among stateSet, action int, except []rules.Choice) (domain.State, []domain.Value, bool) {
	for s := range among.members() {
		for _, m := range t.movesAt(s) {
			included := func(c rules.Choice) bool { return c.Includes(t.problem.Inputs, nil, m.Inputs) }
			if m.Action == action && !slices.ContainsFunc(except, included) {
				return t.graph.State(s), m.Inputs, true
			}
		}
	}
	return nil, nil, false
}

func (t *table) Offering(among stateSet, c rules.Choice) stateSet {
	return t.filter(among.And(t.Served(c.Action)), func(s space.ID) bool {
		moves := t.movesAt(s)
		for inputs := range c.Inputs(t.problem.Inputs, nil) {
			if !slices.ContainsFunc(moves, func(m domain.Move) bool { return m.Action == c.Action && slices.Equal(m.Inputs, inputs) }) {
				return false
			}
		}
		return true
	})
}

func (t *table) Alike(among stateSet, state domain.State) stateSet {
	example, _ := t.graph.Find(state)
	moves := t.movesAt(example)
	return t.filter(among, func(s space.ID) bool { return slices.EqualFunc(t.movesAt(s), moves, backend.SameMove) })
}
