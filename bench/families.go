package main

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// A family is a model of holdfast example at a size, with the least k by its closed form.
type family struct {
	file    string
	size, k int
}

var families = []family{
	{"rooms.pddl", 1000, 1000}, {"failover.pddl", 150, 299}, {"power.pddl", 150, 598},
	{"rollout.smv", 150, 450}, {"rollout.pddl", 60, 180}, {"line.smv", 100, 399}, {"line.pddl", 100, 399},
	{"lift.smv", 50, 173}, {"lift.pddl", 50, 173}, {"ring.smv", 9, 98},
	{"build.smv", 150, 150}, {"build.pddl", 150, 150}, {"printers.smv", 150, 450}, {"printers.pddl", 150, 450},
	{"carousel.smv", 50, 149}, {"carousel.pddl", 50, 149}, {"warehouse.pddl", 5, 50},
}

// writeExample puts the files of a bundled example in a folder.
func (s *session) writeExample(ctx context.Context, dir, name string, size int) error {
	if out, err := exec.CommandContext(ctx, s.program, "example", name, strconv.Itoa(size), "-o", dir).CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return nil
}

// familyProblems puts three questions about each family. They are listed like three tools.
func familyProblems(s *session) (problems []problem, _ error) {
	for _, f := range families {
		problems = append(problems, problem{fmt.Sprint(f.file, " ", f.size), func(ctx context.Context, dir string) (found []result, err error) {
			if err := s.writeExample(ctx, dir, strings.TrimSuffix(f.file, filepath.Ext(f.file)), f.size); err != nil {
				return nil, err
			}
			for _, q := range []struct {
				tool, verdict string
				k             int
				args          []string
			}{
				{ours, "yes", f.k, []string{"solve", f.file, "--region", "-o", "found.policy"}},
				{"verify", "yes", f.k, []string{"verify", f.file, "--policy", "found.policy"}},
				{"refute", "no", f.k - 1, []string{"solve", f.file, "-k", strconv.Itoa(f.k - 1)}},
			} {
				own, r, err := s.holdfast(ctx, s.caps, dir, q.args...)
				own.tool = q.tool
				own.expect(fmt.Sprint(r.Verdict, " ", r.K), fmt.Sprint(q.verdict, " ", q.k))
				found = append(found, own)
				if err != nil || own.status != solved {
					return found, err
				}
			}
			return found, nil
		}})
	}
	return problems, nil
}

func familySummary(all results) []string {
	return []string{"holdfast: solve --region -o; verify: that policy, with its least k; refute: solve with one step less, and its trace",
		"unfinished: " + listed(all.where(func(r result) bool { return r.status != solved }))}
}
