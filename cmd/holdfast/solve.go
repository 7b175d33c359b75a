package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/policy"
)

func init() { subcommands = append(subcommands, solveCommand) }

var forms = []string{string(holdfast.AsRules), string(holdfast.AsDiagram), string(holdfast.AsLifted), string(holdfast.AsReadable)}

type solveFlags struct {
	kindFlags
	goals                goalFlags
	shaping              shapeFlags
	region, list, verify bool
	output               string
	form                 holdfast.Form
}

func solveCommand(s *session) *cobra.Command {
	var flags solveFlags
	cmd := &cobra.Command{
		Use:   "solve MODEL...",
		Short: "Find a policy that wins, or show why there is none",
		Example: `  holdfast solve domain.pddl problem.pddl -o found.policy
  holdfast solve domain.pddl problem.pddl --kind strong --region
  holdfast solve domain.pddl problem.pddl --form lifted
  holdfast example rooms 100 | holdfast solve - -k min`,
		Args: needsModel,
		Run:  s.runs(func(ctx context.Context, paths []string) (result, error) { return flags.run(ctx, s, paths) }),
	}
	flags.addQuestionTo(cmd, s)
	cmd.Flags().BoolVar(&flags.verify, "verify", false, "write the policy, read it back and verify it")
	cmd.Flags().StringVarP(&flags.output, "output", "o", "", "write the policy to this `file`, as a controller if it ends in .aag or .aig; - is standard output")
	cmd.Flags().StringVar((*string)(&flags.form), "form", "", "hold the policy in this `form`: rules, diagram, lifted (rules with variables) or readable (lifted if quick to find)")
	offer(cmd, "form", forms...)
	return cmd
}

// addQuestionTo declares the flags that compare shares.
func (f *solveFlags) addQuestionTo(cmd *cobra.Command, s *session) {
	f.addTo(cmd)
	f.goals.addTo(cmd)
	f.shaping.addTo(cmd)
	cmd.Flags().BoolVar(&f.region, "region", false, "compute and count the whole winning region")
	cmd.Flags().BoolVar(&f.list, "list", false, "list each state of the region with its level and actions")
	cmd.Flags().BoolVar(&s.loading.AllStates, "all-states", false, "compute the region among all legal states, reachable or not")
}

func (f *solveFlags) options(s *session) holdfast.SolveOptions {
	return holdfast.SolveOptions{
		Options: s.options, Kind: f.kind, Window: f.window.Window, Region: f.region || f.list, AllStates: s.loading.AllStates,
		Shape: f.shaping.shape, Prefer: f.shaping.prefer, LeastCost: f.shaping.leastCost,
	}
}

func (f *solveFlags) run(ctx context.Context, s *session, paths []string) (result, error) {
	if err := f.checkForm(); err != nil {
		return nil, err
	}
	m, err := f.goals.load(ctx, s, paths)
	if err != nil {
		return nil, err
	}
	if err := f.checkController(m); err != nil {
		return nil, err
	}
	solution, err := m.Solve(ctx, f.options(s))
	if err != nil {
		return nil, err
	}
	r := f.result(s, m, solution)
	s.keep(new(*r))
	if f.list {
		if err := r.addList(ctx); err != nil {
			return nil, err
		}
	}
	switch {
	case !solution.Wins:
		if f.output != "" {
			s.warn(f.output + " is not written, since no policy wins")
		}
		return r, s.optional("the reason", r.addDefeat(ctx))
	case f.wantsController():
		return r, f.deliverController(ctx, s, r)
	case f.output != "" || f.verify || f.form == holdfast.AsLifted:
		return r, f.deliver(ctx, s, m, r)
	case m.IsGame() && f.form == "" && len(m.Problem().Fluents) > shownCircuit:
		return r, nil
	case s.json && f.form == "":
		return r, r.addPolicyIfQuick(ctx)
	case s.json || !f.list:
		return r, s.optional("the policy", r.addPolicy(ctx, f.wantedForm()))
	}
	return r, nil
}

