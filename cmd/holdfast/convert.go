package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/atomicfile"
	"github.com/holdfast-mc/holdfast/internal/report"
)

func init() { subcommands = append(subcommands, convertCommand) }

type convertFlags struct {
	kindFlags
	options holdfast.ConvertOptions
	prefix  string
}

func convertCommand(s *session) *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert MODEL... --to FORMAT",
		Short: "Write a model in another format, or reduce it to another problem",
		Example: `  holdfast convert loops.qnp --to pddl -o loops
  holdfast convert domain.pddl problem.pddl --to qnp --kind strong
  holdfast convert system.dl --to dimacs -k 3 -o system`,
		Args: needsModel,
		Run:  s.runs(func(ctx context.Context, paths []string) (result, error) { return f.run(ctx, s, paths) }),
	}
	f.addTo(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.options.To, "to", "", "write this `format`: pddl, qnp, smv, facts or dimacs")
	flags.StringVarP(&f.prefix, "output", "o", "", "write files whose paths start with this `prefix` (default print one text)")
	flags.BoolVar(&f.options.Direct, "direct", false, "for pddl, translate a QNP directly, which ignores termination")
	flags.BoolVar(&f.options.NoSimplify, "no-simplify", false, "for pddl, put every number of a QNP on the stack")
	flags.IntVar(&f.options.StackDepth, "stack-depth", 0, "for pddl, let the stack hold `N` numbers (default enough to be complete)")
	flags.IntVar(&f.options.CounterBits, "counter-bits", 0, "for pddl, give each counter `N` bits (default enough to be complete)")
	flags.BoolVar(&f.options.Linear, "linear", false, "for dimacs, use the small encoding of weak or strong, unsatisfiable if a policy exists")
	offer(cmd, "to", "pddl", "qnp", "smv", "facts", "dimacs")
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
	converted, err := m.Convert(ctx, f.options)
	if err != nil {
		return nil, err
	}
	s.warn(converted.Warnings...)
	r := &convertResult{envelope: answer(true), Format: f.options.To, Files: []string{}}
	if f.prefix == "" || f.prefix == "-" {
		for _, file := range converted.Files {
			r.Text += file.Text
		}
		return r, nil
	}
	targets, err := f.targets(converted, append([]string{s.loading.OrderFile}, paths...))
	if err != nil {
		return nil, err
	}
	for i, path := range targets {
		err := atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, converted.Files[i].Text)
			return err
		})
		if err != nil {
			return r, err
		}
		r.Files = append(r.Files, path)
	}
	return r, nil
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
	if r.Text != "" {
		p.Linef("%s", strings.TrimSuffix(r.Text, "\n"))
	}
	for _, path := range r.Files {
		p.Linef("wrote %s", path)
	}
}
