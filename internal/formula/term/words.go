package term

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
)

// The bounds on widths. The size of a product or a quotient is quadratic in the width.
const (
	widestWord    = 1 << 16
	widestProduct = 1 << 10
)

var (
	wordConstant = regexp.MustCompile(`^0([us]?)([bBoOdDhH])([0-9]*)_([0-9a-fA-F_]+)$`)
	withExponent = regexp.MustCompile(`^[0-9]+[eE][0-9]*$`)
	digitBits    = map[string]int{"b": 1, "o": 3, "h": 4}
)

func (c *Compiler) literal(n *syntax.Node) Term {
	switch {
	case n.Text == "TRUE" || n.Text == "FALSE":
		return Of(domain.Truth(n.Text == "TRUE"))
	case strings.Trim(n.Text, "0123456789") == "":
		value, _ := strconv.ParseInt(n.Text, 10, 64) // too large a number saturates, and is then refused
		return Of(domain.Integer(domain.Value(value)))
	case withExponent.MatchString(n.Text):
		return c.errorf(n.At, "%s", syntax.NoReals)
	}
	return c.wordLiteral(n)
}

func (c *Compiler) wordLiteral(n *syntax.Node) Term {
	m := wordConstant.FindStringSubmatch(n.Text)
	if m == nil {
		return c.errorf(n.At, "%q is neither a number nor a word constant such as 0ud8_255; a name that starts with a digit needs quotes", n.Text)
	}
	bits, digits := digitBits[strings.ToLower(m[2])], strings.ReplaceAll(m[4], "_", "")
	base, t := 1<<bits, word.Type{Width: bits * len(digits), Signed: m[1] == "s"}
	if bits == 0 {
		base = 10
	}
	if m[3] != "" {
		t.Width, _ = strconv.Atoi(m[3])
	}
	if t.Width < 1 || t.Width > widestWord || len(digits) > widestWord {
		return c.errorf(n.At, "a word constant needs a width from 1 to %d, as in 0ud8_255", widestWord)
	}
	value, ok := new(big.Int).SetString(digits, base)
	// A signed decimal may be the magnitude of the least value, after a minus.
	if !ok || value.BitLen() > t.Width || t.Signed && base == 10 && !fitsSigned(new(big.Int).Neg(value), t.Width) {
		return c.errorf(n.At, "%s is not a number in base %d that fits %s", digits, base, describeWord(t))
	}
	return Of(word.Const(t, value)...)
}

func fitsSigned(value *big.Int, width int) bool {
	if value.Sign() < 0 {
		value = new(big.Int).Not(value)
	}
	return value.BitLen() < width
}

