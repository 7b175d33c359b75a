package pddl

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/slab"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A groundAtom is a reachable atom.
type groundAtom struct {
	certain, denied, open bool // :init lists it; lists its negation; leaves it open
	deleted               bool
	args                  []string

	holds, fails *domain.Expr
	add, remove  *domain.Effect // nil unless it is a fluent
	number       int            // among the derived atoms
	value        int64          // of a function
}

type grounder struct {
	*task
	binder
	log     *source.Log
	problem *domain.Problem
	ends    *lang.Constraints
	anyInit bool // whatever can change may have either value at the start

	conjuncts []*domain.Expr   // operands under construction, as a stack
	parts     []*domain.Effect // likewise
	previous  []*domain.Expr   // the conjuncts of the last precondition
	lastPre   *domain.Expr

	names       slab.Slab[string]
	effectNodes slab.Slab[domain.Effect]
	effectLists slab.Slab[*domain.Effect]
}

// ground instantiates the reachable part of a task.
func ground(ctx context.Context, t *task, anyInit bool, log *source.Log) (*lang.Model, error) {
	g := &grounder{
		task: t, log: log, anyInit: anyInit,
		binder:  binder{binding: make([]object, t.slots+1), ctx: ctx, ticker: limit.NewTicker(ctx)},
		problem: &domain.Problem{Domain: domain.Domain{Name: t.name, DeadEndsRepeat: true, OutcomeNames: make(map[*domain.Effect]string)}},
	}
	rules := g.explore()
	for _, stage := range []func(){
		g.classifyInitial, g.readValues, g.reviewCosts,
		func() { g.findDeleted(rules) },
		g.declareAtoms, g.deriveAtoms,
		func() { g.instantiateActions(rules) },
		g.describe, g.constrain,
	} {
		if g.err == nil {
			stage()
		}
	}
	if g.err != nil {
		return nil, g.err
	}
	if log.Failed() {
		return nil, log.Err()
	}
	return &lang.Model{Problem: g.problem, Constraints: g.ends, Warnings: log.Warnings()}, nil
}

// explore fills the tables of the predicates, and returns the rule of each action.
func (g *grounder) explore() []*rule {
	x := &explorer{binder: &g.binder}
	for _, c := range g.facts {
		if !c.negated {
			x.reach(&c.atom)
		}
	}
	for _, c := range g.uncertain {
		c.eachLiteral(func(l *condition) { x.reach(&l.atom) })
	}
	for _, p := range g.relations {
		if g.anyInit && p.changed {
			x.reachAll(p, nil)
		}
	}
	rules := make([]*rule, len(g.actions))
	for i, a := range g.actions {
		rules[i] = x.addAction(a)
	}
	for _, a := range g.axioms {
		x.addAxiom(a)
	}
	x.saturate()
	for _, p := range g.relations {
		g.fail(limit.Grow(g.ctx, &p.atoms, p.size))
		if g.err == nil {
			p.atoms = p.atoms[:p.size]
		}
	}
	return rules
}

// lookup returns a under the current binding, or nil if it is not reachable.
func (g *grounder) lookup(a *atom) *groundAtom {
	if row := g.row(a); row >= 0 {
		return &a.predicate.atoms[row]
	}
	return nil
}

// eachInstance binds the parameters of an action to each of its instances in turn.
func (g *grounder) eachInstance(r *rule, visit func()) {
	arity := len(r.variables)
	var chunk []object
	chunks := r.chunks()
	for i := 0; i < r.count && g.alive(); i++ {
		if len(chunk) < arity {
			chunk, chunks = chunks[0], chunks[1:]
		}
		copy(g.binding, chunk[:arity])
		chunk = chunk[arity:]
		visit()
	}
}

// findDeleted marks the atoms that are true at the start and may become false.
func (g *grounder) findDeleted(rules []*rule) {
	for _, p := range g.relations {
		for _, a := range p.atoms {
			if a.certain {
				p.undeleted++
			}
		}
	}
	for i, a := range g.actions {
		g.eachInstance(rules[i], func() { g.markDeleted(a.effect) })
	}
}

func (g *grounder) markDeleted(e *effect) {
	switch e.kind {
	case doDelete:
		if e.predicate.undeleted == 0 {
			return
		}
		if a := g.lookup(&e.atom); a != nil && a.certain && !a.deleted {
			a.deleted = true
			e.predicate.undeleted--
		}
	case doForall:
		g.eachTarget(e, func() { g.markDeleted(e.parts[0]) })
	default:
		for _, part := range e.parts {
			g.markDeleted(part)
		}
	}
}

// eachAtom visits the reachable atoms of p, ordered by their arguments.
func (p *predicate) eachAtom(visit func(*groundAtom, []object)) {
	tuples := sortTuples(slices.Clone(p.tuples), p.arity)
	for i := range p.size {
		tuple := tuples[i*p.arity : (i+1)*p.arity]
		visit(&p.atoms[p.find(tuple)], tuple)
	}
}

func (g *grounder) spell(tuple []object) []string {
	names := g.names.Take(len(tuple))
	for i, o := range tuple {
		names[i] = g.objectNames[o]
	}
	return names
}

// declareAtoms makes a fluent of each atom that can change, and a definition of each that is always true.
func (g *grounder) declareAtoms() {
	var start []*domain.Expr
	for _, p := range g.relations {
		p.eachAtom(func(a *groundAtom, tuple []object) {
			a.args = g.spell(tuple)
			switch {
			case p.isDerived() || !g.alive():
			case a.certain && !a.deleted && (!g.anyInit || !p.changed):
				a.holds, a.fails = domain.True(), domain.False()
				g.define(p, a)
			default:
				v := g.problem.AddFluent(domain.Var{Name: p.name, Args: a.args})
				a.holds, a.fails = v.Expr(), domain.Not(v.Expr())
				a.add, a.remove = domain.Assign(v, domain.True()), domain.Assign(v, domain.False())
				if a.certain {
					start = append(start, a.holds)
				} else if a.denied || !a.open {
					start = append(start, a.fails)
				}
			}
		})
	}
	if g.err == nil {
		g.problem.Init = domain.And(append(start, g.initialConstraints()...)...)
	}
}

func (g *grounder) define(p *predicate, a *groundAtom) {
	g.problem.Definitions = append(g.problem.Definitions, domain.Definition{Name: p.name, Args: a.args, Expr: a.holds})
}

// describe adds the goal, and the names that formulas and rules may use.
func (g *grounder) describe() {
	p := g.problem
	if g.goal != nil {
		p.Goal = g.condition(g.goal)
	}
	for _, s := range g.sorts {
		p.Sorts = append(p.Sorts, domain.Sort{Name: s.name, Objects: g.spell(s.members)})
	}
	for _, r := range g.relations {
		schema := domain.Schema{Name: r.name}
		for _, s := range r.sorts {
			schema.Sorts = append(schema.Sorts, s.name)
		}
		p.Predicates = append(p.Predicates, schema)
	}
	for _, a := range g.actions {
		p.Operators = append(p.Operators, schemaOf(a.text, a.variables))
	}
}

func schemaOf(name string, parameters []variable) domain.Schema {
	schema := domain.Schema{Name: name}
	for _, v := range parameters {
		schema.Sorts = append(schema.Sorts, v.sort.name)
	}
	return schema
}
