// Package formula reads the one formula syntax of holdfast, which is SMV's, over
// the names of any problem, and prints expressions in it. It knows no model format.
package formula

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Node is a formula that is parsed, and can be given meaning in many scopes.
type Node = syntax.Node

// Reach says what a formula may speak of.
type Reach = term.Reach

// The reaches; each includes those before it.
const (
	States = term.States // fluents
	Moves  = term.Moves  // inputs too
	Steps  = term.Steps  // next values too
)

// Parse parses all of a span as one formula.
func Parse(in source.Span) (*Node, error) {
	n, _, err := ParsePrefix(in)
	return n, err
}

// ParsePrefix parses the formula that a span starts with. It must be followed by
// the end of the span or by one of the stops, which are words such as "do" or
// marks such as ",". The rest of the span starts with that stop.
func ParsePrefix(in source.Span, stops ...string) (n *Node, rest source.Span, err error) {
	var log source.Log
	p := syntax.NewParser(in, &log, syntax.Words(strings.Join(stops, " ")))
	n = p.Expression()
	if p.Token.Kind != syntax.End && !slices.ContainsFunc(stops, p.Token.Is) {
		wanted := "an operator"
		for _, stop := range stops {
			wanted += " or " + strconv.Quote(stop)
		}
		p.Unexpected(wanted)
	}
	if log.Failed() {
		return nil, in, log.Err()
	}
	return n, in.File.Span(p.Token.At.Start, in.End), nil
}

// A Scope gives meaning to the names in formulas. It and the scopes derived from
// it share their tables, so together they are not safe for concurrent use.
type Scope struct {
	*catalog
	extra  *table // further definitions, which hide the model's names
	bound  *binding
	stages *Stages
	stage  *int // inside f@n
}

type binding struct {
	variable, object string
	outer            *binding
}

// Stages gives meaning to f@n. An error is shown at the place of f.
type Stages struct {
	// Value returns what e, an expression over fluents and inputs, is at a stage.
	Value func(e *domain.Expr, stage int) (*domain.Expr, error)

	// Action returns the condition that one of the actions, given by their index
	// in the domain, is taken at a stage.
	Action func(actions []int, stage int) (*domain.Expr, error)
}

// NewScope returns the scope of the names of a problem. It takes time linear in
// the problem, so make one and keep it.
func NewScope(p *domain.Problem) *Scope { return &Scope{catalog: newCatalog(p)} }

// Bind returns a scope in which a variable, such as x or ?x, stands for an object.
func (s *Scope) Bind(variable, object string) *Scope {
	inner := *s
	inner.bound = &binding{variable, object, s.bound}
	return &inner
}

// Define returns a scope with further definitions, which hide those of s.
func (s *Scope) Define(definitions ...domain.Definition) *Scope {
	inner := *s
	inner.extra = newTable(s.extra)
	for _, d := range definitions {
		inner.extra.add(d.Name, d.Args, d.Expr)
	}
	return &inner
}

// Staged returns a scope in which each fluent, input and action needs a stage: f@3.
func (s *Scope) Staged(stages Stages) *Scope {
	inner := *s
	inner.stages = &stages
	return &inner
}

// Obligations returns what a solver must still check in the formulas read so
// far: that each case is covered, no divisor is zero and no index is out of range.
func (s *Scope) Obligations() []lang.Obligation { return slices.Clone(s.compiler.Obligations) }

// run does one compilation with a log of its own.
func run[T any](s *Scope, compile func(*term.Compiler, names) T) (T, error) {
	s.compiler.Log, s.instances = &source.Log{}, 0
	result := compile(s.compiler, names{s})
	if err := s.compiler.Log.Err(); err != nil {
		var none T
		return none, err
	}
	return result, nil
}

// Condition reads a formula without temporal operators.
func (s *Scope) Condition(in source.Span, reach Reach) (*domain.Expr, error) {
	n, err := Parse(in)
	if err != nil {
		return nil, err
	}
	return s.ConditionOf(n, reach)
}

// ConditionOf is [Scope.Condition] for a formula that is parsed.
func (s *Scope) ConditionOf(n *Node, reach Reach) (*domain.Expr, error) {
	return run(s, func(c *term.Compiler, in names) *domain.Expr {
		return c.Constraint(n, in, reach, "this condition").Expr
	})
}

// Value reads an expression of any type.
func (s *Scope) Value(in source.Span, reach Reach) (*domain.Expr, error) {
	n, err := Parse(in)
	if err != nil {
		return nil, err
	}
	return s.ValueOf(n, reach)
}

// ValueOf is [Scope.Value] for an expression that is parsed.
func (s *Scope) ValueOf(n *Node, reach Reach) (*domain.Expr, error) {
	return run(s, func(c *term.Compiler, in names) *domain.Expr {
		t := c.Value(n, in)
		if c.Confine(t, reach, "this expression", n.At) {
			c.Oblige(t, n.At)
		}
		return t.Expr
	})
}

// Spec reads a specification of the kind CTL, LTL or Invariant.
func (s *Scope) Spec(kind backend.Logic, in source.Span) (backend.Spec, error) {
	n, err := Parse(in)
	if err != nil {
		return backend.Spec{}, err
	}
	return run(s, func(c *term.Compiler, in names) backend.Spec {
		return backend.Spec{Kind: kind, Text: syntax.OneLine(n.Outer), At: n.Outer, Formula: c.Formula(kind, n, in)}
	})
}

// Actions reads the name of an action with its arguments, and returns the indices
// of the actions so named: none for an instance of an operator that is never possible.
func (s *Scope) Actions(in source.Span) ([]int, error) {
	n, err := Parse(in)
	if err != nil {
		return nil, err
	}
	return s.ActionsOf(n)
}

// ActionsOf is [Scope.Actions] for a name that is parsed.
func (s *Scope) ActionsOf(n *Node) ([]int, error) {
	return run(s, func(_ *term.Compiler, in names) []int { return in.actions(n) })
}

// Objects returns the objects of a sort.
func (s *Scope) Objects(sort string) ([]string, error) {
	objects, ok := s.sorts[s.spelling(sort)]
	if !ok {
		return nil, fmt.Errorf("unknown sort %q%s", sort, suggestKey(sort, s.sorts))
	}
	return objects, nil
}
