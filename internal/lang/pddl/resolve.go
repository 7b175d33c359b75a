package pddl

import (
	"slices"
	"strings"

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

func (r *resolver) root() *sort { return r.sorts[0] }

func (r *resolver) addSort(text string) *sort {
	s := r.sortNamed[text]
	if s == nil {
		s = &sort{name: text}
		r.sortNamed[text], r.sorts = s, append(r.sorts, s)
	}
	return s
}

func (r *resolver) declareTypes() {
	r.addSort("object")
	for _, d := range r.types {
		s := r.addSort(d.text)
		for _, super := range d.types {
			s.supers = append(s.supers, r.addSort(super.text))
		}
	}
}

func (r *resolver) namedSort(n name) *sort {
	if s := r.sortNamed[n.text]; s != nil || r.log.Full() {
		return r.addSort(n.text)
	}
	var declared []string
	for _, d := range r.types {
		declared = append(declared, d.text)
	}
	if hint := source.Suggest(n.text, declared); hint != "" {
		r.log.Errorf(n.at, "unknown type %q%s", n.text, hint)
	} else {
		r.log.Warnf(n.at, "type %q is not declared; taken as a type of its own", n.text)
	}
	return r.addSort(n.text)
}

// sortOf returns the union of the named types.
func (r *resolver) sortOf(types []name) *sort {
	switch len(types) {
	case 0:
		return r.root()
	case 1:
		return r.namedSort(types[0])
	}
	texts := make([]string, len(types))
	for i, t := range types {
		texts[i] = t.text
	}
	text := "(either " + strings.Join(texts, " ") + ")"
	if r.sortNamed[text] == nil {
		union := r.addSort(text)
		for _, t := range types {
			s := r.namedSort(t)
			s.supers = append(s.supers, union)
			for _, o := range s.members {
				union.admit(o)
			}
		}
	}
	return r.sortNamed[text]
}

func (r *resolver) addObject(text string) object {
	o, ok := r.objectNamed[text]
	if !ok {
		o = object(len(r.objectNames))
		r.objectNamed[text], r.objectNames = o, append(r.objectNames, text)
	}
	return o
}

func (r *resolver) declareObjects() {
	for _, d := range slices.Concat(r.constants, r.objects) {
		o := r.addObject(d.text)
		again := r.root().has(o)
		r.root().admit(o)
		for _, t := range d.types {
			s := r.namedSort(t)
			if again && !s.has(o) {
				r.log.Warnf(d.at, "%q is declared again with another type; it has both", d.text)
			}
			s.admit(o)
		}
	}
}

func (r *resolver) declarePredicates() {
	for _, s := range r.predicates {
		if p := r.declare(s, r.predicateNamed); p != nil {
			r.relations = append(r.relations, p)
		}
	}
	for _, s := range r.functions {
		r.declare(s, r.functionNamed)
	}
}

// declare returns the new predicate, or nil if the name is taken.
func (r *resolver) declare(s signature, named map[string]*predicate) *predicate {
	if old := named[s.text]; old != nil {
		if len(old.sorts) != len(s.parameters) {
			r.log.Errorf(s.at, "%q is declared again with another number of arguments", s.text)
		}
		return nil
	}
	p := &predicate{name: s.text, at: s.at, declared: true, table: table{arity: len(s.parameters)}}
	for _, d := range s.parameters {
		p.sorts = append(p.sorts, r.sortOf(d.types))
	}
	named[s.text] = p
	return p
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
		if r.visible[d.text] = hidden[i]; !hidden[i].isVariable() {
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
		r.log.Errorf(a.at, "%q takes %s, not %d", a.text, plural(p.arity, "argument"), len(a.args))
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
		} else if a.terms[i] = r.visible[arg.text]; !a.terms[i].isVariable() && !r.log.Full() {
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
			r.function(&e.atom)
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

func (r *resolver) function(a *atom) {
	if r.functionNamed[a.text] == nil {
		r.log.Warnf(a.at, "function %q is not declared", a.text)
	}
	r.atom(a, r.functionNamed)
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
	if r.nextSlot = 0; r.goal != nil {
		r.condition(r.goal)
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
		r.log.Errorf(a.at, "%q takes %s, not %d", a.text, plural(known[0], "argument"), len(a.args))
	default:
		r.terms(a)
	}
}
