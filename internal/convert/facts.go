package convert

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// This file writes a small problem state by state, in the fact format.

// facts returns the reachable part of p as facts, and warns of what they cannot express.
func facts(ctx context.Context, p *domain.Problem) (text string, warnings []string, err error) {
	sys, err := list(ctx, p)
	if err != nil {
		return "", nil, err
	}
	var b strings.Builder
	err = writeSystem(ctx, &b, sys)
	if p.Goal != nil && !slices.ContainsFunc(sys.States, func(s listedState) bool { return s.Goal }) {
		// Without a goal fact the file would have no goal, and not one that is out of reach.
		b.WriteString("\nstate(out_of_reach). goal(out_of_reach).\n")
	}
	if p.Limit != nil {
		fmt.Fprintf(&b, "\nlimit(%d).\n", *p.Limit)
	}
	if !p.DeadEndsRepeat && slices.ContainsFunc(sys.States, func(s listedState) bool { return len(s.Moves) == 0 }) {
		warnings = append(warnings, "in facts a dead end repeats forever, so temporal formulas may get other verdicts")
	}
	return b.String(), warnings, err
}

// writeSystem writes the actions and the states, which a logic program can also read.
func writeSystem(ctx context.Context, b *strings.Builder, sys *listing) error {
	for _, a := range sys.Actions {
		fmt.Fprintf(b, "action(%s).", a.Name)
		if a.Owner == domain.Agent {
			fmt.Fprintf(b, " agent(%s).", a.Name)
		}
		b.WriteByte('\n')
	}
	return limit.Each(ctx, len(sys.States), func(s int) { writeState(b, sys, s) })
}

func writeState(b *strings.Builder, sys *listing, i int) {
	s := sys.States[i]
	fmt.Fprintf(b, "\nstate(%s).", s.Name)
	if i < sys.Initial {
		fmt.Fprintf(b, " start(%s).", s.Name)
	}
	if s.Goal {
		fmt.Fprintf(b, " goal(%s).", s.Name)
	}
	fmt.Fprintf(b, " %% %s\n", sys.Describe(i))
	for _, m := range s.Moves {
		if m.Owner == domain.Environment {
			fmt.Fprintf(b, "exo(%s, %s).\n", s.Name, m.Name)
		}
		for _, to := range m.Successors {
			fmt.Fprintf(b, "trans(%s, %s, %s).\n", s.Name, m.Name, sys.States[to].Name)
		}
	}
}
