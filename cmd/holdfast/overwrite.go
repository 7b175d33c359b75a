package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
)

// spareInputs refuses a command line that would write over a file that it reads.
func spareInputs(cmd *cobra.Command, args []string) error {
	values := func(flags ...string) (paths []string) {
		for _, name := range flags {
			if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed {
				paths = append(paths, flag.Value.String())
			}
		}
		return paths
	}
	inputs := slices.Concat(args, values("policy", "plan", "order", "sas", "fsap"))
	for _, output := range values("output", "html", "dot") {
		if slices.ContainsFunc(inputs, func(input string) bool { return isSameFile(input, output) }) {
			return fmt.Errorf("%s is an input of this command; write the result to another file", output)
		}
	}
	return nil
}

func isSameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
