package picture

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// A Table shows runs with a row for each fluent and a column for each step.
type Table struct {
	Columns   []column
	Runs      []run
	HasTruths bool // some row is Boolean
	Notes     []note
	Ending    string   // how a run goes on for ever
	Constant  []string // the fluents that have no row, as they never change
	Omitted   []string

	chain *Graph // the same runs, for Graphviz
}

type column struct {
	Step                        int
	AfterGap, InLoop, LoopStart bool
	Noted                       bool
}

type run struct {
	Name  string
	Moves []string // by column; nil if the moves have no names
	Rows  []row
}

type row struct {
	Fluent string
	Cells  []cell
}

// A cell without text lies past the end of its run.
type cell struct {
	Text                       string
	True, False                bool
	Changed, Differs, AfterGap bool
}

type note struct {
	Step int
	Text string
}

// Run tabulates a trace, with a note on some of its steps.
func Run(d *domain.Domain, t *domain.Trace, notes map[int]string) *Table {
	table := tabulate(d, notes, []string{""}, t)
	table.chain = &Graph{}
	table.chain.addRun(d, t, 0, table.Columns, notes)
	switch last := len(t.Steps) - 1; {
	case t.Loops && t.Steps[last].Move == nil:
		table.Ending = fmt.Sprintf("No action is possible at step %d, so that state repeats for ever.", last)
	case t.Loops:
		table.Ending = fmt.Sprintf("Step %d leads back to step %d, and the loop repeats for ever.", last, t.Loop)
	}
	return table
}

// Aligned tabulates what happened below what was intended, and marks where they
// differ. The two are in one state at the stage of parting, and differ at the next.
func Aligned(d *domain.Domain, evolution, intended *domain.Trace, parting int) *Table {
	notes := map[int]string{parting: "the point of failure: the runs part after this stage"}
	if last := len(evolution.Steps) - 1; last > parting {
		notes[last] = "the observation"
	}
	table := tabulate(d, notes, []string{"intended", "what happened"}, intended, evolution)
	table.chain = &Graph{}
	table.chain.addRun(d, intended, 0, table.Columns, nil)
	fork := slices.IndexFunc(table.Columns, func(c column) bool { return c.Step == parting })
	table.chain.addBranch(d, evolution, fork, table.Columns, notes)
	return table
}

// tabulate compares each trace with the first, which is the longest.
func tabulate(d *domain.Domain, notes map[int]string, names []string, traces ...*domain.Trace) *Table {
	t := &Table{}
	for _, step := range slices.Sorted(maps.Keys(notes)) {
		if notes[step] != "" {
			t.Notes = append(t.Notes, note{step, notes[step]})
		}
	}
	t.chooseColumns(traces[0])
	fluents := t.chooseRows(d, traces)
	t.HasTruths = slices.ContainsFunc(fluents, func(v *domain.Var) bool { return v.Type.Kind == domain.Bool })
	for i, trace := range traces {
		r := run{Name: names[i]}
		for _, v := range fluents {
			r.Rows = append(r.Rows, row{v.String(), t.cells(d, v, trace, traces[0])})
		}
		for _, c := range t.Columns {
			r.Moves = append(r.Moves, moveAt(d, trace, c.Step))
		}
		if strings.Join(r.Moves, "") == "" {
			r.Moves = nil
		}
		t.Runs = append(t.Runs, r)
	}
	return t
}

// chooseColumns keeps the steps nearest to the ends, the start of the loop and the notes.
func (t *Table) chooseColumns(trace *domain.Trace) {
	n := len(trace.Steps)
	landmarks := []int{0, n - 1}
	if trace.Loops {
		landmarks = append(landmarks, trace.Loop)
	}
	noted := map[int]bool{}
	for _, note := range t.Notes {
		landmarks, noted[note.Step] = append(landmarks, note.Step), true
	}
	kept := map[int]bool{}
	for radius := 0; len(kept) < min(n, maxColumns); radius++ {
		for _, landmark := range landmarks {
			for _, step := range []int{landmark - radius, landmark + radius} {
				if 0 <= step && step < n && len(kept) < maxColumns {
					kept[step] = true
				}
			}
		}
	}
	for _, step := range slices.Sorted(maps.Keys(kept)) {
		t.Columns = append(t.Columns, column{
			Step: step, AfterGap: step > 0 && !kept[step-1], Noted: noted[step],
			InLoop: trace.Loops && step >= trace.Loop, LoopStart: trace.Loops && step == trace.Loop,
		})
	}
	if len(kept) < n {
		t.Omitted = append(t.Omitted, fmt.Sprintf("%d of %d steps are left out, at the dashed lines; --json has them all.", n-len(kept), n))
	}
}

