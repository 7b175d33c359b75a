package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	abssynthe = "abssynthe"
	abc       = "abc"
	// A controller is written for each game that is won within quickGame seconds, and ABC has proofTime for it.
	quickGame = 1
	proofTime = 5 * time.Second
	proved    = "proved"
)

func gameProblems(s *session) (problems []problem, err error) {
	root, rows, err := s.corpusTable("games", "expected.tsv")
	peer, prover := s.peer(abssynthe, "abssynthe"), s.peer(abc, "berkeley-abc")
	for _, row := range rows {
		file := filepath.Join(root, row["file"])
		problems = append(problems, problem{row["file"], func(ctx context.Context, dir string) ([]result, error) {
			own, r, err := s.holdfast(ctx, s.caps, dir, "solve", file)
			own.answer = r.Verdict
			if err == nil && prover != "" && own.status == solved && own.answer == "yes" && own.cpu < quickGame {
				err = s.proveController(ctx, &own, prover, dir, file)
			}
			found := []result{own}
			if err == nil && peer != "" {
				var theirs result
				theirs, err = firstOf(ctx, s.caps, runAbsSynthe(peer, dir, file), nil, []string{"-a", "-c", "1", "-f", "3"})
				found = append(found, theirs)
			}
			for i := range found {
				found[i].expect(found[i].answer, map[string]string{"realizable": "yes", "unrealizable": "no"}[row["status"]])
			}
			return found, err
		}})
	}
	return problems, err
}

func runAbsSynthe(peer, dir, file string) func(context.Context, caps, []string) (result, error) {
	return func(ctx context.Context, c caps, flags []string) (result, error) {
		e, err := c.execute(ctx, abssynthe, dir, slices.Concat([]string{peer}, flags, []string{file})...)
		e.answer, e.note = map[int]string{10: "yes", 20: "no"}[e.exit], strings.Join(flags, " ")
		if e.answer == "" {
			e.fail()
		}
		return e.result, err
	}
}

// proveController notes the gates that a controller adds to its game, and what ABC makes of it.
func (s *session) proveController(ctx context.Context, own *result, prover, dir, file string) error {
	const controller = "controller.aig"
	written, _, err := s.holdfast(ctx, caps{wall: verifyTime, bytes: s.caps.bytes}, dir, "solve", file, "-o", controller)
	if err != nil || written.status != solved {
		own.note = "unwritten"
		return err
	}
	e, err := caps{wall: proofTime, bytes: s.caps.bytes}.execute(ctx, abc, dir, prover, "-c", "read "+controller+"; strash; pdr")
	outcome := "open"
	switch {
	case bytes.Contains(e.stdout, []byte("was asserted")):
		own.status, outcome = wrong, "refuted"
	case bytes.Contains(e.stdout, []byte("Property proved")):
		outcome = proved
	}
	own.note = fmt.Sprintf("%s %d", outcome, gatesOf(filepath.Join(dir, controller))-gatesOf(file))
	return err
}

// gatesOf returns the number in the header of a circuit, or 0.
func gatesOf(path string) (gates int) {
	text, _ := os.ReadFile(path)
	var format string
	var other int
	_, _ = fmt.Fscan(bytes.NewReader(text), &format, &other, &other, &other, &other, &gates)
	return gates
}

func gameSummary(all results) (lines []string) {
	var sizes []float64
	controllers := all.of(ours).where(func(r result) bool { return r.answer == "yes" && r.note != "" })
	for _, r := range controllers {
		_, gates, _ := strings.Cut(r.note, " ")
		if n, err := strconv.ParseFloat(gates, 64); err == nil {
			sizes = append(sizes, n)
		}
	}
	if len(sizes) > 0 {
		lines = append(lines, fmt.Sprintf("%d of %d controllers written, with a median of %.0f new gates and at most %.0f; not proved by ABC: %s",
			len(sizes), len(controllers), median(sizes), slices.Max(sizes),
			listed(controllers.where(func(r result) bool { return !strings.HasPrefix(r.note, proved) }))))
	}
	if len(all.of(abssynthe)) > 0 {
		lines = append(lines, all.overHard(abssynthe, "AbsSynthe's best"), "decided by AbsSynthe alone: "+all.missed(abssynthe))
	}
	return lines
}
