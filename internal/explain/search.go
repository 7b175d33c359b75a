package explain

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

const (
	// beyond is the level of a state outside a region, and unbounded is above that of any within.
	beyond    = math.MaxInt
	unbounded = beyond - 1
)

func (n *narrator) level(solution backend.Solution, s domain.State) (int, error) {
	entry, err := solution.Entry(n.ctx, s)
	if !entry.Wins {
		return beyond, err
	}
	return entry.Level, err
}

// A search looks for a run on which the agent follows a guide, the solution of
// an easier game, into a state whose level there is not within a bound.
type search struct {
	lost, guide backend.Solution
	within      int
	disturbed   bool // the environment moves too
}

// A node is a state that a search has met.
type node struct {
	step
	from  *node
	depth int

	level int           // in the guide
	moves []domain.Move // that the guide offers

	// blunders counts the winning states on the way, where the agent could have done better.
	blunders int
}

// queue is a heap: fewest blunders first, then the nearest or, if greedy, the farthest from the goal.
type queue struct {
	waiting []*node
	greedy  bool
}

func (l *queue) Len() int      { return len(l.waiting) }
func (l *queue) Swap(i, j int) { l.waiting[i], l.waiting[j] = l.waiting[j], l.waiting[i] }
func (l *queue) Push(x any)    { l.waiting = append(l.waiting, x.(*node)) }

func (l *queue) Pop() any {
	last := l.waiting[len(l.waiting)-1]
	l.waiting = l.waiting[:len(l.waiting)-1]
	return last
}

func (l *queue) Less(i, j int) bool {
	a, b := l.waiting[i], l.waiting[j]
	if l.greedy {
		return cmp.Or(a.blunders-b.blunders, b.level-a.level, b.depth-a.depth) < 0
	}
	return cmp.Or(a.blunders-b.blunders, a.depth-b.depth, b.level-a.level) < 0
}

// follow extends the trace by such a run if it finds one, and returns the level at its end.
func (n *narrator) follow(p search) (level int, found bool, err error) {
	start, err := n.meet(p, nil, step{to: n.here()})
	if err != nil {
		return 0, false, err
	}
	open, seen := &queue{waiting: []*node{start}}, map[string]bool{backend.StateKey(start.to): true}
	for open.Len() > 0 && len(seen) < tuning.StoryVisited {
		if !open.greedy && len(seen) > tuning.StoryShortest {
			open.greedy = true
			heap.Init(open)
		}
		at := heap.Pop(open).(*node)
		if at.level > p.within {
			n.take(at.run()...)
			return at.level, true, nil
		}
		steps, err := n.options(p, at)
		if err != nil {
			return 0, false, err
		}
		for _, s := range steps {
			if seen[backend.StateKey(s.to)] {
				continue
			}
			seen[backend.StateKey(s.to)] = true
			next, err := n.meet(p, at, s)
			if err != nil {
				return 0, false, err
			}
			heap.Push(open, next)
		}
	}
	return 0, false, nil
}

func (n *narrator) meet(p search, from *node, s step) (*node, error) {
	guided, err := p.guide.Entry(n.ctx, s.to)
	if err != nil {
		return nil, err
	}
	l := &node{step: s, from: from, level: beyond, moves: guided.Moves}
	if guided.Wins {
		l.level = guided.Level
	}
	if from != nil {
		l.depth, l.blunders = from.depth+1, from.blunders
	}
	level, err := n.level(p.lost, s.to)
	if level != beyond {
		l.blunders++
	}
	return l, err
}

// options returns the steps from a lead. One move of the guide will do, since any choice among them is a policy.
func (n *narrator) options(p search, at *node) (steps []step, err error) {
	if p.disturbed {
		if steps, _, err = n.stepsOf(domain.Environment, at.to); err != nil {
			return nil, err
		}
	}
	if len(at.moves) == 0 {
		return steps, nil
	}
	outcomes, err := n.outcomes(at.to, at.moves[0])
	return append(steps, outcomes...), err
}

func (l *node) run() []step {
	var steps []step
	for ; l.from != nil; l = l.from {
		steps = append(steps, l.step)
	}
	slices.Reverse(steps)
	return steps
}

// overrun is follow for a guide that finds the run itself.
func (n *narrator) overrun(guide backend.Explainer, window int) (level int, found bool, err error) {
	run, end, err := guide.Overrun(n.ctx, n.here(), window)
	if run == nil {
		return 0, false, err
	}
	for i, s := range run.Steps[:len(run.Steps)-1] {
		var outcomes []step
		if n.problem.Actions[s.Move.Action].Owner == domain.Agent {
			if outcomes, err = n.outcomes(s.State, *s.Move); err != nil {
				return 0, false, err
			}
		}
		n.take(step{*s.Move, run.Steps[i+1].State, len(outcomes) > 1})
	}
	if !end.Wins {
		return beyond, true, nil
	}
	return end.Level, true, nil
}