// chooseRows returns the fluents that take more than one value. If they are too
// many, those on which the traces disagree come first.
func (t *Table) chooseRows(d *domain.Domain, traces []*domain.Trace) []*domain.Var {
	if len(d.Fluents) <= fewFluents {
		return d.Fluents
	}
	first := traces[0].Steps[0].State
	changes, differs := make([]bool, len(first)), make([]bool, len(first))
	for _, trace := range traces {
		for i, step := range trace.Steps {
			for f, value := range step.State {
				changes[f] = changes[f] || value != first[f]
				differs[f] = differs[f] || value != traces[0].Steps[i].State[f]
			}
		}
	}
	var differing, changing, constant []*domain.Var
	for f, v := range d.Fluents {
		switch {
		case differs[f]:
			differing = append(differing, v)
		case changes[f]:
			changing = append(changing, v)
		default:
			constant = append(constant, v)
		}
	}
	rows := slices.Concat(differing, changing)
	t.Constant = facts(d, constant, first)
	if len(rows) > maxRows {
		t.Omitted = append(t.Omitted, fmt.Sprintf("%d of %d changing fluents are left out; --json has them all.", len(rows)-maxRows, len(rows)))
		rows = rows[:maxRows]
	}
	slices.SortFunc(rows, func(a, b *domain.Var) int { return a.Index() - b.Index() })
	return rows
}

func (t *Table) cells(d *domain.Domain, v *domain.Var, trace, reference *domain.Trace) []cell {
	cells := make([]cell, len(t.Columns))
	for i, c := range t.Columns {
		cells[i].AfterGap = c.AfterGap
		if c.Step >= len(trace.Steps) {
			continue
		}
		value := trace.Steps[c.Step].State[v.Index()]
		cells[i].Text = formatValue(d, v, value)
		cells[i].True, cells[i].False = v.Type.Kind == domain.Bool && value != 0, v.Type.Kind == domain.Bool && value == 0
		cells[i].Changed = c.Step > 0 && value != trace.Steps[c.Step-1].State[v.Index()]
		cells[i].Differs = value != reference.Steps[c.Step].State[v.Index()]
	}
	return cells
}

func formatValue(d *domain.Domain, v *domain.Var, value domain.Value) string {
	if d.IsCounter(v) && value != 0 {
		return "> 0"
	}
	return d.FormatValue(v.Type, value)
}

// moveAt is empty where no move is taken, and in a domain whose one move has no name of the user's.
func moveAt(d *domain.Domain, t *domain.Trace, step int) string {
	anonymous := len(d.Inputs) == 0 && len(d.Actions) == 1 && len(d.Actions[0].Constraints) > 0
	if anonymous || step >= len(t.Steps) || t.Steps[step].Move == nil {
		return ""
	}
	m := *t.Steps[step].Move
	if d.Actions[m.Action].Owner == domain.Environment {
		return "environment: " + d.FormatMove(m)
	}
	return d.FormatMove(m)
}

// literals spells the values of some fluents, without the Boolean ones that are false.
func literals(d *domain.Domain, fluents []*domain.Var, s domain.State) []string {
	var spelt []string
	for _, v := range fluents {
		if value := s[v.Index()]; v.Type.Kind != domain.Bool || value != 0 {
			spelt = append(spelt, d.FormatLiteral(v, value))
		}
	}
	return spelt
}

// facts is literals at a bounded length, with a word on the rest.
func facts(d *domain.Domain, fluents []*domain.Var, s domain.State) []string {
	spelt := literals(d, fluents, s)
	if untrue := len(fluents) - len(spelt); untrue > 0 {
		return append(atMost(spelt, maxFacts), "("+report.Plural(untrue, "fluent")+" false)")
	}
	return atMost(spelt, maxFacts)
}

func atMost(lines []string, n int) []string {
	if len(lines) <= n {
		return lines
	}
	return append(lines[:n-1:n-1], fmt.Sprintf("and %d more", len(lines)-n+1))
}
