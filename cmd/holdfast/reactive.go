package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// reactiveFlags are the flags that go with a reactive policy only.
type reactiveFlags struct{ planBound, listed int }

func (f *reactiveFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.planBound, "plans", 0, "let a reactive policy take any plan of at most `N` actions (default the shortest only)")
}

// listedByDefault is the number of equalized states that a bare --list shows.
const listedByDefault = 1000

func (f reactiveFlags) options(s *session) holdfast.ReactiveOptions {
	opts := holdfast.ReactiveOptions{Options: s.options, PlanBound: f.planBound, Listed: f.listed}
	if opts.Listed == 0 && s.pictures.wanted() {
		opts.Listed = listedToDraw
	}
	return opts
}

func (f *verifyFlags) reactiveResult(s *session, m *holdfast.Model, v *holdfast.ReactiveVerification) *reactiveResult {
	s.warn(v.Warnings...)
	r := newReactiveResult(&m.Problem().Domain, v)
	r.avoided = f.goals.avoid
	if f.reactive.listed == 0 {
		r.Nodes, r.Edges = nil, nil
	}
	return r
}

type reactiveResult struct {
	envelope
	Kind     string            `json:"kind"`
	Works    bool              `json:"works"`
	Level    *int              `json:"level"`
	Cause    holdfast.Cause    `json:"cause,omitempty"`
	Reason   *string           `json:"reason"`
	Trace    *report.JSONTrace `json:"trace"`
	Artefact bool              `json:"artefact"`
	Run      *reactiveRun      `json:"run"`

	States    string `json:"states"`
	Initial   string `json:"initial"`
	Profiles  string `json:"profiles"`
	Equalized string `json:"equalized"`
	Reachable string `json:"reachable"`

	Proper   reactiveFinding  `json:"proper"`
	Faithful reactiveFinding  `json:"faithful"`
	Clean    reactiveFinding  `json:"clean"`
	Sound    *reactiveFinding `json:"sound"`
	Complete *reactiveFinding `json:"complete"`

	IdleRules []idleRule `json:"idle_rules"`

	Nodes []equalizedNode `json:"nodes,omitempty"`
	Edges []equalizedEdge `json:"edges,omitempty"`

	avoided  []string
	domain   *domain.Domain
	verified *holdfast.ReactiveVerification
}

type reactiveRun struct {
	Decisions []reactiveDecision `json:"decisions"`
	Loop      *int               `json:"loop"`
}

type reactiveDecision struct {
	Label  string   `json:"label"`
	Target string   `json:"target,omitempty"`
	Plan   []string `json:"plan"`
	Step   *int     `json:"step"`

	Interrupted bool `json:"interrupted,omitempty"`
}

type reactiveFinding struct {
	Holds   bool   `json:"holds"`
	Witness string `json:"witness,omitempty"`
}

type equalizedNode struct {
	Label  string `json:"label"`
	States string `json:"states"`
	Depth  int    `json:"depth"`
	Level  *int   `json:"level"`
}

type equalizedEdge struct {
	From   int      `json:"from"`
	To     int      `json:"to"`
	Target string   `json:"target"`
	Plan   []string `json:"plan"`
}

func newReactiveResult(d *domain.Domain, v *holdfast.ReactiveVerification) *reactiveResult {
	r := &reactiveResult{
		envelope: answer(v.Run == nil), Kind: "reactive", Works: v.Works, Cause: v.Cause, Trace: report.Trace(d, v.Trace),
		States: report.Count(v.States), Initial: report.Count(v.Initial), Profiles: report.Count(v.Profiles),
		Equalized: report.Count(v.Equalized), Reachable: report.Count(v.Reachable),
		Proper: reactiveFinding(v.Proper), Faithful: reactiveFinding(v.Faithful), Clean: reactiveFinding(v.Clean),
		Sound: (*reactiveFinding)(v.Sound), Complete: (*reactiveFinding)(v.Complete), IdleRules: []idleRule{}, domain: d, verified: v,
	}
	if v.Works {
		r.Level = &v.Level
	}
	if v.Run != nil {
		r.Reason, r.Artefact, r.Run = &v.Reason, v.Trace == nil, newReactiveRun(v)
	}
	for _, rule := range v.IdleRules {
		r.IdleRules = append(r.IdleRules, idleRule(rule))
	}
	for _, n := range v.Nodes {
		node := equalizedNode{Label: n.Label, States: report.Count(n.Size), Depth: n.Depth}
		if n.Level >= 0 {
			node.Level = &n.Level
		}
		r.Nodes = append(r.Nodes, node)
	}
	for _, e := range v.Edges {
		r.Edges = append(r.Edges, equalizedEdge(e))
	}
	return r
}

