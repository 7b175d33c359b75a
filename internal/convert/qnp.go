package convert

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// This file reduces strong and strong-cyclic FOND planning to QNP, after
// Bonet and Geffner, and writes the result as a .qnp file.

// maxOutcomes bounds the outcomes of one choice, whose square is the size of its wheel.
const maxOutcomes = 1024

// qNP returns a QNP that is solvable exactly if p, which must have a goal, has a policy of the kind.
func qNP(ctx context.Context, p *domain.Problem, kind backend.Kind) (text string, warnings []string, err error) {
	switch {
	case HasNumbers(p):
		return "", nil, errors.New("the model is a QNP already")
	case kind != backend.Strong && kind != backend.StrongCyclic:
		return "", nil, fmt.Errorf("the kind %s has no reduction to QNP; give ConvertOptions.Kind strong-cyclic or ConvertOptions.Kind strong", kind)
	}
	fond, warnings, err := toSTRIPS(ctx, p)
	if err != nil {
		return "", nil, err
	}
	fond = sequenced(fond)
	w := newWheel(fond, kind == backend.StrongCyclic)
	if len(w.pointer)-1 > maxOutcomes {
		return "", nil, limit.Exceeded("outcomes of one choice, or initial states", maxOutcomes)
	}
	if err := limit.Each(ctx, len(fond.Actions), func(i int) { w.addAction(fond.Actions[i]) }); err != nil {
		return "", nil, err
	}
	w.addShared()
	text, err = spell(ctx, w.task)
	return text, warnings, err
}

// spell writes a task whose actions have one outcome each.
func spell(ctx context.Context, t *task) (string, error) {
	var b strings.Builder
	list := func(literals []literal) {
		fmt.Fprint(&b, len(literals))
		for _, l := range literals {
			fmt.Fprintf(&b, " %s %d", t.Features[l.Feature].Name, l.Bit())
		}
		b.WriteByte('\n')
	}
	var numeric, init []literal
	for f, d := range t.Features {
		numeric = append(numeric, literal{Feature: feature(f), Holds: d.Numeric})
		init = append(init, literal{Feature: feature(f), Holds: d.Initially})
	}
	fmt.Fprintln(&b, t.Name)
	list(numeric)
	list(init)
	list(t.Goal)
	fmt.Fprintln(&b, len(t.Actions))
	err := limit.Each(ctx, len(t.Actions), func(i int) {
		a := t.Actions[i]
		effects := cleared(a.Decrements...)
		for _, x := range a.Increments {
			effects = append(effects, x.Yes())
		}
		fmt.Fprintln(&b, a.Name)
		list(a.Pre)
		list(append(effects, a.Outcomes[0]...))
	})
	return b.String(), err
}
