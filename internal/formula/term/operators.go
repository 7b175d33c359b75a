package term

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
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
	case !t.Valid() || n.Text == "+":
		return t
	case t.is(domain.Bool):
		return t.with(domain.Not(t.Expr))
	case t.is(domain.Int):
		return t.with(negate(t.Expr))
	case n.Text == "-":
		return t.with(t.Limbs().Negate()...).losing(func() word.Word { return upward(t.lost()) })
	}
	return t.with(t.Limbs().Not()...).losing(t.lost)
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

// equals returns the condition that two compatible values are equal.
func (t Term) equals(other Term) *domain.Expr {
	if t.Expr != nil {
		return equal(t.Expr, other.Expr)
	}
	return t.Limbs().Equal(other.Limbs())
}

// isZero returns the condition that a value is 0, or false.
func (t Term) isZero() *domain.Expr {
	if t.Expr != nil {
		return equal(t.Expr, zeroLike(t.Expr))
	}
	return t.Limbs().IsZero()
}

// below returns the condition that one integer or word is less than another.
func (t Term) below(other Term) *domain.Expr {
	if t.Expr != nil {
		return less(t.Expr, other.Expr)
	}
	return t.Limbs().Less(other.Limbs())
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
	operands, _ := each(n.Args, names, c.number)
	if !c.unify(n, operands) {
		return Term{}
	}
	if a, b := operands[0], operands[1]; syntax.LevelOf(n.Text) == syntax.LevelCompare {
		return Of(compare(n.Text, a.Limbs(), b.Limbs())).Inherit(a, b).narrowed(n.Text, a, b)
	}
	return c.arithmetic(n, operands)
}

// compare orders two words, or two integers, each of which counts as one limb.
func compare(operator string, a, b word.Word) *domain.Expr {
	switch operator {
	case "<":
		return a.Less(b)
	case ">":
		return b.Less(a)
	case "<=":
		return domain.Not(b.Less(a))
	}
	return domain.Not(a.Less(b))
}

func (c *Compiler) arithmetic(n *syntax.Node, operands []Term) Term {
	c.noteBareMod(n)
	if syntax.LevelOf(n.Text) == syntax.LevelMultiply && operands[0].wordType().Width > widestProduct {
		return c.errorf(n.At, "%q is limited to words of %d bits", n.Text, widestProduct)
	}
	return reduce(operands, func(a, b Term, left, right int) Term {
		if !a.Valid() || !b.Valid() || !c.proceeds() {
			return Term{}
		}
		operator := n.Operator(right)
		if left > 0 && n.Operator(left) == "-" { // both parts are subtracted together: … - (a - b) is … - a + b
			operator = opposite[operator]
		}
		t := calculate(operator, a, b).Inherit(a, b)
		if operator == "/" || operator == "mod" {
			t = t.Inherit(undefinedWhen(b.isZero(), n.At, says("division by zero")))
		}
		return t.narrowed(operator, a, b)
	})
}

var (
	opposite      = map[string]string{"+": "-", "-": "+"}
	arithmeticOps = map[string]domain.Op{
		"+": domain.OpAdd, "-": domain.OpSub, "*": domain.OpMul, "/": domain.OpDiv, "mod": domain.OpMod,
	}
)

func calculate(operator string, a, b Term) Term {
	if a.is(domain.Int) {
		return Of(domain.Binary(arithmeticOps[operator], a.Expr, b.Expr))
	}
	x, y := a.Limbs(), b.Limbs()
	switch operator {
	case "+":
		return Of(x.Plus(y)...)
	case "-":
		return Of(x.Minus(y)...)
	case "*":
		return Of(x.Times(y)...)
	}
	quotient, remainder := x.Divide(y)
	if operator == "/" {
		return Of(quotient...)
	}
	return Of(remainder...)
}

func (c *Compiler) equality(n *syntax.Node, names Names) Term {
	t := c.equalTerms(n, c.Term(n.Args[0], names), c.Term(n.Args[1], names), names)
	if t.Valid() && n.Text == "!=" {
		t.Expr = domain.Not(t.Expr)
	}
	return t
}

func (c *Compiler) equalTerms(n *syntax.Node, a, b Term, names Names) Term {
	operands := []Term{a, b}
	if !c.unify(n, operands) {
		return Term{}
	}
	a, b = operands[0], operands[1]
	switch {
	case b.is(domain.Int) && onlySymbols(a), a.is(domain.Int) && onlySymbols(b):
		return c.errorf(n.At, "%q compares an integer with a variable whose values are all symbols", n.Text)
	case a.isValue() && b.isValue():
		return Of(a.equals(b)).Inherit(a, b).narrowed("=", a, b)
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
		return c.extremum(n, names)
	case "abs":
		return c.absolute(n, names)
	}
	return c.conversion(n, names)
}

func (c *Compiler) extremum(n *syntax.Node, names Names) Term {
	operands, _ := each(n.Args, names, c.number)
	if !c.unify(n, operands) {
		return Term{}
	}
	a, b := Of(operands[0].Limbs()...), Of(operands[1].Limbs()...)
	if n.Text == "min" {
		return choose(a.below(b), a, b).Inherit(operands...)
	}
	return choose(a.below(b), b, a).Inherit(operands...)
}

func (c *Compiler) absolute(n *syntax.Node, names Names) Term {
	switch t := c.number(n.Args[0], names); {
	case !t.Valid():
		return t
	case t.is(domain.Word):
		return t.with(t.Limbs().Abs()...)
	default:
		return t.with(domain.Ite(less(t.Expr, zeroLike(t.Expr)), negate(t.Expr), t.Expr))
	}
}

func (c *Compiler) count(n *syntax.Node, names Names) Term {
	conds, valid := each(n.Args, names, c.Condition)
	if !valid {
		return Term{}
	}
	return Of(sum(conds)).Inherit(conds...)
}

// Builtins lists the names of the built-in functions.
func Builtins() []string { return slices.Collect(maps.Keys(arities)) }
