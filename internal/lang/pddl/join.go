package pddl

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A query finds the bindings of some variables under which its atoms are
// reachable and its tests pass. Other variables are bound beforehand.
type query struct {
	variables []variable
	atoms     []*atom
	tests     []test

	// windows holds, for each atom, the rows of its predicate that it may match.
	// Without windows it may match any.
	windows []window
	plans   map[int][]step // by the atom that leads, or anyAtom
}

type window struct{ from, to int }

// A test asks for the truth value of an equality or a static atom.
type test struct {
	*atom
	want bool
}

const anyAtom = -1

// newQuery returns the query for the bindings that can give each of the
// conditions the wanted truth value, and the conditions that it does not settle.
func newQuery(variables []variable, conditions []*condition, want bool) (q *query, rest []*condition) {
	q = &query{variables: variables}
	for _, c := range conditions {
		switch positive := c.negated != want; {
		case c.op != isLiteral:
			rest = append(rest, c)
		case c.predicate != nil && positive:
			q.atoms = append(q.atoms, &c.atom)
		case c.predicate == nil || c.predicate.isStatic():
			q.tests = append(q.tests, test{&c.atom, positive})
		}
	}
	return q, rest
}

// A step matches an atom, or runs a variable through its sort, and then applies tests.
type step struct {
	atom     int // or anyAtom, for the variable
	variable variable
	binds    []*sort // by position in the atom: the sort of the variable that it binds, or nil
	keys     []int   // the positions that are known before the step
	tests    []test
}

// plan orders the steps greedily: the atom with the fewest unknowns comes next.
func (q *query) plan(lead int) []step {
	if steps, ok := q.plans[lead]; ok {
		return steps
	}
	unbound := make(map[term]*sort)
	for _, v := range q.variables {
		unbound[^term(v.slot)] = v.sort
	}
	var steps []step
	tests, taken := slices.Clone(q.tests), make([]bool, len(q.atoms))
	add := func(s step) {
		tests = slices.DeleteFunc(tests, func(t test) bool {
			ready := unknowns(t.atom, unbound) == 0
			if ready {
				s.tests = append(s.tests, t)
			}
			return ready
		})
		steps = append(steps, s)
	}
	for n := range q.atoms {
		next := lead
		if n > 0 || lead == anyAtom {
			next = q.cheapest(taken, unbound)
		}
		taken[next] = true
		add(matchStep(next, q.atoms[next], unbound))
	}
	for _, v := range q.variables {
		if unbound[^term(v.slot)] != nil {
			delete(unbound, ^term(v.slot))
			add(step{atom: anyAtom, variable: v})
		}
	}
	if q.plans == nil {
		q.plans = make(map[int][]step)
	}
	q.plans[lead] = steps
	return steps
}

func unknowns(a *atom, unbound map[term]*sort) int {
	n := 0
	for _, t := range a.terms {
		if t.isVariable() && unbound[t] != nil {
			n++
		}
	}
	return n
}

func (q *query) cheapest(taken []bool, unbound map[term]*sort) int {
	best, least := anyAtom, 0
	for i, a := range q.atoms {
		if taken[i] {
			continue
		}
		n := unknowns(a, unbound)
		if n == 0 {
			return i
		}
		cost := 2 * n
		if !a.predicate.isStatic() {
			cost++
		}
		if n == len(a.terms) {
			cost += 2 * len(q.variables) // a cross product comes last
		}
		if best == anyAtom || cost < least {
			best, least = i, cost
		}
	}
	return best
}

func matchStep(index int, a *atom, unbound map[term]*sort) step {
	s := step{atom: index, binds: make([]*sort, len(a.terms))}
	for i, t := range a.terms {
		if unbound[t] == nil {
			s.keys = append(s.keys, i)
		}
	}
	for i, t := range a.terms {
		s.binds[i] = unbound[t]
		delete(unbound, t)
	}
	return s
}

// A binder holds the current binding of the variables, and runs queries on it.
// After its first error every query is empty.
type binder struct {
	binding []object
	scratch []object
	ctx     context.Context
	ticker  *limit.Ticker
	err     error
}

func (b *binder) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// alive counts a unit of work, and reports whether to go on.
func (b *binder) alive() bool {
	if err := b.ticker.Tick(); err != nil {
		b.fail(err)
	}
	return b.err == nil
}

