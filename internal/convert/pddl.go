package convert

import (
	"context"
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// This file writes ground FOND PDDL, and reduces a QNP to it as Bonet and
// Geffner do. The text has no conditional effects, which some planners lack.

// maxLiterals bounds the effects that the stack adds to a problem.
const maxLiterals = 10_000_000

// PDDLOptions shape the reduction of a QNP. The zero value is sound and complete.
type PDDLOptions struct {
	Direct      bool // no stack: a policy for the result may not terminate
	Plain       bool // every number goes on the stack, whether it needs to or not
	Depth, Bits int  // of the stack and of its counters, if less than is complete
}

// pddlFiles holds the two texts of a PDDL problem.
type pddlFiles struct{ Domain, Problem string }

// pDDL returns PDDL that has a strong-cyclic policy exactly if p, which must have
// a goal, is solvable. The warnings say where the options weaken that.
func pDDL(ctx context.Context, p *domain.Problem, opts PDDLOptions) (pddlFiles, []string, error) {
	t, warnings, err := toFOND(ctx, p, opts)
	if err != nil {
		return pddlFiles{}, nil, err
	}
	text, err := pddlWriter{t}.domain(ctx)
	return pddlFiles{text, pddlWriter{t}.problem()}, warnings, err
}

// toFOND returns the task that [pDDL] spells.
func toFOND(ctx context.Context, p *domain.Problem, opts PDDLOptions) (*task, []string, error) {
	t, warnings, err := toSTRIPS(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	if !opts.Direct {
		fond, incomplete, err := reduce(t, opts, limit.NewTicker(ctx))
		return fond, append(warnings, incomplete...), err
	}
	if _, stacked := classify(t, true); len(stacked) > 0 {
		warnings = append(warnings, fmt.Sprintf("the direct translation leaves termination out: a policy for the result may decrement and increment %s forever", t.Features[stacked[0]].Name))
	}
	return t, warnings, nil
}

// A pddlWriter spells a task.
type pddlWriter struct{ *task }

func (w pddlWriter) domain(ctx context.Context) (string, error) {
	var b strings.Builder
	fmt.Fprintf(&b, "(define (domain %s)\n  (:requirements :strips :negative-preconditions :non-deterministic)\n  (:predicates", w.Name)
	for f := range w.Features {
		b.WriteString("\n    " + w.literal(feature(f).Yes()))
	}
	b.WriteString(")")
	err := limit.Each(ctx, len(w.Actions), func(i int) {
		a := w.Actions[i]
		fmt.Fprintf(&b, "\n  (:action %s\n    :parameters ()\n    :precondition %s\n    :effect %s)", a.Name, form("and", w.literals(a.Pre)), w.effect(a))
	})
	b.WriteString(")\n")
	return b.String(), err
}

func (w pddlWriter) problem() string {
	var init []literal
	for f, d := range w.Features {
		if d.Initially {
			init = append(init, feature(f).Yes())
		}
	}
	return fmt.Sprintf("(define (problem %[1]s)\n  (:domain %[1]s)\n  %s\n  (:goal %s))\n", w.Name, form(":init", w.literals(init)), form("and", w.literals(w.Goal)))
}

func (w pddlWriter) effect(a action) string {
	parts := w.choice(a.Outcomes)
	for _, c := range a.Further {
		parts = append(parts, w.choice(c)...)
	}
	for _, x := range a.Increments {
		parts = append(parts, w.literal(x.Yes()))
	}
	for _, x := range a.Decrements {
		parts = append(parts, form("oneof", w.literals([]literal{x.Yes(), x.No()})))
	}
	return form("and", parts)
}

func (w pddlWriter) choice(c choice) []string {
	if len(c) == 1 {
		return w.literals(c[0])
	}
	var outcomes []string
	for _, outcome := range c {
		outcomes = append(outcomes, form("and", w.literals(outcome)))
	}
	return []string{form("oneof", outcomes)}
}

func (w pddlWriter) literal(l literal) string {
	atom := "(" + w.Features[l.Feature].atom() + ")"
	if l.Holds {
		return atom
	}
	return "(not " + atom + ")"
}

func (w pddlWriter) literals(literals []literal) []string {
	texts := make([]string, len(literals))
	for i, l := range literals {
		texts[i] = w.literal(l)
	}
	return texts
}

func form(head string, parts []string) string {
	return "(" + strings.Join(append([]string{head}, parts...), " ") + ")"
}
