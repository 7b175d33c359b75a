package fond

import (
	"math"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

const (
	unreached = math.MaxInt32
	dearest   = 1 << 29 // costs saturate here
	none      = -1
)

// A forbidden pairs an action with a partial state in which it risks a dead end. It
// is held as the facts that contradict that state, one of which the action needs.
type forbidden []fact

// A relaxation explores a task as if no fact were ever lost. It costs facts
// additively, and estimates a state by the plan of the cheapest supporters.
type relaxation struct {
	*task
	*graph
	forbidden     [][]forbidden // by action; nil until one is learnt
	heedForbidden bool
	evaluations   int
	work          int // branches reached
	scanned       int // facts of forbidden pairs, each half as costly

	cost      []int32 // by fact
	supporter []int32 // by fact that is reached and does not hold: an operator
	settled   []bool  // by fact: its cost is final
	waiting   []int32 // by fact: the last of the waiters for it, or none
	waiters   []waiter
	frontier  heap[fact]

	plan      []int32 // the actions of the last relaxed plan, each after those that support it
	needed    []int   // by fact: the last evaluation whose plan had to reach it
	destroyed []int   // by fact: the last evaluation whose plan made it false
	used      []int   // by action: the last evaluation whose plan had it

	core   *core // nil if the graph is small enough to explore in full
	effort int   // the branches that may yet be looked at outside the core

	achievers multimap // operators by effect, made when first needed
}

// A waiter is a branch, or the complement of an operator, that lacks one fact.
type waiter struct{ who, cost, previous int32 }

func newRelaxation(t *task, g *graph) *relaxation {
	n := t.factCount()
	return &relaxation{
		task: t, graph: g, core: newCore(t, g),
		cost: make([]int32, n), supporter: make([]int32, n), settled: make([]bool, n), waiting: make([]int32, n),
		needed: make([]int, n), destroyed: make([]int, n), used: make([]int, len(t.actions)),
	}
}

func (r *relaxation) addForbidden(action int32, g forbidden) {
	if r.forbidden == nil {
		r.forbidden = make([][]forbidden, len(r.actions))
	}
	r.forbidden[action], r.heedForbidden = append(r.forbidden[action], g), true
}

func (r *relaxation) forbiddenFor(action int32) []forbidden {
	if !r.heedForbidden || action == noAction {
		return nil
	}
	return r.forbidden[action]
}

// estimate returns the cost of a relaxed plan from s to the target, if there is one.
func (r *relaxation) estimate(s bitset, target []fact) (h int32, ok bool) {
	r.evaluations++
	if r.core == nil || !r.explore(s, target, r.core.effort) {
		if !r.explore(s, target, math.MaxInt) {
			return 0, false
		}
		r.extendCore()
	}
	r.plan = r.plan[:0]
	for _, f := range target {
		r.support(f)
	}
	return int32(len(r.plan) + tuning.UndoPenalty*r.undone(s, target)), true
}

// undone counts the facts of the target that hold in s and that the relaxed plan
// destroys. They were reached too early, and will have to be reached again.
func (r *relaxation) undone(s bitset, target []fact) (count int) {
	for _, a := range r.plan {
		for _, f := range r.outcome(r.bestStep(a)).facts {
			r.destroyed[f.negation()] = r.evaluations
		}
	}
	for _, f := range target {
		if r.destroyed[f] == r.evaluations && s.holds(f) {
			count++
		}
	}
	return count
}

// bestStep returns the outcome of an action that gives most to the last relaxed plan.
func (r *relaxation) bestStep(action int32) step {
	best, most := step{action, 0}, 0
	if outcomes := int32(len(r.actions[action].outcomes)); outcomes > 1 {
		for o := range outcomes {
			if gain := r.gain(step{action, o}); gain > most {
				best.outcome, most = o, gain
			}
		}
	}
	return best
}

// explore costs facts until those of the target are settled, and reports whether
// they are. After looking at so many branches it keeps to the core.
func (r *relaxation) explore(s bitset, target []fact, effort int) bool {
	r.effort = effort
	r.start(s)
	for _, f := range target {
		for !r.settled[f] {
			if len(r.frontier) == 0 {
				return false
			}
			r.settle(r.frontier.pop())
		}
	}
	return true
}

func (r *relaxation) start(s bitset) {
	for f := range r.cost {
		r.cost[f], r.waiting[f] = unreached, none
	}
	clear(r.settled)
	for i, w := range s {
		for sign, holding := range [...]uint64{w & r.wanted[0][i], ^w & r.wanted[1][i]} {
			for ; holding != 0; holding &= holding - 1 {
				f := factOf(lowest(i, holding), sign == 0)
				r.cost[f], r.supporter[f], r.settled[f] = 0, none, true
			}
		}
	}
	r.waiters, r.frontier = r.waiters[:0], r.frontier[:0]
	r.reach(0, 0)
}

func (r *relaxation) settle(f fact) {
	if r.settled[f] {
		return
	}
	r.settled[f] = true
	for i := r.waiting[f]; i != none; {
		w := r.waiters[i]
		i = w.previous
		if w.who < 0 {
			r.fireUnlessForbidden(^w.who, w.cost)
		} else if r.effort > 0 || r.core.has.has(w.who) {
			r.reach(w.who, min(w.cost+r.cost[f], dearest))
		}
	}
}

func (r *relaxation) await(f fact, who, cost int32) {
	r.waiters = append(r.waiters, waiter{who, cost, r.waiting[f]})
	r.waiting[f] = int32(len(r.waiters) - 1)
}

// reach enters a branch whose facts are settled and together have the given cost.
func (r *relaxation) reach(at, cost int32) {
	b := &r.branches[at]
	r.work++
	for i := b.firstOperator; i < b.endOperator; i++ {
		if r.heedForbidden && len(r.forbiddenFor(r.operators[i].action)) > 0 {
			r.fireUnlessForbidden(i, cost)
		} else {
			r.fire(i, cost)
		}
	}
	if r.effort <= 0 {
		for i := r.core.lastChild[at]; i != 0; i = r.core.sibling[i] {
			r.approach(i, cost)
		}
		return
	}
	r.effort -= int(b.endChild - b.firstChild)
	for i := b.firstChild; i < b.endChild; i++ {
		r.approach(i, cost)
	}
}

func (r *relaxation) approach(at, cost int32) {
	if f := r.branches[at].fact; r.settled[f] {
		r.reach(at, min(cost+r.cost[f], dearest))
	} else {
		r.await(f, at, cost)
	}
}

func (r *relaxation) fire(operator, cost int32) {
	y := r.yields[operator : operator+2]
	cost += y[0].cost
	for _, f := range r.effects[y[0].from:y[1].from] {
		if cost < r.cost[f] && !r.settled[f] {
			r.cost[f], r.supporter[f] = cost, operator
			r.frontier.push(uint64(cost)<<32|uint64(f), f)
		}
	}
}

func (r *relaxation) fireUnlessForbidden(operator, cost int32) {
	total := cost
	for _, g := range r.forbiddenFor(r.operators[operator].action) {
		r.scanned += len(g)
		f, ok := r.cheapest(g)
		if !ok {
			for _, f := range g {
				r.await(f, ^operator, cost)
			}
			return
		}
		total = min(total+r.cost[f], dearest)
	}
	r.fire(operator, total)
}

// cheapest returns the settled fact of least cost in a forbidden pair, if it has one.
func (r *relaxation) cheapest(g forbidden) (best fact, ok bool) {
	for _, f := range g {
		if r.settled[f] && (!ok || r.cost[f] < r.cost[best]) {
			best, ok = f, true
		}
	}
	return best, ok
}

// support extends the relaxed plan to a settled fact.
func (r *relaxation) support(f fact) {
	if r.supporter[f] == none || r.needed[f] == r.evaluations {
		return
	}
	r.needed[f] = r.evaluations
	op := &r.operators[r.supporter[f]]
	for _, g := range r.forbiddenFor(op.action) {
		met, _ := r.cheapest(g)
		r.support(met)
	}
	for _, pre := range op.pre {
		r.support(pre)
	}
	if op.action != noAction && r.used[op.action] != r.evaluations {
		r.used[op.action], r.plan = r.evaluations, append(r.plan, op.action)
	}
}

// prefers reports whether the last relaxed plan counts on a step.
func (r *relaxation) prefers(s step) bool { return r.used[s.action] == r.evaluations && r.gain(s) > 0 }

// gain counts the facts that a step may give to the last relaxed plan.
func (r *relaxation) gain(s step) (facts int) {
	o := r.outcome(s)
	for _, f := range o.facts {
		if r.needed[f] == r.evaluations {
			facts++
		}
	}
	for _, c := range o.conditional {
		if r.needed[c.fact] == r.evaluations {
			facts++
		}
	}
	return facts
}
