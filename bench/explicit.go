package main

import (
	"context"
	"fmt"
	"strconv"
)

// capacities give two buffers about 10^5, 10^6 and 10^7 states, with three moves from each.
var capacities = []int{315, 999, 3162}

func explicitProblems(s *session) (problems []problem, _ error) {
	for _, capacity := range capacities {
		states := strconv.Itoa((capacity + 1) * (capacity + 1))
		problems = append(problems, problem{"buffers, " + states + " states", func(ctx context.Context, dir string) ([]result, error) {
			if err := s.writeExample(ctx, dir, "buffers-smv", capacity); err != nil {
				return nil, err
			}
			least := strconv.Itoa(2*capacity + 1)
			own, r, err := s.holdfast(ctx, s.caps, dir, "solve", "buffers.smv", "--backend", "explicit", "--region", "-k", least)
			own.answer = r.Verdict + " " + r.Reachable
			own.expect(own.answer, "yes "+states)
			return []result{own}, err
		}})
	}
	return problems, nil
}

func explicitSummary(all results) (lines []string) {
	done := all.with(solved)
	for i, r := range done {
		line := fmt.Sprintf("%s: %.2f s and %.0f MB", r.problem, r.wall, r.megabytes)
		if i > 0 {
			line += fmt.Sprintf(", %.1f times the time of the row before", r.wall/done[i-1].wall)
		}
		lines = append(lines, line)
	}
	return lines
}
