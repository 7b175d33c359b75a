package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

const nusmv = "nusmv"

// specKinds are the kinds of spec, as holdfast's JSON and the corpus's columns name them.
var specKinds = []string{"ctl", "ltl", "invar", "compute"}

func smvProblems(s *session) (problems []problem, err error) {
	root, rows, err := s.corpusTable("smv", "expected.tsv")
	peer := s.peer(nusmv, "NuSMV")
	for _, row := range rows {
		file := filepath.Join(root, row["file"])
		problems = append(problems, problem{row["file"], func(ctx context.Context, dir string) ([]result, error) {
			own, r, err := s.holdfast(ctx, s.caps, dir, "check", file)
			judgeSpecs(&own, r, row)
			if err != nil || peer == "" {
				return []result{own}, err
			}
			theirs, err := s.bestOfNuSMV(ctx, peer, dir, file)
			if known := slices.Concat(expectedSpecs(row)...); !slices.Contains(known, "?") {
				theirs.expect(theirs.answer, unordered(known))
			}
			return []result{own, theirs}, err
		}})
	}
	return problems, err
}

// expectedSpecs returns, for each kind, the corpus's verdicts in file order: T, F, a number or ?.
func expectedSpecs(row map[string]string) (kinds [][]string) {
	for _, kind := range specKinds {
		cell, separator := row[kind+"_file"], ""
		if kind == "compute" {
			separator = ","
		}
		if cell == "-" {
			kinds = append(kinds, nil)
		} else {
			kinds = append(kinds, strings.Split(cell, separator))
		}
	}
	return kinds
}

// judgeSpecs holds each of holdfast's verdicts against the corpus.
func judgeSpecs(own *result, r reply, row map[string]string) {
	if own.status != solved {
		return
	}
	verdicts := map[string][]string{}
	for _, spec := range r.Specs {
		verdict := "-"
		switch {
		case spec.Kind == "compute":
			verdict = strings.Trim(string(spec.Value), `"`)
		case spec.Holds != nil:
			verdict = letter(*spec.Holds)
		}
		verdicts[spec.Kind] = append(verdicts[spec.Kind], verdict)
	}
	var all []string
	for i, want := range expectedSpecs(row) {
		got := verdicts[specKinds[i]]
		all = append(all, got...)
		for j := range min(len(got), len(want)) {
			if want[j] == "?" && got[j] != "-" {
				want[j] = got[j]
			}
		}
		own.expect(specKinds[i]+" "+strings.Join(got, ","), specKinds[i]+" "+strings.Join(want, ","))
	}
	own.answer = unordered(all)
}

func letter(holds bool) string {
	if holds {
		return "T"
	}
	return "F"
}

// unordered joins verdicts regardless of their order, since NuSMV prints them in one of its own.
func unordered(verdicts []string) string {
	return strings.Join(slices.Sorted(slices.Values(verdicts)), ",")
}

// bestOfNuSMV runs NuSMV with its defaults and, beside that, with dynamic reordering from the
// shipped order. The first to finish counts, and stops the other.
func (s *session) bestOfNuSMV(ctx context.Context, peer, dir, file string) (result, error) {
	dynamic := []string{"-dynamic"}
	order := strings.TrimSuffix(file, ".smv") + ".ord"
	if _, err := os.Stat(order); err == nil {
		dynamic = append(dynamic, "-i", order)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group errgroup.Group
	var runs [2]result
	for i, flags := range [][]string{nil, dynamic} {
		group.Go(func() error {
			// holdfast does not check PSL, so -ips spares NuSMV that work too.
			e, err := s.caps.execute(ctx, nusmv, dir, slices.Concat([]string{peer, "-ips"}, flags, []string{file})...)
			e.note = strings.ReplaceAll(strings.Join(flags, " "), order, filepath.Base(order))
			if e.exit != 0 {
				e.fail()
			}
			if e.status == solved {
				stop()
				e.answer = unordered(nusmvVerdicts(e.stdout))
			}
			runs[i] = e.result
			return err
		})
	}
	err := group.Wait()
	if runs[1].status == solved && (runs[0].status != solved || runs[1].wall < runs[0].wall) {
		return runs[1], err
	}
	return runs[0], err
}

// A formula may take several lines, and NuSMV leaves out the space after an instance's name.
var nusmvVerdict = regexp.MustCompile(`(?ms)^-- (?:specification|invariant|the result of) .*?is (true|false|\d+|infinity|undefined)$`)

func nusmvVerdicts(output []byte) (verdicts []string) {
	for _, match := range nusmvVerdict.FindAllSubmatch(output, -1) {
		verdict := string(match[1])
		if verdict == "true" || verdict == "false" {
			verdict = letter(verdict == "true")
		}
		verdicts = append(verdicts, verdict)
	}
	return verdicts
}

func smvSummary(all results) []string {
	peer := all.of(nusmv)
	if len(peer) == 0 {
		return nil
	}
	own := func(theirs result) result { return all.find(theirs.problem, ours) }
	hard := peer.with(solved).where(func(r result) bool { return r.wall > 1 })
	slower := peer.with(solved).where(func(r result) bool { return own(r).status != solved || own(r).wall > 1.5*r.wall+0.1 })
	open := peer.with(timeout, memout, failed)
	speedups := all.ratios(hard, wallTime)
	return []string{
		fmt.Sprintf("NuSMV's best takes over 1 s on %d models; on the %d of them that holdfast solves, it is %s as fast by wall time and %s by CPU time (geometric means)",
			len(hard), len(speedups), times(speedups), times(all.ratios(hard, cpuTime))),
		"slower than NuSMV's best by more than half plus 0.1 s: " + listed(slower),
		fmt.Sprintf("NuSMV leaves %d unfinished, of which holdfast solves %s",
			len(open), listed(open.where(func(r result) bool { return own(r).status == solved }))),
	}
}
