package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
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
			keepAnswers(s, &m.Problem().Domain, &opts)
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
	flags.reactive.addTo(cmd)
	return cmd
}

// keepAnswers has the session list every specification if the check is cut short, with the answers so far.
func keepAnswers(s *session, d *domain.Domain, opts *holdfast.CheckOptions) {
	var sofar partialCheck
	opts.OnStart = func(open *holdfast.Report) {
		s.warn(open.Warnings...)
		sofar.checkResult = *newCheckResult(d, open)
		s.keep(new(sofar))
	}
	opts.OnSpec = func(i int, spec holdfast.Spec) {
		sofar.answers = append(sofar.answers, indexedSpec{i, spec})
		s.keep(new(sofar))
	}
}

// A partialCheck is a result in which nothing is decided, with the answers that have come since.
type partialCheck struct {
	checkResult
	answers []indexedSpec
}

type indexedSpec struct {
	index int
	spec  holdfast.Spec
}

// head enters the answers, which is thus done once and not for each that is kept.
func (r *partialCheck) head() *envelope {
	for _, a := range r.answers {
		r.Specs[a.index] = newSpecEntry(r.domain, a.spec)
	}
	r.answers = nil
	return &r.envelope
}

// checkFlags say what to check beyond the model's own specifications.
type checkFlags struct {
	properties         []holdfast.Property
	policy             string
	reactive           reactiveFlags
	only               []string
	witness, ignorePSL bool
}

func (f *checkFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(propertyFlag{f, holdfast.CTL}, "ctl", "check this CTL formula (repeatable)")
	flags.Var(propertyFlag{f, holdfast.LTL}, "ltl", "check this LTL formula (repeatable)")
	flags.Var(propertyFlag{f, holdfast.Invariant}, "invar", "check that this holds in every reachable state (repeatable)")
	flags.StringVar(&f.policy, "policy", "", "check the system under the policy in this `file`")
	flags.StringSliceVar(&f.only, "only", nil, "check only the specification with this `name or number`, from 1 (repeatable)")
	flags.BoolVar(&f.ignorePSL, "ignore-psl", false, "let the verdict be yes though a PSL specification is not checked")
	flags.BoolVar(&f.witness, "witness", false, "show a trace for each true existential formula")
}

func (f *checkFlags) options(ctx context.Context, s *session, m *holdfast.Model) (opts holdfast.CheckOptions, err error) {
	opts = holdfast.CheckOptions{
		Options: s.options, Properties: f.properties, Witness: f.witness, Only: f.only,
		IgnorePSL: f.ignorePSL, PlanBound: f.reactive.planBound, AllWarnings: s.strict,
	}
	if f.policy == "" && f.reactive != (reactiveFlags{}) {
		return opts, errNotReactive
	}
	if f.policy != "" {
		reading := verifyFlags{policy: f.policy, reactive: f.reactive}
		opts.Policy, opts.Reactive, err = reading.read(ctx, s, m)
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
