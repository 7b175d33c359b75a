package main

import (
	"slices"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
)

type jsonExplanation struct {
	Moves  int               `json:"moves"`
	Events []jsonEvent       `json:"events"`
	Trace  *report.JSONTrace `json:"trace,omitempty"`
	Stages []int             `json:"stages,omitempty"`
}

type jsonEvent struct {
	Action *string `json:"action"` // null where only the inputs tell moves apart
	Stages []int   `json:"stages"`
}

func newJSONExplanation(d *domain.Domain, e *holdfast.Explanation) *jsonExplanation {
	if e == nil {
		return nil
	}
	named := len(d.Inputs) == 0 || slices.ContainsFunc(d.Actions, func(a domain.Action) bool { return a.String() != d.Actions[0].String() })
	out := &jsonExplanation{Moves: e.Moves, Trace: report.Trace(d, e.Trace), Stages: e.Stages}
	for _, event := range e.Events {
		spelt := jsonEvent{Stages: event.Stages}
		if named {
			spelt.Action = new(d.Actions[event.Action].String())
		}
		out.Events = append(out.Events, spelt)
	}
	return out
}

func (r *diagnoseResult) printExplanation(p *report.Printer) {
	const shown = 10
	e := r.Explanation
	p.Linef("the plan alone cannot produce the observations; it takes %s of the environment", report.Plural(e.Moves, "move"))
	for _, event := range e.Events[:min(len(e.Events), shown)] {
		what := "a move"
		if event.Action != nil {
			what = p.Paint(report.Strong, *event.Action)
		}
		happened := "may have happened"
		if len(e.Events) == 1 {
			happened = "happened"
		}
		p.Linef("  %s %s just before stage %s", what, happened, alternatives(event.Stages))
	}
	if len(e.Events) > shown {
		p.Linef("  and %d more; --json lists them", len(e.Events)-shown)
	}
	p.Linef("one such run:")
	p.Trace(r.domain, r.found.Explanation.Trace, nil)
}
