package cplus

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/holdfast-mc/holdfast/internal/source"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	word
	quoted // a name in quotes, which is never a keyword
	digits
	punctuation
	invalid // its text is the complaint
)

type token struct {
	kind tokenKind
	text string
	at   source.Span
}

// marks lists the punctuation, each before its prefixes.
var marks = []string{
	"->>", "<->", "=:=", `=\=`, `\==`, "@=<", "@>=",
	":-", "::", "..", "->", ">>", "++", "&&", `\=`, "!=", "=<", "<=", ">=", "==", "@<", "@>", "//", `/\`, `\/`,
	"~", "-", "+", "*", "/", "&", ",", ";", ":", "(", ")", "[", "]", "|", "=", "<", ">", ".",
}

// synonyms maps the spellings that CCalc takes over from Prolog to one of each meaning.
var synonyms = map[string]string{
	"&&": "&", "==": "=", "=:=": "=", "is": "=", "!=": `\=`, `=\=`: `\=`, `\==`: `\=`, "<=": "=<", "/": "//", "not": "~",
}

type scanner struct {
	file   *source.File
	offset int
}

func (s *scanner) next() token {
	if !s.skipBlanks() {
		return s.take(invalid, len(s.file.Text)-s.offset, "this comment is not closed")
	}
	rest := s.file.Text[s.offset:]
	if rest == "" {
		return s.take(endOfFile, 0, "")
	}
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case isDigit(r):
		n := span(rest, isDigit)
		return s.take(digits, n, rest[:n])
	case r == '_' || r == '#' || unicode.IsLetter(r):
		n := size + span(rest[size:], func(r rune) bool { return r == '_' || isDigit(r) || unicode.IsLetter(r) })
		return s.take(word, n, rest[:n])
	case r == '\'' || r == '"':
		n := 1 + span(rest[1:], func(c rune) bool { return c != r && c != '\n' })
		if n == len(rest) || rest[n] == '\n' {
			return s.take(invalid, n, "this quotation is not closed")
		}
		return s.take(quoted, n+1, rest[1:n])
	}
	for _, mark := range marks {
		if strings.HasPrefix(rest, mark) {
			return s.take(punctuation, len(mark), mark)
		}
	}
	return s.take(invalid, size, "the character "+strconv.QuoteRune(r)+" has no meaning in C+")
}

func (s *scanner) take(kind tokenKind, length int, text string) token {
	if canonical, ok := synonyms[text]; ok && kind != quoted {
		kind, text = punctuation, canonical
	}
	s.offset += length
	return token{kind, text, s.file.Span(s.offset-length, s.offset)}
}

// skipBlanks passes blanks and comments, and reports whether each comment was closed.
func (s *scanner) skipBlanks() bool {
	for {
		s.offset += span(s.file.Text[s.offset:], unicode.IsSpace)
		switch rest := s.file.Text[s.offset:]; {
		case strings.HasPrefix(rest, "%"):
			s.offset += span(rest, func(r rune) bool { return r != '\n' })
		case strings.HasPrefix(rest, "/*"):
			n := strings.Index(rest[2:], "*/")
			if n < 0 {
				return false
			}
			s.offset += len("/*") + n + len("*/")
		default:
			return true
		}
	}
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// span returns the length of the longest prefix of text whose characters are all within.
func span(text string, within func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, within))
}
