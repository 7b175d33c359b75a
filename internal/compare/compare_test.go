package compare_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/compare"
	"github.com/holdfast-mc/holdfast/internal/explicit/solve"
	"github.com/holdfast-mc/holdfast/internal/game"
)

// TestADifferenceIsShown stands in for a faulty backend by solving a slightly different problem.
func TestADifferenceIsShown(t *testing.T) {
	var base domain.Problem
	n := base.AddFluent(domain.Var{Name: "n", Type: domain.IntType(0, 2)})
	base.Init, base.Goal = domain.True(), n.Is(0)
	solution := func(edges ...[2]domain.Value) game.Solution {
		p := base.Clone()
		for i, e := range edges {
			p.Actions = append(p.Actions, domain.Action{Name: string(rune('a' + i)), Pre: n.Is(e[0]), Effect: domain.Assign(n, domain.Integer(e[1]))})
		}
		s, err := solve.Solve(t.Context(), p, game.Question{Kind: game.Strong})
		require.NoError(t, err)
		return s
	}
	names := base.Clone()
	names.Actions = []domain.Action{{Name: "a"}, {Name: "b"}}
	down, jump, stay := [2]domain.Value{2, 1}, [2]domain.Value{2, 0}, [2]domain.Value{2, 2}
	last := [2]domain.Value{1, 0}
	const right = "in the region at level 2, with [a]"
	for _, test := range []struct {
		both [2]game.Solution
		says [2]string
	}{
		{[2]game.Solution{solution(down, last), solution(jump, last)}, [2]string{right, "in the region at level 1, with [a]"}},
		{[2]game.Solution{solution(down, last), solution(stay, last)}, [2]string{right, "outside the region"}},
		{[2]game.Solution{solution(stay, last), solution(down, last)}, [2]string{"outside the region", right}},
	} {
		found, err := compare.Solutions(t.Context(), &names.Domain, game.Strong, test.both)
		require.NoError(t, err)
		assert.Equal(t, &compare.Difference{Subject: "the state {n = 2}", State: domain.State{2}, Says: test.says}, found)
	}
	found, err := compare.Solutions(t.Context(), &names.Domain, game.Strong, [2]game.Solution{solution(down, last), solution(down, last)})
	require.NoError(t, err)
	assert.Nil(t, found)
}
