package backend_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// TestADifferenceIsShown stands in for a faulty backend by solving a slightly different problem.
func TestADifferenceIsShown(t *testing.T) {
	var base domain.Problem
	n := base.AddFluent(domain.Var{Name: "n", Type: domain.IntType(0, 2)})
	base.Init, base.Goal = domain.True(), n.Is(0)
	solution := func(edges ...[2]domain.Value) backend.Solution {
		p := base.Clone()
		for i, e := range edges {
			p.Actions = append(p.Actions, domain.Action{Name: string(rune('a' + i)), Pre: n.Is(e[0]), Effect: domain.Assign(n, domain.Integer(e[1]))})
		}
		s, err := backend.Open(backend.Explicit, backend.Options{}).Region(t.Context(), p, backend.Question{Kind: backend.Strong})
		require.NoError(t, err)
		return s
	}
	names := base.Clone()
	names.Actions = []domain.Action{{Name: "a"}, {Name: "b"}}
	down, jump, stay := [2]domain.Value{2, 1}, [2]domain.Value{2, 0}, [2]domain.Value{2, 2}
	last := [2]domain.Value{1, 0}
	const right = "in the region at level 2, with [a]"
	for _, test := range []struct {
		both [2]backend.Solution
		says [2]string
	}{
		{[2]backend.Solution{solution(down, last), solution(jump, last)}, [2]string{right, "in the region at level 1, with [a]"}},
		{[2]backend.Solution{solution(down, last), solution(stay, last)}, [2]string{right, "outside the region"}},
		{[2]backend.Solution{solution(stay, last), solution(down, last)}, [2]string{"outside the region", right}},
	} {
		found, err := backend.CompareSolutions(t.Context(), &names.Domain, backend.Strong, test.both)
		require.NoError(t, err)
		assert.Equal(t, &backend.Difference{Subject: "the state {n = 2}", State: domain.State{2}, Says: test.says}, found)
	}
	found, err := backend.CompareSolutions(t.Context(), &names.Domain, backend.Strong, [2]backend.Solution{solution(down, last), solution(down, last)})
	require.NoError(t, err)
	assert.Nil(t, found)
}
