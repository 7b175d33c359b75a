package backend_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/cone"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// TestBoundedSearchAndInduction judges the SAT solver's answers by the definitions, after their traces are completed.
func TestBoundedSearchAndInduction(t *testing.T) {
	type sort struct {
		kind  backend.Logic
		holds bool
	}
	seen := map[sort]int{}
	testkit.Check(t, 60, func(t *rapid.T) {
		m, err := smv.Read(t.Context(), []*source.File{source.New("model.smv", testkit.RandomParts(t))})
		require.NoError(t, err)
		c := backend.Checking{Problem: m.Problem, Fairness: m.Fairness, Specs: slices.Clone(m.Specs)}
		for range 3 {
			c.Specs = append(c.Specs, testkit.RandomSpec(t, &m.Problem.Domain))
		}
		split, err := cone.Of(t.Context(), c)
		require.NoError(t, err)
		k := newStructure(testkit.Enumerate(m.Problem, false), m.Fairness.Justice, nil)
		for i, spec := range c.Specs {
			t.Log(spec.Text)
			part := split.Specs[i]
			answer, err := schedule.First(t.Context(), schedule.Rounds{Turn: 30_000, Budget: 30_000}, schedule.Method[backend.Outcome]{
				Run: func(ctx context.Context) (backend.Outcome, error) {
					return satplan.Checker{Checking: part.Checking, RunsGoOn: part.RunsGoOn()}.Check(ctx, part.Spec(spec), false)
				},
			})
			if errors.Is(err, schedule.ErrUnfinished) || errors.Is(err, schedule.ErrGaveUp) {
				continue
			}
			require.NoError(t, err)
			got := answer.Value
			if !got.Holds {
				got.Culprit.Formula = part.Original(got.Culprit.Formula)
				got.Trace, err = part.Complete(t.Context(), got.Trace)
				require.NoError(t, err)
			}
			if !got.Holds && spec.Kind == backend.LTL && !got.Trace.Loops {
				got.Trace, err = part.Close(t.Context(), got.Trace)
				require.NoError(t, err)
			}
			switch spec.Kind {
			case backend.CTL:
				k.confirmCTL(t, spec.Formula, got)
			case backend.LTL:
				k.confirmLTL(t, spec.Formula, m.Fairness, got)
			default:
				k.confirmInvariant(t, spec.Formula, got)
			}
			seen[sort{spec.Kind, got.Holds}]++
		}
	})
	assert.Len(t, seen, 6, "each logic must come out both ways")
}
