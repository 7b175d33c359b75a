package holdfast

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/convert"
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
	c, options := &Conversion{}, convert.Options{
		To: opts.To, Linear: opts.Linear,
		PDDL: convert.PDDLOptions{Direct: opts.Direct, Plain: opts.NoSimplify, Depth: opts.StackDepth, Bits: opts.CounterBits},
	}
	if opts.To == "qnp" || opts.To == "dimacs" {
		q, warnings, err := m.question(opts.Kind, opts.Window)
		if err != nil {
			return nil, err
		}
		options.Question, c.Warnings = q.Question, warnings
	}
	files, warnings, err := convert.Write(ctx, m.read.Model, options)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		c.Files = append(c.Files, ConvertedFile(file))
	}
	c.Warnings = slices.Concat(c.Warnings, warnings, m.warnOfNoStart(ctx, "the converted model has none"))
	if m.hasGoals() {
		c.Warnings = append(c.Warnings, "the conversion has only the transitions and the plain goal that WithGoals compiled, which need not say all of its goals")
	}
	return c, nil
}

func (o ConvertOptions) validate() error {
	targets := []string{"pddl", "qnp", "smv", "facts", "dimacs"}
	stack := o.NoSimplify || o.StackDepth != 0 || o.CounterBits != 0
	switch {
	case o.To == "":
		return errors.New("name the format with ConvertOptions.To: pddl, qnp, smv, facts or dimacs")
	case !slices.Contains(targets, o.To):
		return fmt.Errorf("cannot convert to %q (there are pddl, qnp, smv, facts and dimacs)%s", o.To, source.Suggest(o.To, targets))
	case (o.Kind != "" || o.Window.given) && o.To != "qnp" && o.To != "dimacs":
		return fmt.Errorf("ConvertOptions.Kind and ConvertOptions.Window belong to qnp and dimacs, not to %s", o.To)
	case o.Linear && o.To != "dimacs":
		return fmt.Errorf("ConvertOptions.Linear belongs to dimacs, not to %s", o.To)
	case (stack || o.Direct) && o.To != "pddl":
		return fmt.Errorf("ConvertOptions.Direct, ConvertOptions.NoSimplify, ConvertOptions.StackDepth and ConvertOptions.CounterBits belong to pddl, not to %s", o.To)
	case stack && o.Direct:
		return errors.New("the direct translation has no stack, so ConvertOptions.NoSimplify, ConvertOptions.StackDepth and ConvertOptions.CounterBits do not apply")
	case o.StackDepth < 0 || o.CounterBits < 0:
		return errors.New("the stack depth and the counter bits cannot be negative")
	}
	return nil
}
