package backend_test

import (
	"reflect"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

type edge struct {
	from, to int
	move     *domain.Move
}

// A structure is the steps that paths take, with CTL by its textbook fixpoints.
type structure struct {
	*testkit.System
	edges   []edge
	justice []*domain.Expr
	dead    []bool
	whole   *structure
	fair    []bool
}

func newStructure(sys *testkit.System, justice, offers []*domain.Expr) *structure {
	k := &structure{System: sys, justice: justice}
	k.whole = k
	if offers != nil {
		k.whole = newStructure(sys, justice, nil)
	}
	for s, choices := range sys.Choices {
		before := len(k.edges)
		for _, c := range choices {
			for _, to := range c.To {
				if offers == nil || offers[c.Move.Action].Eval(sys.States[s], c.Move.Inputs, nil) != 0 {
					k.edges = append(k.edges, edge{s, to, &c.Move})
				}
			}
		}
		k.dead = append(k.dead, len(k.edges) == before)
		if k.dead[s] && sys.Problem.DeadEndsRepeat {
			k.edges = append(k.edges, edge{s, s, nil})
		}
	}
	k.fair = k.eg(k.all(true))
	return k
}

func (k *structure) on(e edge, condition *domain.Expr) bool {
	var inputs []domain.Value
	for _, v := range k.Problem.Inputs {
		inputs = append(inputs, v.Decode(0))
	}
	if e.move != nil {
		inputs = e.move.Inputs
	}
	return condition.Eval(k.States[e.from], inputs, k.States[e.to]) != 0
}

func tabulate(n int, holds func(int) bool) []bool {
	set := make([]bool, n)
	for i := range set {
		set[i] = holds(i)
	}
	return set
}

func (k *structure) all(value bool) []bool { return slices.Repeat([]bool{value}, len(k.States)) }

func not(a []bool) []bool    { return tabulate(len(a), func(i int) bool { return !a[i] }) }
func and(a, b []bool) []bool { return tabulate(len(a), func(i int) bool { return a[i] && b[i] }) }
func or(a, b []bool) []bool  { return not(and(not(a), not(b))) }

func connective(op ctl.Op, a, b []bool) []bool {
	same := or(and(a, b), and(not(a), not(b)))
	return map[ctl.Op][]bool{
		ctl.Not: not(a), ctl.And: and(a, b), ctl.Or: or(a, b), ctl.Implies: or(not(a), b), ctl.Iff: same, ctl.Xor: not(same),
	}[op]
}

func fixpoint(z []bool, f func([]bool) []bool) []bool {
	for next := f(z); !slices.Equal(next, z); next = f(z) {
		z = next
	}
	return z
}

func (k *structure) pre(targets []bool, by *domain.Expr) []bool {
	set := k.all(false)
	for _, e := range k.edges {
		set[e.from] = set[e.from] || targets[e.to] && (by.IsTrue() || k.on(e, by))
	}
	return set
}

func (k *structure) post(sources []bool) []bool {
	set := k.all(false)
	for _, e := range k.edges {
		set[e.to] = set[e.to] || sources[e.from]
	}
	return set
}

func (k *structure) ex(a []bool) []bool { return k.pre(and(a, k.fair), domain.True()) }

func (k *structure) eu(a, b []bool) []bool {
	return fixpoint(b, func(z []bool) []bool { return or(b, and(a, k.pre(z, domain.True()))) })
}

func (e edge) isBy(actions []int) bool {
	return e.move != nil && slices.Contains(actions, e.move.Action)
}

func (e edge) sharesMove(other edge) bool {
	return e.from == other.from && reflect.DeepEqual(e.move, other.move)
}

// objects reports whether an assumption forbids an edge to recur with just some others.
func (k *structure) objects(e edge, recurring []edge) bool {
	return slices.ContainsFunc(k.Problem.Fairness, func(a domain.Assumption) bool {
		return e.isBy(a.Fair) && !slices.ContainsFunc(recurring, func(r edge) bool { return r.isBy(a.Unless) }) &&
			slices.ContainsFunc(k.edges, func(outcome edge) bool {
				return outcome.sharesMove(e) && !slices.ContainsFunc(recurring, func(r edge) bool { return r.sharesMove(e) && r.to == outcome.to })
			})
	})
}

// assumed returns the greatest set of edges from a, each of which may recur with all that lie on a cycle with it.
func (k *structure) assumed(a []bool) *structure {
	sub := *k
	sub.edges = slices.DeleteFunc(slices.Clone(k.edges), func(e edge) bool { return !a[e.from] })
	for before := -1; before != len(sub.edges); {
		before = len(sub.edges)
		leadsTo := make([][]bool, len(a))
		for s := range a {
			leadsTo[s] = sub.eu(a, tabulate(len(a), func(t int) bool { return t == s }))
		}
		sub.edges = slices.DeleteFunc(slices.Clone(sub.edges), func(e edge) bool {
			around := slices.DeleteFunc(slices.Clone(sub.edges), func(r edge) bool { return !leadsTo[r.from][e.to] || !leadsTo[e.from][r.to] })
			return len(around) == 0 || k.objects(e, around)
		})
	}
	return &sub
}

func (k *structure) eg(a []bool) []bool {
	if len(k.Problem.Fairness) > 0 {
		return k.eu(a, k.assumed(a).justly(a))
	}
	return k.justly(a)
}

func (k *structure) justly(a []bool) []bool {
	return fixpoint(a, func(z []bool) []bool {
		for _, just := range append(slices.Clone(k.justice), domain.True()) {
			z = and(z, k.eu(a, and(a, k.pre(z, just))))
		}
		return z
	})
}

// bounded unrolls a window, with next as the step. Without finish it demands hold throughout.
func bounded(w *ctl.Window, next func([]bool) []bool, lead, hold, final []bool, finish bool) []bool {
	y := final
	for range w.To - w.From {
		y = and(hold, next(y))
		if finish {
			y = or(y, final)
		}
	}
	for range w.From {
		y = and(lead, next(y))
	}
	return y
}

func (k *structure) ctl(f *ctl.Formula) []bool {
	if f.Op == ctl.Atom {
		return tabulate(len(k.States), func(s int) bool { return f.Expr.Holds(k.States[s]) })
	}
	a := k.ctl(f.Args[0])
	b := a
	if len(f.Args) == 2 {
		b = k.ctl(f.Args[1])
	}
	if f.AllActions {
		k = k.whole
	}
	until := func(a, b []bool) []bool {
		if f.Window != nil {
			return bounded(f.Window, k.ex, a, a, and(b, k.fair), true)
		}
		return k.eu(a, and(b, k.fair))
	}
	globally := func(a []bool) []bool {
		if f.Window != nil {
			return bounded(f.Window, k.ex, k.all(true), a, and(a, k.fair), false)
		}
		return k.eg(a)
	}
	ax := func(a []bool) []bool { return not(k.ex(not(a))) }
	switch f.Op {
	case ctl.EX:
		return k.ex(a)
	case ctl.AX:
		return ax(a)
	case ctl.EF:
		return until(k.all(true), a)
	case ctl.AG:
		return not(until(k.all(true), not(a)))
	case ctl.EG:
		return globally(a)
	case ctl.AF:
		return not(globally(not(a)))
	case ctl.EU:
		return until(a, b)
	case ctl.AU:
		if f.Window != nil {
			return or(not(k.fair), bounded(f.Window, ax, a, a, b, true))
		}
		return not(or(until(not(b), not(or(a, b))), globally(not(b))))
	}
	return connective(f.Op, a, b)
}

// distance returns the least number of steps from a source to a target, or ctl.Infinite.
func (k *structure) distance(sources, targets []bool) backend.Delay {
	for steps := range backend.Delay(len(k.States)) {
		if slices.Contains(and(sources, targets), true) {
			return steps
		}
		sources = k.post(sources)
	}
	return backend.Infinite
}

func (k *structure) initial() []bool {
	return tabulate(len(k.States), func(s int) bool { return slices.Contains(k.Initial, s) })
}

func (k *structure) delay(spec backend.Spec) backend.Delay {
	relevant := and(k.fair, fixpoint(k.initial(), func(z []bool) []bool { return or(z, k.post(z)) }))
	starts, ends := and(relevant, k.ctl(spec.Formula)), and(relevant, k.ctl(spec.Final))
	if spec.Kind == backend.ComputeMin {
		return k.distance(starts, ends)
	}
	if !slices.Contains(starts, true) || !slices.Contains(ends, true) {
		return backend.Undefined
	}
	for states := range backend.Delay(len(k.States) + 1) {
		starts = and(starts, and(relevant, not(ends)))
		if !slices.Contains(starts, true) {
			return states
		}
		starts = k.post(starts)
	}
	return backend.Infinite
}

// A lasso is an infinite path, with LTL by quantifying over its positions.
type lasso struct {
	*structure
	path []edge
	loop int
}

func (l lasso) isFair(fairness backend.Fairness) bool {
	recurs := func(condition *domain.Expr) bool {
		return slices.ContainsFunc(l.path[l.loop:], func(e edge) bool { return l.on(e, condition) })
	}
	return !slices.ContainsFunc(fairness.Justice, func(e *domain.Expr) bool { return !recurs(e) }) &&
		!slices.ContainsFunc(fairness.Compassion, func(c backend.Compassion) bool { return recurs(c.If) && !recurs(c.Then) }) &&
		!slices.ContainsFunc(l.path[l.loop:], func(e edge) bool { return l.objects(e, l.path[l.loop:]) })
}

// unrolled repeats the loop until the past operators of a drawn formula see no difference.
func (l lasso) unrolled() lasso {
	cycle := l.path[l.loop:]
	more := slices.Repeat(cycle, 3+12/len(cycle))
	return lasso{l.structure, slices.Concat(l.path, more), l.loop + len(more)}
}

func (l lasso) ltl(f *ctl.Formula) []bool {
	n := len(l.path)
	if f.Op == ctl.Atom {
		return tabulate(n, func(i int) bool { return l.on(l.path[i], f.Expr) })
	}
	a, b := l.ltl(f.Args[0]), l.ltl(f.Args[len(f.Args)-1])
	always, window := slices.Repeat([]bool{true}, n), ctl.Window{To: n}
	if f.Window != nil {
		window = *f.Window
	}
	if f.Op == ctl.Next || f.Op == ctl.Yesterday || f.Op == ctl.WeakYesterday {
		window = ctl.Window{From: 1, To: 1}
	}
	seek := func(direction int, hold, target []bool) []bool {
		return tabulate(n, func(i int) bool {
			for steps := 0; steps <= window.To && i >= 0; steps++ {
				if found := steps >= window.From && target[i]; found || !hold[i] {
					return found
				}
				i += direction
				if i == n {
					i = l.loop
				}
			}
			return false
		})
	}
	direction := 1
	if f.Op >= ctl.Yesterday {
		direction = -1
	}
	switch f.Op {
	case ctl.Next, ctl.Eventually, ctl.Yesterday, ctl.Once:
		return seek(direction, always, a)
	case ctl.Always, ctl.WeakYesterday, ctl.Historically:
		return not(seek(direction, always, not(a)))
	case ctl.Until, ctl.Since:
		return seek(direction, a, b)
	case ctl.Release, ctl.Triggered:
		return not(seek(direction, not(a), not(b)))
	}
	return connective(f.Op, a, b)
}

// shortLassos returns the lassos from the initial states, shortest first, up to a number.
func (k *structure) shortLassos(most int) []lasso {
	var lassos []lasso
	var paths [][]edge
	grow := func(path []edge, from int) {
		for _, e := range k.edges {
			if e.from == from {
				paths = append(paths, append(slices.Clone(path), e))
			}
		}
	}
	for _, s := range k.Initial {
		grow(nil, s)
	}
	for i := 0; i < len(paths) && len(lassos) < most && i < 10*most; i++ {
		path := paths[i]
		end := path[len(path)-1].to
		for loop, e := range path {
			if e.from == end {
				lassos = append(lassos, lasso{k, path, loop})
			}
		}
		grow(path, end)
	}
	return lassos
}
