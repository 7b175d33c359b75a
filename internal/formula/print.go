package formula

import (
	"fmt"
	"math/bits"
	"regexp"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
)

var (
	// reserved holds the words that are keywords only in quantifiers and in rules.
	reserved = syntax.Words("forall exists when do")
	selector = regexp.MustCompile(`^(\[(0|-?[1-9][0-9]*)\])*$`)
	numeral  = regexp.MustCompile(`^(0|-?[1-9][0-9]{0,17})$`)
)

// Quote spells a name so that it reads back as that name: as it is, or in quotes.
func Quote(name string) string {
	for part := range strings.SplitSeq(name, ".") {
		word, _, _ := strings.Cut(part, "[")
		if !isPlain(word) || !selector.MatchString(part[len(word):]) {
			return strconv.Quote(name)
		}
	}
	return name
}

func isPlain(word string) bool {
	return syntax.IsWord(word) && !syntax.IsKeyword(word) && !reserved[word]
}

// Label spells a fluent or an action with its arguments, in quotes where needed.
func Label(name string, args []string) string {
	if len(args) == 0 {
		return Quote(name)
	}
	spelt := make([]string, len(args))
	for i, arg := range args {
		spelt[i] = arg
		if !isPlain(arg) && !numeral.MatchString(arg) {
			spelt[i] = strconv.Quote(arg)
		}
	}
	if !isPlain(name) {
		name = strconv.Quote(name)
	}
	return name + "(" + strings.Join(spelt, ", ") + ")"
}

// Format spells an expression so that it reads back with the same meaning.
func Format(d *domain.Domain, e *domain.Expr) string { return (&Printer{Domain: d}).Format(e) }

// A Printer spells expressions. It writes a shared part out at each use, unless Name gives it a name.
type Printer struct {
	Domain *domain.Domain

	// Name, if it is set, may give the text of a variable, a constant or any other part.
	Name func(*domain.Expr) (string, bool)

	text strings.Builder
}

// Format spells e.
func (p *Printer) Format(e *domain.Expr) string {
	p.text.Reset()
	p.write(e, 0)
	return p.text.String()
}

type level = syntax.Level

var spellings = map[domain.Op]string{
	domain.OpAnd: "&", domain.OpOr: "|",
	domain.OpAdd: "+", domain.OpSub: "-", domain.OpMul: "*", domain.OpDiv: "/", domain.OpMod: "mod",
	domain.OpBitAnd: "&", domain.OpBitOr: "|", domain.OpBitXor: "xor", domain.OpShiftLeft: "<<", domain.OpShiftRight: ">>",
}

func (p *Printer) named(e *domain.Expr) (string, bool) {
	if p.Name == nil {
		return "", false
	}
	return p.Name(e)
}

// write spells e for a place that needs operators of at least the given level.
func (p *Printer) write(e *domain.Expr, least level) {
	if name, ok := p.named(e); ok {
		p.text.WriteString(name)
		return
	}
	switch args := e.Args(); e.Op() {
	case domain.OpConst:
		p.constant(e, least)
	case domain.OpVar:
		p.text.WriteString(Label(e.Var().Name, e.Var().Args))
	case domain.OpNext:
		p.template("next(_)", e.Var().Expr())
	case domain.OpNot:
		p.negation(args[0], least)
	case domain.OpIte:
		p.conditional(e)
	case domain.OpCast:
		if args[0].Type().Kind == domain.Int {
			p.write(bitByBit(args[0], e.Type()), least)
		} else {
			p.cast(args[0], e.Type())
		}
	case domain.OpEq:
		p.equality("=", ">", args, least)
	case domain.OpLess:
		p.comparison("<", ">", args, least)
	case domain.OpDiv, domain.OpMod:
		p.division(e, least)
	case domain.OpShiftLeft, domain.OpShiftRight:
		p.shift(e, least)
	default:
		p.infix(spellings[e.Op()], args, least)
	}
}

// template writes a text with an expression for each underscore in it.
func (p *Printer) template(text string, args ...*domain.Expr) {
	for _, arg := range args {
		var before string
		before, text, _ = strings.Cut(text, "_")
		p.text.WriteString(before)
		p.write(arg, syntax.LevelOr)
	}
	p.text.WriteString(text)
}

func (p *Printer) constant(e *domain.Expr, least level) {
	text := p.Domain.FormatValue(e.Type(), e.Value())
	switch {
	case e.Type().Kind == domain.Enum:
		text = Quote(text)
	case text[0] == '-' && least > syntax.LevelAdd:
		text = "(" + text + ")"
	}
	p.text.WriteString(text)
}

func (p *Printer) infix(operator string, args []*domain.Expr, least level) {
	own := syntax.LevelOf(operator)
	if own < least {
		p.text.WriteByte('(')
		defer p.text.WriteByte(')')
	}
	for i, arg := range args {
		if i > 0 {
			p.text.WriteString(" " + operator + " ")
		}
		if i == 0 && own != syntax.LevelCompare || own == syntax.LevelAnd {
			p.write(arg, own)
		} else {
			p.write(arg, own+1)
		}
	}
}

