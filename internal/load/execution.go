package load

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang/planfile"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An Execution is a plan with its intention, and reads what is observed of it.
type Execution struct {
	*backend.Background
	*Reader
	fluents *planfile.Index[*domain.Var]
}

// ReadExecution reads a plan, and formulas in which f@3 is the fluent or action f at stage 3.
func ReadExecution(ctx context.Context, p *domain.Problem, plan *source.File, intended []string) (*Execution, error) {
	steps, err := planfile.Read(ctx, &p.Domain, plan)
	if err != nil {
		return nil, err
	}
	x := &Execution{&backend.Background{Problem: p, Plan: steps}, NewReader(p), planfile.NewIndex(p.Fluents)}
	staged := x.scope.Staged(formula.Stages{Value: x.At, Action: x.Takes})
	var conditions []*domain.Expr
	for _, text := range intended {
		conditions = append(conditions, x.condition(staged, "DiagnoseOptions.Intended", text))
	}
	x.Intention = domain.And(conditions...)
	return x, x.errIn(ctx, &domain.Domain{Fluents: x.Timeline.Vars()})
}

// Observation reads what was seen at a stage: a formula, which may be empty, and the values of some fluents.
func (x *Execution) Observation(stage int, text string, values map[string]string) *domain.Expr {
	var parts []*domain.Expr
	name := fmt.Sprintf("observation at stage %d", stage)
	if text != "" {
		parts = append(parts, x.Condition(name, text))
	}
	for _, fluent := range slices.Sorted(maps.Keys(values)) {
		found := x.fluents.Find(fluent)
		if len(found) != 1 { // it may still be a definition, or an atom that is always false
			parts = append(parts, x.Condition(name, fmt.Sprintf("(%s) = (%s)", fluent, values[fluent])))
			continue
		}
		v := x.Problem.Fluents[found[0]]
		value, err := planfile.Value(x.domain, v, values[fluent])
		x.Fail(err)
		parts = append(parts, v.Is(value))
	}
	return domain.And(parts...)
}