// push appends to a table that may become huge, unless the memory cap forbids it.
func push[T any](b *binder, table *[]T, items ...T) {
	b.fail(limit.Grow(b.ctx, table, len(items)))
	if b.err == nil {
		*table = append(*table, items...)
	}
}

func (b *binder) value(t term) object {
	if t.isVariable() {
		return b.binding[t.slot()]
	}
	return object(t)
}

// arguments returns the objects that a is applied to, until the next call.
func (b *binder) arguments(a *atom) []object {
	b.scratch = b.scratch[:0]
	for _, t := range a.terms {
		b.scratch = append(b.scratch, b.value(t))
	}
	return b.scratch
}

// row returns the row of a in the table of its predicate, or -1.
func (b *binder) row(a *atom) int { return a.predicate.find(b.arguments(a)) }

// listed reports whether an equality holds, or an atom is in its table.
func (b *binder) listed(a *atom) bool {
	if a.predicate == nil {
		return b.value(a.terms[0]) == b.value(a.terms[1])
	}
	return b.row(a) >= 0
}

func (b *binder) passes(tests []test) bool {
	for _, t := range tests {
		if b.listed(t.atom) != t.want {
			return false
		}
	}
	return true
}

// each calls visit for every answer to q until it returns false, and reports
// whether it never did.
func (b *binder) each(q *query, lead int, visit func() bool) bool {
	steps := q.plan(lead)
	return len(steps) == 0 && !b.passes(q.tests) || b.run(q, steps, visit)
}

func (b *binder) run(q *query, steps []step, visit func() bool) bool {
	if len(steps) == 0 {
		return visit()
	}
	s := &steps[0]
	proceed := func() bool { return b.alive() && (!b.passes(s.tests) || b.run(q, steps[1:], visit)) }
	if s.atom == anyAtom {
		for _, o := range s.variable.sort.members {
			b.binding[s.variable.slot] = o
			if !proceed() {
				return false
			}
		}
		return true
	}
	a := q.atoms[s.atom]
	w := window{0, a.predicate.size}
	if q.windows != nil {
		w = q.windows[s.atom]
	}
	switch len(s.keys) {
	case len(a.terms):
		row := b.row(a)
		return row < w.from || row >= w.to || proceed()
	case 0:
		for row := w.from; row < w.to; row++ {
			if b.unify(a, s, row) && !proceed() {
				return false
			}
		}
	default:
		for _, row := range b.candidates(a, s, w) {
			if b.unify(a, s, int(row)) && !proceed() {
				return false
			}
		}
	}
	return true
}

// candidates returns the rows in w that agree with the most selective known position.
func (b *binder) candidates(a *atom, s *step, w window) []int32 {
	var rows []int32
	for i, position := range s.keys {
		if with := a.predicate.rowsWith(position, b.value(a.terms[position])); i == 0 || len(with) < len(rows) {
			rows = with
		}
	}
	from, _ := slices.BinarySearch(rows, int32(w.from))
	to, _ := slices.BinarySearch(rows, int32(w.to))
	return rows[from:to]
}

func (b *binder) unify(a *atom, s *step, row int) bool {
	for i, o := range a.predicate.tuple(row) {
		if sort := s.binds[i]; sort != nil && sort.has(o) {
			b.binding[a.terms[i].slot()] = o
		} else if sort != nil || b.value(a.terms[i]) != o {
			return false
		}
	}
	return true
}

// eachCase visits the bindings of a quantifier under which its body may differ
// from the quantifier's default: true for forall, false for exists.
func (b *binder) eachCase(c *condition, visit func() bool) bool {
	if c.matches == nil {
		c.matches, _ = newQuery(c.variables, c.parts[0].flatten(either(isAnd, isOr, c.op == isForall)), c.op == isExists)
	}
	return b.each(c.matches, anyAtom, visit)
}

// eachTarget visits the bindings under which a universal effect may do something.
func (b *binder) eachTarget(e *effect, visit func()) {
	if e.matches == nil {
		var guards []*condition
		if body := e.parts[0]; body.kind == doWhen {
			guards = body.when.flatten(isAnd)
		}
		e.matches, _ = newQuery(e.variables, guards, true)
	}
	b.each(e.matches, anyAtom, func() bool {
		visit()
		return true
	})
}
