package term

import (
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// members returns the meaning of an expression that must be a value or a set.
func (c *Compiler) members(n *syntax.Node, names Names) Term {
	t := c.Term(n, names)
	if t.Valid() && t.Sample() == nil {
		return c.errorf(n.At, "expected a value or a set, but this is %s", t.Describe())
	}
	return t
}

func (c *Compiler) union(n *syntax.Node, names Names) Term {
	parts, _ := each(n.Args, names, c.members)
	if !c.unify(n, parts) {
		return Term{}
	}
	return unite(parts)
}

func unite(parts []Term) Term {
	if len(parts) == 1 {
		return parts[0]
	}
	return Term{shape: &shape{kind: union, parts: parts, sample: blendAll(parts), word: parts[0].wordType()}}.Inherit(parts...)
}

func blendAll(parts []Term) *domain.Expr {
	if len(parts) == 1 {
		return parts[0].Sample()
	}
	half := len(parts) / 2
	return blend(domain.True(), blendAll(parts[:half]), blendAll(parts[half:]))
}

// Range returns the bounds of a range of constants, which must not be empty.
func (c *Compiler) Range(n *syntax.Node, names Names) (lo, hi domain.Value, ok bool) {
	lo, okLo := c.Constant(n.Args[0], names)
	hi, okHi := c.Constant(n.Args[1], names)
	if okLo && okHi && hi < lo {
		c.errorf(n.At, "the range %d..%d is empty", lo, hi)
	}
	return lo, hi, okLo && okHi && lo <= hi
}

func (c *Compiler) interval(n *syntax.Node, names Names) Term {
	lo, hi, ok := c.Range(n, names)
	if !ok {
		return Term{}
	}
	ends := []Term{{Expr: domain.Integer(lo)}, {Expr: domain.Integer(hi)}}
	return Term{shape: &shape{kind: interval, parts: ends, sample: blendAll(ends)}}
}

func (s *shape) ends() (lo, hi domain.Value) { return s.parts[0].Expr.Value(), s.parts[1].Expr.Value() }

// A search states that some member of a set passes a test.
type search struct {
	value    func(Term) *domain.Expr
	interval func(lo, hi domain.Value) *domain.Expr
	done     map[*shape]*domain.Expr
}

func (s *search) in(t Term) *domain.Expr {
	if t.isValue() {
		return s.value(t)
	}
	found, ok := s.done[t.shape]
	if ok {
		return found
	}
	switch parts := t.shape.parts; t.shape.kind {
	case interval:
		found = s.interval(t.shape.ends())
	case choice:
		found = domain.Ite(t.shape.cond, s.in(parts[0]), s.in(parts[1]))
	case union:
		inPart := make([]*domain.Expr, len(parts))
		for i, part := range parts {
			inPart[i] = s.in(part)
		}
		found = domain.Or(inPart...)
	}
	if s.done == nil {
		s.done = map[*shape]*domain.Expr{}
	}
	s.done[t.shape] = found
	return found
}

// Contains returns the condition that the value x is the value t, or a member of the set t.
func (t Term) Contains(x Term) *domain.Expr {
	s := search{
		value:    x.equals,
		interval: func(lo, hi domain.Value) *domain.Expr { return inInterval(x.Expr, lo, hi) },
	}
	return s.in(t)
}

func inInterval(e *domain.Expr, lo, hi domain.Value) *domain.Expr {
	if e.Type().Kind == domain.Int {
		return within(e, lo, hi)
	}
	var cases []*domain.Expr
	for _, v := range integersOf(e) {
		if lo <= v && v <= hi {
			cases = append(cases, equal(e, domain.Integer(v)))
		}
	}
	mixed := byLeaves(e, func(leaf *domain.Expr) *domain.Expr {
		if leaf.Type().Kind == domain.Int {
			return within(leaf, lo, hi)
		}
		return domain.False()
	})
	return domain.Or(domain.Or(cases...), mixed)
}

// integersOf lists the integers among the values of the enumerated variables in e.
func integersOf(e *domain.Expr) []domain.Value {
	var values []domain.Value
	for _, leaf := range domain.Leaves(e) {
		if leaf.Type().Kind == domain.Enum {
			values = append(values, leaf.Var().Values...)
		}
	}
	return slices.DeleteFunc(values, domain.Value.IsSymbol)
}

// byLeaves applies a test to each value that the conditionals at the root of e may yield.
func byLeaves(e *domain.Expr, test func(*domain.Expr) *domain.Expr) *domain.Expr {
	done := map[*domain.Expr]*domain.Expr{}
	var descend func(*domain.Expr) *domain.Expr
	descend = func(e *domain.Expr) *domain.Expr {
		if e.Op() != domain.OpIte {
			return test(e)
		}
		if _, ok := done[e]; !ok {
			args := e.Args()
			done[e] = domain.Ite(args[0], descend(args[1]), descend(args[2]))
		}
		return done[e]
	}
	return descend(e)
}

// longestSubrange bounds a range on the left of "in", which is tried value by value.
const longestSubrange = 1 << 16

func (c *Compiler) subset(n *syntax.Node, names Names) Term {
	operands, _ := each(n.Args, names, c.members)
	if !c.unify(n, operands) {
		return Term{}
	}
	part, whole := operands[0], operands[1]
	stray, exact := exceeds(part, whole)
	if !exact {
		return c.errorf(n.Args[0].At, `a range on the left of "in" is limited to %d values`, longestSubrange)
	}
	return Term{Expr: domain.Not(stray)}.Inherit(part, whole)
}

// exceeds returns the condition that a member of part is not in whole. A range
// that is too long to try is taken to have one, and the answer is then not exact.
func exceeds(part, whole Term) (cond *domain.Expr, exact bool) {
	exact = true
	stray := search{value: func(x Term) *domain.Expr { return domain.Not(whole.Contains(x)) }}
	stray.interval = func(lo, hi domain.Value) *domain.Expr {
		if hi-lo >= longestSubrange {
			exact = false
			return domain.True()
		}
		var strays []*domain.Expr
		for v := lo; v <= hi; v++ {
			strays = append(strays, stray.value(Of(domain.Integer(v))))
		}
		return domain.Or(strays...)
	}
	cond = stray.in(part)
	return cond, exact
}

// ObligeFit records that v must be able to take every value that t offers where it is defined.
func (c *Compiler) ObligeFit(t Term, v *domain.Var, at source.Span) {
	if kind := v.Type.Kind; kind == domain.Bool || kind == domain.Word {
		return
	}
	stray := search{
		value: func(x Term) *domain.Expr {
			return byLeaves(x.Expr, func(leaf *domain.Expr) *domain.Expr { return domain.Not(fits(leaf, v)) })
		},
		interval: func(lo, hi domain.Value) *domain.Expr {
			_, found := firstStray(lo, hi, v)
			return domain.Truth(found)
		},
	}
	when := stray.in(t)
	if t.fault != nil {
		when = domain.And(when, domain.Not(t.fault.when))
	}
	outside := undefinedWhen(when, at, func(valueOf valuation) string {
		value := c.Domain.FormatValue(domain.Type{Kind: domain.Enum}, strayValue(t, v, &stray, valueOf))
		return fmt.Sprintf("%s has the type %s, but is assigned %s", v, c.describeDomain(v), value)
	})
	if outside.fault != nil {
		outside.fault.origin.about = t.Sample()
	}
	c.Oblige(outside, at)
}

// fits returns the condition that v can take the value of e.
func fits(e *domain.Expr, v *domain.Var) *domain.Expr {
	canTake := func(value domain.Value) bool { _, ok := v.Code(value); return ok }
	if e.Op() == domain.OpConst {
		return domain.Truth(canTake(e.Value()))
	}
	var cases []*domain.Expr
	if from := e.Var(); from != nil && from.Values != nil {
		for _, value := range from.Values {
			if !canTake(value) {
				cases = append(cases, equal(e, domain.Const(from.Type, value)))
			}
		}
		return domain.Not(domain.Or(cases...))
	}
	if _, found := firstStray(e.Type().Lo, e.Type().Hi, v); !found {
		return domain.True()
	}
	if v.Values == nil {
		return within(e, v.Type.Lo, v.Type.Hi)
	}
	for _, value := range v.Values {
		if !value.IsSymbol() {
			cases = append(cases, equal(e, domain.Integer(value)))
		}
	}
	return domain.Or(cases...)
}

// firstStray returns the least integer of a range that v cannot take.
func firstStray(lo, hi domain.Value, v *domain.Var) (domain.Value, bool) {
	for ; lo <= hi; lo++ {
		if _, ok := v.Code(lo); !ok {
			return lo, true
		}
		if v.Values == nil {
			lo = v.Type.Hi
		}
	}
	return 0, false
}

// strayValue returns the value that makes the search succeed under a valuation.
func strayValue(t Term, v *domain.Var, stray *search, valueOf valuation) domain.Value {
	for t.Expr == nil {
		parts := t.shape.parts
		switch t.shape.kind {
		case interval:
			lo, hi := t.shape.ends()
			value, _ := firstStray(lo, hi, v)
			return value
		case choice:
			t = parts[1-valueOf(t.shape.cond)]
		case union:
			t = parts[max(0, slices.IndexFunc(parts, func(part Term) bool { return valueOf(stray.in(part)) != 0 }))]
		}
	}
	return valueOf(t.Expr)
}

func (c *Compiler) describeDomain(v *domain.Var) string {
	const most = 12
	if v.Values == nil {
		return fmt.Sprintf("%d..%d", v.Type.Lo, v.Type.Hi)
	}
	var values []string
	for _, value := range v.Values[:min(len(v.Values), most)] {
		values = append(values, c.Domain.FormatValue(v.Type, value))
	}
	if len(v.Values) > most {
		values = append(values, "…")
	}
	return "{" + strings.Join(values, ", ") + "}"
}