func spellOne(t word.Type) string {
	if t.Signed {
		return fmt.Sprintf("0sd%d_1", t.Width)
	}
	return fmt.Sprintf("0ud%d_1", t.Width)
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

func bitwise(operator string, a, b Term) Term {
	var w word.Word
	switch x, y := a.Limbs(), b.Limbs(); operator {
	case "&":
		w = x.And(y)
	case "|":
		w = x.Or(y)
	case "->":
		w = x.Not().Or(y)
	case "xor":
		w = x.Xor(y)
	default:
		w = x.Xor(y).Not()
	}
	return Of(w...).Inherit(a, b).losing(func() word.Word { return lostInBitwise(operator, a, b) })
}

func (c *Compiler) concatenation(n *syntax.Node, names Names) Term {
	operands, valid := each(n.Args, names, c.word)
	var width domain.Value
	for _, t := range operands {
		width += domain.Value(t.wordType().Width)
	}
	if !valid || !c.checkWidth(n, width) {
		return Term{}
	}
	return reduce(operands, func(high, low Term, _, _ int) Term {
		whole := Of(high.Limbs().Concatenate(low.Limbs())...).Inherit(high, low)
		return whole.losing(func() word.Word { return high.lost().Concatenate(low.lost()) })
	})
}

func (c *Compiler) slice(n *syntax.Node, names Names) Term {
	t := c.word(n.Args[0], names)
	high, okHigh := c.Constant(n.Args[1], names)
	low, okLow := c.Constant(n.Args[2], names)
	switch width := t.wordType().Width; {
	case !t.Valid() || !okHigh || !okLow:
		return Term{}
	case low < 0 || high < low || high >= domain.Value(width):
		return c.errorf(n.At, "%s has no bits [%d:%d]; its bits are [%d:0]", t.Describe(), high, low, width-1)
	}
	return t.rewired(func(w word.Word) word.Word { return w.Window(int(low), word.Type{Width: int(high - low + 1)}) })
}

func (c *Compiler) shift(n *syntax.Node, names Names) Term {
	t, by := c.word(n.Args[0], names), c.number(n.Args[1], names)
	if !t.Valid() || !by.Valid() {
		return Term{}
	}
	op, most := domain.OpShiftLeft, domain.Value(t.wordType().Width)
	if n.Text == ">>" {
		op = domain.OpShiftRight
	}
	distance, outside := by.Limbs().Distance(), domain.False()
	switch amount := distance.Type(); {
	case by.wordType().Signed:
		return c.errorf(n.Args[1].At, "a word is shifted by an integer or an unsigned word, but this is %s", by.Describe())
	case amount.Kind == domain.Int:
		outside = domain.Not(within(distance, 0, most))
	case domain.Const(amount, most).Value() == most:
		outside = less(domain.Const(amount, most), distance)
	}
	message := "the shift is not between 0 and " + strconv.Itoa(int(most)) + " bits"
	if outside.IsTrue() && isWrittenOut(n.Args[1]) {
		return c.errorf(n.At, "%s", message)
	}
	by = by.Inherit(undefinedWhen(outside, n.At, says(message)))
	return Of(t.Limbs().Shift(op, distance)...).Inherit(t, by).losing(func() word.Word {
		return t.lost().Shift(op, distance).Or(word.Fill(t.wordType(), by.undefined()))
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

// integer returns the number that a boolean, an integer or a word stands for.
func (t Term) integer() *domain.Expr {
	if t.is(domain.Word) {
		return t.Limbs().Integer()
	}
	return toInteger(t.Expr)
}

func toInteger(e *domain.Expr) *domain.Expr {
	if e.Type().Kind == domain.Bool {
		return domain.Ite(e, domain.Integer(1), domain.Integer(0))
	}
	return e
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
	switch from, bit := t.wordType(), (word.Type{Width: 1}); n.Text {
	case "toint":
		return t.with(t.integer())
	case "bool":
		if t.is(domain.Word) && from != bit {
			return c.errorf(n.At, "bool converts an unsigned word[1], but this is %s", t.Describe())
		}
		return t.with(domain.Not(t.isZero()))
	case "word1":
		return t.with(word.Fill(bit, t.Expr)...)
	case "sizeof":
		c.step = nil // the width of an input is known without a step
		return Of(domain.Integer(domain.Value(from.Width)))
	case "signed", "unsigned":
		return t.rewired(func(w word.Word) word.Word { return w.Cast(word.Type{Width: from.Width, Signed: n.Text == "signed"}) })
	}
	return c.widthConversion(n, t, names)
}

// widthConversion compiles those whose second argument is a number of bits.
func (c *Compiler) widthConversion(n *syntax.Node, t Term, names Names) Term {
	bits, ok := c.Constant(n.Args[1], names)
	if ok && n.Text == "extend" {
		if bits < 0 {
			return c.errorf(n.Args[1].At, "extend adds 0 bits or more; to drop bits, use resize")
		}
		bits += domain.Value(t.wordType().Width)
	}
	if !ok || !c.checkWidth(n, bits) {
		return Term{}
	}
	to := word.Type{Width: int(bits), Signed: t.wordType().Signed || n.Text == "swconst"}
	if t.is(domain.Word) {
		return t.rewired(func(w word.Word) word.Word { return resized(w, to) })
	}
	if t.Expr.Op() == domain.OpConst {
		// An unsigned word takes a negative number too, in two's complement.
		value := big.NewInt(int64(t.Expr.Value()))
		if !fitsSigned(value, to.Width) && (to.Signed || value.Sign() < 0 || value.BitLen() > to.Width) {
			return c.errorf(n.At, "%d does not fit %s", value, describeWord(to))
		}
	}
	return t.with(word.FromInteger(to, t.Expr)...)
}

// resized returns a word at another width. A signed one that shrinks keeps its sign, and drops the bits below it.
func resized(w word.Word, to word.Type) word.Word {
	cast := w.Cast(to)
	if !to.Signed || to.Width >= w.Type().Width {
		return cast
	}
	sign := word.SignBit(to)
	return word.Choose(w.IsNegative(), cast.Or(sign), cast.And(sign.Not()))
}