func (f *solveFlags) checkForm() error {
	switch {
	case f.form != "" && !slices.Contains(forms, string(f.form)):
		return fmt.Errorf("unknown form %q; there are rules, diagram, lifted and readable", f.form)
	case f.form == holdfast.AsLifted && (f.shaping.shape != "" || len(f.shaping.prefer) > 0 || f.shaping.leastCost):
		return errors.New("--shape, --prefer and --least-cost fix the moves state by state, so they do not go with --form lifted")
	}
	return nil
}

func (f *solveFlags) wantsController() bool {
	return slices.Contains([]string{".aag", ".aig"}, strings.ToLower(filepath.Ext(f.output)))
}

func (f *solveFlags) checkController(m *holdfast.Model) error {
	switch {
	case !f.wantsController():
	case !m.IsGame():
		return errors.New("only the game of a circuit has a controller; write a policy, and give it to convert --to aiger")
	case f.verify || f.form != "":
		return errors.New("--form and --verify go with a policy; holdfast check verifies a controller")
	}
	return nil
}

func (f *solveFlags) deliverController(ctx context.Context, s *session, r *solveResult) error {
	circuit, err := r.solution.Controller(ctx, strings.EqualFold(filepath.Ext(f.output), ".aig"))
	if err != nil {
		return err
	}
	if err := s.save(f.output, writing(string(circuit))); err != nil {
		return err
	}
	r.Controller = f.output
	return nil
}

// wantedForm is by default the readable one for a policy that is only shown.
func (f *solveFlags) wantedForm() holdfast.Form {
	if f.form == "" && f.output == "" {
		return holdfast.AsReadable
	}
	return f.form
}

func (f *solveFlags) result(s *session, m *holdfast.Model, solution *holdfast.Solution) *solveResult {
	s.warn(solution.Warnings...)
	r := newSolveResult(&m.Problem().Domain, solution)
	r.Shape, r.goals = f.shaping.shape, f.goals
	return r
}

// optional lets a verdict stand if a limit cuts short only what illustrates it.
func (s *session) optional(what string, err error) error {
	if errors.Is(err, holdfast.ErrLimit) {
		s.warn(fmt.Sprintf("%s is not shown (%v)", what, err))
		return nil
	}
	return err
}

// deliver verifies the policy before it writes it, so that a faulty one replaces no file.
func (f *solveFlags) deliver(ctx context.Context, s *session, m *holdfast.Model, r *solveResult) error {
	if err := r.addPolicy(ctx, f.wantedForm()); err != nil {
		return err
	}
	if f.verify {
		v, err := f.verifyAsWritten(ctx, s, m, r.solution, r.policy)
		if err != nil {
			return err
		}
		r.Verified, r.verification = true, v
	}
	if f.output == "" {
		return nil
	}
	r.Policy.File = f.output
	return s.save(f.output, r.policy.Write)
}

func (f *solveFlags) verifyAsWritten(ctx context.Context, s *session, m *holdfast.Model, solution *holdfast.Solution, found *policy.Policy) (*holdfast.Verification, error) {
	var text bytes.Buffer
	if err := found.Write(&text); err != nil {
		return nil, err
	}
	read, err := policy.Parse(ctx, "the policy", text.Bytes(), m.Problem())
	if err != nil {
		return nil, fmt.Errorf("%w: the policy does not read back: %w", holdfast.ErrInternal, err)
	}
	opts := holdfast.VerifyOptions{Options: s.options, Kind: solution.Kind}
	if solution.K != nil {
		opts.Window = holdfast.Within(*solution.K)
	}
	v, err := m.Verify(ctx, read, opts)
	if err == nil && f.shaping.shape == holdfast.Safe && (v.Cause == holdfast.Loop || v.Cause == holdfast.TooSlow) {
		return nil, fmt.Errorf("the safe actions do not win as a policy (%s); drop --verify, or take --shape maximal", v.Reason)
	}
	if err == nil && !v.Wins {
		err = fmt.Errorf("%w: the policy that was found does not verify: %s", holdfast.ErrInternal, v.Reason)
	}
	return v, err
}