// equality compares a qualitative counter with 0 only, since its 1 stands for any amount above.
func (p *Printer) equality(operator, withZero string, args []*domain.Expr, least level) {
	if v := args[0].Var(); v != nil && args[1].Op() == domain.OpConst && args[1].Value() == 1 && p.Domain.IsCounter(v) {
		operator, args = withZero, []*domain.Expr{args[0], domain.Integer(0)}
	}
	p.infix(operator, args, least)
}

// comparison puts a constant on the right.
func (p *Printer) comparison(operator, mirrored string, args []*domain.Expr, least level) {
	if args[0].Op() == domain.OpConst {
		operator, args = mirrored, []*domain.Expr{args[1], args[0]}
	}
	p.infix(operator, args, least)
}

func (p *Printer) negation(e *domain.Expr, least level) {
	switch _, named := p.named(e); {
	case !named && e.Op() == domain.OpEq:
		p.equality("!=", "=", e.Args(), least)
	case !named && e.Op() == domain.OpLess:
		p.comparison(">=", "<=", e.Args(), least)
	default:
		p.text.WriteByte('!')
		p.write(e, syntax.LevelPrefix)
	}
}

func (p *Printer) conditional(e *domain.Expr) {
	p.text.WriteString("case")
	for {
		p.template(" _ : _;", e.Args()[:2]...)
		e = e.Args()[2]
		if _, named := p.named(e); named || e.Op() != domain.OpIte {
			break
		}
	}
	p.template(" TRUE : _; esac", e)
}

// division spells what is 0 for a divisor of 0, where SMV has no value. The divisor
// is guarded too, since NuSMV does not see through the outer guard in LTL or on words.
func (p *Printer) division(e *domain.Expr, least level) {
	a, b := e.Args()[0], e.Args()[1]
	undefined, zero := domain.Eq(b, domain.Const(b.Type(), 0)), domain.Const(e.Type(), 0)
	operands := []*domain.Expr{a, domain.Ite(undefined, domain.Const(b.Type(), 1), b)}
	if undefined.IsFalse() {
		p.infix(spellings[e.Op()], operands, least)
		return
	}
	p.template("case _ : _; TRUE : ", undefined, zero)
	p.infix(spellings[e.Op()], operands, 0)
	p.text.WriteString("; esac")
}

// shift spells a shift by any amount as one by at most the width, which SMV demands.
func (p *Printer) shift(e *domain.Expr, least level) {
	word, by := e.Args()[0], e.Args()[1]
	if by.Type().Signed {
		// From eight bits up, a negative amount read as unsigned exceeds any width.
		by = domain.Cast(by, domain.WordType(max(int(by.Type().Width), 8), false))
	}
	width := domain.Value(word.Type().Width)
	p.infix(spellings[e.Op()], []*domain.Expr{word, domain.Ite(outOfRange(by, width), domain.Const(by.Type(), width), by)}, least)
}

// outOfRange returns the condition that an integer or an unsigned word is not from 0 to most.
func outOfRange(e *domain.Expr, most domain.Value) *domain.Expr {
	t, bound := e.Type(), domain.Const(e.Type(), most)
	if bound.Value() != most || t.Kind == domain.Int && t.Lo >= 0 && t.Hi <= most {
		return domain.False()
	}
	above := domain.Binary(domain.OpLess, bound, e)
	if t.Kind == domain.Word {
		return above
	}
	return domain.Or(domain.Binary(domain.OpLess, e, domain.Integer(0)), above)
}

// bitByBit converts an integer to a word by arithmetic, since NuSMV converts only constants.
func bitByBit(e *domain.Expr, to domain.Type) *domain.Expr {
	from := e.Type()
	if from.Lo != 0 {
		e = domain.Binary(domain.OpSub, e, domain.Integer(from.Lo))
	}
	word := domain.Const(to, from.Lo)
	for bit := range min(bits.Len64(uint64(from.Hi-from.Lo)), int(to.Width)) {
		digit := domain.Binary(domain.OpMod, domain.Binary(domain.OpDiv, e, domain.Integer(1<<bit)), domain.Integer(2))
		word = domain.Binary(domain.OpAdd, word, domain.Ite(domain.Eq(digit, domain.Integer(1)), domain.Const(to, 1<<bit), domain.Const(to, 0)))
	}
	return word
}

// cast spells the conversion of a word.
func (p *Printer) cast(e *domain.Expr, to domain.Type) {
	from, text := e.Type(), "_"
	switch {
	case to.Kind == domain.Int:
		text = "toint(_)"
	case to.Width > from.Width:
		text = fmt.Sprintf("extend(_, %d)", to.Width-from.Width)
	case to.Width < from.Width:
		text, from.Signed = fmt.Sprintf("(_)[%d:0]", to.Width-1), false
	}
	switch {
	case to.Kind == domain.Int || to.Signed == from.Signed:
	case to.Signed:
		text = "signed(" + text + ")"
	default:
		text = "unsigned(" + text + ")"
	}
	p.template(text, e)
}
