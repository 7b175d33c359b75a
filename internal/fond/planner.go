package fond

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/mutex"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A planner grows a controller until it is closed.
type planner struct {
	*controller
	ctx     context.Context
	kind    backend.Kind
	graph   *graph
	relaxed *relaxation
	greedy  *greedy
	dead    *deadEnds

	invariants mutex.Invariants
	exclusions []bitset // by fluent; nil until a forbidden pair needs them

	taboos map[taboo]bool // nil unless the controller must stay acyclic

	meter   *schedule.Meter
	charged int64 // the steps that the meter has been told of

	probe            bitset
	passes, searches int
}

func newPlanner(ctx context.Context, t *task, g *graph, kind backend.Kind) *planner {
	r := newRelaxation(t, g)
	for i, a := range t.actions {
		if kind == backend.Strong && a.stalls {
			r.addForbidden(int32(i), nil)
		}
	}
	return &planner{
		controller: newController(t), ctx: ctx, kind: kind,
		meter: schedule.MeterOf(ctx),
		graph: g, relaxed: r, greedy: newGreedy(r), dead: newDeadEnds(t), probe: t.newState(),
	}
}

// effort measures the work so far, the same on every run.
func (p *planner) effort() int64 {
	scanned := p.index.scanned + p.dead.general.scanned
	return int64(p.relaxed.work + p.relaxed.scanned/2 + tuning.EstimateEffort*p.relaxed.evaluations + scanned/tuning.ScansPerEffort)
}

// proceed returns why the planner must stop, if it must. It also waits here for its next turn.
func (p *planner) proceed() error {
	if steps := p.effort()/tuning.EffortPerStep - p.charged; steps > tuning.StepsPerReport {
		p.charged += steps
		p.meter.Spend(steps)
		progress.Report(p.ctx, progress.Event{Phase: "search", Iteration: p.searches})
	}
	return limit.Check(p.ctx)
}

// closure returns a node that covers the start and reaches no open edge, or nil
// if the start loses. Such a node and those it reaches never change again.
func (p *planner) closure(start bitset) (*node, error) {
	for {
		root, err := p.cover(start, nil)
		if root == nil {
			return nil, err
		}
		closed, err := p.traverse(root)
		if err != nil {
			return nil, err
		}
		if closed {
			return root, nil
		}
	}
}

// traverse settles the open edges that it meets, and reports whether there were
// none. It goes towards the goal first and works backwards, so that most cubes
// are complete by the time other edges rely on them.
func (p *planner) traverse(root *node) (closed bool, err error) {
	type frame struct {
		*node
		first, done int
	}
	p.passes++
	root.pass, closed = p.passes, true
	for path := []frame{{root, root.descent(), 0}}; len(path) > 0; {
		f := &path[len(path)-1]
		if f.removed || f.done == len(f.edges) {
			f.finished, path = true, path[:len(path)-1]
			continue
		}
		o := (f.first + f.done) % len(f.edges)
		switch next := f.edges[o]; {
		case next == nil:
			closed = false
			if err := p.settle(edge{f.node, o}); err != nil {
				return false, err
			}
		case next.pass == p.passes:
			f.done++
		default:
			next.pass, path = p.passes, append(path, frame{next, next.descent(), 0})
		}
	}
	return closed, nil
}

// settle gives an open edge an end, or removes its node if the outcome loses.
func (p *planner) settle(e edge) error {
	n, s := e.from, p.newState()
	p.apply(n.state, p.outcomeOf(e), s)
	end, err := p.cover(s, n.edges[n.descent()])
	switch {
	case err != nil:
		return err
	case end == nil:
		p.forbidden(n.state, n.action)
		if p.acyclic {
			p.taboos[taboo{n.state.hash(), n.action}] = true
		}
		p.remove(n)
	default:
		p.connect(e, end)
	}
	p.propagate()
	return nil
}

