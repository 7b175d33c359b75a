package portfolio

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/fond"
	"github.com/holdfast-mc/holdfast/internal/rules"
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

func TestTheRegionOvertakesALongSearch(t *testing.T) {
	p := New(backend.Symbolic, backend.Options{}, 0)
	for tickets, method := range map[int]string{3: "planner", 24: "region"} {
		o := backend.Objective{Problem: lottery(tickets), Question: backend.Question{Kind: backend.StrongCyclic}}
		s, err := p.Solve(t.Context(), o, backend.Shaping{}, false)
		require.NoError(t, err)
		require.True(t, s.Summary.Wins)
		require.Equal(t, method, s.Method)
		found, err := s.Policy(t.Context(), rules.AsFits)
		require.NoError(t, err)
		v, err := p.Judge(t.Context(), found, o)
		require.NoError(t, err)
		require.Nil(t, v.Fault)
	}
}

func TestAWrongPolicyOfThePlannerIsCaught(t *testing.T) {
	p := New(backend.Symbolic, backend.Options{}, 0)
	o := backend.Objective{Problem: lottery(3), Question: backend.Question{Kind: backend.StrongCyclic}}
	planned, err := fond.Solve(t.Context(), o.Problem, o.Kind)
	require.NoError(t, err)
	require.NoError(t, p.prove(t.Context(), planned.Policy, o))
	spoilt := rules.NewRules(o.Problem, planned.Policy.Header, planned.Policy.Rules[1:])
	require.ErrorIs(t, p.prove(t.Context(), spoilt, o), backend.ErrInternal)
}
