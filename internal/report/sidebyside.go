package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
)

// Differing returns the fluents whose values differ in two states.
func Differing(d *domain.Domain, a, b domain.State) []*domain.Var {
	return slices.DeleteFunc(slices.Clone(d.Fluents), func(v *domain.Var) bool { return a[v.Index()] == b[v.Index()] })
}

// SideBySide prints an evolution beside an intended trajectory that is at least as
// long, by the fluents that differ at each stage. Away from the stage at which
// they part, a long run of stages that look alike is cut to its ends.
func (p *Printer) SideBySide(d *domain.Domain, evolution, intended *domain.Trace, parting int) {
	const shortRun = 3
	cells := make([][2]string, len(evolution.Steps))
	for t, step := range evolution.Steps {
		differing := Differing(d, step.State, intended.Steps[t].State)
		cells[t] = [2]string{literals(d, differing, step.State), literals(d, differing, intended.Steps[t].State)}
	}
	rows := [][]string{{"stage", "evolution", "intended", "next step"}}
	for start, end := 0, 0; start < len(cells); start = end {
		for end < len(cells) && cells[end] == cells[start] {
			end++
		}
		for t := start; t < end; t++ {
			row := []string{fmt.Sprint(t), cells[t][0], cells[t][1], ""}
			if move := evolution.Steps[t].Move; move != nil {
				row[3] = d.FormatMove(*move)
			}
			if t == parting {
				row[3] += "  <- point of failure"
			}
			rows = append(rows, row)
			if t == start && end-start > shortRun+1 {
				rows, t = append(rows, []string{"...", "", "", ""}), end-2
			}
		}
	}
	p.Table(rows)
}

func literals(d *domain.Domain, fluents []*domain.Var, s domain.State) string {
	const shown = 4
	if len(fluents) == 0 {
		return "same"
	}
	var parts []string
	for _, v := range fluents[:min(len(fluents), shown)] {
		parts = append(parts, d.FormatLiteral(v, s[v.Index()]))
	}
	if len(fluents) > shown {
		parts = append(parts, fmt.Sprintf("and %d more", len(fluents)-shown))
	}
	return strings.Join(parts, ", ")
}
