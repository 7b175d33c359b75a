package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/policy"
)

func init() { subcommands = append(subcommands, convertCommand) }

type convertFlags struct {
	kindFlags
	options holdfast.ConvertOptions
	prefix  string

	policy, sas, fsap string
}

func convertCommand(s *session) *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert MODEL... --to FORMAT",
		Short: "Write a model in another format, or a policy as source code",
		Example: `  holdfast convert loops.qnp --to pddl -o loops
  holdfast convert domain.pddl problem.pddl --to qnp --kind strong
  holdfast convert system.dl --to dimacs -k 3 -o system
  holdfast convert failover.pddl --policy found.policy --to c -o controller`,
		Args: needsModel,
		Run:  s.runs(func(ctx context.Context, paths []string) (result, error) { return f.run(ctx, s, paths) }),
	}
	f.addTo(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.options.To, "to", "", "write this `format`: "+strings.Join(convert.Names(0), ", "))
	flags.StringVar(&f.policy, "policy", "", "for policy, go, c and python, the policy `file` to write, and for aiger to follow; for a QNP it may be one for its PDDL")
	flags.StringVar(&f.options.Invariant, "invar", "", "for aiger, also watch that this `formula` always holds")
	flags.StringVar(&f.sas, "sas", "", "the output.sas `file` of a planner's raw policy.out (default beside it)")
	flags.StringVar(&f.fsap, "fsap", "", "the policy.fsap `file` of a planner's raw policy.out (default beside it)")
	flags.StringVar(&f.options.Name, "name", "", "the `name` of the package in go, and the start of every identifier in c (default policy)")
	flags.StringVarP(&f.prefix, "output", "o", "", "write files whose paths start with this `prefix` (default -, which prints one text)")
	flags.BoolVar(&f.options.Direct, "direct", false, "for pddl, translate a QNP directly, which ignores termination")
	flags.BoolVar(&f.options.NoSimplify, "no-simplify", false, "for pddl, put every number of a QNP on the stack")
	flags.IntVar(&f.options.StackDepth, "stack-depth", 0, "for pddl, let the stack hold `N` numbers (default enough to be complete)")
	flags.IntVar(&f.options.CounterBits, "counter-bits", 0, "for pddl, give each counter `N` bits (default enough to be complete)")
	flags.BoolVar(&f.options.Linear, "linear", false, "for dimacs, use the small encoding of weak or strong, unsatisfiable if a policy exists")
	offer(cmd, "to", convert.Names(0)...)
	return cmd
}

type convertResult struct {
	envelope
	Format string   `json:"format"`
	Files  []string `json:"files"`
	Text   string   `json:"text,omitempty"`
}

func (f *convertFlags) run(ctx context.Context, s *session, paths []string) (result, error) {
	m, err := s.load(ctx, paths)
	if err != nil {
		return nil, err
	}
	f.options.Kind, f.options.Window = f.kind, f.window.Window
	if f.options.Policy, err = f.readPolicy(ctx, s, m); err != nil {
		return nil, err
	}
	f.options.Binary = f.options.To == "aiger" && f.prefix != "" && f.prefix != standardOutput && filepath.Ext(f.prefix) != ".aag"
	converted, err := m.Convert(ctx, f.options)
	if err != nil {
		return nil, err
	}
	s.warn(converted.Warnings...)
	r := &convertResult{envelope: answer(true), Format: f.options.To, Files: []string{}}
	if f.prefix == "" || f.prefix == standardOutput {
		if s.json {
			r.Text = joined(converted)
			return r, nil
		}
		return r, s.save(standardOutput, writing(joined(converted)))
	}
	targets, err := f.targets(converted, append([]string{s.loading.OrderFile, f.policy, f.sas, f.fsap}, paths...))
	if err != nil {
		return nil, err
	}
	for i, path := range targets {
		if err := s.save(path, writing(converted.Files[i].Text)); err != nil {
			return r, err
		}
		r.Files = append(r.Files, path)
	}
	return r, nil
}

func writing(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

// readPolicy returns the policy that the flags name, or nil.
func (f *convertFlags) readPolicy(ctx context.Context, s *session, m *holdfast.Model) (*policy.Policy, error) {
	switch target, _ := convert.Find(f.options.To); {
	case f.policy == "" && (target.Needs&convert.Policy != 0 || f.sas != "" || f.fsap != ""):
		return nil, errors.New("name the policy with --policy FILE; solve -o writes one")
	case f.policy == "":
		return nil, nil
	}
	p, err := s.loadPolicy(ctx, m, f.policy, f.sas, f.fsap, f.options)
	if err == nil {
		s.warn(p.Warnings()...)
	}
	return p, err
}

// targets returns the path of each file, unless one of them is an input by any name.
func (f *convertFlags) targets(converted *holdfast.Conversion, inputs []string) (paths []string, err error) {
	if os.IsPathSeparator(f.prefix[len(f.prefix)-1]) || filepath.Base(f.prefix) == "." || filepath.Base(f.prefix) == ".." {
		return nil, fmt.Errorf("-o takes the start of a file's name and not a folder, as in %s", filepath.Join(f.prefix, "model"))
	}
	for _, file := range converted.Files {
		path := strings.TrimSuffix(f.prefix, filepath.Ext(file.Suffix)) + file.Suffix
		if slices.ContainsFunc(inputs, func(input string) bool { return isSameFile(input, path) }) {
			return nil, fmt.Errorf("%s is an input and is not overwritten; give -o another prefix", path)
		}
		paths = append(paths, path)
	}
	return paths, nil
}

func (r *convertResult) print(p *report.Printer) {
	for _, path := range r.Files {
		p.Linef("wrote %s", path)
	}
}
