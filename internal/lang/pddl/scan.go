package pddl

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A form is a word in lower case, or a bracketed list of forms.
type form struct {
	word  string // empty for a list
	items []form
	at    source.Span
}

func (f form) isList() bool { return f.word == "" }

// head returns the word that a list starts with, if any.
func (f form) head() string {
	if len(f.items) == 0 {
		return ""
	}
	return f.items[0].word
}

// brief returns a place in f that is short enough to underline.
func (f form) brief() source.Span {
	if f.head() != "" {
		return f.items[0].at
	}
	return f.at
}

// An opening is a bracket that is not closed yet, and where its items start on the stack.
type opening struct{ offset, base int }

// scan returns the top-level forms of a file. Its error is that of a limit.
func scan(ctx context.Context, f *source.File, log *source.Log) ([]form, error) {
	var stack []form
	var open []opening
	tick := limit.NewTicker(ctx)
	for i := skipBlanks(f.Text, 0); i < len(f.Text); i = skipBlanks(f.Text, i) {
		if err := cmp.Or(tick.Tick(), limit.Grow(ctx, &stack, 1)); err != nil {
			return nil, err
		}
		end := i + 1
		switch c := f.Text[i]; {
		case c == '(' && len(open) == limit.Nesting:
			log.Errorf(f.Span(i, end), "brackets are nested more than %d deep", limit.Nesting)
			return nil, nil
		case c == '(':
			open = append(open, opening{i, len(stack)})
		case c == ')' && len(open) == 0:
			log.Warnf(f.Span(i, end), "this bracket closes nothing and is ignored")
		case c == ')':
			last := open[len(open)-1]
			list := form{items: slices.Clone(stack[last.base:]), at: f.Span(last.offset, end)}
			open, stack = open[:len(open)-1], append(stack[:last.base], list)
		default:
			end = endOfWord(f.Text, i)
			stack = append(stack, form{word: strings.ToLower(f.Text[i:end]), at: f.Span(i, end)})
		}
		i = end
	}
	if len(open) > 0 {
		last := open[len(open)-1].offset
		log.Errorf(f.Span(last, last+1), "this bracket is never closed")
	}
	return stack, nil
}

// skipBlanks returns the first offset from i on that is in neither white space nor a comment.
func skipBlanks(text string, i int) int {
	for ; i < len(text); i++ {
		switch text[i] {
		case ' ', '\t', '\n':
		case ';':
			length := strings.IndexByte(text[i:], '\n')
			if length < 0 {
				return len(text)
			}
			i += length
		default:
			return i
		}
	}
	return i
}

func endOfWord(text string, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case ' ', '\t', '\n', '(', ')', ';', '?':
			return i
		}
	}
	return len(text)
}
