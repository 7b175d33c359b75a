package term

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// In CMU SMV, and in NuSMV before 2.5, a boolean is the integer 0 or 1. This file converts
// between the two where a term would otherwise have the wrong type, so it never changes the
// meaning of a model that today's NuSMV reads.

// An oldDialect holds the first places at which a model shows its age, and at which that would matter.
type oldDialect struct {
	conversion source.Span
	bareMod    source.Span // those versions give mod another precedence
}

// Convert returns a value or a set with booleans for 0 and 1, or the reverse, if that gives it
// the wanted kind and [Compiler.Legacy] allows it. Otherwise it returns t.
func (c *Compiler) Convert(t Term, wanted domain.Kind, at source.Span) Term {
	var convert func(*domain.Expr) *domain.Expr
	switch {
	case c.Legacy && wanted == domain.Bool && t.isBit():
		convert = func(e *domain.Expr) *domain.Expr {
			return byLeaves(e, func(leaf *domain.Expr) *domain.Expr { return equal(leaf, domain.Integer(1)) })
		}
	case c.Legacy && wanted == domain.Int && t.is(domain.Bool):
		convert = toInteger
	default:
		return t
	}
	if c.old.conversion.File == nil {
		c.old.conversion = at
		c.Log.Warnf(at, "0 and 1 are read as FALSE and TRUE throughout this model, as in NuSMV before 2.5; later versions refuse it")
		c.refuseBareMod()
	}
	converted := mapMembers(t, convert, map[*shape]Term{})
	converted.fault = t.fault
	return converted
}

// isBit reports whether the type of a value or a set holds no integer but 0 and 1.
func (t Term) isBit() bool {
	return t.is(domain.Int) && t.Sample().Type().Lo >= 0 && t.Sample().Type().Hi <= 1
}

// mapMembers converts each member of a set, in which a range has no members but its ends.
func mapMembers(t Term, convert func(*domain.Expr) *domain.Expr, done map[*shape]Term) Term {
	if t.Expr != nil {
		return Of(convert(t.Expr))
	}
	if mapped, ok := done[t.shape]; ok {
		return mapped
	}
	parts := make([]Term, len(t.shape.parts))
	for i, part := range t.shape.parts {
		parts[i] = mapMembers(part, convert, done)
	}
	if t.shape.kind == choice {
		done[t.shape] = choose(t.shape.cond, parts[0], parts[1])
	} else {
		done[t.shape] = unite(parts)
	}
	return done[t.shape]
}

// unify gives the operands of n one type, or logs an error and reports false.
// Booleans among integers stay so if all the integers are 0 or 1.
func (c *Compiler) unify(n *syntax.Node, operands []Term) bool {
	some := func(kind domain.Kind) bool {
		return slices.ContainsFunc(operands, func(t Term) bool { return t.is(kind) })
	}
	if some(domain.Bool) && some(domain.Int) {
		kind := domain.Bool
		if slices.ContainsFunc(operands, func(t Term) bool { return t.is(domain.Int) && !t.isBit() }) {
			kind = domain.Int
		}
		for i, t := range operands {
			operands[i] = c.Convert(t, kind, n.At)
		}
	}
	return !slices.ContainsFunc(operands, func(t Term) bool { return !c.alike(n, operands[0], t) })
}

// noteBareMod records an arithmetic operator that the old versions would group otherwise with a mod among its operands.
func (c *Compiler) noteBareMod(n *syntax.Node) {
	isBareMod := func(arg *syntax.Node) bool {
		return arg.Kind == syntax.Infix && arg.Text == "mod" && arg.At == arg.Outer
	}
	if c.old.bareMod.File == nil && n.Text != "mod" && slices.ContainsFunc(n.Args, isBareMod) {
		c.old.bareMod = n.At
		c.refuseBareMod()
	}
}

func (c *Compiler) refuseBareMod() {
	if c.old.conversion.File != nil && c.old.bareMod.File != nil {
		c.errorf(c.old.bareMod, "add parentheses: this model has 0 and 1 as booleans (at %s), like NuSMV before 2.5, "+
			"which reads a + b mod c as (a + b) mod c; later versions read a + (b mod c)", c.old.conversion)
	}
}

// BooleanHint says what to write if one of two expressions is a boolean and the
// other an integer, as old versions of SMV allowed. The first is the likelier slip.
func BooleanHint(found, wanted *domain.Expr) string {
	f, w := found.Type(), wanted.Type()
	switch {
	case f.Kind == domain.Int && w.Kind == domain.Bool && f.Lo >= 0 && f.Hi <= 1 && len(domain.Leaves(found)) == 0:
		return "; write FALSE for 0 and TRUE for 1"
	case f.Kind == domain.Int && w.Kind == domain.Bool:
		return "; 0 and 1 are not booleans: write FALSE and TRUE, or convert with bool(…)"
	case f.Kind == domain.Bool && w.Kind == domain.Int:
		return "; a boolean is not 0 or 1: convert it with toint(…)"
	}
	return ""
}
