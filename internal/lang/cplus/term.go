package cplus

import (
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

type termKind uint8

const (
	name      termKind = iota // perhaps with arguments
	numeral                   // its value is number
	operation                 // its text is the operator; a quantifier has the operands variable and body
)

// A term is a formula, a value or a part of a declaration: as in Prolog, the
// syntax does not tell them apart.
type term struct {
	kind      termKind
	text      string
	number    domain.Value
	args      []*term
	at        source.Span
	height    int
	bracketed bool
}

// The operators whose text is not their spelling.
const (
	minus  = "unary -"
	orNone = "postfix *"
)

func (t *term) is(operator string) bool { return t.kind == operation && t.text == operator }

func (t *term) isWord(text string) bool { return t.kind == name && t.text == text && len(t.args) == 0 }

// list returns the operands of t if it is a list by one of the separators, and otherwise t alone.
func (t *term) list(separators ...string) []*term {
	if !slices.ContainsFunc(separators, t.is) {
		return []*term{t}
	}
	var items []*term
	for _, arg := range t.args {
		items = append(items, arg.list(separators...)...)
	}
	return items
}

// walk visits t, if it is not nil, and every term within it.
func (t *term) walk(visit func(*term)) {
	if t != nil {
		visit(t)
		for _, arg := range t.args {
			arg.walk(visit)
		}
	}
}

// A signature identifies a constant, an object or a macro.
type signature struct {
	name  string
	arity int
}

func (t *term) signature() signature { return signature{t.text, len(t.args)} }

// The levels of precedence, loosest first.
const (
	itemLevel = iota + 1
	labelLevel
	formulaLevel
	argumentLevel
	implicationLevel
	disjunctionLevel
	conjunctionLevel
	comparisonLevel
	rangeLevel
	sumLevel
	productLevel
	prefixLevel
)

var precedence = map[string]int{
	";": itemLevel, "::": labelLevel, ":": labelLevel, "->": labelLevel, ",": formulaLevel,
	"<->": argumentLevel, "->>": implicationLevel, "++": disjunctionLevel, "&": conjunctionLevel,
	"=": comparisonLevel, `\=`: comparisonLevel, "<": comparisonLevel, ">": comparisonLevel,
	"=<": comparisonLevel, ">=": comparisonLevel,
	"@<": comparisonLevel, "@>": comparisonLevel, "@=<": comparisonLevel, "@>=": comparisonLevel,
	"of": rangeLevel, ">>": rangeLevel, "..": rangeLevel,
	"+": sumLevel, "-": sumLevel, "*": productLevel, "//": productLevel, "mod": productLevel,
}

// A parser reads one file. After a fault it sees the end of the file until
// recover is called, so that every loop ends without a test for errors.
type parser struct {
	scanner
	log     *source.Log
	token   token
	last    source.Span // of the token before
	depth   int
	faulted bool
	resume  token // the token at the fault
}

func (p *parser) advance() token {
	t := p.token
	if !p.faulted {
		p.last, p.token = t.at, p.next()
	}
	return t
}

func (p *parser) sees(text string) bool {
	return p.token.text == text && (p.token.kind == word || p.token.kind == punctuation)
}

func (p *parser) accept(text string) bool {
	if !p.sees(text) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(strconv.Quote(text))
	}
}

func (p *parser) unexpected(wanted string) {
	switch t := p.token; t.kind {
	case invalid:
		p.fault(t.at, "%s", t.text)
	case endOfFile:
		p.fault(p.last, "expected %s after this, but the file ends", wanted)
	default:
		p.fault(t.at, "expected %s, found %q", wanted, t.at.Text())
	}
}

func (p *parser) fault(at source.Span, format string, args ...any) {
	if !p.faulted {
		p.log.Errorf(at, format, args...)
		p.faulted, p.resume, p.token = true, p.token, token{at: p.token.at}
	}
}

// recover goes on after the full stop of a statement that had a fault.
func (p *parser) recover() {
	p.faulted, p.token = false, p.resume
	p.skipStatement()
	p.accept(".")
}

func (p *parser) skipStatement() {
	for p.token.kind != endOfFile && !p.sees(".") {
		p.advance()
	}
}

// tooDeep is a fault that ends the file, so that refusing it takes no longer than reaching the limit.
func (p *parser) tooDeep(at source.Span) {
	if !p.faulted {
		p.fault(at, "this is nested more than %d levels deep", limit.Nesting)
		p.offset = len(p.file.Text)
	}
}

// node returns a term that reaches from a place up to the last token read.
func (p *parser) node(kind termKind, text string, from source.Span, args ...*term) *term {
	t := &term{kind: kind, text: text, args: args, at: from}
	t.at.End = max(from.End, p.last.End)
	for _, arg := range args {
		t.height = max(t.height, arg.height+1)
	}
	if t.height > limit.Nesting {
		p.tooDeep(from)
	}
	return t
}

// term reads a term whose operators are at least as tight as level.
func (p *parser) term(level int) *term {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > limit.Nesting {
		p.tooDeep(p.token.at)
	}
	left := p.operand()
	for {
		op := p.token.text
		tightness := precedence[op]
		if tightness < level || !p.accept(op) {
			return left
		}
		switch {
		case op == "*" && (p.sees(")") || p.sees(";") || p.sees(".") || p.sees(",")):
			left = p.node(operation, orNone, left.at, left)
		case op == "->>" || op == ">>":
			left = p.node(operation, op, left.at, left, p.term(tightness))
		default:
			args := []*term{left, p.term(tightness + 1)}
			for (op == ";" || op == "," || op == "&" || op == "++") && p.accept(op) {
				args = append(args, p.term(tightness+1))
			}
			left = p.node(operation, op, left.at, args...)
		}
	}
}

func (p *parser) operand() *term {
	first := p.token
	switch {
	case p.accept("-"):
		return p.node(operation, minus, first.at, p.term(prefixLevel))
	case p.accept("~"):
		return p.node(operation, "~", first.at, p.term(comparisonLevel))
	case p.accept("("):
		inner := p.term(itemLevel)
		p.expect(")")
		inner.bracketed = true
		return inner
	case p.accept("["):
		return p.quantified(first.at)
	case first.kind == digits:
		p.advance()
		n, err := strconv.ParseInt(first.text, 10, 32)
		if err != nil {
			p.fault(first.at, "this number is too large")
		}
		return &term{kind: numeral, number: domain.Value(n), at: first.at}
	case first.kind == quoted || first.kind == word && !slices.Contains(connectives, first.text):
		p.advance()
		return p.node(name, first.text, first.at, p.arguments()...)
	}
	p.unexpected("a name, a number or a formula")
	return &term{at: first.at}
}

func (p *parser) arguments() []*term {
	if !p.accept("(") {
		return nil
	}
	args := []*term{p.term(argumentLevel)}
	for p.accept(",") {
		args = append(args, p.term(argumentLevel))
	}
	p.expect(")")
	return args
}

// quantified reads what follows the bracket of [/\X \/Y | F].
func (p *parser) quantified(from source.Span) *term {
	var quantifiers []string
	var variables []*term
	for p.sees(`/\`) || p.sees(`\/`) {
		quantifiers = append(quantifiers, p.advance().text)
		variables = append(variables, p.term(prefixLevel))
	}
	if len(quantifiers) == 0 {
		p.unexpected(`a quantifier, /\ or \/`)
	}
	p.expect("|")
	body := p.term(formulaLevel)
	p.expect("]")
	for i, quantifier := range slices.Backward(quantifiers) {
		body = p.node(operation, quantifier, from, variables[i], body)
	}
	return body
}
