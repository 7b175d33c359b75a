package main

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"time"
)

const (
	pr2 = "pr2"
	// verifyTime caps the check of a policy, which is no part of the measurement.
	verifyTime = time.Minute
	verified   = "verified"
)

func fondProblems(s *session) (problems []problem, err error) {
	root, rows, err := s.corpusTable("fond", "suite.tsv")
	peer := s.peer(pr2, "pr2")
	for _, row := range rows {
		domain, instance := filepath.Join(root, row["domain"]), filepath.Join(root, row["problem"])
		problems = append(problems, problem{row["problem"], func(ctx context.Context, dir string) ([]result, error) {
			own, err := s.solveAndVerify(ctx, dir, "strong-cyclic", domain, instance)
			found := []result{own}
			if err == nil && peer != "" {
				var e execution
				e, err = s.caps.execute(ctx, pr2, dir, peer, domain, instance)
				found = append(found, readPR2(e))
			}
			for i := range found {
				if known := row["strong_cyclic"]; known != "unknown" {
					found[i].expect(found[i].answer, known)
				}
			}
			return found, err
		}})
	}
	return problems, err
}

func (s *session) solveAndVerify(ctx context.Context, dir, kind string, files ...string) (result, error) {
	own, r, err := s.holdfast(ctx, s.caps, dir, append([]string{"solve", "--kind", kind, "-o", "found.policy"}, files...)...)
	own.answer = r.Verdict
	if err != nil || own.status != solved || own.answer != "yes" {
		return own, err
	}
	check, r, err := s.holdfast(ctx, caps{wall: verifyTime, bytes: s.caps.bytes}, dir,
		append([]string{"verify", "--kind", kind, "--policy", "found.policy"}, files...)...)
	switch {
	case check.status != solved:
		own.note = fmt.Sprintf("verify: %s %s", check.status, check.note)
	case r.Verdict == "yes":
		own.note = verified
	default:
		own.status, own.note = wrong, "verify rejects the policy"
	}
	return own, err
}

func readPR2(e execution) result {
	says := func(text string) bool {
		return bytes.Contains(e.stdout, []byte(text)) || bytes.Contains(e.stderr, []byte(text))
	}
	switch {
	case e.status != solved:
	case says("Strong cyclic solution found."):
		e.answer = "yes"
	case says("No strong (a)cyclic solution found."), says("No strong cyclic plan exists."):
		e.answer = "no"
	default:
		e.fail()
	}
	return e.result
}

func fondSummary(all results) []string {
	policies := all.of(ours).with(solved).where(func(r result) bool { return r.answer == "yes" })
	unverified := policies.where(func(r result) bool { return r.note != verified })
	lines := []string{fmt.Sprintf("%d policies verified; not verified: %s", len(policies)-len(unverified), listed(unverified))}
	if len(all.of(pr2)) == 0 {
		return lines
	}
	return append(lines, all.overHard(pr2, "PR2"), "decided by PR2 alone: "+all.missed(pr2))
}
