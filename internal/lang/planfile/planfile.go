// Package planfile reads and writes a plan, one step a line, for a domain of any format.
// It checks names and values, and not whether the steps can be taken.
package planfile

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

var (
	// Planners number their steps, and add durations: 0.000: (move a b) [1.000].
	stepNumber = regexp.MustCompile(`^(\d+(?:\.\d+)?)\s*:`)
	duration   = regexp.MustCompile(`\s\[\d+(\.\d+)?\]$`)
)

// Read returns the steps of the plan in a file. An act that a step does not name
// is not done, and any other input that it does not name is left open.
func Read(ctx context.Context, d *domain.Domain, file *source.File) ([]backend.PlanStep, error) {
	actions := make([]*domain.Action, len(d.Actions))
	for i := range d.Actions {
		actions[i] = &d.Actions[i]
	}
	r := &reader{domain: d, actions: NewIndex(actions), inputs: NewIndex(d.Inputs), number: -1}
	r.odd = oddNames(d)
	var plan []backend.PlanStep
	start, ticker := 0, limit.NewTicker(ctx)
	for line := range strings.Lines(file.Text) {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		if text := r.content(file.Span(start, start+len(line))); text.Start < text.End && !r.log.Full() {
			plan = append(plan, r.step(text))
		}
		start += len(line)
	}
	return plan, r.log.Err()
}

type reader struct {
	domain  *domain.Domain
	actions *Index[*domain.Action]
	inputs  *Index[*domain.Var]
	odd     []string // the longest first
	log     source.Log
	number  float64 // of the last step that had one
}

func trim(s source.Span) source.Span {
	s.Start = s.End - len(strings.TrimLeft(s.Text(), " \t\n"))
	s.End = s.Start + len(strings.TrimRight(s.Text(), " \t\n"))
	return s
}

func inside(s source.Span, opening, closing string) (source.Span, bool) {
	if s.End-s.Start < 2 || !strings.HasPrefix(s.Text(), opening) || !strings.HasSuffix(s.Text(), closing) {
		return s, false
	}
	return trim(s.File.Span(s.Start+1, s.End-1)), true
}

// masked returns a text of the same length in which quotations, and the odd names of the
// domain, are plain letters. What punctuation is left is that of the plan.
func (r *reader) masked(s string) string {
	text := []byte(s)
	for i := 0; i < len(text); i++ {
		if length := r.literal(s, i); length > 0 {
			copy(text[i:], strings.Repeat("x", length))
			i += length - 1
		}
	}
	return string(text)
}

// literal returns the length of the odd name or the quotation that starts at an offset, or 0.
func (r *reader) literal(s string, offset int) int {
	rest := s[offset:]
	if offset == 0 || strings.ContainsAny(s[offset-1:offset], " \t=,&!-({") {
		if i := slices.IndexFunc(r.odd, func(name string) bool { return strings.HasPrefix(rest, name) }); i >= 0 {
			return len(r.odd[i])
		}
	}
	if rest[0] == '"' && strings.Contains(rest[1:], `"`) {
		return strings.IndexByte(rest[1:], '"') + len(`""`)
	}
	return 0
}

// content returns a line without its comment, its number and its duration.
func (r *reader) content(line source.Span) source.Span {
	line = trim(line)
	if r.actions.Find(line.Text()) != nil {
		return line
	}
	if i := strings.IndexAny(r.masked(line.Text()), ";#%"); i >= 0 {
		line = trim(line.File.Span(line.Start, line.Start+i))
	}
	if m := stepNumber.FindStringSubmatch(line.Text()); m != nil {
		n, _ := strconv.ParseFloat(m[1], 64)
		switch {
		case n <= r.number:
			r.log.Errorf(line, "the numbers of the steps must rise; concurrent actions go on one line, separated by commas")
		case len(m[0]) == len(line.Text()):
			r.log.Errorf(line, "this step has a number but no action; write {} for doing nothing")
		}
		r.number, line.Start = n, line.Start+len(m[0])
	}
	line.End -= len(duration.FindString(line.Text()))
	return trim(line)
}

