// Package term gives parsed expressions their types and their meaning in the
// intermediate form. It knows SMV's operators; what a name stands for is told
// to it by [Names].
package term

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
)

// A Term is the meaning of an expression: a value, a set of values, or an array
// or module instance. The zero Term is that of an expression with an error,
// which has been logged.
type Term struct {
	Expr *domain.Expr // of a value, unless it is a word of several limbs
	Path string       // the full name of an array or an instance, which may be that of a symbol too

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
	word   word.Type // of the members, if they are words; that of the sample is one limb at most
}

type shapeKind uint8

const (
	union    shapeKind = iota // the members of all parts
	interval                  // the integers between two constants
	choice                    // the first part where cond holds, the second elsewhere
	limbs                     // no set, but one wide word, whose limbs are the parts
)

// Of returns the term of one value: an expression of any type, or the limbs of a word.
func Of(value ...*domain.Expr) Term {
	if len(value) == 1 {
		return Term{Expr: value[0]}
	}
	s := &shape{kind: limbs, word: word.Word(value).Type(), sample: value[0]}
	for _, limb := range value {
		s.parts = append(s.parts, Term{Expr: limb})
	}
	for _, limb := range value[1:] {
		s.sample = domain.Binary(domain.OpBitXor, s.sample, domain.Cast(limb, value[0].Type()))
	}
	return Term{shape: s}
}

// Limbs is the inverse of [Of]. It returns nil unless t is one value.
func (t Term) Limbs() word.Word {
	if t.Expr != nil {
		return word.Word{t.Expr}
	}
	if !t.isValue() {
		return nil
	}
	w := make(word.Word, len(t.shape.parts))
	for i, part := range t.shape.parts {
		w[i] = part.Expr
	}
	return w
}

func (t Term) isValue() bool { return t.Expr != nil || t.shape != nil && t.shape.kind == limbs }

// is reports whether t is a value or a set of the given kind.
func (t Term) is(kind domain.Kind) bool { return t.Sample() != nil && t.Sample().Type().Kind == kind }

// wordType returns the type of a word or of a set of words, and else the zero type.
func (t Term) wordType() word.Type {
	switch {
	case t.shape != nil:
		return t.shape.word
	case t.is(domain.Word):
		return t.Limbs().Type()
	}
	return word.Type{}
}

// with returns another value that is undefined where t is.
func (t Term) with(value ...*domain.Expr) Term {
	other := Of(value...)
	other.fault = t.fault
	return other
}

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
	case t.isValue():
		return t.DescribeMember()
	case t.Sample() != nil:
		return "a set"
	}
	return "an array or a module instance"
}

// DescribeMember names the type of a value, or of the members of a set, with its article.
func (t Term) DescribeMember() string {
	switch t.Sample().Type().Kind {
	case domain.Bool:
		return "a boolean"
	case domain.Int:
		return "an integer"
	case domain.Enum:
		return "a symbolic value"
	}
	return describeWord(t.wordType())
}

func describeWord(t word.Type) string {
	if t.Signed {
		return fmt.Sprintf("a signed word[%d]", t.Width)
	}
	return fmt.Sprintf("an unsigned word[%d]", t.Width)
}

// Compatible reports whether two values, or the members of sets, can be compared for equality.
func Compatible(a, b Term) bool {
	return a.wordType() == b.wordType() && a.is(domain.Bool) == b.is(domain.Bool)
}

// choose returns the term that is a where cond holds and b elsewhere.
func choose(cond *domain.Expr, a, b Term) Term {
	var t Term
	switch {
	case !a.Valid() || !b.Valid():
	case a.Expr != nil && b.Expr != nil:
		t.Expr = domain.Ite(cond, a.Expr, b.Expr)
	case a.isValue() && b.isValue():
		t = Of(word.Choose(cond, a.Limbs(), b.Limbs())...)
	default:
		t.shape = &shape{kind: choice, cond: cond, parts: []Term{a, b}, word: a.wordType()}
		if a.Sample() != nil {
			t.shape.sample = blend(cond, a.Sample(), b.Sample())
		}
	}
	if a.fault != nil || b.fault != nil {
		t.fault = anyFault(guarded{cond, a.fault}, guarded{domain.Not(cond), b.fault})
		t = t.losing(func() word.Word { return word.Choose(cond, a.lost(), b.lost()) })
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

// reduce combines the operands of an associative operator as a balanced tree, so that a long chain stays shallow.
// It tells combine where the left part starts, and where the right.
func reduce[T any](operands []T, combine func(a, b T, left, right int) T) T {
	var tree func(from, to int) T
	tree = func(from, to int) T {
		if to-from == 1 {
			return operands[from]
		}
		middle := (from + to + 1) / 2
		return combine(tree(from, middle), tree(middle, to), from, middle)
	}
	return tree(0, len(operands))
}
