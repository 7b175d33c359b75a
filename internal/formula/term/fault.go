package term

import (
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A fault says where a term is undefined, and why. Faults form a graph beside
// that of the terms, so a definition's fault costs nothing more for each use.
type fault struct {
	when   *domain.Expr
	origin *origin // nil if there are several
	parts  []guarded
	primed bool // the parts speak of next values

	// Of the word that has this sample, only these bits are undefined. Of any other, all are.
	word *domain.Expr
	bits word.Word
}

// A guarded fault counts only where its guard holds.
type guarded struct {
	guard *domain.Expr
	fault *fault
}

// An origin is a place where an operation may be undefined.
type origin struct {
	at      source.Span
	about   *domain.Expr // the message shows the values of its variables
	message func(valuation) string
}

type valuation = func(*domain.Expr) domain.Value

func undefinedWhen(when *domain.Expr, at source.Span, message func(valuation) string) Term {
	if when.IsFalse() {
		return Term{}
	}
	return Term{fault: &fault{when: when, origin: &origin{at: at, about: when, message: message}}}
}

func says(message string) func(valuation) string { return func(valuation) string { return message } }

func anyFault(candidates ...guarded) *fault {
	var parts []guarded
	var whens []*domain.Expr
	for _, g := range candidates {
		if g.fault != nil && !g.guard.IsFalse() {
			parts, whens = append(parts, g), append(whens, domain.And(g.fault.when, g.guard))
		}
	}
	switch {
	case len(parts) == 0:
		return nil
	case len(parts) == 1 && parts[0].guard.IsTrue():
		return parts[0].fault
	}
	f := &fault{when: domain.Or(whens...), origin: parts[0].fault.origin, parts: parts}
	for _, g := range parts {
		if g.fault.origin != f.origin {
			f.origin = nil
		}
	}
	return f
}

// MayBeUndefined reports whether t has an operation that is not plainly defined everywhere.
func (t Term) MayBeUndefined() bool { return t.fault != nil }

// undefined returns the condition that t is undefined.
func (t Term) undefined() *domain.Expr {
	if t.fault == nil {
		return domain.False()
	}
	return t.fault.when
}

// onlyWhere returns t, whose fault counts only where the guard holds.
func (t Term) onlyWhere(guard *domain.Expr) Term {
	t.fault = anyFault(guarded{guard, t.fault})
	return t
}

// Oblige records that t, which stands at the given place, must be defined for
// all values of the variables. An error that needs no solver is logged at once.
func (c *Compiler) Oblige(t Term, at source.Span) {
	f := t.fault
	if f == nil || f.when.IsFalse() {
		return
	}
	if f.origin != nil {
		at = f.origin.at
	}
	o := lang.Obligation{Violation: f.when, At: at, Explain: func(valueOf valuation) string { return c.explain(f, valueOf) }}
	if f.when.IsTrue() {
		c.Log.Errorf(at, "%s", o.Explain(anyValues))
		return
	}
	c.Obligations = append(c.Obligations, o)
}

// anyValues evaluates with each variable at its first value.
func anyValues(e *domain.Expr) domain.Value {
	return domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		return domain.Const(leaf.Type(), leaf.Var().Decode(0))
	})(e).Eval(nil, nil, nil)
}

func (c *Compiler) explain(root *fault, valueOf valuation) string {
	view := func(e *domain.Expr) *domain.Expr { return e }
	seen := func(e *domain.Expr) domain.Value { return valueOf(view(e)) }
	f := root
	for len(f.parts) > 0 {
		if f.primed {
			view = domain.Rewriter(primeLeaf)
		}
		parts := f.parts
		for len(parts) > 1 && seen(domain.And(parts[0].guard, parts[0].fault.when)) == 0 {
			parts = parts[1:]
		}
		f = parts[0].fault
	}
	message := f.origin.message(seen) + c.describeValues(view(f.origin.about), valueOf)
	if root.origin == nil {
		return fmt.Sprintf("%s (at %s)", message, f.origin.at)
	}
	return message
}

func (c *Compiler) describeValues(about *domain.Expr, valueOf valuation) string {
	const most = 8
	var values []string
	for i, leaf := range domain.Leaves(about) {
		if i == most {
			values = append(values, "…")
			break
		}
		name := leaf.Var().String()
		if leaf.Op() == domain.OpNext {
			name = "next(" + name + ")"
		}
		values = append(values, name+" = "+c.Domain.FormatValue(leaf.Type(), valueOf(leaf)))
	}
	if len(values) == 0 {
		return ""
	}
	return " when " + strings.Join(values, ", ")
}
