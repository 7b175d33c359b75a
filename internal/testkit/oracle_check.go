package testkit

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// mostPolicies is the number of policies up to which all are tried.
const mostPolicies = 1000

// solve returns the answer for a question, and its window.
func (sys *System) solve(q backend.Question) (answer, int) {
	within, unbounded := sys.iterate, len(sys.States)
	if sys.policies() <= mostPolicies {
		within = sys.tryAllPolicies
	}
	switch {
	case q.Kind != backend.Maintain:
		return within(q.Kind, unbounded), 0
	case q.K != backend.LeastK:
		return within(q.Kind, q.K), q.K
	}
	if a := within(q.Kind, unbounded); sys.worstStart(a) == never {
		return a, backend.LeastK
	}
	for k := 0; ; k++ {
		if a := within(q.Kind, k); sys.worstStart(a) != never {
			return a, k
		}
	}
}

func (sys *System) worstStart(a answer) int {
	worst := 0
	for _, s := range sys.Initial {
		worst = max(worst, a.levels[s])
	}
	return worst
}

// CheckSolution fails the test unless a solution is right in all it says: its summary,
// its winners and the entry of every state. The kind must not be Fair.
func CheckSolution(t require.TestingT, p *domain.Problem, q backend.Question, got backend.Solution) {
	sys, ctx := Enumerate(p, q.AllStates), context.Background()
	want, k := sys.solve(q)
	var winners []int
	for s, state := range sys.States {
		entry, err := got.Entry(ctx, state)
		require.NoError(t, err)
		require.Equal(t, want.levels[s] != never, entry.Wins, "whether %v wins", state)
		require.Equal(t, fmt.Sprint(want.moves[s]), fmt.Sprint(entry.Moves), "the moves in %v", state)
		if entry.Wins {
			require.Equal(t, want.levels[s], entry.Level, "the level of %v", state)
			winners = append(winners, s)
		}
	}

	var visited []int
	require.NoError(t, got.EachWinner(ctx, func(state domain.State) bool {
		s, ok := sys.Find(state)
		require.True(t, ok, "the winner %v is outside the universe", state)
		visited = append(visited, s)
		return true
	}))
	slices.Sort(visited)
	require.Equal(t, winners, visited, "the winners")

	summary := got.Summary()
	if q.Kind == backend.Maintain {
		require.Equal(t, k, summary.K, "the window")
	}
	sys.checkSummary(t, want, summary)
}

func (sys *System) checkSummary(t require.TestingT, want answer, got backend.Summary) {
	rings, region := []int{}, 0
	for _, level := range want.levels {
		if level != never {
			rings = append(rings, make([]int, max(0, level+1-len(rings)))...)
			rings[level]++
			region++
		}
	}
	require.Equal(t, fmt.Sprint(len(sys.States), region, rings), fmt.Sprint(got.Universe, got.Region, got.Rings), "universe, region and rings")
	worst := sys.worstStart(want)
	require.Equal(t, worst != never, got.Wins, "the verdict")
	if got.Wins {
		require.Equal(t, worst, got.Level, "the level of the start")
		return
	}
	loser, ok := sys.Find(got.Loser)
	require.True(t, ok && slices.Contains(sys.Initial, loser) && want.levels[loser] == never, "%v is no initial state that loses", got.Loser)
}

// Census counts all that a census can hold.
func Census(p *domain.Problem) backend.Census {
	reachable, all := Enumerate(p, false), Enumerate(p, true)
	var diameter int
	var deadlocks, transitions int64
	for s, choices := range reachable.Choices {
		diameter = reachable.Depth[s] + 1
		if len(choices) == 0 {
			deadlocks++
		}
	}
	for _, c := range slices.Concat(all.Choices...) {
		transitions += int64(len(c.To))
	}
	return backend.Census{
		Reachable: big.NewInt(int64(len(reachable.States))), Diameter: diameter, Deadlocks: big.NewInt(deadlocks),
		States: big.NewInt(int64(len(all.States))), Transitions: big.NewInt(transitions),
	}
}
