// Package syntax scans and parses SMV's expressions and temporal formulas. It
// knows no name and no type: what a word means is decided by where it stands.
package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// TokenKind classifies tokens.
type TokenKind uint8

// The kinds of token.
const (
	End     TokenKind = iota
	Word              // a name or a keyword
	Quoted            // a name in double quotes; Text is without them, except in a model
	Numeral           // starts with a digit: an integer or a word constant
	Mark              // an operator, punctuation, or a character that is neither
	Broken            // a comment or a quotation that never ends; Text says which
)

// A Token is a word or a mark of the text.
type Token struct {
	Kind TokenKind
	Text string
	At   source.Span
}

// Is reports whether t is the given keyword or mark.
func (t Token) Is(text string) bool { return t.Text == text && (t.Kind == Word || t.Kind == Mark) }

// IsName reports whether t is a word, in quotes or not.
func (t Token) IsName() bool { return t.Kind == Word || t.Kind == Quoted }

// longMarks lists a mark before its prefixes.
var longMarks = []string{"<->", "->", ":=", "::", "..", "<<", ">>", "<=", ">=", "!="}

// scan returns the first token of a span. With verbatim, a quoted name has no escapes and keeps its quotes.
func scan(in source.Span, verbatim bool) Token {
	text := in.File.Text[:in.End]
	start, closed := skipBlanks(text, in.Start)
	rest := text[start:]
	token := func(kind TokenKind, size int) Token {
		return Token{Kind: kind, Text: rest[:size], At: in.File.Span(start, start+size)}
	}
	first, size := utf8.DecodeRuneInString(rest)
	switch {
	case !closed:
		return Token{Kind: Broken, Text: "this comment is never closed by --/", At: in.File.Span(start, in.End)}
	case rest == "":
		return token(End, 0)
	case startsWord(first):
		return token(Word, prefixLength(rest, continuesWord))
	case isDigit(first):
		return token(Numeral, prefixLength(rest, func(r rune) bool { return startsWord(r) || isDigit(r) }))
	case first == '"':
		return scanQuoted(in.File.Span(start, in.End), verbatim)
	}
	if strings.ContainsRune("<-:.>!", first) {
		for _, mark := range longMarks {
			if strings.HasPrefix(rest, mark) {
				return token(Mark, len(mark))
			}
		}
	}
	return token(Mark, size)
}

// scanQuoted reads a name with the escapes of Go. If it has others, a backslash stands for itself.
func scanQuoted(in source.Span, verbatim bool) Token {
	text := in.Text()
	token := func(kind TokenKind, name string, size int) Token {
		return Token{Kind: kind, Text: name, At: in.File.Span(in.Start, in.Start+size)}
	}
	if quoted, err := strconv.QuotedPrefix(text); err == nil && !verbatim {
		name, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		return token(Quoted, name, len(quoted))
	}
	end := 1 + prefixLength(text[1:], func(r rune) bool { return r != '"' && r != '\n' })
	switch {
	case !strings.HasPrefix(text[end:], `"`):
		return token(Broken, "this quoted name is never closed", end)
	case verbatim:
		return token(Quoted, text[:end+1], end+1)
	}
	return token(Quoted, text[1:end], end+1)
}

// skipBlanks returns where the next token starts, or else a comment that is not closed.
func skipBlanks(text string, at int) (next int, closed bool) {
	for at < len(text) {
		switch rest := text[at:]; {
		case rest[0] == ' ' || rest[0] == '\n' || rest[0] == '\t':
			at++
		case strings.HasPrefix(rest, "--"):
			line, _, _ := strings.Cut(rest, "\n")
			at += len(line)
		case strings.HasPrefix(rest, "/--"):
			body, _, found := strings.Cut(rest[len("/--"):], "--/")
			if !found {
				return at, false
			}
			at += len("/--") + len(body) + len("--/")
		default:
			return at, true
		}
	}
	return at, true
}

func prefixLength(text string, within func(rune) bool) int {
	for i, r := range text {
		if !within(r) {
			return i
		}
	}
	return len(text)
}

func isDigit(r rune) bool    { return '0' <= r && r <= '9' }
func startsWord(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesWord(r rune) bool {
	return startsWord(r) || isDigit(r) || r == '-' || r == '$' || r == '#' || r == '\\'
}

// IsWord reports whether text scans as one word.
func IsWord(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return startsWord(first) && prefixLength(text, continuesWord) == len(text)
}

// OneLine returns the text of a span with a blank for each run of white space and comments.
func OneLine(in source.Span) string {
	var line strings.Builder
	for t := scan(in, false); t.Kind != End; t = scan(in, false) {
		if t.At.Start > in.Start && line.Len() > 0 {
			line.WriteByte(' ')
		}
		line.WriteString(t.At.Text())
		in.Start = t.At.End
	}
	return line.String()
}
