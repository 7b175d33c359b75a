package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
)

func init() { subcommands = append(subcommands, simulateCommand) }

type simulateFlags struct {
	holdfast.SimulateOptions
	verifying              verifyFlags // name the policy, the goals and the game
	runs, steps, shown     int
	changes                bool
	interactive, adversary bool
}

func simulateCommand(s *session) *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:   "simulate MODEL...",
		Short: "Make random runs of a model or a policy, or walk through it by hand",
		Example: `  holdfast simulate model.smv --steps 50 --seed 7
  holdfast simulate rooms.pddl --policy clean.policy --runs 100 --until 'dirty(r1) & dirty(r2)'
  holdfast simulate rooms.pddl --interactive
  holdfast simulate rooms.pddl --interactive --adversary -k 2`,
		Args: needsModel,
		Run:  s.runs(func(ctx context.Context, paths []string) (result, error) { return f.run(ctx, s, paths) }),
	}
	flags := cmd.Flags()
	flags.StringVar(&f.verifying.policy, "policy", "", "let the agent follow the policy in this `file` (default any move)")
	flags.IntVar(&f.runs, "runs", 1, "make `N` runs")
	flags.IntVar(&f.steps, "steps", 20, "stop a run after `N` steps")
	flags.Uint64Var(&f.Seed, "seed", 0, "the `number` that decides all that is random")
	flags.StringVar(&f.Until, "until", "", "stop a run in the first state that satisfies this `formula`")
	flags.Float64Var(&f.Interference, "interference", 0.25, "the `chance` that the environment moves where the agent could too")
	flags.IntVar(&f.shown, "show", 3, "print the first `N` runs, and the first with each other ending")
	flags.BoolVar(&f.changes, "changes", false, "in JSON, give each state but the first by the fluents that changed")
	flags.BoolVarP(&f.interactive, "interactive", "i", false, "choose the moves and outcomes by hand")
	flags.BoolVar(&f.adversary, "adversary", false, "solve the game and, if it is lost, let the environment play to win")
	f.verifying.addTo(cmd)
	f.verifying.goals.addTo(cmd)
	f.verifying.reactive.addTo(cmd)
	f.verifying.addPlannerFilesTo(cmd)
	return cmd
}

func (f *simulateFlags) validate(paths []string) error {
	switch {
	case f.runs < 1:
		return errors.New("--runs must be at least 1")
	case f.steps < 0 || f.shown < 0:
		return errors.New("--steps and --show cannot be negative")
	case !f.adversary && f.verifying.kindFlags != (kindFlags{}):
		return errors.New("--kind and -k name the game of --adversary, and go with that only")
	case f.verifying.policy == "" && f.verifying.reactive != (reactiveFlags{}):
		return errNotReactive
	case f.interactive && f.runs > 1:
		return errors.New("--interactive makes one run, so it does not go with --runs")
	case f.interactive && (slices.Contains(paths, "-") || f.verifying.policy == "-"):
		return errors.New("--interactive reads your choices from standard input, so the model and the policy must be files")
	}
	return nil
}

func (f *simulateFlags) run(ctx context.Context, s *session, paths []string) (result, error) {
	if err := f.validate(paths); err != nil {
		return nil, err
	}
	m, err := f.verifying.goals.load(ctx, s, paths)
	if err != nil {
		return nil, err
	}
	simulator, err := f.simulator(ctx, s, m)
	if err != nil {
		return nil, err
	}
	r := &simulateResult{envelope: answer(true), Seed: f.Seed, flags: f, domain: &m.Problem().Domain, simulator: simulator}
	if f.interactive {
		r.first, err = newDialogue(s, simulator).hold(ctx)
	} else {
		r.first, err = simulator.Run(ctx, f.steps)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (f *simulateFlags) simulator(ctx context.Context, s *session, m *holdfast.Model) (*holdfast.Simulator, error) {
	opts, reading := f.SimulateOptions, f.verifying
	opts.Options, opts.PlanBound, reading.kindFlags = s.options, reading.reactive.planBound, kindFlags{}
	var err error
	if reading.policy != "" {
		if opts.Policy, opts.Reactive, err = reading.read(ctx, s, m); err != nil {
			return nil, err
		}
	}
	if f.adversary {
		game := holdfast.SolveOptions{Options: s.options, Kind: f.verifying.kind, Window: f.verifying.window.Window, Region: true}
		if opts.Adversary, err = m.Solve(ctx, game); err != nil {
			return nil, err
		}
		s.warn(opts.Adversary.Warnings...)
	}
	return m.Simulator(ctx, opts)
}
