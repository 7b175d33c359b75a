package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
)

type checkResult struct {
	envelope
	Specs    []specEntry       `json:"specs"`
	Skipped  []specEntry       `json:"skipped"`
	Deadlock *report.JSONTrace `json:"deadlock"`

	domain   *domain.Domain
	deadlock *domain.Trace
}

type specEntry struct {
	Kind     holdfast.Logic    `json:"kind"`
	Text     string            `json:"text"`
	Name     string            `json:"name,omitempty"`
	Instance string            `json:"instance,omitempty"`
	Holds    *bool             `json:"holds"`
	Value    *delay            `json:"value"`
	Trace    *report.JSONTrace `json:"trace"`
	Unclosed bool              `json:"unclosed,omitempty"`
	Cause    *cause            `json:"cause,omitempty"`
	spec     holdfast.Spec
}

type cause struct {
	Text string `json:"text"`
	Step int    `json:"step"`
}

// A delay is a number in JSON, or else a word.
type delay int

func (d delay) String() string {
	switch int(d) {
	case holdfast.DelayInfinite:
		return "infinity"
	case holdfast.DelayUndefined:
		return "undefined"
	}
	return strconv.Itoa(int(d))
}

func (d delay) MarshalJSON() ([]byte, error) {
	if d < 0 {
		return json.Marshal(d.String())
	}
	return json.Marshal(int(d))
}

func newCheckResult(d *domain.Domain, checked *holdfast.Report) *checkResult {
	r := &checkResult{envelope: answer(checked.Holds), Specs: []specEntry{}, Skipped: []specEntry{}, domain: d}
	r.Deadlock, r.deadlock = report.Trace(d, checked.Deadlock), checked.Deadlock
	for _, spec := range checked.Specs {
		r.Specs = append(r.Specs, newSpecEntry(d, spec))
	}
	for _, spec := range checked.Skipped {
		r.Skipped = append(r.Skipped, newSpecEntry(d, spec))
	}
	if !checked.Holds && !slices.ContainsFunc(checked.Specs, func(s holdfast.Spec) bool { return s.Decided && !s.Holds }) {
		r.Verdict = unknown
	}
	return r
}

func newSpecEntry(d *domain.Domain, spec holdfast.Spec) specEntry {
	e := specEntry{Kind: spec.Logic, Text: spec.Text, Name: spec.Name, Instance: spec.Instance, Unclosed: spec.Unclosed, spec: spec}
	e.Trace = report.Trace(d, spec.Trace, spec.Definitions()...)
	switch {
	case !spec.Decided:
	case spec.Logic == holdfast.Compute:
		e.Value = new(delay(spec.Delay))
	default:
		e.Holds = &spec.Holds
	}
	if spec.Cause != "" {
		e.Cause = &cause{spec.Cause, spec.CauseStep}
	}
	return e
}

// headline is what follows the verdict.
func (r *checkResult) headline() string {
	claims := slices.DeleteFunc(slices.Clone(r.Specs), func(e specEntry) bool { return e.Holds == nil })
	failures := len(claims) - len(slices.DeleteFunc(slices.Clone(claims), func(e specEntry) bool { return !*e.Holds }))
	switch {
	case failures == 0 && len(r.Skipped) > 0:
		return report.Plural(len(r.Skipped), "PSL specification") + " could not be checked, and no other is false; --ignore-psl makes this a yes"
	case len(claims) == 0:
		return "no specification is false"
	case len(claims) == 1 && failures == 0:
		return "the specification holds"
	case len(claims) == 1:
		return "the specification is false"
	case failures == 0:
		return fmt.Sprintf("all %d specifications hold", len(claims))
	case failures == 1:
		return fmt.Sprintf("1 of %d specifications is false", len(claims))
	}
	return fmt.Sprintf("%d of %d specifications are false", failures, len(claims))
}

func (r *checkResult) print(p *report.Printer) {
	if r.Verdict != unknown {
		p.Verdict(r.Verdict == yes, "%s", r.headline())
	} else if r.Error == nil {
		p.Linef("%s: %s", p.Paint(report.Caution, string(unknown)), r.headline())
	}
	for _, e := range slices.Concat(r.Specs, r.Skipped) {
		p.Linef("%s %s", e.status(p), e.title())
		if e.spec.Trace != nil {
			p.Trace(r.domain, e.spec.Trace, map[int]string{e.spec.CauseStep: e.spec.Cause}, e.spec.Definitions()...)
		}
		if e.Unclosed {
			p.Linef("       %s", p.Paint(report.Caution, "and so on: the loop of the whole model is too long to show"))
		}
	}
	if r.deadlock != nil {
		p.Linef("%s", p.Paint(report.Caution, "a run to a deadlock:"))
		p.Trace(r.domain, r.deadlock, nil)
	}
}

func (e specEntry) status(p *report.Printer) string {
	switch {
	case e.Value != nil:
		return p.Paint(report.Strong, fmt.Sprintf("%-6s", e.Value))
	case e.Holds == nil:
		return p.Paint(report.Caution, "open  ")
	case *e.Holds:
		return p.Paint(report.Good, "true  ")
	}
	return p.Paint(report.Bad, "false ")
}

func (e specEntry) title() string {
	words := []string{e.Text}
	if e.Name != "" {
		words = slices.Insert(words, 0, e.Name+":")
	}
	if e.Kind == holdfast.Invariant {
		words = append(words, "(invariant)")
	}
	if e.Instance != "" {
		words = append(words, "(in "+e.Instance+")")
	}
	return strings.Join(words, " ")
}
