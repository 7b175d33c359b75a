// Package convert writes a model in another format, or reduces it to another problem: FOND
// and QNP to each other after Bonet and Geffner, and games to the Horn theories of Baral,
// Eiter and Zhao. Its tests judge a written text by reading it back and solving it.
package convert

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// Options say what to write.
type Options struct {
	To       string
	Question backend.Question // for qnp and dimacs
	Linear   bool             // for dimacs
	PDDL     PDDLOptions
}

// A File is a text, and how the name of its file should end.
type File struct{ Suffix, Text string }

// Write returns the files of a model in a format, and warns of what that cannot express.
func Write(ctx context.Context, m *lang.Model, o Options) (files []File, warnings []string, err error) {
	progress.Report(ctx, progress.Event{Phase: "converting"})
	p, one := m.Problem, File{Suffix: ".cnf"}
	switch {
	case o.To == "pddl":
		files, warnings, err = writePDDL(ctx, p, o.PDDL)
	case o.To == "smv":
		one.Suffix = ".smv"
		one.Text, warnings, err = SMV(ctx, m)
	case o.To == "facts":
		one.Suffix = ".dl"
		one.Text, warnings, err = facts(ctx, p)
	case o.To == "qnp":
		one.Suffix = ".qnp"
		one.Text, warnings, err = qNP(ctx, p, o.Question.Kind)
	case o.Question.Kind == backend.Fair:
		err = errors.New("the kind fair has no Horn encoding; give ConvertOptions.Kind weak, strong, strong-cyclic or maintain")
	case o.Linear:
		one.Text, err = linearDIMACS(ctx, p, o.Question.Kind)
	default:
		one.Text, err = layeredDIMACS(ctx, p, o.Question)
	}
	if files == nil {
		files = []File{one}
	}
	for _, what := range leftOutOf(m, o.To) {
		warnings = append(warnings, fmt.Sprintf("the conversion to %s leaves out %s", o.To, what))
	}
	return files, warnings, err
}

func writePDDL(ctx context.Context, p *domain.Problem, o PDDLOptions) ([]File, []string, error) {
	switch {
	case p.Goal == nil:
		return nil, nil, errors.New("PDDL needs a goal; give one with LoadOptions.Goal")
	case slices.ContainsFunc(p.Fairness, func(a domain.Assumption) bool { return a.Counter == nil }):
		return nil, nil, errors.New("fairness assumptions have no reduction to FOND PDDL; only the numeric features of a QNP do")
	}
	texts, warnings, err := pDDL(ctx, p, o)
	return []File{{"-domain.pddl", texts.Domain}, {"-problem.pddl", texts.Problem}}, warnings, err
}

// leftOutOf names the parts of the model that a format drops and its writer does not report.
func leftOutOf(m *lang.Model, to string) (parts []string) {
	p := m.Problem
	note := func(present bool, what string, formats ...string) {
		if present && slices.Contains(formats, to) {
			parts = append(parts, what)
		}
	}
	note(len(m.Queries) > 0, "the queries", "pddl", "qnp", "smv", "facts", "dimacs")
	note(len(m.Specs) > 0, "the temporal specifications", "pddl", "qnp", "facts", "dimacs")
	note(len(m.Fairness.Justice)+len(m.Fairness.Compassion) > 0, "the fairness constraints", "pddl", "qnp", "facts", "dimacs")
	note(p.HasCosts, "the costs of actions", "pddl", "qnp", "facts", "dimacs")
	note(HasNumbers(p), "that numeric features cannot fall forever", "facts", "dimacs")
	note(len(p.Fairness) > 0 && !HasNumbers(p), "the fairness assumptions", "qnp", "facts", "dimacs")
	note(p.HasEnvironment(), "the environment's actions", "pddl")
	note(p.Limit != nil, "the limit", "pddl", "qnp")
	return parts
}
