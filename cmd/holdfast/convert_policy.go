package main

import (
	"context"
	"strings"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/convert"
	"github.com/holdfast-mc/holdfast/policy"
)

// loadPolicy reads a policy for a model. If that is a QNP, the file may also hold a policy
// for its reduction to PDDL under the given options, which is then mapped back.
func (s *session) loadPolicy(ctx context.Context, m *holdfast.Model, path, sas, fsap string, given holdfast.ConvertOptions) (*policy.Policy, error) {
	p, refusal := policy.LoadRaw(ctx, path, sas, fsap, m.Problem())
	if refusal == nil || !convert.HasNumbers(m.Problem()) {
		return p, refusal
	}
	opts := holdfast.ConvertOptions{To: "pddl", Direct: given.Direct, NoSimplify: given.NoSimplify, StackDepth: given.StackDepth, CounterBits: given.CounterBits}
	reduction, err := reduce(ctx, m, opts)
	if err == nil {
		opts.Policy, err = policy.LoadRaw(ctx, path, sas, fsap, reduction.Problem())
	}
	if err != nil {
		return nil, refusal
	}
	opts.To = "policy"
	projected, err := m.Convert(ctx, opts)
	if err != nil {
		return nil, err
	}
	s.warn(path + " is a policy for the reduction to PDDL, and is mapped back to the QNP")
	s.warn(projected.Warnings...)
	return policy.Parse(ctx, path+", mapped back", []byte(joined(projected)), m.Problem())
}

func reduce(ctx context.Context, m *holdfast.Model, opts holdfast.ConvertOptions) (*holdfast.Model, error) {
	converted, err := m.Convert(ctx, opts)
	if err != nil {
		return nil, err
	}
	return holdfast.Parse(ctx, "the reduction", []byte(joined(converted)), holdfast.LoadOptions{Format: opts.To})
}

// joined returns the files of a conversion as one text.
func joined(c *holdfast.Conversion) string {
	var text strings.Builder
	for _, file := range c.Files {
		text.WriteString(file.Text)
	}
	return text.String()
}
