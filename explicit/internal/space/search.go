package space

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

const none = -1

// A constraintProblem is a set of constraints on the inputs and on some next values.
type constraintProblem struct {
	constraints []*node
	watchers    map[int][]int32 // the constraints that read an unknown
	status      []status        // of each constraint; all pending between searches
	changes     []int           // the next values to find

	// telling holds the expressions by which one choice of inputs can differ from another.
	telling []*node
}

type status uint8

const (
	pending status = iota
	queued
	met
)

// A searcher solves constraint problems by propagation and bisection. It keeps a box: an
// interval for each unknown, both ends of which are values of its variable.
type searcher struct {
	machine
	box       []interval
	listed    [][]domain.Value // the values of an unknown in order, if its type has gaps
	widenedAt uint64           // when the box last grew
	walk      uint64           // marks the nodes that a traversal has seen

	problem *constraintProblem
	next    Packed // the current state with the next values that are fixed
	queue   []int32
	trail   []narrowing
	met     []int32

	ticker *limit.Ticker
	err    error
}

type narrowing struct {
	unknown int
	before  interval
}

func newSearcher(l *layout, d *domain.Domain) *searcher {
	s := &searcher{machine: newMachine(l), next: make(Packed, l.width)}
	for _, v := range slices.Concat(d.Fluents, d.Inputs) {
		all, values := valuesOf(v.Type), slices.Sorted(slices.Values(v.Values))
		if values != nil {
			all = interval{values[0], values[len(values)-1]}
		}
		s.box, s.listed = append(s.box, all), append(s.listed, values)
	}
	return s
}

func (s *searcher) newProblem(conditions []*domain.Expr, changes []*domain.Var, telling []*domain.Expr) *constraintProblem {
	p := &constraintProblem{constraints: s.compileAll(domain.And(conditions...).Conjuncts()), watchers: make(map[int][]int32)}
	p.status = make([]status, len(p.constraints))
	for i, c := range p.constraints {
		s.walk++
		s.watch(p, c, int32(i))
	}
	for _, n := range slices.Concat(p.constraints, s.compileAll(telling)) {
		if n.readsInput {
			p.telling = append(p.telling, n)
		}
	}
	for _, v := range changes {
		p.changes = append(p.changes, v.Index())
	}
	return p
}

func (s *searcher) watch(p *constraintProblem, n *node, constraint int32) {
	if !n.open || n.visited == s.walk {
		return
	}
	n.visited = s.walk
	if n.op == opUnknown {
		p.watchers[n.unknown] = append(p.watchers[n.unknown], constraint)
	}
	for _, arg := range n.args {
		s.watch(p, arg, constraint)
	}
}

// eachClass splits the inputs that p may allow in the current state into boxes,
// within each of which they make no difference, and calls visit in each box.
func (s *searcher) eachClass(ctx context.Context, p *constraintProblem, visit func()) error {
	s.problem, s.ticker, s.err = p, limit.NewTicker(ctx), nil
	s.widen(0, 0)
	copy(s.next, s.state)
	for i := range p.constraints {
		p.status[i] = queued
		s.queue = append(s.queue, int32(i))
	}
	if s.propagate(true) {
		s.splitInputs(0, visit)
	}
	s.widen(0, 0)
	return s.err
}

func (s *searcher) splitInputs(from int, visit func()) {
	s.walk++
	for i := from; i < len(s.problem.telling); i++ {
		if u := s.blocker(s.problem.telling[i], true); u != none {
			s.bisect(u, func() { s.splitInputs(i, visit) })
			return
		}
	}
	visit()
}

// eachSolution calls visit with each solution in s.next. The constraints before
// the first index are met, and the changes before the second are fixed.
func (s *searcher) eachSolution(constraint, change int, visit func()) {
	p := s.problem
	for constraint < len(p.status) && p.status[constraint] == met {
		constraint++
	}
	for change < len(p.changes) && s.box[p.changes[change]].isPoint() {
		change++
	}
	deeper := func() { s.eachSolution(constraint, change, visit) }
	switch {
	case constraint < len(p.status):
		s.walk++
		s.bisect(s.blocker(p.constraints[constraint], false), deeper)
	case change < len(p.changes):
		s.bisect(p.changes[change], deeper)
	default:
		visit()
	}
}

// bisect calls deeper in each half of the interval of an unknown that propagation leaves.
func (s *searcher) bisect(unknown int, deeper func()) {
	trail, met := len(s.trail), len(s.met)
	for _, half := range s.box[unknown].halves() {
		if s.propagate(s.restrict(unknown, half)) {
			deeper()
		}
		s.widen(trail, met)
	}
}

// restrict confines an unknown to a part of its interval, if that holds a value.
func (s *searcher) restrict(unknown int, to interval) bool {
	if values := s.listed[unknown]; values != nil {
		within := valuesWithin(values, to)
		if len(within) == 0 {
			return false
		}
		to = interval{within[0], within[len(within)-1]}
	}
	s.trail = append(s.trail, narrowing{unknown, s.box[unknown]})
	s.box[unknown] = to
	if to.isPoint() && unknown < len(s.fields) {
		s.fields[unknown].set(s.next, to.lo)
	}
	for _, c := range s.problem.watchers[unknown] {
		if s.problem.status[c] == pending {
			s.problem.status[c] = queued
			s.queue = append(s.queue, c)
		}
	}
	return true
}

func valuesWithin(sorted []domain.Value, a interval) []domain.Value {
	first, _ := slices.BinarySearch(sorted, a.lo)
	end, found := slices.BinarySearch(sorted, a.hi)
	return sorted[first : end+int(truth(found))]
}

// propagate empties the queue, and reports whether the box may still hold a solution.
func (s *searcher) propagate(ok bool) bool {
	p := s.problem
	for i := 0; i < len(s.queue); i++ {
		c := s.queue[i]
		p.status[c] = pending
		ok = ok && s.proceed()
		if !ok {
			continue
		}
		s.clock++
		s.walk++
		if s.bounds(p.constraints[c]) == point(1) {
			p.status[c] = met
			s.met = append(s.met, c)
		} else {
			ok = s.narrow(p.constraints[c], point(1))
		}
	}
	s.clock++
	s.queue = s.queue[:0]
	return ok && s.proceed()
}

func (s *searcher) proceed() bool {
	if s.err == nil {
		s.err = s.ticker.Tick()
	}
	return s.err == nil
}

// widen backtracks to the given lengths of the trail and of the list of met constraints.
func (s *searcher) widen(trail, met int) {
	for _, n := range slices.Backward(s.trail[trail:]) {
		s.box[n.unknown] = n.before
	}
	for _, c := range s.met[met:] {
		s.problem.status[c] = pending
	}
	s.clock++
	s.trail, s.met, s.widenedAt = s.trail[:trail], s.met[:met], s.clock
}
