package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Span is a range of bytes in a file. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// Span returns the range of f from start up to end.
func (f *File) Span(start, end int) Span { return Span{File: f, Start: start, End: end} }

// Whole returns the range of all of f.
func (f *File) Whole() Span { return f.Span(0, len(f.Text)) }

// Text returns what s covers.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// To returns the range from the start of s to the end of last.
func (s Span) To(last Span) Span { return s.File.Span(s.Start, last.End) }

// Position returns the line and column where s starts, counted from 1. It scans
// the file, so call it for a message and not for every token.
func (s Span) Position() (line, column int) {
	before := s.File.Text[:min(s.Start, len(s.File.Text))]
	start := strings.LastIndexByte(before, '\n') + 1
	from := s.File.markerBefore(len(before))
	return from.line + strings.Count(before[from.offset:], "\n"), utf8.RuneCountInString(before[start:]) + 1
}

// fileName returns the name of the file in which s was written.
func (s Span) fileName() string { return s.File.markerBefore(s.Start).name }

// String returns "file:line:column".
func (s Span) String() string {
	if s.File == nil {
		return ""
	}
	line, column := s.Position()
	return fmt.Sprintf("%s:%d:%d", s.fileName(), line, column)
}

// excerptReach is how many characters an excerpt shows on either side of a span's start.
const excerptReach = 70

// excerpt returns the line on which s starts, and a line that underlines s.
func (s Span) excerpt() string {
	line, column := s.Position()
	text := s.File.Text
	start := min(s.Start, len(text))
	whole, _, _ := strings.Cut(text[strings.LastIndexByte(text[:start], '\n')+1:], "\n")
	runes := []rune(whole)
	from, to := max(column-1-excerptReach, 0), min(column-1+excerptReach, len(runes))
	width := utf8.RuneCountInString(text[start:min(max(s.End, start), len(text))])
	shown := visible(string(runes[from:to]))
	return fmt.Sprintf("%5d | %s\n      | %s%s", line, shown,
		strings.Repeat(" ", column-1-from), strings.Repeat("^", max(min(width, to-column+1), 1)))
}

// visible replaces by blanks the control characters, on which a terminal would act. It keeps line breaks.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, text)
}
