package syntax

import (
	"fmt"
	"strconv"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Parser reads tokens and expressions from a span. After a syntax error it
// stands at the end of the text and logs nothing more, until [Parser.Recover];
// what it returns meanwhile is not nil, and not to be used.
type Parser struct {
	Token Token // the next one

	in       source.Span
	log      *source.Log
	reserved map[string]bool
	last     source.Span // of the token before Token
	failedAt *Token
	nesting  int
	inPath   bool // directly inside E[…] or A[…], where U separates
	verbatim bool // quotes are part of a name
	proceed  func() bool
}

// NewParser returns a parser for a span, in which the reserved words are never names.
func NewParser(in source.Span, log *source.Log, reserved map[string]bool) *Parser {
	return &Parser{Token: scan(in, false), in: in, log: log, reserved: reserved, last: in.File.Span(in.Start, in.Start)}
}

// NewModelParser is [NewParser] for a file of NuSMV, in which the quotes around a name are part
// of it and there are no escapes. It fails, without an error in the log, once proceed says no.
func NewModelParser(in source.Span, log *source.Log, reserved map[string]bool, proceed func() bool) *Parser {
	p := NewParser(in, log, reserved)
	p.Token, p.verbatim, p.proceed = scan(in, true), true, proceed
	return p
}

// Take returns the next token and moves past it.
func (p *Parser) Take() Token {
	t := p.Token
	if t.Kind == End {
		return t
	}
	p.last, p.Token = t.At, p.after(t)
	if p.proceed != nil && !p.proceed() {
		p.stop()
	}
	return t
}

// Peek returns the token after the next.
func (p *Parser) Peek() Token { return p.after(p.Token) }

func (p *Parser) after(t Token) Token { return scan(p.in.File.Span(t.At.End, p.in.End), p.verbatim) }

// Accept takes the next token if it is the given keyword or mark.
func (p *Parser) Accept(text string) bool {
	if !p.Token.Is(text) {
		return false
	}
	p.Take()
	return true
}

// Expect takes the given keyword or mark, or fails.
func (p *Parser) Expect(text string) {
	if !p.Accept(text) {
		p.Unexpected(strconv.Quote(text))
	}
}

// Since returns the span from the start of first to the end of the last token taken.
func (p *Parser) Since(first source.Span) source.Span {
	return first.File.Span(first.Start, max(p.last.End, first.Start))
}

// Fail logs a syntax error.
func (p *Parser) Fail(at source.Span, format string, args ...any) {
	if p.failedAt == nil {
		p.log.Errorf(at, format, args...)
		p.stop()
	}
}

func (p *Parser) stop() {
	p.failedAt = new(p.Token)
	p.Token = Token{Kind: End, At: p.in.File.Span(p.in.End, p.in.End)}
}

// Failed reports whether there was a syntax error since the last recovery.
func (p *Parser) Failed() bool { return p.failedAt != nil }

// Recover goes back to the token at which the parser failed, if it did.
func (p *Parser) Recover() {
	if p.failedAt != nil {
		p.Token, p.failedAt = *p.failedAt, nil
	}
}

// misspelt maps the operators of other languages to SMV's.
var misspelt = map[string]string{
	"&&": "&", "||": "|", "==": "=", "=>": "->", "<>": "!=", "~": "!", "%": "mod", "^": "xor",
	"and": "&", "or": "|", "not": "!", "AND": "&", "OR": "|", "NOT": "!", "implies": "->",
	"∧": "&", "∨": "|", "¬": "!", "→": "->", "↔": "<->", "≠": "!=", "≤": "<=", "≥": ">=", "−": "-", "–": "-",
}

// Unexpected fails at the next token, saying what should stand there.
func (p *Parser) Unexpected(wanted string) {
	switch t := p.Token; t.Kind {
	case Broken:
		p.Fail(t.At, "%s", t.Text)
	case End:
		p.Fail(t.At.File.Span(p.last.End, p.last.End), "expected %s, but the text ends", wanted)
	default:
		if at, ok := p.foreignComment(); ok {
			p.Fail(at, "a comment starts with --, or stands between /-- and --/; to use %s, pass the file through cpp", at.Text())
			return
		}
		for _, at := range []source.Span{p.last.To(t.At), t.At, p.last} {
			if right, ok := misspelt[at.Text()]; ok {
				p.Fail(at, "%q is not an operator; write %q", at.Text(), right)
				return
			}
		}
		p.Fail(t.At, "expected %s, found %s", wanted, p.describe(t))
	}
}

// foreignComment returns the mark of a comment of C that starts at the next token or the last.
func (p *Parser) foreignComment() (source.Span, bool) {
	for _, start := range []int{p.last.Start, p.Token.At.Start} {
		at := p.in.File.Span(start, min(start+2, p.in.End))
		if at.Text() == "//" || at.Text() == "/*" {
			return at, true
		}
	}
	return source.Span{}, false
}

func (p *Parser) describe(t Token) string {
	if t.Kind == Word && p.reserved[t.Text] {
		return fmt.Sprintf("the keyword %q", t.Text)
	}
	if t.Kind == Quoted {
		return t.At.Text()
	}
	return strconv.Quote(t.Text)
}

// Nest runs parse one level deeper, or fails if that is past the limit.
func (p *Parser) Nest(parse func()) {
	p.nesting++
	if p.nesting > limit.Nesting {
		p.tooDeep(p.Token.At)
	} else {
		parse()
	}
	p.nesting--
}

func (p *Parser) tooDeep(at source.Span) {
	p.Fail(at, "the nesting is deeper than the limit of %d levels", limit.Nesting)
}

// node finishes a node that starts at first and ends with the last token taken.
func (p *Parser) node(kind Kind, text string, first source.Span, args ...*Node) *Node {
	at := p.Since(first)
	n := &Node{Kind: kind, Text: text, Args: args, At: at, Outer: at, Timed: kind == Temporal}
	for _, arg := range args {
		n.Timed = n.Timed || arg.Timed
		n.depth = max(n.depth, arg.depth+1)
	}
	if n.depth > limit.Nesting {
		p.tooDeep(p.last)
	}
	return n
}

// List parses one item or more, with commas between them.
func (p *Parser) List(item func()) {
	for item(); p.Accept(","); {
		item()
	}
}

// Integer parses a decimal integer with an optional sign.
func (p *Parser) Integer() int {
	sign := ""
	if p.Token.Is("-") || p.Token.Is("+") {
		sign = p.Take().Text
	}
	n, err := strconv.Atoi(sign + p.Token.Text)
	if p.Token.Kind != Numeral || err != nil {
		p.Unexpected("an integer")
		return 0
	}
	p.Take()
	return n
}
