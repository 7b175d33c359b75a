package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"
)

// The FOND corpus gives the number of reachable states of its small problems, and of no others.
const small, large = "small", "large"

func regionProblems(s *session) (problems []problem, err error) {
	root, rows, err := s.corpusTable("fond", "suite.tsv")
	for _, row := range rows {
		problems = append(problems, problem{row["problem"], func(ctx context.Context, dir string) ([]result, error) {
			own, r, err := s.holdfast(ctx, s.caps, dir, "solve", filepath.Join(root, row["domain"]), filepath.Join(root, row["problem"]), "--kind", "strong-cyclic", "--region")
			own.answer, own.note = r.Verdict, large
			if _, err := strconv.Atoi(row["reachable"]); err == nil {
				own.note = small
				own.expect(r.Reachable, row["reachable"])
			}
			if known := row["strong_cyclic"]; known != "unknown" {
				own.expect(own.answer, known)
			}
			return []result{own}, err
		}})
	}
	return problems, err
}

func regionSummary(all results) (lines []string) {
	for _, size := range []string{small, large} {
		those := all.where(func(r result) bool { return r.note == size })
		lines = append(lines, fmt.Sprintf("%d of the %d %s problems give their region", len(those.with(solved)), len(those), size))
	}
	return lines
}
