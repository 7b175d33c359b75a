package facts

import (
	"cmp"
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A term is a constant, a number, a range such as 1..5, or a name with arguments.
type term struct {
	name string
	args []term
	at   source.Span
}

// String spells t without blanks, so that equal terms are spelt alike.
func (t term) String() string {
	var b strings.Builder
	t.spell(&b)
	return b.String()
}

func (t term) spell(b *strings.Builder) {
	b.WriteString(t.name)
	separator := "("
	for _, arg := range t.args {
		b.WriteString(separator)
		arg.spell(b)
		separator = ","
	}
	if len(t.args) > 0 {
		b.WriteString(")")
	}
}

type parser struct {
	file *source.File
	pos  int
	log  *source.Log
}

// parse returns the facts of a file. After an error it resumes at the next full stop.
func parse(ctx context.Context, file *source.File, log *source.Log) ([]term, error) {
	p := parser{file: file, log: log}
	ticker := limit.NewTicker(ctx)
	var facts []term
	for p.skipBlanks(); p.rest() != "" && !log.Full(); p.skipBlanks() {
		if err := cmp.Or(ticker.Tick(), limit.Grow(ctx, &facts, 1)); err != nil {
			return nil, err
		}
		if strings.HasPrefix(p.rest(), "#maxint") {
			// It bounds the integers of the papers' logic programs, not the system.
			p.skipPast(".")
		} else if fact, ok := p.term(0); ok && p.endOfFact(fact) {
			facts = append(facts, fact)
		} else {
			p.skipPast(".")
		}
	}
	return facts, nil
}

func (p *parser) rest() string { return p.file.Text[p.pos:] }

func (p *parser) here() source.Span { return p.file.Span(p.pos, p.pos) }

// skipPast goes on after the next occurrence of end, or else at the end of the file.
func (p *parser) skipPast(end string) {
	_, after, _ := strings.Cut(p.rest(), end)
	p.pos = len(p.file.Text) - len(after)
}

func (p *parser) skipBlanks() {
	for {
		p.pos = len(p.file.Text) - len(strings.TrimLeft(p.rest(), " \t\n"))
		if !strings.HasPrefix(p.rest(), "%") {
			return
		}
		p.skipPast("\n")
	}
}

func (p *parser) accept(token string) bool {
	p.skipBlanks()
	found := strings.HasPrefix(p.rest(), token)
	if found {
		p.pos += len(token)
	}
	return found
}

func (p *parser) endOfFact(fact term) bool {
	switch {
	case p.accept("."):
		return true
	case p.accept(":-"):
		p.log.Errorf(fact.at, "this is a rule; a fact file holds only facts")
	default:
		p.log.Errorf(fact.at, "this fact lacks its full stop")
	}
	return false
}

func (p *parser) term(depth int) (term, bool) {
	p.skipBlanks()
	start := p.pos
	name, ok := p.name()
	if !ok {
		return term{}, false
	}
	t := term{name: name, at: p.file.Span(start, p.pos)}
	if !p.accept("(") {
		return t, true
	}
	if depth == limit.Nesting {
		p.log.Errorf(t.at, "terms are nested more than %d deep", limit.Nesting)
		return t, false
	}
	for more := true; more; more = p.accept(",") {
		arg, ok := p.term(depth + 1)
		if !ok {
			return t, false
		}
		t.args = append(t.args, arg)
	}
	if !p.accept(")") {
		p.log.Errorf(p.here(), `expected "," or ")"`)
		return t, false
	}
	t.at.End = p.pos
	return t, true
}

func (p *parser) name() (string, bool) {
	start := p.pos
	if p.accept(`"`) {
		end := strings.IndexAny(p.rest(), "\"\n")
		if end <= 0 || p.rest()[end] != '"' {
			p.log.Errorf(p.file.Span(start, p.pos), "this string is empty or not closed")
			return "", false
		}
		p.pos += end + 1
		return p.file.Text[start+1 : p.pos-1], true
	}
	p.word()
	if isNumber(p.file.Text[start:p.pos]) && strings.HasPrefix(p.rest(), "..") {
		p.pos += len("..")
		p.word()
	}
	name := p.file.Text[start:p.pos]
	first, _ := utf8.DecodeRuneInString(name)
	switch {
	case name == "":
		p.log.Errorf(p.here(), "expected a name")
	case unicode.IsUpper(first) || first == '_':
		p.log.Errorf(p.file.Span(start, p.pos), "%s is a variable; a constant starts with a small letter or stands in quotes", name)
	default:
		return name, true
	}
	return "", false
}

func (p *parser) word() {
	p.pos = len(p.file.Text) - len(strings.TrimLeftFunc(p.rest(), func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\''
	}))
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
