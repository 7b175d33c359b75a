package search

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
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
// prefer and all steps, among which those from novel states come first.
type greedy struct {
	*relaxation
	visited *table
	origins []origin // by state

	steps  []step
	queues [2]heap[batch] // all steps, and the preferred ones
	credit int            // turns that the preferred steps are owed
	best   int32
	seen   map[int32]bitset // by estimate: the atoms that have been true

	next       bitset
	applicable []int32
}

type origin struct {
	parent int32
	step
}

// A batch is the steps still to be tried from one state.
type batch struct {
	state    int32
	from, to int
}

func newGreedy(r *relaxation) *greedy {
	return &greedy{relaxation: r, visited: newTable(r.task), next: r.newState(), seen: make(map[int32]bitset)}
}

func (g *greedy) reset() {
	g.visited.reset()
	g.origins, g.steps, g.credit, g.best = g.origins[:0], g.steps[:0], 0, unreached
	g.queues[0], g.queues[1] = g.queues[0][:0], g.queues[1][:0]
	clear(g.seen)
}

// search looks for a plan from a state that has not arrived.
func (p *planner) search(start bitset, aim objective) ([]step, ending, error) {
	p.searches++
	g := p.greedy
	g.reset()
	spent := g.evaluations
	g.expand(g.visit(start, origin{parent: none}), aim)
	for {
		if err := limit.Check(p.ctx); err != nil {
			return nil, 0, err
		}
		from, ok := g.pop()
		if !ok {
			return nil, exhausted, nil
		}
		id, ok := g.take(from, aim)
		switch {
		case !ok:
		case aim.arrived(g.visited.state(id)):
			return g.path(id), found, nil
		case aim.budget > 0 && g.evaluations-spent >= aim.budget:
			return nil, overBudget, nil
		default:
			g.expand(id, aim)
		}
	}
}

func (g *greedy) visit(s bitset, from origin) int32 {
	g.origins = append(g.origins, from)
	return g.visited.add(s)
}

// take visits the state that a step leads to, if it is new and the step is allowed.
func (g *greedy) take(from origin, aim objective) (int32, bool) {
	s := g.visited.state(from.parent)
	g.apply(s, g.outcome(from.step), g.next)
	if g.visited.find(g.next) != none || aim.forbidden(s, from.action) {
		return none, false
	}
	return g.visit(g.next, from), true
}

func (g *greedy) expand(id int32, aim objective) {
	s := g.visited.state(id)
	h, ok := aim.estimate(s)
	if !ok {
		return
	}
	if h < g.best {
		g.best, g.credit = h, g.credit+preferenceBoost
	}
	g.applicable = g.graph.applicable(g.applicable[:0], 0, s, nil)
	key := uint64(h)<<32 | uint64(id)
	first := len(g.steps)
	g.appendSteps(true)
	if len(g.steps) > first {
		g.queues[1].push(key, batch{id, first, len(g.steps)})
	}
	g.appendSteps(false)
	if g.seen[h] == nil {
		g.seen[h] = g.newState()
	}
	if !g.seen[h].include(s) {
		key |= 1 << 63
	}
	if len(g.steps) > first {
		g.queues[0].push(key, batch{id, first, len(g.steps)})
	}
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

func (g *greedy) pop() (origin, bool) {
	queue := &g.queues[0]
	if g.credit > 0 && len(g.queues[1]) > 0 {
		queue = &g.queues[1]
		g.credit--
	} else {
		g.credit = max(g.credit, 1)
	}
	if len(*queue) == 0 {
		return origin{}, false
	}
	b := &(*queue)[0].value
	from := origin{b.state, g.steps[b.from]}
	if b.from++; b.from == b.to {
		queue.pop()
	}
	return from, true
}

func (g *greedy) path(id int32) []step {
	var plan []step
	for ; id > 0; id = g.origins[id].parent {
		plan = append(plan, g.origins[id].step)
	}
	slices.Reverse(plan)
	return plan
}
