package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
)

func init() { subcommands = append(subcommands, compareCommand) }

// compareFlags are those of every command whose question compare takes.
type compareFlags struct {
	question   string
	solving    solveFlags
	checking   checkFlags
	verifying  verifyFlags
	planning   holdfast.PlanOptions
	diagnosing diagnoseFlags
	changed    func(flag string) bool
}

// A question is one that compare takes, with the flags that it allows.
type question struct {
	name  string
	flags []string
}

var questions = []question{
	{"solve", []string{"kind", "window", "then", "else", "recur", "avoid", "list", "region", "all-states", "shape", "prefer", "least-cost"}},
	{"check", []string{"policy", "plans", "ctl", "ltl", "invar", "witness"}},
	{"verify", []string{"policy", "kind", "window", "then", "else", "recur", "avoid", "list", "sas", "fsap", "plans"}},
	{"plan", []string{"query", "conformant"}},
	{"diagnose", []string{"plan", "observe", "intended", "recovery", "checkpoints"}},
}

func compareCommand(s *session) *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   "compare MODEL...",
		Short: "Answer on both backends, and show where they differ",
		Long: `compare takes the flags of solve, check, verify, plan or diagnose, and they say which question
is meant. Where they leave that open, a model with a goal and no specifications is solved,
or its --policy verified, and any other is checked. It exits with the verdict if all sides
agree, and with 4 if they do not.`,
		Example: `  holdfast example buffers 20 | holdfast compare - -k min
  holdfast compare model.smv --ltl 'G F ready'
  holdfast compare domain.pddl problem.pddl --policy mine.policy
  holdfast compare domain.pddl problem.pddl --question plan`,
		Args: needsModel,
		Run:  s.runs(func(ctx context.Context, paths []string) (result, error) { return f.run(ctx, s, paths) }),
	}
	f.changed = cmd.Flags().Changed
	cmd.Flags().StringVar(&f.question, "question", "", "compare the answers of this `command`: solve, check, verify, plan or diagnose")
	offer(cmd, "question", "solve", "check", "verify", "plan", "diagnose")
	f.solving.addQuestionTo(cmd, s)
	f.checking.addTo(cmd)
	cmd.Flags().Lookup("policy").Usage = "verify the policy in this `file`, or check the system under it"
	f.verifying.reactive.addTo(cmd)
	f.verifying.addPlannerFilesTo(cmd)
	addPlanFlags(cmd, &f.planning)
	f.diagnosing.addTo(cmd)
	return cmd
}

// candidates returns the names of the questions that allow all the flags given.
func (f *compareFlags) candidates() ([]string, error) {
	var given, names []string
	for _, q := range questions {
		for _, flag := range q.flags {
			if f.changed(flag) && !slices.Contains(given, flag) {
				given = append(given, flag)
			}
		}
	}
	for _, q := range questions {
		allowsAll := !slices.ContainsFunc(given, func(flag string) bool { return !slices.Contains(q.flags, flag) })
		if allowsAll && cmp.Or(f.question, q.name) == q.name {
			names = append(names, q.name)
		}
	}
	switch {
	case names != nil:
		return names, nil
	case f.question == "":
		return nil, fmt.Errorf("compare takes the flags of one command, and none has all of --%s", strings.Join(given, ", --"))
	case slices.ContainsFunc(questions, func(q question) bool { return q.name == f.question }):
		return nil, fmt.Errorf("%s does not have all of --%s", f.question, strings.Join(given, ", --"))
	}
	return nil, fmt.Errorf("unknown question %q; there are solve, check, verify, plan and diagnose", f.question)
}

// A comparer returns a comparison with the symbolic answer.
type comparer func(context.Context, *session, *holdfast.Model) (*holdfast.Comparison, result, error)

func (f *compareFlags) run(ctx context.Context, s *session, paths []string) (result, error) {
	m, compare, err := f.prepare(ctx, s, paths)
	if err != nil {
		return nil, err
	}
	c, answer, err := compare(ctx, s, m)
	if err != nil {
		return nil, err
	}
	sides, err := newComparison(m, c)
	return compared{answer, sides}, err
}

