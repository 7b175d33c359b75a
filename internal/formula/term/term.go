// Package term gives parsed expressions their types and their meaning in the
// intermediate form. It knows SMV's operators; what a name stands for is told
// to it by [Names].
package term

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Term is the meaning of an expression: a value, a set of values, or an array
// or module instance. The zero Term is that of an expression with an error,
// which has been logged.
type Term struct {
	Expr *domain.Expr // of a value
	Path string       // the full name of an array or an instance; that of a process is a value too

	shape  *shape
	primed bool // the parts of Path stand for their next values
	fault  *fault

	// step is an input or a next value that was written in the term, even if it was folded away.
	step *domain.Expr
}

// A shape is a term made of others. It is a graph and not a list of values, so
// that a wide range stays small and a definition stays shared.
type shape struct {
	kind  shapeKind
	cond  *domain.Expr // of a choice
	parts []Term

	// sample has the type of the members of a set and uses all that the set uses;
	// its value means nothing. It is nil for a choice among arrays or instances.
	sample *domain.Expr
}

type shapeKind uint8

const (
	union    shapeKind = iota // the members of all parts
	interval                  // the integers between two constants
	choice                    // the first part where cond holds, the second elsewhere
)

// Valid reports whether t has a meaning.
func (t Term) Valid() bool { return t.Expr != nil || t.Path != "" || t.shape != nil }

// Sample returns, for a value or a set, an expression with the type and the
// variables of t. For any other term it returns nil.
func (t Term) Sample() *domain.Expr {
	if t.shape != nil {
		return t.shape.sample
	}
	return t.Expr
}

// Inherit returns t, undefined also wherever one of the operands is.
func (t Term) Inherit(operands ...Term) Term {
	faults := []guarded{{domain.True(), t.fault}}
	for _, operand := range operands {
		if operand.fault != nil {
			faults = append(faults, guarded{domain.True(), operand.fault})
		}
	}
	t.fault = anyFault(faults...)
	return t
}

// Describe names the type of t, with its article.
func (t Term) Describe() string {
	switch {
	case t.Expr != nil:
		return DescribeType(t.Expr.Type())
	case t.Sample() != nil:
		return "a set"
	}
	return "an array or a module instance"
}

// DescribeType names a type, with its article.
func DescribeType(t domain.Type) string {
	switch {
	case t.Kind == domain.Bool:
		return "a boolean"
	case t.Kind == domain.Int:
		return "an integer"
	case t.Kind == domain.Enum:
		return "a symbolic value"
	case t.Signed:
		return fmt.Sprintf("a signed word[%d]", t.Width)
	}
	return fmt.Sprintf("an unsigned word[%d]", t.Width)
}

// Compatible reports whether values of two types can be compared for equality.
func Compatible(a, b domain.Type) bool {
	if a.Kind == domain.Word || b.Kind == domain.Word {
		return a == b
	}
	return (a.Kind == domain.Bool) == (b.Kind == domain.Bool)
}

// choose returns the term that is a where cond holds and b elsewhere.
func choose(cond *domain.Expr, a, b Term) Term {
	var t Term
	switch {
	case !a.Valid() || !b.Valid():
	case a.Expr != nil && b.Expr != nil:
		t.Expr = domain.Ite(cond, a.Expr, b.Expr)
	default:
		t.shape = &shape{kind: choice, cond: cond, parts: []Term{a, b}}
		if a.Sample() != nil {
			t.shape.sample = blend(cond, a.Sample(), b.Sample())
		}
	}
	if a.fault != nil || b.fault != nil {
		t.fault = anyFault(guarded{cond, a.fault}, guarded{domain.Not(cond), b.fault})
		t = t.losing(func() *domain.Expr { return domain.Ite(cond, a.lost(), b.lost()) })
	}
	return t
}

// undecided is a condition that no builder folds away.
var undecided = domain.Binary(domain.OpLess, domain.Integer(0), domain.Integer(domain.MaxInteger))

// blend returns a sample with the types of a and b, and the variables of all three.
func blend(cond, a, b *domain.Expr) *domain.Expr {
	if a.Type().Kind == domain.Bool {
		return domain.Eq(domain.Eq(domain.Eq(undecided, cond), a), b)
	}
	if a == b {
		return domain.Ite(domain.Eq(undecided, cond), a, domain.Ite(undecided, a, domain.Const(a.Type(), a.Type().Lo)))
	}
	return domain.Ite(domain.Eq(undecided, cond), a, b)
}

// first returns the value of the first condition that holds, or the last value,
// which has no condition. A long list is halved so that the result stays shallow.
func first(conds []*domain.Expr, values []Term) Term {
	const longestChain = 512
	if len(values) > longestChain {
		half := len(values) / 2
		return choose(domain.Or(conds[:half]...), first(conds[:half], values[:half]), first(conds[half:], values[half:]))
	}
	t := values[len(values)-1]
	for i := len(values) - 2; i >= 0; i-- {
		t = choose(conds[i], values[i], t)
	}
	return t
}
