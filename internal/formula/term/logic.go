package term

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
)

func (c *Compiler) logical(n *syntax.Node, names Names) Term {
	operands, valid := make([]Term, len(n.Args)), true
	for i, arg := range n.Args {
		operands[i] = c.typed(arg, names, "a boolean", domain.Bool, domain.Word)
		valid = valid && operands[i].Valid() && c.alike(n, operands[0], operands[i])
	}
	if !valid {
		return Term{}
	}
	a, b := operands[0], operands[1]
	switch {
	case a.Expr.Type().Kind == domain.Word:
		return Term{Expr: bitwise(n.Text, operands)}.Inherit(operands...)
	case n.Text == "&" || n.Text == "|":
		return junction(n.Text == "&", operands)
	case n.Text == "->":
		a.Expr = domain.Not(a.Expr)
		return junction(false, []Term{a, b})
	case n.Text == "xor":
		return Term{Expr: domain.Not(domain.Eq(a.Expr, b.Expr))}.Inherit(a, b)
	}
	return Term{Expr: domain.Eq(a.Expr, b.Expr)}.Inherit(a, b)
}

// junction is a conjunction or a disjunction. An operand need not be defined
// where those before it have settled the result.
func junction(all bool, operands []Term) Term {
	join, undecidedBy := domain.And, func(e *domain.Expr) *domain.Expr { return e }
	if !all {
		join, undecidedBy = domain.Or, domain.Not
	}
	exprs := make([]*domain.Expr, len(operands))
	var faults []guarded
	before, joined := join(), 0
	for i, t := range operands {
		exprs[i] = t.Expr
		if t.fault != nil {
			before, joined = join(before, join(exprs[joined:i]...)), i
			faults = append(faults, guarded{undecidedBy(before), t.fault})
		}
	}
	return Term{Expr: join(exprs...), fault: anyFault(faults...)}
}

// alike reports whether two operands of n have types that go together, and logs an error if not.
func (c *Compiler) alike(n *syntax.Node, a, b Term) bool {
	x, y := a.Sample(), b.Sample()
	switch {
	case !a.Valid() || !b.Valid():
		return false
	case x == nil && y == nil, x != nil && y != nil && Compatible(x.Type(), y.Type()):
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
		hint = "; a word constant is written like " + c.Domain.FormatValue(x.Type(), 1)
	}
	c.errorf(n.At, "%q cannot combine %s with %s%s", n.Text, DescribeType(x.Type()), DescribeType(y.Type()), hint)
	return false
}

// branches compiles a case or a ternary.
func (c *Compiler) branches(n *syntax.Node, names Names) Term {
	var conds, values []Term
	valid := true
	for i, arg := range n.Args {
		if i%2 == 0 && i+1 < len(n.Args) {
			conds = append(conds, c.Condition(arg, names))
			valid = valid && conds[len(conds)-1].Valid()
		} else {
			values = append(values, c.Term(arg, names))
			valid = c.alike(n, values[0], values[len(values)-1]) && valid
		}
	}
	if !valid {
		return Term{}
	}
	exprs := make([]*domain.Expr, len(conds))
	for i, cond := range conds {
		exprs[i] = cond.Expr
	}
	covered := junction(false, conds)
	t := first(exprs, values).Inherit(covered)
	if n.Kind == syntax.Ternary {
		return t
	}
	keyword := n.At.File.Span(n.At.Start, n.At.Start+len(n.Text))
	return t.Inherit(undefinedWhen(domain.Not(covered.Expr), keyword, says("no condition of this case holds")))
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

// sum adds as a balanced tree, which keeps the partial sums narrow.
func sum(terms []Term) *domain.Expr {
	switch len(terms) {
	case 0:
		return domain.Integer(0)
	case 1:
		return toInteger(terms[0].Expr)
	}
	half := len(terms) / 2
	return domain.Binary(domain.OpAdd, sum(terms[:half]), sum(terms[half:]))
}
