package holdfast

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
)

// lottery returns a problem in which chance draws one of n tickets, and the agent
// must stamp it unless it is stamped already. Each set of stamps is a partial state.
func lottery(n int) *domain.Problem {
	p := &domain.Problem{}
	idle := p.AddFluent(domain.Var{Name: "idle"})
	start, goal := []*domain.Expr{idle.Expr()}, []*domain.Expr{}
	var draws []*domain.Effect
	for i := range n {
		args := []string{strconv.Itoa(i)}
		drawn, stamped := p.AddFluent(domain.Var{Name: "drawn", Args: args}), p.AddFluent(domain.Var{Name: "stamped", Args: args})
		done := domain.All(domain.Assign(drawn, domain.False()), domain.Assign(idle, domain.True()), domain.Assign(stamped, domain.True()))
		p.Actions = append(p.Actions,
			domain.Action{Name: "stamp", Args: args, Pre: domain.And(drawn.Expr(), domain.Not(stamped.Expr())), Effect: done},
			domain.Action{Name: "skip", Args: args, Pre: domain.And(drawn.Expr(), stamped.Expr()), Effect: done})
		draws = append(draws, domain.Assign(drawn, domain.True()))
		start, goal = append(start, domain.Not(drawn.Expr()), domain.Not(stamped.Expr())), append(goal, stamped.Expr())
	}
	p.Actions = append(p.Actions, domain.Action{
		Name: "draw", Pre: idle.Expr(), Effect: domain.All(domain.Assign(idle, domain.False()), domain.OneOf(draws...)),
	})
	p.Init, p.Goal = domain.And(start...), domain.And(goal...)
	return p
}

func TestTheSymbolicSolverOvertakesALongSearch(t *testing.T) {
	for tickets, bySearch := range map[int]bool{3: true, 24: false} {
		m, err := NewModel(lottery(tickets))
		require.NoError(t, err)
		s, err := m.Solve(t.Context(), SolveOptions{})
		require.NoError(t, err)
		require.True(t, s.Wins)
		require.Equal(t, bySearch, s.searched != nil)
		found, err := s.Policy(t.Context(), "")
		require.NoError(t, err)
		v, err := m.Verify(t.Context(), found, VerifyOptions{})
		require.NoError(t, err)
		require.True(t, v.Wins)
	}
}
