package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/policy"
)

func init() { subcommands = append(subcommands, checkCommand) }

func checkCommand(s *session) *cobra.Command {
	var flags checkFlags
	cmd := &cobra.Command{
		Use:   "check MODEL...",
		Short: "Check CTL, LTL and invariants, and explain each failure",
		Example: `  holdfast check model.smv
  holdfast example courier | holdfast check - --ctl 'AG EF parcel-at(house)'`,
		Args: needsModel,
		Run: s.runs(func(ctx context.Context, paths []string) (result, error) {
			m, err := s.load(ctx, paths)
			if err != nil {
				return nil, err
			}
			opts, err := flags.options(ctx, s, m)
			if err != nil {
				return nil, err
			}
			sofar := checkResult{domain: &m.Problem().Domain}
			opts.OnSpec = func(_ int, spec holdfast.Spec) {
				sofar.add(spec)
				s.keep(new(sofar))
			}
			checked, err := m.Check(ctx, opts)
			if checked == nil {
				return nil, err
			}
			s.warn(checked.Warnings...)
			r := newCheckResult(&m.Problem().Domain, checked)
			s.keep(r)
			return r, err
		}),
	}
	flags.addTo(cmd)
	return cmd
}

// checkFlags say what to check beyond the model's own specifications.
type checkFlags struct {
	properties []holdfast.Property
	policy     string
	witness    bool
}

func (f *checkFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(propertyFlag{f, holdfast.CTL}, "ctl", "check this CTL formula (repeatable)")
	flags.Var(propertyFlag{f, holdfast.LTL}, "ltl", "check this LTL formula (repeatable)")
	flags.Var(propertyFlag{f, holdfast.Invariant}, "invar", "check that this holds in every reachable state (repeatable)")
	flags.StringVar(&f.policy, "policy", "", "check the system under the policy in this `file`")
	flags.BoolVar(&f.witness, "witness", false, "show a trace for each true existential formula")
}

func (f *checkFlags) options(ctx context.Context, s *session, m *holdfast.Model) (opts holdfast.CheckOptions, err error) {
	opts = holdfast.CheckOptions{Options: s.options, Properties: f.properties, Witness: f.witness}
	if f.policy != "" {
		if opts.Policy, err = policy.Load(ctx, f.policy, m.Problem()); err == nil {
			s.warn(opts.Policy.Warnings()...)
		}
	}
	return opts, err
}

// A propertyFlag adds to the one list of properties, which so keeps the order of the command line.
type propertyFlag struct {
	to    *checkFlags
	logic holdfast.Logic
}

func (propertyFlag) Type() string   { return "formula" }
func (propertyFlag) String() string { return "" }

func (p propertyFlag) Set(text string) error {
	p.to.properties = append(p.to.properties, holdfast.Property{Logic: p.logic, Formula: text})
	return nil
}

type checkResult struct {
	envelope
	Specs    []specEntry       `json:"specs"`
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
	r := &checkResult{envelope: answer(checked.Holds), Specs: []specEntry{}, domain: d}
	r.Deadlock, r.deadlock = report.Trace(d, checked.Deadlock), checked.Deadlock
	for _, spec := range checked.Specs {
		r.add(spec)
	}
	return r
}

func (r *checkResult) add(spec holdfast.Spec) {
	e := specEntry{Kind: spec.Logic, Text: spec.Text, Name: spec.Name, Instance: spec.Instance, Trace: report.Trace(r.domain, spec.Trace), spec: spec}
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
	r.Specs = append(r.Specs, e)
}

// headline is what follows the verdict.
func (r *checkResult) headline() string {
	claims := slices.DeleteFunc(slices.Clone(r.Specs), func(e specEntry) bool { return e.Holds == nil })
	failures := len(claims) - len(slices.DeleteFunc(slices.Clone(claims), func(e specEntry) bool { return !*e.Holds }))
	switch {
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
	}
	for _, e := range r.Specs {
		p.Linef("%s %s", e.status(p), e.title())
		if e.spec.Trace != nil {
			p.Trace(r.domain, e.spec.Trace, map[int]string{e.spec.CauseStep: e.spec.Cause})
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
