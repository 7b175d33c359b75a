package holdfast_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/policy"
)

// These tests are of the kinds that speak of all paths, and not only of those of the policy.

var pathKinds = rapid.SampledFrom([]holdfast.Kind{holdfast.Recovering, holdfast.Viable})

// satisfies is the definition of those kinds, for one state.
func (y tiny) satisfies(t table, kind holdfast.Kind, from int) bool {
	goal, anything := y.where(y.Problem.Goal), y.all(domain.Agent)
	if kind == holdfast.Recovering {
		return every(visited(from, never, anything), func(s int) bool { return t.meets(holdfast.Weak, s, goal, goal) })
	}
	return every(visited(from, goal, t), func(s int) bool {
		return (goal(s) || len(t[s]) > 0) && anything.meets(holdfast.Weak, s, goal, goal)
	})
}

func TestKindsOverAllPathsAreSolvedAsTryingEveryPolicySays(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		p, kind := testkit.RandomFlat(t), pathKinds.Draw(t, "kind")
		y := tiny{testkit.Enumerate(p, false)}
		region, wins := make([]bool, len(y.States)), false
		for other := range y.tables() {
			wins = wins || every(y.Initial, func(s int) bool { return y.satisfies(other, kind, s) })
			for s := range region {
				region[s] = region[s] || y.satisfies(other, kind, s)
			}
		}
		m, err := holdfast.NewModel(p)
		require.NoError(t, err)
		shape, form := anyShape.Draw(t, "shape"), anyForm.Draw(t, "written")
		for i, backend := range bothBackends {
			s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: backend, Kind: kind, Shape: shape})
			require.NoError(t, err)
			require.Equal(t, wins, s.Wins)
			requireEvidence(t, m, s, form, bothBackends[1-i])

			s, err = m.Solve(t.Context(), holdfast.SolveOptions{Options: backend, Kind: kind, Region: true})
			require.NoError(t, err)
			listed := make([]bool, len(y.States))
			require.NoError(t, s.EachWinner(t.Context(), func(w holdfast.Winner) bool {
				n, _ := y.Find(w.State)
				listed[n] = true
				return true
			}))
			require.Equal(t, region, listed)
		}
	})
}

func TestKindsOverAllPathsAreVerifiedAsTheirDefinitionsSay(t *testing.T) {
	testkit.Check(t, 400, func(t *rapid.T) {
		q, kind := drawnGoals{tiny: tiny{testkit.Enumerate(testkit.RandomFlat(t), false)}}, pathKinds.Draw(t, "kind")
		drawn, listed := q.drawTable(t, 0, never)
		m := q.model(t)
		p, err := policy.Parse(t.Context(), "drawn", []byte("# drawn\n"+listed), m.Problem())
		require.NoError(t, err)
		c, v, err := m.CompareVerify(t.Context(), p, holdfast.VerifyOptions{Kind: kind})
		require.NoError(t, err)
		require.Empty(t, c.Difference)
		require.Equal(t, every(q.Initial, func(s int) bool { return q.satisfies(drawn, kind, s) }), v.Wins, "%s\n%s", v.Reason, listed)
	})
}

func TestKindsOverAllPathsAgreeOnFactoredProblems(t *testing.T) {
	testkit.Check(t, 100, func(t *rapid.T) {
		m, err := holdfast.NewModel(testkit.RandomFactored(t))
		require.NoError(t, err)
		c, s, err := m.CompareSolve(t.Context(), holdfast.SolveOptions{Kind: pathKinds.Draw(t, "kind")})
		require.NoError(t, err)
		require.Empty(t, c.Difference)
		requireEvidence(t, m, s, anyForm.Draw(t, "written"), bothBackends[1])
	})
}

func TestWinnersComeInTheOrderOfTheirValues(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		m, err := holdfast.NewModel(testkit.RandomFactored(t))
		require.NoError(t, err)
		s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: rapid.SampledFrom(bothBackends).Draw(t, "backend"), Kind: holdfast.Weak, AllStates: true})
		require.NoError(t, err)
		var want, got []holdfast.Winner
		require.NoError(t, s.EachWinner(t.Context(), func(w holdfast.Winner) bool { want = append(want, w); return true }))
		require.NoError(t, s.EachWinnerInOrder(t.Context(), func(w holdfast.Winner) bool { got = append(got, w); return true }))
		slices.SortFunc(want, func(a, b holdfast.Winner) int { return slices.Compare(a.State, b.State) })
		require.Equal(t, want, got)
	})
}
