package pddl

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A rule says which atoms become reachable once its conditions are. An action
// gives one for itself, and one for each of its conditional or universal effects.
type rule struct {
	*query
	gates []*atom      // the ground atoms that it still waits for
	rest  []*condition // what the query does not settle
	heads []*atom

	started bool
	waiting []object // bindings that have failed rest so far, a whole binding each

	keeps     bool // it stands for an action, and records its instances
	instances []object
	filled    [][]object // earlier instances, until gather joins them
	count     int
}

// chunkObjects bounds the slices in which instances pile up. Growing a huge one
// cannot be interrupted, and would overrun the limits on time and memory.
const chunkObjects = 1 << 18

func (r *rule) record(instance []object) {
	if len(r.instances) >= chunkObjects {
		r.filled, r.instances = append(r.filled, r.instances), make([]object, 0, len(r.instances))
	}
	r.instances, r.count = append(r.instances, instance...), r.count+1
}

func (r *rule) chunks() [][]object { return append(r.filled, r.instances) }

// gather puts all the instances in one slice, in lexicographic order.
func (r *rule) gather() {
	all := make([]object, 0, r.count*len(r.variables))
	for _, chunk := range r.chunks() {
		all = append(all, chunk...)
	}
	r.filled, r.instances = nil, nil
	r.instances = sortTuples(all, len(r.variables))
}

// An explorer finds the atoms and actions that are reachable when deleted atoms
// stay true and every negated atom that can change counts as true. It evaluates
// the rules semi-naively, so each binding is found once.
type explorer struct {
	*binder
	rules          []*rule
	atoms, actions int
}

func (x *explorer) addRule(variables []variable, conditions []*condition) *rule {
	r := new(rule)
	r.query, r.rest = newQuery(variables, conditions, true)
	r.atoms = slices.DeleteFunc(r.atoms, func(a *atom) bool {
		isGround := !slices.ContainsFunc(a.terms, term.isVariable)
		if isGround {
			r.gates = append(r.gates, a)
		}
		return isGround
	})
	r.windows = make([]window, len(r.atoms))
	x.rules = append(x.rules, r)
	return r
}

func (x *explorer) addAction(a *action) *rule {
	conditions := a.precondition.flatten(isAnd)
	r := x.addRule(a.variables, conditions)
	r.keeps = true
	x.addEffect(a.effect, r, conditions)
	return r
}

func (x *explorer) addEffect(e *effect, r *rule, conditions []*condition) {
	switch e.kind {
	case doAdd:
		r.heads = append(r.heads, &e.atom)
	case doWhen, doForall:
		if !x.alive() {
			return
		}
		if e.when != nil {
			conditions = slices.Concat(conditions, e.when.flatten(isAnd))
		}
		r = x.addRule(slices.Concat(r.variables, e.variables), conditions)
	}
	for _, part := range e.parts {
		x.addEffect(part, r, conditions)
	}
}

func (x *explorer) addAxiom(a *axiom) {
	x.addRule(a.variables, a.body.flatten(isAnd)).heads = []*atom{&a.head}
}

func (x *explorer) saturate() {
	x.rules = slices.DeleteFunc(x.rules, func(r *rule) bool { return !r.keeps && len(r.heads) == 0 })
	for known := -1; known < x.atoms && x.err == nil; {
		known = x.atoms
		for _, r := range x.rules {
			x.advance(r)
		}
		if known == x.atoms {
			for _, r := range x.rules {
				x.retry(r)
			}
		}
	}
}

// advance fires r for the bindings that use an atom which is new since its last turn.
func (x *explorer) advance(r *rule) {
	for len(r.gates) > 0 && x.listed(r.gates[0]) {
		r.gates = r.gates[1:]
	}
	if !x.alive() || len(r.gates) > 0 {
		return
	}
	try := func() bool {
		x.try(r)
		return true
	}
	if !r.started {
		r.started = true
		for i, a := range r.atoms {
			r.windows[i].to = a.predicate.size
		}
		x.each(r.query, anyAtom, try)
		return
	}
	for i, a := range r.atoms {
		if w := &r.windows[i]; w.to < a.predicate.size {
			*w = window{w.to, a.predicate.size}
			x.each(r.query, i, try)
			w.from = 0
		}
	}
}

func (x *explorer) retry(r *rule) {
	waiting := r.waiting
	r.waiting = nil
	for binding := range slices.Chunk(waiting, len(x.binding)) {
		copy(x.binding, binding)
		x.try(r)
	}
}

func (x *explorer) try(r *rule) {
	for _, c := range r.rest {
		if !x.possible(c) {
			push(x.binder, &r.waiting, x.binding...)
			return
		}
	}
	for _, head := range r.heads {
		x.reach(head)
	}
	if r.keeps {
		r.record(x.binding[:len(r.variables)])
		x.actions++
		if x.actions > limit.GroundActions {
			x.fail(limit.Exceeded("ground actions", limit.GroundActions))
		}
	}
}

func (x *explorer) reach(a *atom) { x.admit(a.predicate, x.arguments(a)) }

// reachAll admits every well-typed atom of p whose arguments start with the prefix.
func (x *explorer) reachAll(p *predicate, prefix []object) {
	if len(prefix) == p.arity {
		x.admit(p, prefix)
		return
	}
	for _, o := range p.sorts[len(prefix)].members {
		if x.alive() {
			x.reachAll(p, append(prefix, o))
		}
	}
}

func (x *explorer) admit(p *predicate, tuple []object) {
	x.fail(p.makeRoom(x.ctx))
	if x.err != nil {
		return
	}
	if _, added := p.add(tuple); added {
		x.atoms++
		if x.atoms > limit.Fluents {
			x.fail(limit.Exceeded("ground atoms", limit.Fluents))
		}
	}
}

// possible reports whether c holds in the relaxation.
func (x *explorer) possible(c *condition) bool {
	switch c.op {
	case isAnd:
		return !slices.ContainsFunc(c.parts, func(part *condition) bool { return !x.possible(part) })
	case isOr:
		return slices.ContainsFunc(c.parts, x.possible)
	case isForall:
		return x.eachCase(c, func() bool { return x.possible(c.parts[0]) })
	case isExists:
		return !x.eachCase(c, func() bool { return !x.possible(c.parts[0]) })
	}
	return c.negated && c.predicate != nil && !c.predicate.isStatic() || x.listed(&c.atom) != c.negated
}
