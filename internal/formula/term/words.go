package term

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
)

const widestWord = 64

var (
	wordConstant = regexp.MustCompile(`^0([us]?)([bBoOdDhH])([0-9]*)_([0-9a-fA-F_]+)$`)
	digitBits    = map[string]int{"b": 1, "o": 3, "h": 4}
)

func (c *Compiler) literal(n *syntax.Node) Term {
	if n.Text == "TRUE" || n.Text == "FALSE" {
		return Term{Expr: domain.Truth(n.Text == "TRUE")}
	}
	if strings.Trim(n.Text, "0123456789") == "" {
		value, _ := strconv.ParseInt(n.Text, 10, 64) // too large a number saturates, and is then refused
		return Term{Expr: domain.Integer(domain.Value(value))}
	}
	m := wordConstant.FindStringSubmatch(n.Text)
	if m == nil {
		return c.errorf(n.At, "%q is neither a number nor a word constant such as 0ud8_255; a name that starts with a digit needs quotes", n.Text)
	}
	signed, bits, digits := m[1] == "s", digitBits[strings.ToLower(m[2])], strings.ReplaceAll(m[4], "_", "")
	base, width := 1<<bits, bits*len(digits)
	if bits == 0 {
		base = 10
	}
	if m[3] != "" {
		width, _ = strconv.Atoi(m[3])
	}
	if width < 1 || width > widestWord {
		return c.errorf(n.At, "a word constant needs a width from 1 to %d, as in 0ud8_255", widestWord)
	}
	value, err := strconv.ParseUint(digits, base, width)
	if err != nil || signed && base == 10 && value > 1<<(width-1) {
		return c.errorf(n.At, "%s is not a number in base %d that fits %s", digits, base, DescribeType(domain.WordType(width, signed)))
	}
	return Term{Expr: domain.Const(domain.WordType(width, signed), domain.Value(value))}
}

// Width returns the value of an expression that must be the width of a word.
func (c *Compiler) Width(n *syntax.Node, names Names) (int, bool) {
	width, ok := c.Constant(n, names)
	return int(width), ok && c.checkWidth(n, width)
}

func (c *Compiler) checkWidth(n *syntax.Node, width domain.Value) bool {
	ok := 1 <= width && width <= widestWord
	if !ok {
		c.errorf(n.At, "a word has from 1 to %d bits, not %d", widestWord, width)
	}
	return ok
}

func (c *Compiler) word(n *syntax.Node, names Names) Term {
	return c.typed(n, names, "a word", domain.Word)
}

func width(e *domain.Expr) int { return int(e.Type().Width) }

// bitsOf returns the bits of e as an unsigned word of the given width.
func bitsOf(e *domain.Expr, wide int) *domain.Expr {
	return domain.Cast(domain.Cast(e, domain.WordType(width(e), false)), domain.WordType(wide, false))
}

func shifted(op domain.Op, e *domain.Expr, by int) *domain.Expr {
	if by == 0 {
		return e
	}
	return domain.Binary(op, e, domain.Integer(domain.Value(by)))
}

func complement(e *domain.Expr) *domain.Expr {
	return domain.Binary(domain.OpBitXor, e, domain.Const(e.Type(), -1))
}

func bitwise(operator string, operands []Term) Term {
	if len(operands) == 1 {
		return operands[0]
	}
	half := len(operands) / 2
	a, b := bitwise(operator, operands[:half]), bitwise(operator, operands[half:])
	var e *domain.Expr
	switch operator {
	case "&":
		e = and(a.Expr, b.Expr)
	case "|":
		e = or(a.Expr, b.Expr)
	case "->":
		e = or(complement(a.Expr), b.Expr)
	case "xor":
		e = xor(a.Expr, b.Expr)
	default:
		e = complement(xor(a.Expr, b.Expr))
	}
	return Term{Expr: e}.Inherit(a, b).losing(func() *domain.Expr { return lostInBitwise(operator, a, b) })
}

func (c *Compiler) concatenation(n *syntax.Node, names Names) Term {
	high, low := c.word(n.Args[0], names), c.word(n.Args[1], names)
	if !high.Valid() || !low.Valid() {
		return Term{}
	}
	wide := width(high.Expr) + width(low.Expr)
	if !c.checkWidth(n, domain.Value(wide)) {
		return Term{}
	}
	join := func(a, b *domain.Expr) *domain.Expr {
		return or(shifted(domain.OpShiftLeft, bitsOf(a, wide), width(b)), bitsOf(b, wide))
	}
	return Term{Expr: join(high.Expr, low.Expr)}.Inherit(high, low).losing(func() *domain.Expr { return join(high.lost(), low.lost()) })
}

func (c *Compiler) slice(n *syntax.Node, names Names) Term {
	t := c.word(n.Args[0], names)
	high, okHigh := c.Constant(n.Args[1], names)
	low, okLow := c.Constant(n.Args[2], names)
	switch {
	case !t.Valid() || !okHigh || !okLow:
		return Term{}
	case low < 0 || high < low || high >= domain.Value(width(t.Expr)):
		return c.errorf(n.At, "%s has no bits [%d:%d]; its bits are [%d:0]", t.Describe(), high, low, width(t.Expr)-1)
	}
	return t.rewired(func(e *domain.Expr) *domain.Expr {
		return bitsOf(shifted(domain.OpShiftRight, e, int(low)), int(high-low+1))
	})
}

