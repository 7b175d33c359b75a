package main

import (
	"cmp"
	"context"
	"io"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// alignedRows is how many rows of a list are held to align them. Later ones may widen a column.
const alignedRows = 1 << 16

type listEntry struct {
	State   report.Valuation `json:"state"`
	Level   *int             `json:"level"`
	Actions []string         `json:"actions"`
}

// addList asks for the states of the region, which are listed only as the result is written.
func (r *solveResult) addList(ctx context.Context) error {
	if r.solution.Region.Size.Cmp(big.NewInt(limit.ListedStates)) > 0 {
		return limit.Exceeded("states to list", limit.ListedStates)
	}
	r.lists = true
	return limit.Check(ctx)
}

func (r *solveResult) streamJSON(ctx context.Context, w io.Writer) error {
	if !r.lists {
		return nil
	}
	return streamList(w, "list", func(yield func(listEntry) bool) error {
		return r.solution.EachWinnerInOrder(ctx, func(w holdfast.Winner) bool {
			e := listEntry{State: report.State(r.domain, w.State), Actions: report.Moves(r.domain, w.Moves)}
			if r.Kind != holdfast.Fair {
				e.Level = &w.Level
			}
			return yield(e)
		})
	})
}

// stream prints the list, and what follows it.
func (r *solveResult) stream(ctx context.Context, p *report.Printer) error {
	if !r.lists {
		return nil
	}
	table := listTable{printer: p}
	err := r.solution.EachWinnerInOrder(ctx, func(w holdfast.Winner) bool {
		level := "-"
		if r.Kind != holdfast.Fair {
			level = strconv.Itoa(w.Level)
		}
		table.add(r.domain.FormatState(w.State), level, cmp.Or(strings.Join(report.Moves(r.domain, w.Moves), ", "), "(goal)"))
		return true
	})
	table.flush()
	r.printPolicy(p)
	return err
}

// A listTable prints rows of a state, a level and actions, under a heading if there are any.
type listTable struct {
	printer *report.Printer
	widths  [2]int
	held    [][3]string
	rows    int
}

func (t *listTable) add(state, level, actions string) {
	t.rows++
	if t.rows == 1 {
		t.add("state", "level", "actions")
	}
	t.widths = [2]int{max(t.widths[0], utf8.RuneCountInString(state)), max(t.widths[1], len(level))}
	t.held = append(t.held, [3]string{state, level, actions})
	if t.rows > alignedRows {
		t.flush()
	}
}

func (t *listTable) flush() {
	for _, row := range t.held {
		t.printer.Linef("  %-*s  %-*s  %s", t.widths[0], row[0], t.widths[1], row[1], row[2])
	}
	t.held = nil
}
