package pddl

import "github.com/holdfast-mc/holdfast/internal/source"

// A tree is the syntax of a domain and its problem. The parser fills in what
// was written, and the resolver the fields that say what it refers to.
type tree struct {
	name         string
	requirements map[string]bool
	needs        []need

	types, constants, objects []declaration
	predicates, functions     []signature
	actions                   []*action
	axioms                    []*axiom

	facts     []*condition // the literals of :init
	uncertain []*condition // its oneof, or, unknown and probabilistic forms
	values    []functionValue
	goal      *condition
	fairness  []fairness

	constraints  []*constraint // of the domain, and then of the problem
	firstOddCost source.Span   // where a cost is not one that an action can have
}

// A need is the first use of a feature that a requirement should announce.
type need struct {
	requirement string
	at          source.Span
}

type name struct {
	text string
	at   source.Span
}

// A declaration gives a name its type, or several if it was declared with either.
type declaration struct {
	name
	types []name
}

type signature struct {
	name
	parameters []declaration
}

// A scope declares variables. Those of one action, axiom or goal have distinct slots.
type scope struct {
	declared  []declaration
	variables []variable
}

// An atom applies a predicate, a function, an action or "=" to terms.
type atom struct {
	name
	args []name

	predicate *predicate // nil for "="
	terms     []term
}

type connective uint8

const (
	isLiteral connective = iota
	isAnd
	isOr
	isForall
	isExists
	isOneOf   // in :init only
	isUnknown // in :init only
	isChance  // in :init only
)

// A condition is in negation normal form.
type condition struct {
	op      connective
	negated bool // of a literal
	atom
	scope
	parts []*condition

	matches *query // of a quantifier: the bindings that can decide it
}

// flatten returns the operands of c, if it is read as a nest of op.
func (c *condition) flatten(op connective) []*condition {
	if c.op != op {
		return []*condition{c}
	}
	var operands []*condition
	for _, part := range c.parts {
		operands = append(operands, part.flatten(op)...)
	}
	return operands
}

// eachLiteral visits the conditions in c that have an atom.
func (c *condition) eachLiteral(visit func(*condition)) {
	if c.op == isLiteral || c.op == isUnknown {
		visit(c)
	}
	for _, part := range c.parts {
		part.eachLiteral(visit)
	}
}

type effectKind uint8

const (
	doAll effectKind = iota
	doOneOf
	doWhen
	doForall
	doAdd
	doDelete
	doPay // the amount, or the value of the atom if it has a name
)

type effect struct {
	kind effectKind
	atom
	scope
	when   *condition
	amount int64
	label  string // of an outcome, if it has one
	parts  []*effect

	matches *query // of doForall: the bindings under which it can do something
}

type action struct {
	name
	scope
	precondition *condition
	effect       *effect
}

// An axiom derives its head, whose arguments are the variables of its scope.
type axiom struct {
	head atom
	scope
	body *condition
}

type functionValue struct {
	atom
	value form
}

type fairness struct{ fair, unless []atom }
