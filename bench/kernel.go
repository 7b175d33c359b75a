package main

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

const (
	cudd = "cudd"
	rudd = "rudd"
)

// generated are the workloads that need no corpus, as arguments of "replay record".
var generated = [][]string{{"queens", "11"}, {"cyclers", "100"}}

// recorded are the workloads that are the beginning of a real run on files of the corpus.
var recorded = [][]string{
	{"check", "smv/deadlock/gas-nq7.smv"},
	{"check", "smv/example_irst/dme5.smv"},
	{"check", "smv/msi/msi_wtrans.smv"},
	{"check", "smv/smv-dist/pci4p.smv"},
	{"solve", "fond/blocksworld/domain.pddl", "fond/blocksworld/p14.pddl"},
}

func kernelProblems(s *session) (problems []problem, err error) {
	peer := s.peer(cudd, "cudd-replay")
	add := func(name string, workload []string) {
		problems = append(problems, problem{name, func(ctx context.Context, dir string) ([]result, error) {
			return s.replay(ctx, peer, dir, workload)
		}})
	}
	for _, workload := range generated {
		add(strings.Join(workload, " "), workload)
	}
	if s.corpus == "" {
		return problems, nil
	}
	root, err := filepath.Abs(s.corpus)
	for _, workload := range recorded {
		args := []string{workload[0]}
		for _, file := range workload[1:] {
			args = append(args, filepath.Join(root, file))
		}
		add(workload[len(workload)-1], args)
	}
	return problems, err
}

// replay records a workload and runs it on each engine. The answer is a digest of its results.
func (s *session) replay(ctx context.Context, peer, dir string, workload []string) (found []result, err error) {
	tape := filepath.Join(dir, "tape")
	if out, err := exec.CommandContext(ctx, s.program, slices.Concat([]string{"record", tape}, workload)...).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w: %s", err, out)
	}
	commands := map[string][]string{ours: {s.program, "native", tape}}
	if peer != "" {
		// The native kernel asks for huge pages, so CUDD's allocator is told to as well.
		commands[cudd] = []string{"env", "GLIBC_TUNABLES=glibc.malloc.hugetlb=1", peer, tape, strconv.FormatInt(s.caps.bytes, 10)}
	}
	if s.wants(rudd) {
		commands[rudd] = []string{s.program, rudd, tape}
	}
	for _, tool := range []string{ours, cudd, rudd} {
		if commands[tool] == nil {
			continue
		}
		e, err := s.caps.execute(ctx, tool, dir, commands[tool]...)
		if err != nil {
			return nil, err
		}
		e.answer, e.note, _ = strings.Cut(strings.TrimSpace(string(e.stdout)), " ")
		if e.exit != 0 {
			e.fail()
		}
		found = append(found, e.result)
	}
	return found, nil
}

func kernelSummary(all results) (lines []string) {
	inverted := func(ratios []float64) []float64 {
		for i := range ratios {
			ratios[i] = 1 / ratios[i]
		}
		return ratios
	}
	if time := inverted(all.ratios(all.of(cudd), cpuTime)); len(time) > 0 {
		space := inverted(all.ratios(all.of(cudd), memory))
		lines = append(lines, fmt.Sprintf("the native kernel takes %s CUDD's CPU time (at worst %.2f) and %s its memory (at worst %.2f)",
			times(time), slices.Max(time), times(space), slices.Max(space)))
	}
	if speedups := all.ratios(all.of(rudd), cpuTime); len(speedups) > 0 {
		lines = append(lines, fmt.Sprintf("it is %s as fast as rudd (at worst %.2f)", times(speedups), slices.Min(speedups)))
	}
	return lines
}
