// Package pddl reads FOND PDDL, PPDDL without its numbers, the untimed constraints
// of PDDL3, and the fairness clauses of FOND+. Text is scanned into bracketed forms,
// parsed into a syntax tree, resolved to numbered names, and grounded by relaxed
// reachability. The package solves nothing and infers no invariant: each ground
// atom that can change is one Boolean fluent.
package pddl

import (
	"context"

	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Read reads one domain and one problem, which may stand in the files in any order.
func Read(ctx context.Context, files []*source.File) (*lang.Model, error) {
	return read(ctx, files, false)
}

// ReadForAnyInit is like [Read], for a caller that will replace the initial
// states. Every well-typed atom of a predicate that can change is a fluent, and
// no action is dropped for being out of reach of the file's :init.
func ReadForAnyInit(ctx context.Context, files []*source.File) (*lang.Model, error) {
	return read(ctx, files, true)
}

func read(ctx context.Context, files []*source.File, anyInit bool) (*lang.Model, error) {
	log := new(source.Log)
	var forms []form
	for _, f := range files {
		more, err := scan(ctx, f, log)
		if err != nil {
			return nil, err
		}
		forms = append(forms, more...)
	}
	if log.Failed() {
		return nil, log.Err()
	}
	tree := parse(forms, files, log)
	if log.Failed() {
		return nil, log.Err()
	}
	if err := limit.Check(ctx); err != nil {
		return nil, err
	}
	lifted := resolve(tree, log)
	if log.Failed() {
		return nil, log.Err()
	}
	lifted.miniscope()
	progress.Report(ctx, progress.Event{Phase: "grounding"})
	return ground(ctx, lifted, anyInit, log)
}