// items splits a step at the commas and ampersands outside brackets.
func (r *reader) items(text source.Span) (items []source.Span) {
	if r.actions.Find(text.Text()) != nil {
		return []source.Span{text}
	}
	text, _ = inside(text, "{", "}")
	if slices.Contains([]string{"", "()", "-"}, text.Text()) {
		return nil
	}
	depth, start := 0, text.Start
	for i, c := range []byte(r.masked(text.Text())) {
		switch {
		case c == '(':
			depth++
		case c == ')':
			depth--
		case depth == 0 && (c == ',' || c == '&'):
			items, start = append(items, trim(text.File.Span(start, text.Start+i))), text.Start+i+1
		}
	}
	return append(items, trim(text.File.Span(start, text.End)))
}

// name turns (move a b) into move(a, b), and leaves other spellings alone.
func name(item source.Span) string {
	list, ok := inside(item, "(", ")")
	words := strings.Fields(list.Text())
	switch {
	case !ok || len(words) == 0 || strings.ContainsAny(list.Text(), "()"):
		return item.Text()
	case len(words) == 1:
		return words[0]
	}
	return words[0] + "(" + strings.Join(words[1:], ", ") + ")"
}

func (r *reader) step(text source.Span) backend.PlanStep {
	step := backend.PlanStep{Inputs: make(map[*domain.Var]domain.Value)}
	sound := true
	for _, item := range r.items(text) {
		switch named := r.actions.Find(name(item)); {
		case named == nil || r.inputs.Find(name(item)) != nil:
			sound = r.setting(item, step.Inputs) && sound
		case step.Actions != nil:
			r.log.Errorf(item, "this model takes one action a step, so this one needs a line of its own")
		default:
			step.Actions = named
		}
	}
	if step.Actions == nil && sound {
		step.Actions = r.onlyAction(text)
	}
	for _, v := range r.domain.Inputs {
		if _, ok := step.Inputs[v]; !ok && v.Act {
			step.Inputs[v] = v.Decode(0)
		}
	}
	return step
}

// onlyAction returns the actions of a domain in which they all have one name, and so need not be named.
func (r *reader) onlyAction(step source.Span) []int {
	if len(r.domain.Actions) > 0 && (len(r.domain.Inputs) > 0 || r.domain.Actions[0].Effect == nil) {
		if all := r.actions.Find(r.domain.Actions[0].String()); len(all) == len(r.domain.Actions) {
			return all
		}
	}
	r.log.Errorf(step, "this step names no action, and in this model every step takes one")
	return nil
}

// setting reads p, !p or x = value into inputs, and reports whether it could.
func (r *reader) setting(item source.Span, inputs map[*domain.Var]domain.Value) bool {
	subject, text := name(item), "TRUE"
	equals := strings.IndexByte(r.masked(subject), '=')
	valued := equals >= 0
	switch {
	case valued:
		subject, text = subject[:equals], strings.TrimSpace(subject[equals+1:])
	case strings.HasPrefix(subject, "!") || strings.HasPrefix(subject, "-"):
		subject, text = subject[1:], "FALSE"
	}
	found := r.inputs.Find(subject)
	if len(found) != 1 {
		r.unknown(item, strings.TrimSpace(subject))
		return false
	}
	v := r.domain.Inputs[found[0]]
	value, err := Value(r.domain, v, text)
	switch old, given := inputs[v]; {
	case !valued && v.Type.Kind != domain.Bool:
		r.log.Errorf(item, "%s needs a value, as in %s", v, r.domain.FormatLiteral(v, v.Decode(v.LastCode())))
	case err != nil:
		r.log.Errorf(item, "%v", err)
	case given && old != value:
		r.log.Errorf(item, "%s has two values in this step", v)
	default:
		inputs[v] = value
		return true
	}
	return false
}

func (r *reader) unknown(item source.Span, subject string) {
	functor, _, _ := strings.Cut(subject, "(")
	suggestion := source.Suggest(subject, append(r.actions.names(), r.inputs.names()...))
	switch {
	case subject == "":
		r.log.Errorf(item, "expected an action")
	case strings.Count(subject, "(") != strings.Count(subject, ")"):
		r.log.Errorf(item, "the brackets of this step do not match")
	case slices.ContainsFunc(r.domain.Operators, func(s domain.Schema) bool { return strings.EqualFold(s.Name, functor) }):
		r.log.Errorf(item, "%s is never possible in this problem%s", subject, suggestion)
	default:
		r.log.Errorf(item, "unknown action %q%s", subject, suggestion)
	}
}
