package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/policy"
)

func init() { subcommands = append(subcommands, verifyCommand) }

type verifyFlags struct {
	kindFlags
	goals             goalFlags
	policy, sas, fsap string
	reactive          reactiveFlags
}

func verifyCommand(s *session) *cobra.Command {
	var flags verifyFlags
	cmd := &cobra.Command{
		Use:   "verify MODEL... --policy FILE",
		Short: "Decide whether a policy wins, and show the run that breaks it",
		Example: `  holdfast verify domain.pddl problem.pddl --policy mine.policy
  holdfast verify rooms.pddl --policy clean.policy -k 5
  holdfast verify domain.pddl problem.pddl --policy human_policy.out
  holdfast verify blocks.smv --policy two-phase.reactive --list`,
		Args: cobra.MinimumNArgs(1),
		Run:  s.runs(func(ctx context.Context, args []string) (result, error) { return flags.run(ctx, s, args) }),
	}
	flags.addTo(cmd)
	flags.goals.addTo(cmd)
	flags.reactive.addTo(cmd)
	cmd.Flags().IntVar(&flags.reactive.listed, "list", 0, "list at most `N` of the equalized states that a reactive policy reaches")
	cmd.Flags().Lookup("list").NoOptDefVal = strconv.Itoa(listedByDefault)
	cmd.Flags().StringVar(&flags.policy, "policy", "", "the policy `file`: rules, a decision diagram, a reactive policy, or the output of PRP or PR2")
	flags.addPlannerFilesTo(cmd)
	return cmd
}

func (f *verifyFlags) addPlannerFilesTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.sas, "sas", "", "the output.sas `file` of a planner's raw policy.out (default beside it)")
	cmd.Flags().StringVar(&f.fsap, "fsap", "", "the policy.fsap `file` of a planner's raw policy.out (default beside it)")
}

func (f *verifyFlags) run(ctx context.Context, s *session, paths []string) (result, error) {
	if f.policy == "" {
		return nil, errNoPolicy
	}
	m, err := f.goals.load(ctx, s, paths)
	if err != nil {
		return nil, err
	}
	p, reactive, err := f.read(ctx, s, m)
	if err != nil {
		return nil, err
	}
	if reactive != nil {
		v, err := m.VerifyReactive(ctx, reactive, f.reactive.options(s))
		if err != nil {
			return nil, err
		}
		return f.reactiveResult(s, m, v), nil
	}
	v, err := m.Verify(ctx, p, f.options(s))
	if err != nil {
		return nil, err
	}
	return f.result(s, m, p, v), nil
}

var (
	errNoPolicy    = errors.New("name the policy to verify with --policy FILE")
	errNotReactive = errors.New("--plans and --list go with a reactive policy only")
)

// read returns the policy, which is either of two sorts.
func (f *verifyFlags) read(ctx context.Context, s *session, m *holdfast.Model) (*policy.Policy, *holdfast.ReactivePolicy, error) {
	p, err := policy.LoadRaw(ctx, f.policy, f.sas, f.fsap, m.Problem())
	other, isReactive := errors.AsType[*policyfile.MisplacedReactive](err)
	switch {
	case isReactive && f.kindFlags != (kindFlags{}):
		return nil, nil, errors.New("a reactive policy must reach the goal on every run, so it takes neither --kind nor -k")
	case isReactive:
		reactive, err := m.ParseReactive(ctx, other.File.Name, []byte(other.File.Text))
		if err == nil {
			s.warn(reactive.Warnings()...)
		}
		return nil, reactive, err
	case err != nil:
		return nil, nil, err
	case f.reactive != (reactiveFlags{}):
		return nil, nil, errNotReactive
	}
	s.warn(p.Warnings()...)
	return p, nil, nil
}

func (f *verifyFlags) options(s *session) holdfast.VerifyOptions {
	return holdfast.VerifyOptions{Options: s.options, Kind: f.kind, Window: f.window.Window}
}

func (f *verifyFlags) result(s *session, m *holdfast.Model, p *policy.Policy, v *holdfast.Verification) *verifyResult {
	s.warn(v.Warnings...)
	r := newVerifyResult(&m.Problem().Domain, v)
	r.goals, r.policy = f.goals, p
	return r
}