func newReactiveRun(v *holdfast.ReactiveVerification) *reactiveRun {
	run := &reactiveRun{}
	if v.Cause == holdfast.Loop {
		run.Loop = &v.Loop
	}
	for _, d := range v.Run {
		decision := reactiveDecision{Label: d.Label, Target: d.Target, Plan: d.Plan, Interrupted: d.Interrupted}
		if v.Trace != nil {
			decision.Step = &d.Step
		}
		run.Decisions = append(run.Decisions, decision)
	}
	return run
}

func (r *reactiveResult) print(p *report.Printer) {
	v := r.verified
	switch {
	case v.Run == nil:
		p.Verdict(true, "the policy works, %s", r.achievement())
	case r.Artefact:
		p.Verdict(false, "%s", v.Reason)
		p.Linef("  this is an artefact of the profile: no run of the model fails, but this one of the equalized system does")
		r.printRun(p)
	default:
		p.Verdict(false, "%s", v.Reason)
		if v.Works {
			p.Linef("  the policy works in the equalized system, but the profile hides this run of the model")
		}
		p.Trace(r.domain, v.Trace, r.notes())
	}
	r.printFindings(p)
	printIdleRules(p, r.IdleRules)
	r.printGraph(p)
}

func (r *reactiveResult) achievement() string {
	text := "and reaches the goal in at most " + report.Plural(r.verified.Level, "plan")
	if len(r.avoided) > 0 {
		text = "avoids " + strings.Join(r.avoided, " and ") + ", " + text
	}
	if r.domain.HasEnvironment() {
		text += " whenever the environment pauses"
	}
	return text
}

func (r *reactiveResult) printFindings(p *report.Printer) {
	v := r.verified
	p.Linef("%s (%s initial) in %s; the policy reaches %s of %s",
		report.Many(v.States, "state"), v.Initial, report.Many(v.Profiles, "profile"), v.Reachable, report.Many(v.Equalized, "equalized state"))
	printFinding(p, "proper, by condition (1)", &v.Proper)
	printFinding(p, "faithful, by condition (2)", &v.Faithful)
	printFinding(p, "initial states clustered cleanly", &v.Clean)
	printFinding(p, "supplied plans sound", v.Sound)
	printFinding(p, "supplied plans complete", v.Complete)
}

func (r *reactiveResult) notes() map[int]string {
	notes := map[int]string{}
	for _, d := range r.verified.Run {
		if d.Target != "" || !d.Interrupted {
			notes[d.Step] = describeDecision(d)
		}
	}
	if t := r.verified.Trace; t != nil && r.Cause == holdfast.Avoided {
		notes[len(t.Steps)-1] = "a state to avoid"
	}
	return notes
}

func describeDecision(d holdfast.ReactiveDecision) string {
	switch {
	case d.Target == "" && d.Interrupted:
		return "the environment moves"
	case d.Target == "":
		return "no target"
	case d.Interrupted:
		return fmt.Sprintf("target %s, plan %s, which the environment interrupts", d.Target, reactive.FormatPlan(d.Plan))
	case len(d.Plan) == 0:
		return "target " + d.Target
	}
	return fmt.Sprintf("target %s, plan %s", d.Target, reactive.FormatPlan(d.Plan))
}

func (r *reactiveResult) printRun(p *report.Printer) {
	for i, d := range r.verified.Run {
		p.Linef("  %3d  %s", i, d.Label)
		p.Linef("         %s", p.Paint(report.Faint, describeDecision(d)))
	}
	if r.Run.Loop != nil {
		p.Linef("       %s %d", p.Paint(report.Caution, "and back to step"), *r.Run.Loop)
	}
}

func printFinding(p *report.Printer, question string, f *holdfast.ReactiveFinding) {
	switch {
	case f == nil:
	case f.Holds:
		p.Linef("%s: yes", question)
	default:
		p.Linef("%s: %s", question, p.Paint(report.Caution, "no"))
		p.Indented(f.Witness)
	}
}

func (r *reactiveResult) printGraph(p *report.Printer) {
	if len(r.Nodes) == 0 {
		return
	}
	rows := [][]string{{"", "states", "depth", "level", "equalized state"}}
	for i, n := range r.Nodes {
		level := "fails"
		if n.Level != nil {
			level = strconv.Itoa(*n.Level)
		}
		rows = append(rows, []string{strconv.Itoa(i), n.States, strconv.Itoa(n.Depth), level, n.Label})
	}
	p.Linef("reachable equalized states, %d of %s:", len(r.Nodes), r.Reachable)
	p.Table(rows)
	p.Linef("the execution function between them:")
	for _, e := range r.Edges {
		p.Linef("  %d -> %d  target %s, plan %s", e.From, e.To, e.Target, reactive.FormatPlan(e.Plan))
	}
}