// cover returns a node that covers s, or nil if s loses. If it has to plan, it
// first tries to get back to the intended node, where there is one.
func (p *planner) cover(s bitset, intended *node) (*node, error) {
	for {
		if err := p.proceed(); err != nil {
			return nil, err
		}
		if _, dead := p.dead.find(s); dead || p.isUnderway(s) {
			return nil, nil
		}
		if n := p.match(s, unreached); n != nil {
			return n, nil
		}
		plan, end, err := p.search(s, p.towards(intended))
		switch {
		case err != nil:
			return nil, err
		case end == found:
			if p.acyclic {
				plan = p.withLuckierOutcomes(s, plan)
			}
			if plan, states := p.shorten(plan, p.run(s, plan)); p.looksSafe(plan, states) {
				return p.addPlan(plan, states, p.match(states[len(plan)], unreached)), nil
			}
		case intended != nil:
			intended = nil
		default:
			if err := p.learnTrap(p.greedy.visited); err != nil {
				return nil, err
			}
		}
	}
}

// towards returns the objective of reaching any node, guided to the given one or else to the goal.
func (p *planner) towards(intended *node) objective {
	aim := objective{
		estimate:  p.estimate,
		arrived:   func(s bitset) bool { return p.match(s, unreached) != nil },
		forbidden: p.forbidden,
	}
	if intended != nil {
		target := slices.Collect(intended.facts())
		aim.estimate = func(s bitset) (int32, bool) { return p.relaxed.estimate(s, target) }
		aim.budget = p.Detour
	}
	return aim
}

// run returns the states that a plan passes through.
func (t *task) run(s bitset, plan []step) []bitset {
	states := []bitset{s}
	for i, step := range plan {
		states = append(states, t.newState())
		t.apply(states[i], t.outcome(step), states[i+1])
	}
	return states
}

// shorten drops the stretches of a plan that its remainder does not depend on,
// and returns it with its states. Each step that stays costs a rule, and the
// plans for its other outcomes.
func (p *planner) shorten(plan []step, states []bitset) ([]step, []bitset) {
	needed := slices.Clone(p.match(states[len(plan)], unreached).mask)
	var short []step
	first := p.firstHolds(states)
	for i := len(plan); i > 0; i-- {
		wanted, earliest := cube{states[i], needed}, 0
		for f := range wanted.facts() {
			earliest = max(earliest, first[f])
		}
		i = earliest + slices.IndexFunc(states[earliest:], wanted.covers)
		if i == 0 {
			break
		}
		last := plan[i-1]
		copy(needed, p.regress(needed, states[i-1], p.outcome(last)))
		p.explain(needed, states[i-1], p.actions[last.action].pre...)
		short = append(short, last)
	}
	if len(short) == len(plan) {
		return plan, states
	}
	slices.Reverse(short)
	through := p.run(states[0], short)
	for i, s := range short {
		if p.forbidden(through[i], s.action) {
			return plan, states
		}
	}
	if p.match(through[len(short)], unreached) == nil {
		return plan, states
	}
	return short, through
}

// firstHolds returns the index of the first of some states in which a fact holds, where that is not 0.
func (t *task) firstHolds(states []bitset) map[fact]int {
	first, changed := make(map[fact]int), t.newMask()
	for i := len(states) - 1; i > 0; i-- {
		for w := range changed {
			changed[w] = states[i][w] ^ states[0][w]
			changed[w] &= states[i][w] ^ states[i-1][w]
		}
		for f := range (cube{states[i], changed}).facts() {
			first[f] = i
		}
	}
	return first
}

// looksSafe reports whether no other outcome along a plan is plainly a dead end.
// Until one has been met, the problem is taken to have none.
func (p *planner) looksSafe(plan []step, states []bitset) bool {
	if p.dead.count() == 0 {
		return true
	}
	safe, other := true, p.newState()
	for i, s := range plan {
		for o := range p.actions[s.action].outcomes {
			if o == int(s.outcome) || p.ctx.Err() != nil {
				continue
			}
			p.apply(states[i], p.outcome(step{s.action, int32(o)}), other)
			if p.match(other, unreached) == nil && p.plainlyLoses(other) {
				break
			}
		}
		safe = !p.forbidden(states[i], s.action) && safe
	}
	return safe
}
