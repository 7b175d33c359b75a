package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// version is set when a release is built.
var version string

// subcommands makes each subcommand for a session. Each file adds its own.
var subcommands []func(*session) *cobra.Command

// run is the whole program, and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := &session{stdin: stdin, stdout: stdout, stderr: stderr, started: time.Now(), ctx: ctx}
	root := &cobra.Command{
		Use:   "holdfast",
		Short: "Check nondeterministic systems, and synthesise policies for them",
		Long: `holdfast reads a system in PDDL, SMV, C+, QNP, AIGER or plain facts. It finds policies that win,
checks temporal properties, verifies policies and diagnoses runs that went wrong.

Exit codes: 0 yes, 1 no, 2 bad input or usage, 3 a limit was reached,
4 the backends disagree or an internal fault.`,
		Example:           "  holdfast example courier | holdfast solve -",
		Version:           buildVersion(),
		PersistentPreRunE: s.checkOutputs,
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	s.addFlags(root)
	for _, subcommand := range subcommands {
		root.AddCommand(subcommand(s))
	}
	s.pictures.addTo(root)
	root.SetFlagErrorFunc(explainFlagError)
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.ExecuteContext(ctx); err != nil {
		// Parsing may have stopped before it came to --json.
		s.json = s.json || slices.Contains(args, "--json")
		if meant := meantCommand(root, args); meant != "" {
			err = fmt.Errorf("%w\n%s", err, meant)
		}
		return s.finish(nil, err)
	}
	return s.code
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "" {
		return info.Main.Version
	}
	if version == "" {
		return "(devel)"
	}
	return version
}

func explainFlagError(cmd *cobra.Command, err error) error {
	var suggestion string
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		suggestion = source.Suggest("--"+unknown.GetSpecifiedName(), names)
	}
	return fmt.Errorf("%w%s\nsee '%s --help'", err, suggestion, cmd.CommandPath())
}

// needsModel is the argument check of every subcommand that reads a model.
func needsModel(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s needs a model file, or - for standard input\nsee '%s --help'", cmd.Name(), cmd.CommandPath())
	}
	return nil
}

// offer lets the shell complete a flag with the given words.
func offer(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}
