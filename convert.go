package holdfast

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// ConvertOptions say what [Model.Convert] writes. An option that the format has no use for is an error.
type ConvertOptions struct {
	// To is pddl, qnp, smv, facts or dimacs.
	To string

	// Kind and Window are the question that qnp and dimacs encode, with the defaults of [SolveOptions].
	Kind   Kind
	Window Window

	// Linear asks dimacs for the small encoding of Weak or Strong, which is
	// unsatisfiable if a policy exists. The others are satisfiable if one does.
	Linear bool

	// Direct asks pddl for the direct translation of a QNP, which ignores termination.
	Direct bool

	// NoSimplify puts every number on the stack of the full reduction. StackDepth and
	// CounterBits make that smaller; 0 stands for the values that are complete.
	NoSimplify              bool
	StackDepth, CounterBits int
}

// A Conversion is a model in another format.
type Conversion struct {
	// Files can also be read as one text, joined in this order.
	Files []ConvertedFile

	// Warnings name what the format cannot express.
	Warnings []string
}

// A ConvertedFile is a text, and how the name of its file should end.
type ConvertedFile struct{ Suffix, Text string }

// Convert writes the model in another format. A format that lists states or
// cases ends with [ErrLimit] if there are too many.
func (m *Model) Convert(ctx context.Context, opts ConvertOptions) (*Conversion, error) {
	if err := opts.validate(); err != nil {
		return nil, err
	}
	progress.Report(ctx, progress.Event{Phase: "converting"})
	c := &Conversion{}
	var err error
	switch opts.To {
	case "smv":
		err = c.add(".smv")(convert.SMV(ctx, m.read))
	case "facts":
		err = c.add(".dl")(convert.Facts(ctx, m.Problem()))
	case "pddl":
		err = c.addPDDL(ctx, m.Problem(), opts)
	default:
		err = c.addEncoding(ctx, m, opts)
	}
	if err != nil {
		return nil, err
	}
	for _, what := range m.leftOutOf(opts.To) {
		c.Warnings = append(c.Warnings, fmt.Sprintf("the conversion to %s leaves out %s", opts.To, what))
	}
	return c, nil
}

func (o ConvertOptions) validate() error {
	targets := []string{"pddl", "qnp", "smv", "facts", "dimacs"}
	stack := o.NoSimplify || o.StackDepth != 0 || o.CounterBits != 0
	switch {
	case o.To == "":
		return errors.New("name the format with --to: pddl, qnp, smv, facts or dimacs")
	case !slices.Contains(targets, o.To):
		return fmt.Errorf("cannot convert to %q (there are pddl, qnp, smv, facts and dimacs)%s", o.To, source.Suggest(o.To, targets))
	case (o.Kind != "" || o.Window.given) && o.To != "qnp" && o.To != "dimacs":
		return fmt.Errorf("--kind and -k belong to qnp and dimacs, not to %s", o.To)
	case o.Linear && o.To != "dimacs":
		return fmt.Errorf("--linear belongs to dimacs, not to %s", o.To)
	case (stack || o.Direct) && o.To != "pddl":
		return fmt.Errorf("--direct, --no-simplify, --stack-depth and --counter-bits belong to pddl, not to %s", o.To)
	case stack && o.Direct:
		return errors.New("the direct translation has no stack, so --no-simplify, --stack-depth and --counter-bits do not apply")
	case o.StackDepth < 0 || o.CounterBits < 0:
		return errors.New("the stack depth and the counter bits cannot be negative")
	}
	return nil
}

// add returns a function that takes the results of a writer.
func (c *Conversion) add(suffix string) func(text string, warnings []string, err error) error {
	return func(text string, warnings []string, err error) error {
		c.Files, c.Warnings = append(c.Files, ConvertedFile{suffix, text}), append(c.Warnings, warnings...)
		return err
	}
}

func (c *Conversion) addPDDL(ctx context.Context, p *domain.Problem, o ConvertOptions) error {
	switch {
	case p.Goal == nil:
		return errors.New("PDDL needs a goal; give one with --goal")
	case slices.ContainsFunc(p.Fairness, func(a domain.Assumption) bool { return a.Counter == nil }):
		return errors.New("fairness assumptions have no reduction to FOND PDDL; only the numeric features of a QNP do")
	}
	files, warnings, err := convert.PDDL(ctx, p, convert.PDDLOptions{Direct: o.Direct, Plain: o.NoSimplify, Depth: o.StackDepth, Bits: o.CounterBits})
	c.Files, c.Warnings = []ConvertedFile{{"-domain.pddl", files.Domain}, {"-problem.pddl", files.Problem}}, warnings
	return err
}

// addEncoding writes one of the formats that hold a question and not just a system.
func (c *Conversion) addEncoding(ctx context.Context, m *Model, o ConvertOptions) error {
	q, warnings, err := m.question(o.Kind, o.Window)
	c.Warnings = warnings
	var text string
	switch p := m.Problem(); {
	case err != nil:
		return err
	case o.To == "qnp":
		return c.add(".qnp")(convert.QNP(ctx, p, q.Kind))
	case q.Kind == backend.Fair:
		return errors.New("the kind fair has no Horn encoding; give --kind weak, strong, strong-cyclic or maintain")
	case o.Linear:
		text, err = convert.LinearDIMACS(ctx, p, q.Kind)
	default:
		text, err = convert.LayeredDIMACS(ctx, p, q)
	}
	return c.add(".cnf")(text, nil, err)
}

// leftOutOf names the parts of the model that a format drops and its writer does not report.
func (m *Model) leftOutOf(to string) (parts []string) {
	p := m.Problem()
	note := func(present bool, what string, formats ...string) {
		if present && slices.Contains(formats, to) {
			parts = append(parts, what)
		}
	}
	note(len(m.read.Queries) > 0, "the queries", "pddl", "qnp", "smv", "facts", "dimacs")
	note(m.HasSpecs(), "the temporal specifications", "pddl", "qnp", "facts", "dimacs")
	note(len(m.read.Fairness.Justice)+len(m.read.Fairness.Compassion) > 0, "the fairness constraints", "pddl", "qnp", "facts", "dimacs")
	note(p.HasCosts, "the costs of actions", "pddl", "qnp", "facts", "dimacs")
	note(convert.HasNumbers(p), "that numeric features cannot fall forever", "facts", "dimacs")
	note(len(p.Fairness) > 0 && !convert.HasNumbers(p), "the fairness assumptions", "qnp", "facts", "dimacs")
	note(p.HasEnvironment(), "the environment's actions", "pddl")
	note(p.Limit != nil, "the limit", "pddl", "qnp")
	return parts
}