// prepare reads the model, and settles the question.
func (f *compareFlags) prepare(ctx context.Context, s *session, paths []string) (*holdfast.Model, comparer, error) {
	names, err := f.candidates()
	if err != nil {
		return nil, nil, err
	}
	if names[0] == "diagnose" {
		m, observations, err := s.prepareDiagnosis(ctx, &f.diagnosing, paths)
		if f.diagnosing.checkpoints {
			return m, f.checkpoints, err
		}
		return m, f.diagnose(observations), err
	}
	m, err := f.solving.goals.load(ctx, s, paths)
	if err != nil {
		return nil, nil, err
	}
	if len(names) > 1 && slices.Contains(names, "check") {
		asksOfSpecs := m.HasSpecs() && !f.changed("plans") && (f.changed("policy") || !f.changed("goal"))
		if !m.IsGame() && (m.Problem().Goal == nil || asksOfSpecs) {
			return m, f.check, nil
		}
		names = slices.DeleteFunc(names, func(name string) bool { return name == "check" })
	}
	return m, map[string]comparer{"solve": f.solve, "check": f.check, "verify": f.verify, "plan": f.plan}[names[0]], nil
}

func (f *compareFlags) solve(ctx context.Context, s *session, m *holdfast.Model) (*holdfast.Comparison, result, error) {
	c, solution, err := m.CompareSolve(ctx, f.solving.options(s))
	if err != nil {
		return nil, nil, err
	}
	r := f.solving.result(s, m, solution)
	if f.solving.list && c.Difference == "" {
		err = r.addList(ctx)
	}
	return c, r, err
}

func (f *compareFlags) check(ctx context.Context, s *session, m *holdfast.Model) (*holdfast.Comparison, result, error) {
	f.checking.reactive = f.verifying.reactive
	opts, err := f.checking.options(ctx, s, m)
	if err != nil {
		return nil, nil, err
	}
	c, checked, err := m.CompareCheck(ctx, opts)
	if err != nil {
		return nil, nil, err
	}
	s.warn(checked.Warnings...)
	return c, newCheckResult(&m.Problem().Domain, checked), nil
}

func (f *compareFlags) verify(ctx context.Context, s *session, m *holdfast.Model) (*holdfast.Comparison, result, error) {
	flags := &f.verifying
	flags.policy, flags.kindFlags, flags.goals = f.checking.policy, f.solving.kindFlags, f.solving.goals
	if flags.policy == "" {
		return nil, nil, errNoPolicy
	}
	if f.solving.list {
		flags.reactive.listed = listedByDefault
	}
	p, reactive, err := flags.read(ctx, s, m)
	if err != nil {
		return nil, nil, err
	}
	if reactive != nil {
		c, v, err := m.CompareReactive(ctx, reactive, flags.reactive.options(s))
		if err != nil {
			return nil, nil, err
		}
		return c, flags.reactiveResult(s, m, v), nil
	}
	c, v, err := m.CompareVerify(ctx, p, flags.options(s))
	if err != nil {
		return nil, nil, err
	}
	return c, flags.result(s, m, p, v), nil
}

func (f *compareFlags) plan(ctx context.Context, s *session, m *holdfast.Model) (*holdfast.Comparison, result, error) {
	query, err := s.chooseQuery(m, f.planning)
	if err != nil {
		return nil, nil, err
	}
	f.planning.Options, f.planning.Query = s.options, query
	c, found, err := m.ComparePlan(ctx, f.planning)
	if err != nil {
		return nil, nil, err
	}
	s.warn(found.Warnings...)
	return c, newPlanResult(&m.Problem().Domain, found, f.planning), nil
}

func (f *compareFlags) diagnose(observations []holdfast.Observation) comparer {
	return func(ctx context.Context, s *session, m *holdfast.Model) (*holdfast.Comparison, result, error) {
		c, found, err := m.CompareDiagnose(ctx, observations, f.diagnosing.DiagnoseOptions)
		if err != nil {
			return nil, nil, err
		}
		s.warn(found.Warnings...)
		return c, newDiagnoseResult(&m.Problem().Domain, found), nil
	}
}

func (f *compareFlags) checkpoints(ctx context.Context, s *session, m *holdfast.Model) (*holdfast.Comparison, result, error) {
	c, found, err := m.CompareCheckpoints(ctx, f.diagnosing.DiagnoseOptions)
	if err != nil {
		return nil, nil, err
	}
	s.warn(found.Warnings...)
	return c, newCheckpointsResult(&m.Problem().Domain, found.Checkpoints), nil
}
