package main

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/simulate"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// menuLength is the most states, or moves of one owner, that a menu shows.
const menuLength = 10

// A menu lists some of what a person may choose.
type menu struct {
	title   string
	entries []entry
	more    bool
	ending  simulate.Ending // with which a random run would stop here
}

// An entry leads to a position, or to the outcomes of a move.
type entry struct {
	text    string
	next    *simulate.Position
	pending *simulate.Option
}

// menu returns the one for the present place, narrowed by a text unless that is empty.
func (d *dialogue) menu(ctx context.Context, text string) (*menu, error) {
	if d.at != nil && d.pending == nil {
		return d.moveMenu(ctx, text)
	}
	where, err := d.condition(text, formula.States)
	if err != nil {
		return nil, err
	}
	m := &menu{title: "initial states"}
	var option simulate.Option
	var states []domain.State
	if d.at == nil {
		states, err = d.Starts(ctx, where, menuLength+1)
	} else {
		option = *d.pending
		m.title = "outcomes of " + d.describe(option)
		states, err = d.Outcomes(ctx, d.at, option.Move, where, menuLength+1)
	}
	for _, state := range shortened(m, states) {
		next := d.Advance(d.at, option, state)
		m.entries = append(m.entries, entry{text: d.changes(next), next: next})
	}
	return m, err
}

func (d *dialogue) moveMenu(ctx context.Context, text string) (*menu, error) {
	where, err := d.moveFilter(text)
	if err != nil {
		return nil, err
	}
	m := &menu{title: "moves"}
	if _, m.ending, err = d.Next(ctx, d.at); err != nil {
		return nil, err
	}
	owners := []domain.Owner{domain.Agent, domain.Environment}
	switch {
	case d.Adversary != nil && m.ending != "":
		owners = nil
	case d.Adversary != nil:
		owners = owners[:1]
	}
	for _, owner := range owners {
		options, err := d.Options(ctx, d.at, owner, where, menuLength+1)
		if err != nil {
			return nil, err
		}
		for _, o := range shortened(m, options) {
			m.entries = append(m.entries, entry{text: d.describe(o), pending: &o})
		}
	}
	return m, nil
}

// shortened returns what fits in a menu, and notes there if that is not all.
func shortened[T any](m *menu, items []T) []T {
	m.more = m.more || len(items) > menuLength
	return items[:min(len(items), menuLength)]
}

// moveFilter reads a text as the name of an action, or else as a formula, or else as a part of a name.
func (d *dialogue) moveFilter(text string) (func(action int) *domain.Expr, error) {
	bare := strings.NewReplacer(" ", "").Replace
	var names []string
	for i := range d.Problem.Actions {
		names = append(names, bare(d.Problem.Actions[i].String()))
	}
	part := bare(text)
	if slices.Contains(names, part) {
		return func(action int) *domain.Expr { return domain.Truth(names[action] == part) }, nil
	}
	condition, err := d.condition(text, formula.Moves)
	if err != nil && slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, part) }) {
		return func(action int) *domain.Expr { return domain.Truth(strings.Contains(names[action], part)) }, nil
	}
	return func(int) *domain.Expr { return condition }, err
}

func (d *dialogue) condition(text string, reach formula.Reach) (*domain.Expr, error) {
	if text == "" {
		return domain.True(), nil
	}
	file, err := source.Decode("input", []byte(text))
	if err != nil {
		return nil, err
	}
	return formula.NewScope(d.Problem).Condition(file.Whole(), reach)
}

func (d *dialogue) show(m *menu) {
	d.silence()
	if m.ending != "" {
		d.out.Linef("       %s", d.out.Paint(report.Caution, "^ "+endingWords[m.ending]))
	}
	if len(m.entries) == 0 {
		return
	}
	var rows [][]string
	for i, e := range m.entries {
		rows = append(rows, []string{"[" + strconv.Itoa(i+1) + "]", e.text})
	}
	d.out.Linef("%s:", m.title)
	d.out.Table(rows)
	if m.more {
		d.out.Linef("  and more; type a name or a formula to narrow the list")
	}
}

func (d *dialogue) describe(o simulate.Option) string {
	text := d.Problem.FormatMove(o.Move)
	switch {
	case d.Problem.Actions[o.Move.Action].Owner == domain.Environment:
		return text + " (environment)"
	case o.Intent.Target != "":
		return text + " (for the target " + o.Intent.Target + ")"
	}
	return text
}

// changes spells what is new in a position.
func (d *dialogue) changes(at *simulate.Position) string {
	var before domain.State
	if at.Before != nil {
		before = d.StateAt(at.Before)
	}
	if slices.Equal(before, d.StateAt(at)) {
		return "no change"
	}
	return strings.Join(report.Changes(&d.Problem.Domain, before, d.StateAt(at)), ", ")
}
