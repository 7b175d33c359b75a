package holdfast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/codegen"
	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/policy"
)

// ConvertOptions say what [Model.Convert] writes. An option that the format has no use for is an error.
type ConvertOptions struct {
	// To is pddl, qnp, smv, facts, dimacs, asp or aiger for the model, or policy, go, c or python for a policy.
	To string

	// Policy is what policy, go, c and python write. It must have been loaded for the problem of the
	// model or, if that is a QNP, for its conversion to pddl with the same options: it is then mapped back.
	Policy *policy.Policy

	// For aiger, Policy restricts the agent, Invariant is a formula to watch beside those of the model,
	// and Binary asks for the form that is not text.
	Invariant string
	Binary    bool

	// Name is the package in go, and the start of every identifier in c. By default it is "policy".
	Name string

	// Kind and Window are the question that qnp, dimacs and asp encode, with the defaults of [SolveOptions].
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

// Convert writes the model in another format, or a policy for it as source code.
// A format that lists states or cases ends with [ErrLimit] if there are too many.
func (m *Model) Convert(ctx context.Context, opts ConvertOptions) (*Conversion, error) {
	target, err := opts.target()
	if err != nil {
		return nil, err
	}
	c, options := &Conversion{}, convert.Options{
		Linear: opts.Linear, Binary: opts.Binary, Name: cmp.Or(opts.Name, codegen.DefaultName),
		PDDL: convert.PDDLOptions{Direct: opts.Direct, Plain: opts.NoSimplify, Depth: opts.StackDepth, Bits: opts.CounterBits},
	}
	if target.Takes&convert.Question != 0 {
		q, warnings, err := m.question(opts.Kind, opts.Window)
		if err != nil {
			return nil, err
		}
		if kind := Kind(q.Kind); kind == Recovering || kind == Viable || kind == Safety {
			return nil, fmt.Errorf("the kind %s has no encoding; give another ConvertOptions.Kind", kind)
		}
		options.Question, c.Warnings = q.Question, warnings
	}
	if opts.Invariant != "" {
		if options.Invariants, err = m.properties(ctx, []Property{{Invariant, opts.Invariant}}); err != nil {
			return nil, err
		}
	}
	if opts.Policy != nil {
		p, warnings, err := m.ownOrProject(ctx, opts.Policy, options.PDDL)
		if err != nil {
			return nil, err
		}
		options.Policy = p
		c.Warnings = append(c.Warnings, warnings...)
	}
	files, warnings, err := target.Write(ctx, m.read.Model, options)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		c.Files = append(c.Files, ConvertedFile(file))
	}
	c.Warnings = append(c.Warnings, warnings...)
	if target.Needs&convert.Policy != 0 {
		return c, nil
	}
	c.Warnings = append(c.Warnings, m.warnOfNoStart(ctx, "the converted model has none")...)
	if m.hasGoals() {
		c.Warnings = append(c.Warnings, "the conversion has only the transitions and the plain goal that WithGoals compiled, which need not say all of its goals")
	}
	return c, nil
}

// ownOrProject returns the inside of a policy for the model, or the projection of one for its reduction.
func (m *Model) ownOrProject(ctx context.Context, p *policy.Policy, reduction convert.PDDLOptions) (*rules.Policy, []string, error) {
	inner, err := m.own(p)
	if err != nil && rules.Of(p) != nil && convert.HasNumbers(m.Problem()) && m.Problem().Goal != nil {
		return convert.Project(ctx, m.Problem(), reduction, rules.Of(p))
	}
	return inner, nil, err
}

// target returns the format, if the options fit it.
func (o ConvertOptions) target() (convert.Target, error) {
	all := convert.Names(0)
	target, known := convert.Find(o.To)
	switch {
	case o.To == "":
		return target, fmt.Errorf("name the format with ConvertOptions.To: %s", joinWith(all, "or"))
	case !known:
		return target, fmt.Errorf("cannot convert to %q (there are %s)%s", o.To, joinWith(all, "and"), source.Suggest(o.To, all))
	}
	for _, use := range []struct {
		option  convert.Option
		given   bool
		subject string
	}{
		{convert.Question, o.Kind != "" || o.Window.given, "ConvertOptions.Kind and ConvertOptions.Window belong"},
		{convert.Linear, o.Linear, "ConvertOptions.Linear belongs"},
		{convert.Stack, o.setsStack() || o.Direct, "ConvertOptions.Direct, ConvertOptions.NoSimplify, ConvertOptions.StackDepth and ConvertOptions.CounterBits belong"},
		{convert.Policy, o.Policy != nil, "a policy belongs"},
		{convert.Circuit, o.Invariant != "" || o.Binary, "ConvertOptions.Invariant belongs"},
		{convert.Name, o.Name != "", "a name for the code belongs"},
	} {
		if use.given && target.Takes&use.option == 0 {
			return target, fmt.Errorf("%s to %s, not to %s", use.subject, joinWith(convert.Names(use.option), "and"), o.To)
		}
	}
	if o.Policy == nil && target.Needs&convert.Policy != 0 {
		return target, fmt.Errorf("the conversion to %s needs a policy", o.To)
	}
	return target, o.validate()
}

func (o ConvertOptions) setsStack() bool {
	return o.NoSimplify || o.StackDepth != 0 || o.CounterBits != 0
}

func (o ConvertOptions) validate() error {
	switch {
	case o.setsStack() && o.Direct:
		return errors.New("the direct translation has no stack, so ConvertOptions.NoSimplify, ConvertOptions.StackDepth and ConvertOptions.CounterBits do not apply")
	case o.StackDepth < 0 || o.CounterBits < 0:
		return errors.New("the stack depth and the counter bits cannot be negative")
	case o.Name != "":
		return codegen.CheckName(o.Name)
	}
	return nil
}

// joinWith lists words with a conjunction before the last.
func joinWith(words []string, conjunction string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
