package report

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/holdfast-mc/holdfast/domain"
)

// lineWidth is where a long list of values is folded, if the terminal does not say.
const lineWidth = 100

// Changes spells the fluents of after that differ from before. If before is nil
// it spells the whole state, without its false atoms if they outnumber the rest.
func Changes(d *domain.Domain, before, after domain.State) []string {
	var shown, falseAtoms []string
	for i, v := range d.Fluents {
		switch {
		case before == nil && len(v.Args) > 0 && v.Type.Kind == domain.Bool && after[i] == 0:
			falseAtoms = append(falseAtoms, d.FormatLiteral(v, 0))
		case before == nil || before[i] != after[i]:
			shown = append(shown, d.FormatLiteral(v, after[i]))
		}
	}
	if len(shown) == 0 && len(falseAtoms) > 0 {
		return []string{"all atoms false"}
	}
	if len(falseAtoms) > len(shown) {
		return append(shown, "all other atoms false")
	}
	return append(shown, falseAtoms...)
}

// Trace prints a run: its first state, then each move and what it changed. A note
// is printed under the step whose index it has. Definitions, which use fluents only, are shown like fluents.
func (p *Printer) Trace(d *domain.Domain, t *domain.Trace, notes map[int]string, shown ...domain.Definition) {
	anonymous := len(d.Inputs) == 0 && len(d.Actions) == 1 && len(d.Actions[0].Constraints) > 0
	var before domain.State
	for i, step := range t.Steps {
		if t.Loops && i == t.Loop {
			p.Linef("       %s", p.Paint(Caution, "the loop starts here"))
		}
		p.Linef("  %3d  %s", i, fold(p.values(d, before, step.State, shown), "       ", cmp.Or(p.Width, lineWidth)))
		if note := notes[i]; note != "" {
			p.Linef("       %s", p.Paint(Bad, "^ "+note))
		}
		if step.Move != nil && !anonymous {
			p.Linef("         %s", p.Paint(Faint, move(d, t, i)))
		}
		before = step.State
	}
	switch last := len(t.Steps) - 1; {
	case t.Loops && t.Steps[last].Move == nil:
		p.Linef("       %s", p.Paint(Caution, "no action is possible, so this state repeats forever"))
	case t.Loops:
		p.Linef("       %s %d", p.Paint(Caution, "and back to step"), t.Loop)
	}
}

// values spells a state of a trace, which follows another or nil.
func (p *Printer) values(d *domain.Domain, before, state domain.State, shown []domain.Definition) (values []string) {
	switch {
	case p.Full:
		for i, v := range d.Fluents {
			values = append(values, d.FormatLiteral(v, state[i]))
		}
	case slices.Equal(before, state):
		return []string{"no change"}
	default:
		values = Changes(d, before, state)
	}
	for _, definition := range shown {
		value := definition.Expr.Eval(state, nil, nil)
		if p.Full || before == nil || value != definition.Expr.Eval(before, nil, nil) {
			values = append(values, d.FormatLiteral(asVar(definition), value))
		}
	}
	return values
}

// asVar returns a variable that is spelt as a definition is.
func asVar(d domain.Definition) *domain.Var {
	return &domain.Var{Name: d.Name, Args: d.Args, Type: d.Expr.Type()}
}

func move(d *domain.Domain, t *domain.Trace, step int) string {
	m := *t.Steps[step].Move
	text := d.FormatMove(m)
	if d.Actions[m.Action].Owner == domain.Environment {
		text += " (environment)"
	}
	if outcome := d.FormatOutcome(t, step); outcome != "" {
		text += " (" + outcome + ")"
	}
	return "-- " + text + " -->"
}

func fold(items []string, indent string, width int) string {
	var text strings.Builder
	column := len(indent)
	for i, item := range items {
		switch {
		case i == 0:
		case column+utf8.RuneCountInString(item) >= width:
			text.WriteString(",\n" + indent)
			column = len(indent)
		default:
			text.WriteString(", ")
		}
		text.WriteString(item)
		column += utf8.RuneCountInString(item) + len(", ")
	}
	return text.String()
}