type verifyResult struct {
	envelope
	Kind        holdfast.Kind     `json:"kind"`
	K           *int              `json:"k"`
	Cause       holdfast.Cause    `json:"cause,omitempty"`
	Reason      *string           `json:"reason"`
	Trace       *report.JSONTrace `json:"trace"`
	Method      string            `json:"method"`
	States      string            `json:"states,omitempty"`
	Level       *int              `json:"level,omitempty"`
	Termination [][]string        `json:"termination,omitempty"`
	IdleRules   []idleRule        `json:"idle_rules"`

	goals    goalFlags
	policy   *policy.Policy
	domain   *domain.Domain
	verified *holdfast.Verification
}

type idleRule struct {
	Number int    `json:"rule"`
	Line   int    `json:"line"`
	Text   string `json:"text"`
}

func newVerifyResult(d *domain.Domain, v *holdfast.Verification) *verifyResult {
	r := &verifyResult{
		envelope: answer(v.Wins), Kind: v.Kind, K: v.K, Cause: v.Cause, Trace: report.Trace(d, v.Trace),
		Method: v.Method, Termination: v.Termination, States: report.Count(v.States), domain: d, verified: v,
	}
	if !v.Wins {
		r.Reason = &v.Reason
	} else if v.States != nil && v.Kind != holdfast.Fair && v.Steps >= 0 {
		r.Level = &v.Steps
	}
	if v.States != nil && v.Steps >= 0 {
		r.IdleRules = []idleRule{}
	}
	for _, rule := range v.IdleRules {
		r.IdleRules = append(r.IdleRules, idleRule(rule))
	}
	return r
}

func (r *verifyResult) print(p *report.Printer) {
	v := r.verified
	if v.Wins {
		p.Verdict(true, "the policy %s", r.goals.describe("is "+r.achievement()))
		p.Linef("  %s", r.figures())
	} else {
		p.Verdict(false, "%s", v.Reason)
		p.Trace(r.domain, v.Trace, r.notes())
	}
	printIdleRules(p, r.IdleRules)
}

func (r *verifyResult) achievement() string {
	if r.K != nil {
		return fmt.Sprintf("%d-maintaining", *r.K)
	}
	if r.Kind == holdfast.Safety {
		return "safe"
	}
	if r.Kind == holdfast.Weak {
		return "a weak solution"
	}
	return string(r.Kind)
}

func (r *verifyResult) figures() string {
	v := r.verified
	if v.States == nil {
		return "it was proved by induction; its runs reach too many states to list the rules that never fire"
	}
	reach := "its runs reach " + report.Many(v.States, "state")
	switch {
	case len(v.Termination) > 0:
		var rounds []string
		for _, names := range v.Termination {
			rounds = append(rounds, strings.Join(names, " and "))
		}
		return reach + ", and its loops end by " + strings.Join(rounds, ", then ")
	case r.Level == nil:
		return reach
	case v.Kind == holdfast.Strong || v.Kind == holdfast.Maintain:
		return reach + ", and the goal in at most " + report.Plural(v.Steps, "step")
	}
	return reach + ", and the goal in " + report.Plural(v.Steps, "step") + " at best"
}

func (r *verifyResult) notes() map[int]string {
	v := r.verified
	last := len(v.Trace.Steps) - 1
	notes := map[int]string{}
	switch v.Cause {
	case holdfast.NoRule:
		notes[last] = "the policy offers nothing here"
	case holdfast.DeadEnd:
		notes[last] = "a dead end"
	case holdfast.Impossible:
		notes[last] = "the chosen action is not possible here"
	case holdfast.Avoided:
		notes[last] = "a state to avoid"
	case holdfast.TooSlow:
		notes[v.From] = "the environment pauses here"
		notes[last] = "still outside the goal after " + report.Plural(last-v.From, "step")
	}
	return notes
}

func printIdleRules(p *report.Printer, rules []idleRule) {
	const shown = 10
	if len(rules) == 0 {
		return
	}
	p.Linef("%s: %s", p.Paint(report.Caution, "never fired"), report.Plural(len(rules), "rule"))
	for _, rule := range rules[:min(shown, len(rules))] {
		p.Linef("  line %d: %s", rule.Line, rule.Text)
	}
	if len(rules) > shown {
		p.Linef("  and %d more; --json lists them all", len(rules)-shown)
	}
}
