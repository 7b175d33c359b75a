package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/holdfast-mc/holdfast/internal/atomicfile"
)

// checkOutputs refuses, before any work, a command line that could not write its files, or would write over one that it reads.
func (s *session) checkOutputs(cmd *cobra.Command, args []string) error {
	values := func(flags ...string) (paths []string) {
		for _, name := range flags {
			if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed {
				paths = append(paths, flag.Value.String())
			}
		}
		return paths
	}
	inputs := slices.Concat(args, values("policy", "plan", "order", "sas", "fsap"))
	outputs := values("output", "html", "dot")
	if cmd.Name() == "convert" { // which has a prefix, and looks at the whole names itself
		outputs = nil
	}
	for _, output := range outputs {
		if slices.ContainsFunc(inputs, func(input string) bool { return isSameFile(input, output) }) {
			return fmt.Errorf("%s is an input of this command; write the result to another file", output)
		}
	}
	for _, picture := range values("html", "dot") {
		if err := atomicfile.Check(picture); err != nil {
			return fmt.Errorf("cannot write the picture: %w", err)
		}
	}
	if flag := cmd.Flags().Lookup("output"); flag != nil && flag.Value.String() != "" {
		return s.checkOutput(flag)
	}
	return nil
}

func (s *session) checkOutput(flag *pflag.Flag) error {
	path := flag.Value.String()
	switch kind, _ := pflag.UnquoteUsage(flag); {
	case kind == "folder":
		return nil
	case path == standardOutput && s.json && kind == "prefix": // the JSON holds the text
		return nil
	case path == standardOutput && s.json:
		return errors.New("--json and -o - both need standard output; write the file elsewhere")
	case path == standardOutput:
		s.stdoutTaken = true
		return nil
	case kind == "prefix":
		path += ".*"
	}
	return atomicfile.Check(path)
}

func isSameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
