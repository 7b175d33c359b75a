package backend_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// strain makes tiny problems meet the methods for huge ones, and returns a backend that favours the level diagram.
func strain(t *testing.T) backend.Backend {
	usual := tuning.Relation
	t.Cleanup(func() { tuning.Relation = usual })
	tuning.Relation.NarrowSteps, tuning.Relation.PathTurn, tuning.Relation.ClosureSteps = 1, 1, 0
	return backend.Open(backend.Symbolic, backend.Options{Levels: backend.AsDiagram})
}

func TestTheDiagramMatchesTheCountersStateByState(t *testing.T) {
	strain(t)
	for name, test := range map[string]struct {
		runs, clusterNodes int
		stress             bool
	}{"whole events": {300, 2500, false}, "wide events": {300, 1, false}, "collection forced": {3, 2500, true}} {
		t.Run(name, func(t *testing.T) {
			tuning.Relation.ClusterNodes = test.clusterNodes
			diagram := backend.Open(backend.Symbolic, backend.Options{Levels: backend.AsDiagram, Stress: test.stress})
			testkit.Check(t, test.runs, func(t *rapid.T) {
				p, q := testkit.RandomProblem(t), testkit.RandomQuestion(t)
				got, err := diagram.Region(t.Context(), p, q)
				require.NoError(t, err)
				want, err := both()[0].Region(t.Context(), p, q)
				require.NoError(t, err)
				difference, err := backend.CompareSolutions(t.Context(), &p.Domain, q.Kind, [2]backend.Solution{got, want})
				require.NoError(t, err)
				require.Nil(t, difference, testkit.Describe(p))
			})
		})
	}
}

func TestBroadPoliciesWinAndAreJudgedAsTheDefinitionsSay(t *testing.T) {
	b, seen := strain(t), map[string]int{}
	testkit.Check(t, 600, func(t *rapid.T) {
		p, q := testkit.RandomProblem(t), testkit.RandomQuestion(t)
		t.Log(testkit.Describe(p))
		solution, err := b.Region(t.Context(), p, q)
		require.NoError(t, err)
		policy, err := solution.Policy(t.Context(), rules.AsDiagram, rapid.Bool().Draw(t, "whole region"))
		require.NoError(t, err)
		if !solution.Summary().Wins {
			return
		}
		sys := testkit.Enumerate(p, false)
		q.K = solution.Summary().K
		require.True(t, sys.Judge(policy, q).Wins)

		other := testkit.RandomQuestion(t)
		want := sys.Judge(policy, other)
		got, err := b.Verify(t.Context(), policy, other)
		require.NoError(t, err)
		require.Equal(t, want.Wins, got.Fault == nil)
		seen[got.Method]++
		if got.Fault != nil {
			require.NoError(t, got.Fault.Confirm(policy, other))
			seen[string(got.Fault.Cause)]++
		} else if got.States != nil || other.K == backend.LeastK {
			require.Equal(t, want.Steps, got.Steps)
		}
	})
	for _, way := range []string{"induction", "fixpoints", string(backend.TooSlow)} {
		assert.Positive(t, seen[way], way)
	}
}

func TestAnOverrunShowsALostWindow(t *testing.T) {
	b, shown := strain(t), 0
	testkit.Check(t, 400, func(t *rapid.T) {
		p, k := testkit.RandomProblem(t), rapid.IntRange(0, 3).Draw(t, "k")
		lost, err := b.Region(t.Context(), p, backend.Question{Kind: backend.Maintain, K: k})
		require.NoError(t, err)
		if lost.Summary().Wins {
			return
		}
		strong, err := lost.(backend.Explainer).Related(t.Context(), backend.Question{Kind: backend.Strong})
		require.NoError(t, err)
		testkit.CheckSolution(t, p, backend.Question{Kind: backend.Strong}, strong)
		run, end, err := strong.(backend.Explainer).Overrun(t.Context(), lost.Summary().Loser, k)
		require.NoError(t, err)
		require.NoError(t, p.Replay(run))
		require.True(t, !end.Wins || end.Level > k)
		for _, step := range run.Steps[:len(run.Steps)-1] {
			entry, err := strong.Entry(t.Context(), step.State)
			require.NoError(t, err)
			if p.Actions[step.Move.Action].Owner == domain.Agent {
				require.True(t, slices.ContainsFunc(entry.Moves, func(m domain.Move) bool { return backend.SameMove(m, *step.Move) }))
			}
			shown++
		}
	})
	assert.Positive(t, shown)
}

func TestLeastCostsAgree(t *testing.T) {
	diagram, dear := strain(t), 0
	testkit.Check(t, 300, func(t *rapid.T) {
		p := testkit.RandomProblem(t).Clone()
		p.HasCosts = true
		for i := range p.Actions {
			p.Actions[i].Cost = rapid.Int64Range(1, 9).Draw(t, "cost")
		}
		o, shaping := backend.Objective{Problem: p, Question: backend.Question{Kind: backend.Strong}}, backend.Shaping{LeastCost: true}
		got, err := diagram.SolveObjective(t.Context(), o, shaping)
		require.NoError(t, err)
		want, err := both()[0].SolveObjective(t.Context(), o, shaping)
		require.NoError(t, err)
		require.Equal(t, want.Summary().Wins, got.Summary().Wins)
		if want.Summary().Wins && want.Cost() > 0 {
			require.Equal(t, want.Cost(), got.Cost())
			dear++
		}
		for _, s := range testkit.Enumerate(p, false).States {
			a, err := got.Entry(t.Context(), s)
			require.NoError(t, err)
			b, err := want.Entry(t.Context(), s)
			require.NoError(t, err)
			require.Equal(t, b.Moves, a.Moves)
		}
	})
	assert.Positive(t, dear)
}
