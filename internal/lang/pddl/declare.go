package pddl

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/source"
)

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
