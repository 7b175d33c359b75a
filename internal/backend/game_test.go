package backend_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func TestRegions(t *testing.T) {
	conform(t, 1000, func(t *rapid.T, b backend.Backend) {
		p, q := testkit.RandomProblem(t), testkit.RandomQuestion(t)
		solution, err := b.Region(t.Context(), p, q)
		require.NoError(t, err)
		testkit.CheckSolution(t, p, q, solution)
	})
}

func TestFairRegions(t *testing.T) {
	conform(t, 400, func(t *rapid.T, b backend.Backend) {
		p, q := testkit.RandomFair(t), backend.Question{Kind: backend.Fair, AllStates: rapid.Bool().Draw(t, "all states")}
		t.Log(testkit.Describe(p), p.Fairness)
		solution, err := b.Region(t.Context(), p, q)
		require.NoError(t, err)
		testkit.CheckFairSolution(t, p, q, solution)
	})
}

func TestShortcutsAgreeWithTheRegion(t *testing.T) {
	obstacles := 0
	conform(t, 600, func(t *rapid.T, b backend.Backend) {
		q := backend.Question{Kind: rapid.SampledFrom([]backend.Kind{backend.Weak, backend.Strong, backend.StrongCyclic, backend.Maintain, backend.Fair}).Draw(t, "kind"), K: backend.LeastK}
		draw := testkit.RandomProblem
		if q.Kind == backend.Fair {
			draw = testkit.RandomFair
		}
		p := draw(t)
		want, err := both()[0].Region(t.Context(), p, q)
		require.NoError(t, err)
		shortcuts := b.Shortcuts(p, q)
		for _, solve := range slices.DeleteFunc([]backend.Solver{shortcuts.Backward, shortcuts.Obstacle}, func(s backend.Solver) bool { return s == nil }) {
			got, err := solve(t.Context())
			if errors.Is(err, schedule.ErrGaveUp) {
				continue
			}
			require.NoError(t, err)
			require.Equal(t, want.Summary().Wins, got.Summary().Wins, testkit.Describe(p))
			if got.Summary().Obstacle != nil {
				obstacles++
			}
			if !got.Summary().Wins {
				loser, err := want.Entry(t.Context(), got.Summary().Loser)
				require.NoError(t, err)
				require.False(t, loser.Wins)
				continue
			}
			require.Equal(t, want.Summary().Level, got.Summary().Level)
			require.Equal(t, want.Summary().K, got.Summary().K)
			policy, err := got.Policy(t.Context(), rules.AsFits, false)
			require.NoError(t, err)
			v, err := both()[0].Verify(t.Context(), policy, q)
			require.NoError(t, err)
			require.Nil(t, v.Fault)
		}
	})
	assert.Positive(t, obstacles)
}

func TestCensus(t *testing.T) {
	conform(t, 200, func(t *rapid.T, b backend.Backend) {
		p := testkit.RandomProblem(t)
		got, err := b.Census(t.Context(), p, true)
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(testkit.Census(p)), fmt.Sprint(got))
	})
}

func TestStepper(t *testing.T) {
	conform(t, 150, func(t *rapid.T, b backend.Backend) {
		p := testkit.RandomProblem(t)
		var inputs []*domain.Expr
		for _, v := range p.Inputs {
			inputs = append(inputs, v.Expr())
		}
		stepper, err := b.Stepper(t.Context(), p, inputs...)
		require.NoError(t, err)
		sys := testkit.Enumerate(p, true)

		var want, got []string
		note := func(s domain.State) bool {
			got = append(got, fmt.Sprint(s))
			return true
		}
		require.NoError(t, stepper.EachInitial(t.Context(), note))
		for s, state := range sys.States {
			if p.Init.Holds(state) {
				want = append(want, fmt.Sprint(state))
			}
			for _, c := range sys.Choices[s] {
				for _, to := range c.To {
					want = append(want, fmt.Sprint(state, c.Move, sys.States[to]), fmt.Sprint(sys.States[to]))
				}
				require.NoError(t, stepper.EachOutcome(t.Context(), state, c.Move, note))
			}
			require.NoError(t, stepper.EachTransition(t.Context(), state, backend.AnyAction, func(m domain.Move, to domain.State) bool {
				got = append(got, fmt.Sprint(state, m, to))
				return true
			}))
		}
		slices.Sort(want)
		slices.Sort(got)
		require.Equal(t, want, got)
	})
}
