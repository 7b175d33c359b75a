package testkit

import (
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
)

// RandomCondition draws a condition on the fluents of a domain.
func RandomCondition(t *rapid.T, in *domain.Domain) *domain.Expr {
	return draw(t, "condition", func(d dice) *domain.Expr { return d.over(in, false, false).condition(2) })
}

// A scope draws expressions over some leaves.
type scope struct {
	dice
	leaves []*domain.Expr
}

func (d dice) over(in *domain.Domain, inputs, next bool) scope {
	s := scope{dice: d}
	for _, v := range in.Fluents {
		s.leaves = append(s.leaves, v.Expr())
		if next {
			s.leaves = append(s.leaves, v.Next())
		}
	}
	if inputs {
		for _, v := range in.Inputs {
			s.leaves = append(s.leaves, v.Expr())
		}
	}
	return s
}

func (s scope) condition(depth int) *domain.Expr {
	if depth == 0 {
		return s.comparison()
	}
	part := func() *domain.Expr { return s.condition(depth - 1) }
	switch s.below(8) {
	case 2:
		return domain.Not(part())
	case 3:
		return domain.And(part(), part())
	case 4, 5:
		return domain.Or(several(s.dice, 2, 3, part)...)
	case 6:
		return domain.Eq(part(), part())
	case 7:
		return domain.Ite(part(), part(), part())
	}
	return s.comparison()
}

func (s scope) comparison() *domain.Expr {
	leaf := pick(s.dice, s.leaves...)
	other := s.constant(leaf.Var())
	if s.oneIn(4) {
		other = s.term(leaf.Var(), 1)
	}
	if kind := leaf.Type().Kind; (kind == domain.Int || kind == domain.Word) && s.oneIn(2) {
		return domain.Eq(domain.Binary(domain.OpLess, leaf, other), domain.Truth(s.oneIn(2)))
	}
	return domain.Eq(domain.Eq(leaf, other), domain.Truth(!s.oneIn(4)))
}

// valueFor draws a value to assign to v, which mostly lies within its type.
func (s scope) valueFor(v *domain.Var) *domain.Expr {
	switch s.below(4) {
	case 0:
		return s.constant(v)
	case 1:
		return successor(v)
	}
	return s.term(v, 2)
}

// successor returns the value after that of v, in a circle.
func successor(v *domain.Var) *domain.Expr {
	next := domain.Const(v.Type, v.Decode(0))
	for code := range v.LastCode() {
		next = domain.Ite(v.Is(v.Decode(code)), domain.Const(v.Type, v.Decode(code+1)), next)
	}
	return next
}

// term draws an expression that can be compared with v.
func (s scope) term(v *domain.Var, depth int) *domain.Expr {
	if depth == 0 || s.oneIn(3) {
		return s.operand(v)
	}
	a, b := s.term(v, depth-1), s.term(v, depth-1)
	switch {
	case s.oneIn(4), v.Type.Kind == domain.Enum:
		return domain.Ite(s.comparison(), a, b)
	case v.Type.Kind == domain.Bool:
		return pick(s.dice, domain.Not(a), domain.And(a, b), domain.Or(a, b), domain.Eq(a, b))
	case v.Type.Kind == domain.Int:
		return domain.Binary(domain.OpAdd+domain.Op(s.below(int(domain.OpMod-domain.OpAdd)+1)), a, b)
	}
	op := domain.OpAdd + domain.Op(s.below(int(domain.OpShiftRight-domain.OpAdd)+1))
	if op >= domain.OpShiftLeft && s.oneIn(2) {
		b = domain.Integer(domain.Value(s.below(4)))
	}
	return domain.Binary(op, a, b)
}

func (s scope) operand(v *domain.Var) *domain.Expr {
	numeric := func(t domain.Type) bool { return t.Kind == domain.Int || t.Kind == domain.Word }
	options := []*domain.Expr{s.constant(v)}
	for _, leaf := range s.leaves {
		switch {
		case numeric(v.Type) && numeric(leaf.Type()):
			options = append(options, domain.Cast(leaf, v.Type))
		case v.Type.Kind == leaf.Type().Kind:
			options = append(options, leaf)
		}
	}
	return pick(s.dice, options...)
}
