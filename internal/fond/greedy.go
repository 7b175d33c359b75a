package fond

import (
	"cmp"
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An objective says what a search is for.
type objective struct {
	estimate  func(bitset) (int32, bool) // leaves a relaxed plan behind; false prunes the state
	arrived   func(bitset) bool
	forbidden func(s bitset, action int32) bool
	budget    int // evaluations; 0 means no bound
}

type ending uint8

const (
	found ending = iota
	exhausted
	overBudget
)

// A greedy search is best-first over single outcomes. It estimates a state only
// when it comes to it, and alternates between the steps that relaxed plans
// prefer and all steps. In both, those from novel states come first.
type greedy struct {
	*relaxation
	visited *table
	origins []batch // by state

	steps          []step
	all, preferred heap[batch]
	credit         int                // turns that the preferred steps are owed
	best, nearest  int32              // the least estimate, and a state that has it
	seen           map[int32]*plateau // by estimate

	now, next  bitset
	mostSteps  int // that one state can add: all outcomes, and a lookahead
	applicable []int32
}

// A batch is a range of greedy.steps that belongs to one state. In a queue the
// steps are alternatives still to be tried; as an origin they were taken in turn.
type batch struct {
	state    int32
	from, to int
}

func newGreedy(r *relaxation) *greedy {
	g := &greedy{relaxation: r, visited: newTable(r.task), now: r.newState(), next: r.newState(), seen: make(map[int32]*plateau)}
	for i := range r.actions {
		g.mostSteps += len(r.actions[i].outcomes) + 1
	}
	return g
}

// makeRoom lets the tables take one more state and its steps, if the memory cap allows.
func (g *greedy) makeRoom(ctx context.Context) error {
	return cmp.Or(
		limit.Grow(ctx, &g.steps, g.mostSteps), limit.Grow(ctx, &g.origins, 1), g.visited.makeRoom(ctx),
		limit.Grow(ctx, &g.all, 1), limit.Grow(ctx, &g.preferred, 1))
}

func (g *greedy) reset() {
	g.visited.reset()
	g.origins, g.steps, g.credit, g.best = g.origins[:0], g.steps[:0], 0, unreached
	g.all, g.preferred = g.all[:0], g.preferred[:0]
	g.nearest = 0
	clear(g.seen)
}

// search looks for a plan from a state that has not arrived. If the budget
// runs out, it returns the way to the most promising state.
func (p *planner) search(start bitset, aim objective) ([]step, ending, error) {
	p.searches++
	g := p.greedy
	g.reset()
	spent, worked := g.evaluations, g.work
	for id := g.visit(start, batch{}); ; {
		switch err := cmp.Or(p.proceed(), g.makeRoom(p.ctx)); {
		case err != nil:
			return nil, 0, err
		case id == none:
			from, ok := g.pop()
			if !ok {
				return nil, exhausted, nil
			}
			id = g.take(from, aim)
		case aim.arrived(g.visited.state(id)):
			return g.path(id), found, nil
		case aim.budget > 0 && g.evaluations-spent >= aim.budget:
			return g.path(g.nearest), overBudget, nil
		case g.expand(id, aim) && g.work-worked >= p.Patience:
			id = g.lookahead(id, aim)
		default:
			id = none
		}
	}
}

func (g *greedy) visit(s bitset, from batch) int32 {
	g.origins = append(g.origins, from)
	return g.visited.add(s)
}

// take visits the state that one step leads to. It returns none unless the state is new and the step allowed.
func (g *greedy) take(from batch, aim objective) int32 {
	s, step := g.visited.state(from.state), g.steps[from.from]
	g.apply(s, g.outcome(step), g.next)
	if g.visited.find(g.next) != none || aim.forbidden(s, step.action) {
		return none
	}
	return g.visit(g.next, from)
}

// lookahead takes as many steps of the last relaxed plan as it really can, and visits
// the state where they end, if it is new. That spares the estimates in between.
func (g *greedy) lookahead(id int32, aim objective) int32 {
	first, pending := len(g.steps), g.plan
	copy(g.now, g.visited.state(id))
	for taken := true; taken; {
		taken = false
		pending = slices.DeleteFunc(pending, func(a int32) bool {
			if !g.now.holdsAll(g.actions[a].pre) || aim.forbidden(g.now, a) || aim.arrived(g.now) {
				return false
			}
			step := g.bestStep(a)
			g.apply(g.now, g.outcome(step), g.next)
			g.now, g.next, g.steps, taken = g.next, g.now, append(g.steps, step), true
			return true
		})
	}
	if len(g.steps) < first+2 || g.visited.find(g.now) != none {
		g.steps = g.steps[:first]
		return none
	}
	return g.visit(g.now, batch{id, first, len(g.steps)})
}

// expand queues the steps from a state, and reports whether it has a new atom.
func (g *greedy) expand(id int32, aim objective) bool {
	s := g.visited.state(id)
	h, ok := aim.estimate(s)
	if !ok {
		return false
	}
	if h < g.best {
		g.best, g.nearest, g.credit = h, id, tuning.PreferenceBoost
	}
	g.applicable = g.graph.applicable(g.applicable[:0], 0, s, nil)
	if g.seen[h] == nil {
		g.seen[h] = new(plateau)
	}
	novel := g.seen[h].record(s, g.visited.state(0))
	key := uint64(novel)<<62 | uint64(h)<<32 | uint64(id)
	first := len(g.steps)
	g.appendSteps(true)
	if len(g.steps) > first {
		g.preferred.push(key, batch{id, first, len(g.steps)})
	}
	g.appendSteps(false)
	if len(g.steps) > first {
		g.all.push(key, batch{id, first, len(g.steps)})
	}
	return novel == newAtom
}

func (g *greedy) appendSteps(preferred bool) {
	for _, a := range g.applicable {
		for o := range g.actions[a].outcomes {
			if s := (step{a, int32(o)}); g.prefers(s) == preferred {
				g.steps = append(g.steps, s)
			}
		}
	}
}

func (g *greedy) pop() (batch, bool) {
	queue := &g.all
	if g.credit > 0 && len(g.preferred) > 0 {
		queue = &g.preferred
		g.credit--
	} else {
		g.credit = max(g.credit, 1)
	}
	if len(*queue) == 0 {
		return batch{}, false
	}
	b := &(*queue)[0].value
	from := batch{b.state, b.from, b.from + 1}
	b.from++
	if b.from == b.to {
		queue.pop()
	}
	return from, true
}

func (g *greedy) path(id int32) []step {
	var plan []step
	for ; id > 0; id = g.origins[id].state {
		for _, s := range slices.Backward(g.steps[g.origins[id].from:g.origins[id].to]) {
			plan = append(plan, s)
		}
	}
	slices.Reverse(plan)
	return plan
}
