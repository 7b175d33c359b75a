package pddl

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/source"
)

type resolver struct {
	task
	log *source.Log

	sortNamed      map[string]*sort
	objectNamed    map[string]object
	predicateNamed map[string]*predicate
	functionNamed  map[string]*predicate

	visible   map[string]term // the variables in scope
	nextSlot  int
	inProblem bool
	strays    []stray // by object, from the first undeclared one on
	uses      []*atom // to check once every object has its types
}

// resolve gives every name in t its meaning.
func resolve(t *tree, log *source.Log) *task {
	r := &resolver{
		task: task{tree: t}, log: log,
		sortNamed: make(map[string]*sort), objectNamed: make(map[string]object), visible: make(map[string]term),
		predicateNamed: make(map[string]*predicate), functionNamed: make(map[string]*predicate),
	}
	r.declareTypes()
	r.declareObjects()
	r.declarePredicates()
	for _, x := range t.axioms {
		r.axiom(x)
	}
	for _, a := range t.actions {
		r.nextSlot = 0
		r.within(&a.scope, func() {
			r.condition(a.precondition)
			r.effect(a.effect, false)
		})
	}
	r.inProblem = true
	r.problem()
	r.reviewStrays()
	r.reviewPredicates()
	r.reviewTypes()
	r.stratify()
	return &r.task
}

// within runs body with the variables of s in scope.
func (r *resolver) within(s *scope, body func()) {
	hidden, first := make([]term, len(s.declared)), r.nextSlot
	for i, d := range s.declared {
		hidden[i] = r.visible[d.text]
		if hidden[i].isVariable() && hidden[i].slot() >= first {
			r.log.Errorf(d.at, "variable %s is declared twice", d.text)
		}
		r.visible[d.text] = ^term(r.nextSlot)
		s.variables = append(s.variables, variable{r.nextSlot, r.sortOf(d.types)})
		r.nextSlot++
	}
	r.slots = max(r.slots, r.nextSlot)
	body()
	for i, d := range slices.Backward(s.declared) {
		r.visible[d.text] = hidden[i]
		if !hidden[i].isVariable() {
			delete(r.visible, d.text)
		}
	}
}

// atom resolves a use of a predicate or a function, which it declares if need be.
func (r *resolver) atom(a *atom, named map[string]*predicate) *predicate {
	p := named[a.text]
	if p == nil {
		p = r.declare(signature{a.name, make([]declaration, len(a.args))}, named)
		p.declared = false
	}
	a.predicate = p
	if len(a.args) != p.arity {
		r.log.Errorf(a.at, "%q takes %s, not %d", a.text, report.Plural(p.arity, "argument"), len(a.args))
		return p
	}
	r.terms(a)
	r.uses = append(r.uses, a)
	return p
}

func (r *resolver) relation(a *atom) *predicate {
	_, known := r.predicateNamed[a.text]
	p := r.atom(a, r.predicateNamed)
	if !known {
		r.relations = append(r.relations, p)
	}
	return p
}

func (r *resolver) terms(a *atom) {
	a.terms = make([]term, len(a.args))
	for i, arg := range a.args {
		if arg.text[0] != '?' {
			s := r.root()
			if a.predicate != nil {
				s = a.predicate.sorts[i]
			}
			a.terms[i] = term(r.object(arg, s))
			continue
		}
		a.terms[i] = r.visible[arg.text]
		if !a.terms[i].isVariable() && !r.log.Full() {
			r.log.Errorf(arg.at, "unknown variable %s%s", arg.text, source.Suggest(arg.text, keys(r.visible)))
		}
	}
}

func (r *resolver) condition(c *condition) {
	switch {
	case c.op == isLiteral && c.text == "=":
		r.terms(&c.atom)
	case c.op == isLiteral:
		r.relation(&c.atom).read = true
	default:
		r.within(&c.scope, func() {
			for _, part := range c.parts {
				r.condition(part)
			}
		})
	}
}

// effect resolves e, which is optional if it stands in a oneof or a when.
func (r *resolver) effect(e *effect, optional bool) {
	switch e.kind {
	case doAdd, doDelete:
		r.basic(&e.atom, "an effect").changed = true
	case doPay:
		r.hasCosts = true
		if optional {
			r.log.Warnf(e.at, "a cost under oneof or when: the action is charged its dearest outcome")
		}
		if e.text != "" {
			r.function(&e.atom).read = true
		}
	default:
		if e.when != nil {
			r.condition(e.when)
		}
		r.within(&e.scope, func() {
			for _, part := range e.parts {
				r.effect(part, optional || e.kind == doOneOf || e.kind == doWhen)
			}
		})
	}
}

func (r *resolver) function(a *atom) *predicate {
	if r.functionNamed[a.text] == nil {
		r.log.Warnf(a.at, "function %q is not declared", a.text)
	}
	return r.atom(a, r.functionNamed)
}

// basic resolves an atom that is given a value.
func (r *resolver) basic(a *atom, place string) *predicate {
	p := r.relation(a)
	if p.isDerived() {
		r.log.Errorf(a.at, "%q is derived, so it cannot stand in %s", a.text, place)
	}
	return p
}

func (r *resolver) axiom(x *axiom) {
	r.nextSlot = 0
	r.within(&x.scope, func() {
		p := r.relation(&x.head)
		p.axioms = append(p.axioms, x)
		for i, d := range x.declared {
			if len(d.types) == 0 && i < p.arity {
				x.variables[i].sort = p.sorts[i]
			}
		}
		r.condition(x.body)
	})
}

func (r *resolver) problem() {
	for _, c := range r.facts {
		r.basic(&c.atom, ":init").given = true
	}
	for _, c := range r.uncertain {
		c.eachLiteral(func(l *condition) { r.basic(&l.atom, ":init").changed = true })
	}
	for i := range r.values {
		r.function(&r.values[i].atom)
	}
	r.nextSlot = 0
	if r.goal != nil {
		r.condition(r.goal)
	}
	for _, c := range r.constraints {
		r.nextSlot = 0
		r.constraint(c, 0)
	}
	arities := make(map[string][]int)
	for _, a := range r.actions {
		arities[a.text] = append(arities[a.text], len(a.declared))
	}
	for _, clause := range r.fairness {
		for _, list := range [][]atom{clause.fair, clause.unless} {
			for i := range list {
				r.actionInstance(&list[i], arities)
			}
		}
	}
}

func (r *resolver) actionInstance(a *atom, arities map[string][]int) {
	switch known := arities[a.text]; {
	case r.log.Full():
	case known == nil:
		r.log.Errorf(a.at, "unknown action %q%s", a.text, source.Suggest(a.text, keys(arities)))
	case !slices.Contains(known, len(a.args)):
		r.log.Errorf(a.at, "%q takes %s, not %d", a.text, report.Plural(known[0], "argument"), len(a.args))
	default:
		r.terms(a)
	}
}
