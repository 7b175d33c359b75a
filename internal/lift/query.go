package lift

import "slices"

// A term is a variable, by its place in a binding, or a constant.
type term struct {
	variable int // or isConstant
	constant object
}

const isConstant = -1

func (t term) in(binding []object) object {
	if t.variable == isConstant {
		return t.constant
	}
	return binding[t.variable]
}

type literal struct {
	*relation
	terms   []term
	negated bool
}

func (l literal) uses(variable int) bool { return slices.Contains(l.terms, term{variable: variable}) }

// A query is a conjunction of literals over variables that have sorts.
type query struct {
	sorts    []*sort
	literals []literal
}

// arranged returns q with its literals in a good order for a search that starts with so many
// variables bound: first those that only test, then those that bind, and last the negative ones.
func (q query) arranged(given int) query {
	bound := make([]bool, len(q.sorts))
	for i := range given {
		bound[i] = true
	}
	urgency := func(l literal) int {
		known := 0
		for _, t := range l.terms {
			if t.variable == isConstant || bound[t.variable] {
				known++
			}
		}
		switch {
		case known == len(l.terms):
			return 4
		case l.negated:
			return 0
		case known > 0:
			return 3
		case !l.static:
			return 2
		}
		return 1
	}
	q.literals = slices.Clone(q.literals)
	for i := range q.literals {
		for j := i + 1; j < len(q.literals); j++ {
			if urgency(q.literals[j]) > urgency(q.literals[i]) {
				q.literals[i], q.literals[j] = q.literals[j], q.literals[i]
			}
		}
		for variable := range bound {
			bound[variable] = bound[variable] || q.literals[i].uses(variable)
		}
	}
	return q
}

// A search completes a binding in every way that satisfies a query, by backtracking.
type search struct {
	*work
	query
	truth   truth
	binding []object
	// visit returns whether to go on. If it is nil, the first answer ends the search.
	visit func() bool
}

// each visits the answers to q, in one reused slice.
func (q query) each(w *work, t truth, visit func(binding []object)) {
	s := search{work: w, query: q, truth: t, binding: slices.Repeat([]object{unbound}, len(q.sorts))}
	s.visit = func() bool {
		visit(s.binding)
		return true
	}
	s.from(0)
}

// holds reports whether q has an answer in which the first variables are given.
func (q query) holds(w *work, t truth, given []object) bool {
	w.scratch = append(w.scratch[:0], given...)
	for len(w.scratch) < len(q.sorts) {
		w.scratch = append(w.scratch, unbound)
	}
	s := search{work: w, query: q, truth: t, binding: w.scratch}
	return !s.from(0)
}

// from continues at a literal, and reports whether to go on.
func (s *search) from(i int) bool {
	s.tick(2)
	if s.stopped() {
		return false
	}
	if i == len(s.literals) {
		if variable := slices.Index(s.binding, unbound); variable >= 0 {
			return s.branch(variable, i)
		}
		return s.visit != nil && s.visit()
	}
	l := s.literals[i]
	open := slices.IndexFunc(l.terms, func(t term) bool { return t.in(s.binding) == unbound })
	switch {
	case open < 0:
		a, listed := l.find(s.work, s.binding)
		return (listed && s.truth[a.meaning]) == l.negated || s.from(i+1)
	case l.negated:
		return s.branch(l.terms[open].variable, i)
	}
	candidates := l.candidates(s.binding)
	s.tick(len(candidates) / 2)
	for _, a := range candidates {
		if s.truth[a.meaning] && !s.unify(l.terms, a.args, i+1) {
			return false
		}
	}
	return true
}

// branch tries each object for a variable.
func (s *search) branch(variable, next int) bool {
	defer func() { s.binding[variable] = unbound }()
	for _, o := range s.sorts[variable].members {
		s.binding[variable] = o
		if !s.from(next) {
			return false
		}
	}
	return true
}

// unify goes on with the terms bound to the objects, if they can be.
func (s *search) unify(terms []term, args []object, next int) bool {
	if len(terms) == 0 {
		return s.from(next)
	}
	if o := terms[0].in(s.binding); o != unbound {
		return o != args[0] || s.unify(terms[1:], args[1:], next)
	}
	variable := terms[0].variable
	if !s.sorts[variable].contains(args[0]) {
		return true
	}
	s.binding[variable] = args[0]
	more := s.unify(terms[1:], args[1:], next)
	s.binding[variable] = unbound
	return more
}

// candidates returns a short list that has every atom which agrees with a binding.
func (l literal) candidates(binding []object) []atom {
	shortest := l.atoms
	for place, t := range l.terms {
		switch o := t.in(binding); {
		case o == unbound:
		case int(o) >= len(l.with[place]):
			return nil
		case len(l.with[place][o]) < len(shortest):
			shortest = l.with[place][o]
		}
	}
	return shortest
}

// find returns the atom of a literal whose variables are all bound, if it is listed.
func (l literal) find(w *work, binding []object) (atom, bool) {
	candidates := l.candidates(binding)
	w.tick(1 + len(candidates)/2)
	for _, a := range candidates {
		if slices.EqualFunc(l.terms, a.args, func(t term, o object) bool { return t.in(binding) == o }) {
			return a, true
		}
	}
	return atom{}, false
}
