package pddl

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A sexp is a piece of PDDL as the tests build and interpret it, apart from the reader.
type sexp struct {
	head  string
	terms []string // of an atom
	bound []typed  // of a quantifier or an action
	parts []sexp
}

type typed struct{ name, sort string }

func list(head string, parts ...sexp) sexp { return sexp{head: head, parts: parts} }

func declare(variables []typed) string {
	var words []string
	for _, v := range variables {
		words = append(words, v.name, "-", v.sort)
	}
	return strings.Join(words, " ")
}

func (s sexp) String() string {
	words := append([]string{s.head}, s.terms...)
	if s.head == "forall" || s.head == "exists" {
		words = append(words, "("+declare(s.bound)+")")
	}
	for _, part := range s.parts {
		words = append(words, part.String())
	}
	return "(" + strings.Join(words, " ") + ")"
}

// The vocabulary of every sample. No effect changes link or mark. The derived
// predicate near is recursive, and far may negate it.
var (
	members = map[string][]string{
		"object": {"k", "a", "b"}, "thing": {"k", "a"}, "box": {"a"}, "room": {"b"}, "void": nil,
		"(either box room)": {"a", "b"},
	}
	sortNames = []string{"object", "object", "object", "thing", "thing", "box", "room", "void", "(either box room)"}
	arities   = map[string]int{"flag": 0, "has": 1, "on": 2, "mark": 1, "link": 2, "near": 1, "far": 1, "=": 2}
	changing  = []string{"flag", "has", "has", "on"}
	basic     = append([]string{"mark", "link"}, changing...)
)

// A sample is a random domain with its problem.
type sample struct {
	actions   []sexp // the parts are the precondition and the effect
	near, far sexp   // over ?x
	facts     []sexp
	oneof     []sexp // atoms that are not among the facts
	goal      sexp
}

type author struct{ *rand.Rand }

func oneOf[T any](a author, options []T) T { return options[a.IntN(len(options))] }

func newSample(seed uint64) sample {
	a := author{rand.New(rand.NewPCG(seed, 0))}
	x, all := []typed{{"?x", "object"}}, append([]string{"=", "near", "far"}, basic...)
	s := sample{
		near: list("or", a.condition(x, basic, 1), sexp{head: "exists", bound: []typed{{"?y", oneOf(a, sortNames)}},
			parts: []sexp{list("and", sexp{head: "near", terms: []string{"?y"}}, sexp{head: oneOf(a, []string{"on", "link"}), terms: []string{"?y", "?x"}})}}),
		far:  a.condition(x, append([]string{"near"}, basic...), 2),
		goal: a.condition(nil, all, 2),
	}
	for i := range 1 + a.IntN(4) {
		parameters := a.variables(a.IntN(3))
		s.actions = append(s.actions, sexp{head: fmt.Sprint("act", i), bound: parameters,
			parts: []sexp{a.condition(parameters, all, 2), a.effect(parameters, all, 3)}})
	}
	var stated []string
	for i := range 9 {
		if fact := a.atom(members["object"], basic); !slices.Contains(stated, fact.String()) {
			stated = append(stated, fact.String())
			if i < 3 && seed%4 == 0 {
				s.oneof = append(s.oneof, fact)
			} else {
				s.facts = append(s.facts, fact)
			}
		}
	}
	return s
}

// variables draws from few names, so that quantifiers often shadow.
func (a author) variables(n int) []typed {
	var variables []typed
	for _, i := range a.Perm(3)[:n] {
		variables = append(variables, typed{"?" + "xyz"[i:i+1], oneOf(a, sortNames)})
	}
	return variables
}

func termsOf(scope []typed) []string {
	terms := []string{"k"}
	for _, v := range scope {
		terms = append(terms, v.name, v.name)
	}
	return terms
}

func (a author) atom(terms, predicates []string) sexp {
	s := sexp{head: oneOf(a, predicates)}
	for range arities[s.head] {
		s.terms = append(s.terms, oneOf(a, terms))
	}
	return s
}

func (a author) condition(scope []typed, predicates []string, depth int) sexp {
	part := func() sexp { return a.condition(scope, predicates, depth-1) }
	if depth > 0 {
		switch head := oneOf(a, []string{"and", "and", "or", "imply", "not", "forall", "exists", ""}); head {
		case "and", "or", "imply":
			return list(head, part(), part())
		case "not":
			return list(head, part())
		case "forall", "exists":
			bound := a.variables(1 + a.IntN(2))
			return sexp{head: head, bound: bound, parts: []sexp{a.condition(slices.Concat(scope, bound), predicates, depth-1)}}
		}
	}
	if a.IntN(3) == 0 {
		return list("not", a.atom(termsOf(scope), predicates))
	}
	return a.atom(termsOf(scope), predicates)
}

func (a author) effect(scope []typed, predicates []string, depth int) sexp {
	part := func() sexp { return a.effect(scope, predicates, depth-1) }
	if depth > 0 {
		switch head := oneOf(a, []string{"and", "and", "oneof", "when", "forall", ""}); head {
		case "and", "oneof":
			return list(head, part(), part())
		case "when":
			return list(head, a.condition(scope, predicates, 1), part())
		case "forall":
			bound := a.variables(1)
			return sexp{head: head, bound: bound, parts: []sexp{a.effect(slices.Concat(scope, bound), predicates, depth-1)}}
		}
	}
	if a.IntN(5) < 2 {
		return list("not", a.atom(termsOf(scope), changing))
	}
	return a.atom(termsOf(scope), changing)
}

func (s sample) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, `(define (domain d) (:requirements :adl :non-deterministic :derived-predicates)
  (:types box - thing room void) (:constants k - thing)
  (:predicates (flag) (has ?x) (on ?x ?y) (mark ?x) (link ?x ?y) (near ?x) (far ?x))
  (:derived (far ?x) %s)
  (:derived (near ?x) %s)`, s.far, s.near)
	for _, a := range s.actions {
		fmt.Fprintf(&text, "\n  (:action %s :parameters (%s)\n    :precondition %s\n    :effect %s)", a.head, declare(a.bound), a.parts[0], a.parts[1])
	}
	init := slices.Clone(s.facts)
	if s.oneof != nil {
		init = append(init, list("oneof", s.oneof...))
	}
	fmt.Fprintf(&text, ")\n(define (problem p) (:domain d) (:objects a - box b - room)\n  %s\n  (:goal %s))", list(":init", init...), s.goal)
	return text.String()
}