func (c *Compiler) shift(n *syntax.Node, names Names) Term {
	t, by := c.word(n.Args[0], names), c.number(n.Args[1], names)
	if !t.Valid() || !by.Valid() {
		return Term{}
	}
	op, most := domain.OpShiftLeft, domain.Value(width(t.Expr))
	if n.Text == ">>" {
		op = domain.OpShiftRight
	}
	var outside *domain.Expr
	switch amount := by.Expr.Type(); {
	case amount.Kind == domain.Int:
		outside = domain.Not(within(by.Expr, 0, most))
	case amount.Signed:
		return c.errorf(n.Args[1].At, "a word is shifted by an integer or an unsigned word, but this is %s", by.Describe())
	case domain.Const(amount, most).Value() == most:
		outside = less(domain.Const(amount, most), by.Expr)
	default:
		outside = domain.False()
	}
	message := "the shift is not between 0 and " + strconv.Itoa(int(most)) + " bits"
	if outside.IsTrue() && isWrittenOut(n.Args[1]) {
		return c.errorf(n.At, "%s", message)
	}
	by = by.Inherit(undefinedWhen(outside, n.At, says(message)))
	return Term{Expr: domain.Binary(op, t.Expr, by.Expr)}.Inherit(t, by).losing(func() *domain.Expr {
		return or(domain.Binary(op, t.lost(), by.Expr), allIf(by.undefined(), t.Expr.Type()))
	})
}

// isWrittenOut reports whether n is a literal or the width of one. NuSMV holds
// such a shift to its range even where it is not used.
func isWrittenOut(n *syntax.Node) bool {
	if n.Kind == syntax.Call && n.Text == "sizeof" {
		n = n.Args[0]
		if n.Kind == syntax.Prefix && n.Text == "-" {
			n = n.Args[0]
		}
	}
	return n.Kind == syntax.Literal
}

func toInteger(e *domain.Expr) *domain.Expr {
	if e.Type().Kind == domain.Bool {
		return domain.Ite(e, domain.Integer(1), domain.Integer(0))
	}
	return domain.Cast(e, domain.Type{Kind: domain.Int})
}

// conversion compiles the built-in functions that change a type.
func (c *Compiler) conversion(n *syntax.Node, names Names) Term {
	var t Term
	switch arg := n.Args[0]; n.Text {
	case "toint", "bool":
		t = c.typed(arg, names, "a boolean, an integer or a word", domain.Word, domain.Int, domain.Bool)
	case "word1":
		t = c.Condition(arg, names)
	case "uwconst", "swconst":
		t = c.typed(arg, names, "an integer", domain.Int)
	default:
		t = c.word(arg, names)
	}
	if !t.Valid() {
		return t
	}
	switch e, bit := t.Expr, domain.WordType(1, false); n.Text {
	case "toint":
		t.Expr = toInteger(e)
	case "bool":
		if e.Type().Kind == domain.Word && e.Type() != bit {
			return c.errorf(n.At, "bool converts an unsigned word[1], but this is %s", t.Describe())
		}
		t.Expr = domain.Not(equal(e, zeroLike(e)))
	case "word1":
		t.Expr = domain.Ite(e, domain.Const(bit, 1), domain.Const(bit, 0))
	case "sizeof":
		c.step = nil // the width of an input is known without a step
		return Term{Expr: domain.Integer(domain.Value(width(e)))}
	case "signed", "unsigned":
		return t.rewired(func(e *domain.Expr) *domain.Expr {
			return domain.Cast(e, domain.WordType(width(e), n.Text == "signed"))
		})
	default:
		return c.widthConversion(n, t, names)
	}
	return t
}

// widthConversion compiles those whose second argument is a number of bits.
func (c *Compiler) widthConversion(n *syntax.Node, t Term, names Names) Term {
	e := t.Expr
	bits, ok := c.Constant(n.Args[1], names)
	if ok && n.Text == "extend" {
		if bits < 0 {
			return c.errorf(n.Args[1].At, "extend adds 0 bits or more; to drop bits, use resize")
		}
		bits += domain.Value(width(e))
	}
	if !ok || !c.checkWidth(n, bits) {
		return Term{}
	}
	to := domain.WordType(int(bits), e.Type().Signed || n.Text == "swconst")
	if e.Type().Kind == domain.Word {
		return t.rewired(func(e *domain.Expr) *domain.Expr { return resized(e, to) })
	}
	t.Expr = domain.Cast(e, to)
	if e.Op() == domain.OpConst && (t.Expr.Value() != e.Value() || !to.Signed && e.Value() < 0) {
		return c.errorf(n.At, "%d does not fit %s", e.Value(), DescribeType(to))
	}
	return t
}

// resized returns a word at another width. A signed one that shrinks keeps its sign, and drops the bits below it.
func resized(e *domain.Expr, to domain.Type) *domain.Expr {
	cast := domain.Cast(e, to)
	if !to.Signed || int(to.Width) >= width(e) {
		return cast
	}
	sign := domain.Const(to, -1<<(to.Width-1))
	return domain.Ite(less(e, zeroLike(e)), or(cast, sign), and(cast, complement(sign)))
}
