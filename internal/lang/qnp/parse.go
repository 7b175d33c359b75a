package qnp

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A text is a file taken apart, with no name looked up.
type text struct {
	name                 string
	features, init, goal []pair
	actions              []action
}

type action struct {
	name                   source.Span
	preconditions, effects []pair
}

// A pair is a name with 0 or 1.
type pair struct {
	name  source.Span
	value domain.Value
}

// A line holds the words of a line that is neither blank nor a comment.
type line []source.Span

func (l line) span() source.Span { return l[0].To(l[len(l)-1]) }

type parser struct {
	log   *source.Log
	end   source.Span
	lines []line
	lost  bool // the lines no longer match the format, so further errors would mislead
}

// parse goes by lines, so that a name may have blanks and a wrong count is reported where
// it stands. Other tools ignore line ends, so a file that is right by its counts is read too.
func parse(ctx context.Context, file *source.File) (text, error) {
	lines, err := scan(ctx, file)
	if err != nil {
		return text{}, err
	}
	t, err := parseLines(file, lines)
	if err == nil {
		return t, nil
	}
	if t, again := parseLines(file, foldByCounts(slices.Concat(lines...))); again == nil {
		return t, nil
	}
	return t, err
}

// foldByCounts puts each name, each list and the number of actions on a line of its own.
func foldByCounts(words line) (lines []line) {
	take := func(n int) {
		n = min(n, len(words))
		if n > 0 {
			lines, words = append(lines, words[:n:n]), words[n:]
		}
	}
	takeLists := func(lists int) {
		for ; lists > 0 && len(words) > 0; lists-- {
			pairs, _ := strconv.Atoi(words[0].Text()) // the parser complains if it is no count
			take(1 + 2*min(max(pairs, 0), len(words)))
		}
	}
	take(1)
	takeLists(3)
	take(1)
	for len(words) > 0 {
		take(1)
		takeLists(2)
	}
	return lines
}

func parseLines(file *source.File, lines []line) (text, error) {
	log := new(source.Log)
	end := len(strings.TrimRight(file.Text, " \t\n"))
	p := parser{log: log, end: file.Span(end, end), lines: lines}
	var t text
	if name := p.next("the name of the problem"); name != nil {
		t.name = name.span().Text()
	}
	t.features, t.init, t.goal = p.list("the features"), p.list("the initial situation"), p.list("the goal")
	total := p.next("the number of actions")
	stated := p.count(total, "the number of actions")
	if len(total) > 1 {
		p.fail(total[1], "expected the number of actions alone on its line")
	}
	for len(p.lines) > 0 && !p.lost {
		name := p.next("the name of an action").span()
		t.actions = append(t.actions, action{name, p.list("the preconditions of " + name.Text()), p.list("the effects of " + name.Text())})
	}
	if !p.lost && stated != len(t.actions) {
		log.Errorf(total[0], "the count is %d, but the file has %d actions", stated, len(t.actions))
	}
	return t, log.Err()
}

func scan(ctx context.Context, file *source.File) (lines []line, err error) {
	offset, ticker := 0, limit.NewTicker(ctx)
	for text := range strings.Lines(file.Text) {
		if err := cmp.Or(ticker.Tick(), limit.Grow(ctx, &lines, 1)); err != nil {
			return nil, err
		}
		var words line
		at := offset
		for word := range strings.FieldsSeq(text) {
			if word[0] == '#' || word[0] == ';' {
				break
			}
			at += strings.Index(file.Text[at:], word)
			words = append(words, file.Span(at, at+len(word)))
			at += len(word)
		}
		offset += len(text)
		if words != nil {
			lines = append(lines, words)
		}
	}
	return lines, nil
}

func (p *parser) fail(at source.Span, message string) {
	if !p.lost {
		p.log.Errorf(at, "%s", message)
	}
	p.lost = true
}

// next returns nil at the end of the file.
func (p *parser) next(expected string) line {
	if len(p.lines) == 0 {
		p.fail(p.end, "the file ends before "+expected)
		return nil
	}
	l := p.lines[0]
	p.lines = p.lines[1:]
	return l
}

func (p *parser) count(l line, expected string) int {
	if l == nil {
		return 0
	}
	n, err := strconv.ParseUint(l[0].Text(), 10, 31)
	if err != nil {
		p.fail(l[0], "expected a count, for "+expected)
	}
	return int(n)
}

func (p *parser) list(what string) []pair {
	l := p.next(what)
	stated := p.count(l, what)
	if p.lost {
		return nil
	}
	words := l[1:]
	for len(words) < 2*stated && len(p.lines) > 0 && p.lines[0].continuesList() {
		words = append(words, p.next(what)...)
	}
	var pairs []pair
	for i := 0; i < len(words); i += 2 {
		if i+1 == len(words) || !isBit(words[i+1]) {
			p.log.Errorf(words[min(i+1, len(words)-1)], "expected 0 or 1 after %s", words[i].Text())
			return nil
		}
		pairs = append(pairs, pair{words[i], domain.Value(words[i+1].Text()[0] - '0')})
	}
	if len(pairs) != stated {
		p.log.Errorf(l[0], "the count is %d, but the list of %s has %d", stated, what, len(pairs))
	}
	return pairs
}

// continuesList reports whether l is nothing but pairs, as the rest of a folded list is.
func (l line) continuesList() bool {
	for i := 1; i < len(l); i += 2 {
		if !isBit(l[i]) {
			return false
		}
	}
	return len(l)%2 == 0
}

func isBit(word source.Span) bool { return word.Text() == "0" || word.Text() == "1" }
