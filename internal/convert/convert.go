// Package convert writes a model in another format, or reduces it to another problem: FOND
// and QNP to each other after Bonet and Geffner, and games to the Horn theories and logic
// programs of Baral, Eiter and Zhao. Its tests judge a written text by reading it back and solving it.
package convert

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/codegen"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// Options say what to write. A target reads only those that it takes.
type Options struct {
	Question backend.Question
	Linear   bool
	PDDL     PDDLOptions
	Policy   *rules.Policy
	Name     string
	// Invariants are watched beside those of the model, by a circuit that may be Binary.
	Invariants []backend.Spec
	Binary     bool
}

// An Option is a set of the fields of [Options].
type Option uint8

// The options.
const (
	Question Option = 1 << iota
	Linear
	Stack
	Policy
	Name
	Circuit
)

// A File is a text, and how the name of its file should end.
type File struct{ Suffix, Text string }

// A writer returns the files of a model, and warns of what they cannot express.
type writer func(ctx context.Context, m *lang.Model, o Options) (files []File, warnings []string, err error)

// A Target is a format that can be written.
type Target struct {
	Name         string
	Takes, Needs Option // it takes all that it needs

	drops part // without a warning from its writer
	write writer
}

// Targets lists the formats.
var Targets = []Target{
	{Name: "pddl", Takes: Stack, drops: extras | environment | window, write: writePDDL},
	{Name: "qnp", Takes: Question, drops: extras | assumptions | window, write: oneFile(".qnp", writeQNP)},
	{Name: "smv", drops: queries, write: oneFile(".smv", writeSMV)},
	{Name: "facts", drops: extras | numbers | assumptions, write: oneFile(".dl", writeFacts)},
	{Name: "dimacs", Takes: Question | Linear, drops: extras | numbers | assumptions, write: oneFile(".cnf", writeDIMACS)},
	{Name: "asp", Takes: Question, drops: extras | numbers | assumptions, write: oneFile(".lp", writeASP)},
	{Name: "aiger", Takes: Policy | Circuit, write: writeAIGER},
	{Name: "policy", Takes: Policy | Stack, Needs: Policy, write: oneFile(".policy", writePolicy)},
	{Name: "go", Takes: Policy | Name, Needs: Policy, write: code(".go", codegen.Go)},
	{Name: "c", Takes: Policy | Name, Needs: Policy, write: code(".c", codegen.C)},
	{Name: "python", Takes: Policy, Needs: Policy, write: code(".py", codegen.Python)},
}

// Find returns the target that has a name.
func Find(name string) (Target, bool) {
	for _, t := range Targets {
		if t.Name == name {
			return t, true
		}
	}
	return Target{}, false
}

// Names returns the names of the targets that take some options; with none, of all.
func Names(taking Option) (names []string) {
	for _, t := range Targets {
		if t.Takes&taking == taking {
			names = append(names, t.Name)
		}
	}
	return names
}

// Write returns the files of a model in the format, and warns of what that cannot express.
func (t Target) Write(ctx context.Context, m *lang.Model, o Options) (files []File, warnings []string, err error) {
	progress.Report(ctx, progress.Event{Phase: "converting"})
	files, warnings, err = t.write(ctx, m, o)
	for _, what := range t.drops.in(m) {
		warnings = append(warnings, fmt.Sprintf("the conversion to %s leaves out %s", t.Name, what))
	}
	return files, warnings, err
}

func oneFile(suffix string, write func(context.Context, *lang.Model, Options) (string, []string, error)) writer {
	return func(ctx context.Context, m *lang.Model, o Options) ([]File, []string, error) {
		text, warnings, err := write(ctx, m, o)
		return []File{{suffix, text}}, warnings, err
	}
}

func code(suffix string, language codegen.Language) writer {
	return func(ctx context.Context, _ *lang.Model, o Options) ([]File, []string, error) {
		text, err := language(ctx, o.Policy, o.Name)
		return []File{{suffix, text}}, nil, err
	}
}

func writePDDL(ctx context.Context, m *lang.Model, o Options) ([]File, []string, error) {
	switch p := m.Problem; {
	case p.Goal == nil:
		return nil, nil, errors.New("PDDL needs a goal; give one with LoadOptions.Goal")
	case slices.ContainsFunc(p.Fairness, func(a domain.Assumption) bool { return a.Counter == nil }):
		return nil, nil, errors.New("fairness assumptions have no reduction to FOND PDDL; only the numeric features of a QNP do")
	}
	texts, warnings, err := pDDL(ctx, m.Problem, o.PDDL)
	return []File{{"-domain.pddl", texts.Domain}, {"-problem.pddl", texts.Problem}}, warnings, err
}

func writeQNP(ctx context.Context, m *lang.Model, o Options) (string, []string, error) {
	return qNP(ctx, m.Problem, o.Question.Kind)
}

func writeSMV(ctx context.Context, m *lang.Model, _ Options) (string, []string, error) {
	return SMV(ctx, m)
}

func writeFacts(ctx context.Context, m *lang.Model, _ Options) (string, []string, error) {
	return facts(ctx, m.Problem)
}

var errNoHornEncoding = errors.New("the kind fair has no Horn encoding; give ConvertOptions.Kind weak, strong, strong-cyclic or maintain")

func writeDIMACS(ctx context.Context, m *lang.Model, o Options) (text string, _ []string, err error) {
	switch {
	case o.Question.Kind == backend.Fair:
		err = errNoHornEncoding
	case o.Linear:
		text, err = linearDIMACS(ctx, m.Problem, o.Question.Kind)
	default:
		text, err = layeredDIMACS(ctx, m.Problem, o.Question)
	}
	return text, nil, err
}

func writeASP(ctx context.Context, m *lang.Model, o Options) (string, []string, error) {
	if o.Question.Kind == backend.Fair {
		return "", nil, errNoHornEncoding
	}
	text, err := logicProgram(ctx, m.Problem, o.Question)
	return text, nil, err
}

func writePolicy(_ context.Context, _ *lang.Model, o Options) (string, []string, error) {
	var text strings.Builder
	err := policyfile.Write(&text, o.Policy)
	return text.String(), nil, err
}
