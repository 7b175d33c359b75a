package term

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

func (c *Compiler) logical(n *syntax.Node, names Names) Term {
	wanted, kinds := "a boolean", []domain.Kind{domain.Bool, domain.Word}
	operands, valid := each(n.Args, names, func(arg *syntax.Node, names Names) Term {
		t := c.typed(arg, names, wanted, kinds...)
		if t.is(domain.Word) { // an integer after it is no old boolean, but a slip for a word
			wanted, kinds = "a word", []domain.Kind{domain.Word, domain.Bool, domain.Int}
		}
		return t
	})
	if !valid || !c.unify(n, operands) {
		return Term{}
	}
	switch a := operands[0]; {
	case a.is(domain.Word):
		return reduce(operands, func(a, b Term, _, right int) Term { return bitwise(n.Operator(right), a, b) })
	case n.Text == "&" || n.Text == "|":
		return junction(n.Text == "&", operands)
	case n.Text == "->":
		return junction(false, []Term{a.with(domain.Not(a.Expr)), operands[1]})
	}
	return reduce(operands, func(a, b Term, _, right int) Term {
		same := domain.Eq(a.Expr, b.Expr)
		if n.Operator(right) == "xor" {
			return Of(domain.Not(same)).Inherit(a, b)
		}
		return Of(same).Inherit(a, b)
	})
}

// junction is a conjunction or a disjunction. An operand need not be defined
// where another one is, and settles the result.
func junction(all bool, operands []Term) Term {
	exprs := make([]*domain.Expr, len(operands))
	for i, t := range operands {
		exprs[i] = t.Expr
	}
	result := Term{}.Inherit(operands...)
	result.Expr = domain.Or(exprs...)
	if all {
		result.Expr = domain.And(exprs...)
	}
	if result.fault != nil {
		result.fault = anyFault(guarded{unsettled(all, operands), result.fault})
	}
	return result
}

// unsettled returns the condition that no operand of a junction is defined and settles it.
func unsettled(all bool, operands []Term) *domain.Expr {
	settles := make([]*domain.Expr, len(operands))
	for i, t := range operands {
		settles[i] = t.Expr
		if all {
			settles[i] = domain.Not(t.Expr)
		}
		if t.fault != nil {
			settles[i] = domain.And(settles[i], domain.Not(t.fault.when))
		}
	}
	return domain.Not(domain.Or(settles...))
}

// A Conjunction gathers conditions from several places. Each need be defined only where no other is false.
type Conjunction struct {
	parts  []Term
	places []source.Span
}

// Add adds a condition, which is undefined where the term that it was made from is.
func (j *Conjunction) Add(condition *domain.Expr, from Term, at source.Span) {
	j.parts, j.places = append(j.parts, Term{Expr: condition, fault: from.fault}), append(j.places, at)
}

// Conjoin returns the whole of a conjunction, and records what must be defined in it.
func (c *Compiler) Conjoin(j Conjunction) *domain.Expr {
	open := unsettled(true, j.parts)
	for i, part := range j.parts {
		c.Oblige(Term{fault: anyFault(guarded{open, part.fault})}, j.places[i])
	}
	return junction(true, j.parts).Expr
}

// alike reports whether two operands of n have types that go together, and logs an error if not.
func (c *Compiler) alike(n *syntax.Node, a, b Term) bool {
	x, y := a.Sample(), b.Sample()
	switch {
	case !a.Valid() || !b.Valid():
		return false
	case x == nil && y == nil, x != nil && y != nil && Compatible(a, b):
		return true
	case x == nil || y == nil:
		c.errorf(n.At, "%q cannot combine %s with %s", n.Text, a.Describe(), b.Describe())
		return false
	}
	hint := BooleanHint(y, x)
	switch {
	case y.Type().Kind == domain.Bool:
		hint = BooleanHint(x, y)
	case x.Type().Kind == domain.Word && y.Type().Kind == domain.Int:
		hint = "; a word constant is written like " + spellOne(a.wordType())
	}
	c.errorf(n.At, "%q cannot combine %s with %s%s", n.Text, a.DescribeMember(), b.DescribeMember(), hint)
	return false
}

func (c *Compiler) quantifier(n *syntax.Node, names Names) Term {
	var bodies []Term
	valid := true
	names.Instances(n, func(bound Names) {
		if !valid {
			return
		}
		body := n.Args[2]
		if n.Text == "count" && body.Kind == syntax.Quantifier && body.At.Start == n.At.Start {
			bodies = append(bodies, c.Term(body, bound))
		} else {
			bodies = append(bodies, c.Condition(body, bound))
		}
		valid = bodies[len(bodies)-1].Valid()
	})
	switch {
	case !valid:
		return Term{}
	case n.Text == "count":
		return Term{Expr: sum(bodies)}.Inherit(bodies...)
	}
	return junction(n.Text == "forall", bodies)
}

// sum counts booleans, and adds integers.
func sum(terms []Term) *domain.Expr {
	if len(terms) == 0 {
		return domain.Integer(0)
	}
	return reduce(terms, func(a, b Term, _, _ int) Term {
		return Of(domain.Binary(domain.OpAdd, a.integer(), b.integer()))
	}).integer()
}
