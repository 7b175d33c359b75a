package pddl

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// A stray is an object that is used but not declared.
type stray struct {
	name
	sort                *sort // the one that its first use expects
	inDomain, inProblem bool
}

func (r *resolver) object(n name, expected *sort) object {
	declared := len(r.objectNames) - len(r.strays)
	o := r.addObject(n.text)
	i := int(o) - declared
	if i < 0 {
		return o
	}
	if i == len(r.strays) {
		r.strays = append(r.strays, stray{name: n, sort: expected})
	}
	s := &r.strays[i]
	s.inProblem, s.inDomain = s.inProblem || r.inProblem, s.inDomain || !r.inProblem
	if s.sort == r.root() {
		s.sort = expected
	}
	return o
}

// reviewStrays accepts an undeclared object where it cannot be a slip: its type
// has no declared object, or the domain and the problem both use it.
func (r *resolver) reviewStrays() {
	declared := r.objectNames[:len(r.objectNames)-len(r.strays)]
	for _, s := range r.strays {
		if len(s.sort.members) == 0 || s.inDomain && s.inProblem {
			r.log.Warnf(s.at, "%q is not declared; taken as an object of type %s", s.text, s.sort.name)
		} else if !r.log.Full() {
			r.log.Errorf(s.at, "unknown object %q%s", s.text, source.Suggest(s.text, declared))
		}
	}
	for i, s := range r.strays {
		s.sort.admit(object(len(declared) + i))
		r.root().admit(object(len(declared) + i))
	}
	for _, s := range r.sorts {
		slices.Sort(s.members)
	}
}

// reviewPredicates accepts an undeclared predicate where it cannot be a slip: it
// is both set and read, or it is never read and resembles no declared one.
func (r *resolver) reviewPredicates() {
	var declared []string
	for _, s := range r.predicates {
		declared = append(declared, s.text)
	}
	for _, p := range r.relations {
		if p.declared || r.log.Full() {
			continue
		}
		set, hint := p.given || !p.isStatic(), source.Suggest(p.name, declared)
		if len(declared) == 0 || p.isDerived() || set && (p.read || hint == "") {
			r.log.Warnf(p.at, "predicate %q is not declared", p.name)
		} else {
			r.log.Errorf(p.at, "unknown predicate %q%s", p.name, hint)
		}
	}
}

func (r *resolver) reviewTypes() {
	if r.log.Failed() {
		return
	}
	for _, a := range r.uses {
		for i, t := range a.terms {
			if s := a.predicate.sorts[i]; !t.isVariable() && !s.has(object(t)) {
				r.log.Warnf(a.args[i].at, "%q is not of type %s, which %q expects here", a.args[i].text, s.name, a.text)
			}
		}
	}
}

// stratify refuses a derived predicate that depends on its own negation.
func (r *resolver) stratify() {
	number := make(map[*predicate]int)
	for i, p := range r.relations {
		number[p] = i
	}
	eachUse := func(i int, visit func(*condition, int)) {
		for _, x := range r.relations[i].axioms {
			x.body.eachLiteral(func(l *condition) {
				if l.predicate != nil && l.predicate.isDerived() {
					visit(l, number[l.predicate])
				}
			})
		}
	}
	uses := make([][]int, len(r.relations))
	for i := range r.relations {
		eachUse(i, func(_ *condition, j int) { uses[i] = append(uses[i], j) })
	}
	stratum := make([]int, len(uses))
	for k, component := range components(uses) {
		for _, i := range component {
			stratum[i] = k
		}
	}
	for i, p := range r.relations {
		eachUse(i, func(l *condition, j int) {
			if l.negated && stratum[i] == stratum[j] {
				r.log.Errorf(l.at, "derived predicate %q depends on its own negation", p.name)
			}
		})
	}
}
