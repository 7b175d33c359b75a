package term

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/report"
)

func (c *Compiler) number(n *syntax.Node, names Names) Term {
	return c.typed(n, names, "an integer or a word", domain.Int, domain.Word)
}

func (c *Compiler) prefix(n *syntax.Node, names Names) Term {
	var t Term
	if n.Text == "!" {
		t = c.typed(n.Args[0], names, "a boolean", domain.Bool, domain.Word)
	} else {
		t = c.number(n.Args[0], names)
	}
	switch {
	case !t.Valid():
	case n.Text == "-":
		return Term{Expr: negate(t.Expr)}.Inherit(t).losing(func() *domain.Expr { return upward(t.lost()) })
	case n.Text == "!" && t.Expr.Type().Kind == domain.Word:
		return Term{Expr: complement(t.Expr)}.Inherit(t).losing(t.lost)
	case n.Text == "!":
		t.Expr = domain.Not(t.Expr)
	}
	return t
}

func zeroLike(e *domain.Expr) *domain.Expr { return domain.Const(e.Type(), 0) }
func negate(e *domain.Expr) *domain.Expr   { return domain.Binary(domain.OpSub, zeroLike(e), e) }

// less is a < b, folded where the bounds of two integers decide it.
func less(a, b *domain.Expr) *domain.Expr {
	if x, y := a.Type(), b.Type(); x.Kind == domain.Int && (x.Hi < y.Lo || x.Lo >= y.Hi) {
		return domain.Truth(x.Hi < y.Lo)
	}
	return domain.Binary(domain.OpLess, a, b)
}

// equal is a = b, folded where a variable cannot take the value of a constant.
func equal(a, b *domain.Expr) *domain.Expr {
	if a.Op() == domain.OpConst {
		a, b = b, a
	}
	if v := a.Var(); v != nil && b.Op() == domain.OpConst {
		if _, ok := v.Code(b.Value()); !ok {
			return domain.False()
		}
	}
	return domain.Eq(a, b)
}

func within(e *domain.Expr, lo, hi domain.Value) *domain.Expr {
	return domain.And(domain.Not(less(e, domain.Const(e.Type(), lo))), domain.Not(less(domain.Const(e.Type(), hi), e)))
}

func (c *Compiler) infix(n *syntax.Node, names Names) Term {
	switch n.Text {
	case "&", "|", "->", "<->", "xor", "xnor":
		return c.logical(n, names)
	case "union":
		return c.union(n, names)
	case "..":
		return c.interval(n, names)
	case "in":
		return c.subset(n, names)
	case "=", "!=":
		return c.equality(n, names)
	case "::":
		return c.concatenation(n, names)
	case "<<", ">>":
		return c.shift(n, names)
	}
	a, b := c.number(n.Args[0], names), c.number(n.Args[1], names)
	if !c.alike(n, a, b) {
		return Term{}
	}
	t := Term{Expr: arithmetic(n.Text, a.Expr, b.Expr)}.Inherit(a, b)
	if n.Text == "/" || n.Text == "mod" {
		t = t.Inherit(undefinedWhen(equal(b.Expr, zeroLike(b.Expr)), n.At, says("division by zero")))
	}
	return t.narrowed(n.Text, a, b)
}

var arithmeticOps = map[string]domain.Op{
	"+": domain.OpAdd, "-": domain.OpSub, "*": domain.OpMul, "/": domain.OpDiv, "mod": domain.OpMod,
}

func arithmetic(operator string, a, b *domain.Expr) *domain.Expr {
	switch operator {
	case "<":
		return domain.Binary(domain.OpLess, a, b)
	case ">":
		return domain.Binary(domain.OpLess, b, a)
	case "<=":
		return domain.Not(domain.Binary(domain.OpLess, b, a))
	case ">=":
		return domain.Not(domain.Binary(domain.OpLess, a, b))
	case "min":
		return domain.Ite(less(a, b), a, b)
	case "max":
		return domain.Ite(less(a, b), b, a)
	}
	return domain.Binary(arithmeticOps[operator], a, b)
}

func (c *Compiler) equality(n *syntax.Node, names Names) Term {
	t := c.equalTerms(n, c.Term(n.Args[0], names), c.Term(n.Args[1], names), names)
	if t.Valid() && n.Text == "!=" {
		t.Expr = domain.Not(t.Expr)
	}
	return t
}

func (c *Compiler) equalTerms(n *syntax.Node, a, b Term, names Names) Term {
	switch {
	case !c.alike(n, a, b):
		return Term{}
	case isInteger(b) && onlySymbols(a), isInteger(a) && onlySymbols(b):
		return c.errorf(n.At, "%q compares an integer with a variable whose values are all symbols", n.Text)
	case a.Expr != nil && b.Expr != nil:
		return Term{Expr: equal(a.Expr, b.Expr)}.Inherit(a, b).narrowed("=", a, b)
	case a.Sample() != nil:
		return c.errorf(n.At, `%q cannot compare a set; to ask whether a value is in one, write "in"`, n.Text)
	}
	var parts []Term
	if !c.Zip(a, b, n.At, names, func(x, y Term) { parts = append(parts, c.equalTerms(n, x, y, names)) }) ||
		slices.ContainsFunc(parts, func(t Term) bool { return !t.Valid() }) {
		return Term{}
	}
	return junction(true, parts)
}

func isInteger(t Term) bool { return t.Sample() != nil && t.Sample().Type().Kind == domain.Int }

func onlySymbols(t Term) bool {
	return t.Expr != nil && t.Expr.Var() != nil && t.Expr.Type().Kind == domain.Enum &&
		!slices.ContainsFunc(t.Expr.Var().Values, func(v domain.Value) bool { return !v.IsSymbol() })
}

// arities holds the built-in functions; count takes any number of arguments.
var arities = map[string]int{
	"next": 1, "abs": 1, "min": 2, "max": 2, "count": -1, "toint": 1, "bool": 1, "word1": 1,
	"signed": 1, "unsigned": 1, "extend": 2, "resize": 2, "sizeof": 1, "uwconst": 2, "swconst": 2,
}

func (c *Compiler) builtin(n *syntax.Node, names Names) Term {
	if arity := arities[n.Text]; arity >= 0 && arity != len(n.Args) {
		return c.errorf(n.At, "%s takes %s, not %d", n.Text, report.Plural(arity, "argument"), len(n.Args))
	}
	switch n.Text {
	case "next":
		return c.next(c.Term(n.Args[0], names), n.At)
	case "count":
		return c.count(n, names)
	case "min", "max":
		a, b := c.number(n.Args[0], names), c.number(n.Args[1], names)
		if !c.alike(n, a, b) {
			return Term{}
		}
		return Term{Expr: arithmetic(n.Text, a.Expr, b.Expr)}.Inherit(a, b)
	case "abs":
		t := c.number(n.Args[0], names)
		if t.Valid() {
			t.Expr = domain.Ite(less(t.Expr, zeroLike(t.Expr)), negate(t.Expr), t.Expr)
		}
		return t
	}
	return c.conversion(n, names)
}

func (c *Compiler) count(n *syntax.Node, names Names) Term {
	conds, valid := make([]Term, len(n.Args)), true
	for i, arg := range n.Args {
		conds[i] = c.Condition(arg, names)
		valid = valid && conds[i].Valid()
	}
	if !valid {
		return Term{}
	}
	return Term{Expr: sum(conds)}.Inherit(conds...)
}

// Builtins lists the names of the built-in functions.
func Builtins() []string { return slices.Collect(maps.Keys(arities)) }
