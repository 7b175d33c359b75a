package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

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
			own, r, err := s.holdfast(ctx, s.caps, dir, "check", "--ignore-psl", file)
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

// bestOfNuSMV runs NuSMV with its defaults and with dynamic reordering from the shipped order, and then both with a cone of influence.
func (s *session) bestOfNuSMV(ctx context.Context, peer, dir, file string) (result, error) {
	dynamic := []string{"-dynamic"}
	order := strings.TrimSuffix(file, ".smv") + ".ord"
	if _, err := os.Stat(order); err == nil {
		dynamic = append(dynamic, "-i", order)
	}
	run := func(ctx context.Context, c caps, flags []string) (result, error) {
		// holdfast does not check PSL, so -ips spares NuSMV that work too.
		e, err := c.execute(ctx, nusmv, dir, slices.Concat([]string{peer, "-ips"}, flags, []string{file})...)
		e.note = strings.ReplaceAll(strings.Join(flags, " "), order, filepath.Base(order))
		if e.exit != 0 {
			e.fail()
		}
		if e.status == solved {
			e.answer = unordered(nusmvVerdicts(e.stdout))
		}
		return e.result, err
	}
	whole, err := firstOf(ctx, s.caps, run, nil, dynamic)
	if err != nil {
		return whole, err
	}
	tighter := s.caps
	if whole.status == solved {
		tighter.wall = time.Duration(whole.wall * float64(time.Second))
	}
	reduced, err := firstOf(ctx, tighter, run, []string{"-coi"}, append(dynamic, "-coi"))
	// NuSMV's cone drops constraints, and may change a verdict.
	if reduced.status == solved && (whole.status != solved || reduced.answer == whole.answer) {
		return reduced, err
	}
	return whole, err
}

// firstOf runs a peer with several lists of flags, side by side. The first to finish counts, and stops the others.
func firstOf(ctx context.Context, c caps, run func(context.Context, caps, []string) (result, error), flags ...[]string) (result, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group errgroup.Group
	runs := make(results, len(flags))
	for i := range flags {
		group.Go(func() (err error) {
			runs[i], err = run(ctx, c, flags[i])
			if runs[i].status == solved {
				stop()
			}
			return err
		})
	}
	err := group.Wait()
	if finished := runs.with(solved); len(finished) > 0 {
		return slices.MinFunc(finished, func(a, b result) int { return cmp.Compare(a.wall, b.wall) }), err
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
	slower := peer.with(solved).where(func(r result) bool { return own(r).status != solved || own(r).wall > r.wall+0.05 })
	open := peer.with(timeout, memout, failed)
	return []string{
		all.overHard(nusmv, "NuSMV's best"),
		"slower than NuSMV's best by more than 0.05 s: " + listed(slower),
		fmt.Sprintf("NuSMV leaves %d unfinished, of which holdfast solves %s",
			len(open), listed(open.where(func(r result) bool { return own(r).status == solved }))),
	}
}
