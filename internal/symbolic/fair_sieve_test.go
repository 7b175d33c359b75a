package symbolic_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/explicit/space"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// TestSievesAgreeWithTheDefinition sieves whole problems, whose goals become their dead ends.
func TestSievesAgreeWithTheDefinition(t *testing.T) {
	testkit.Check(t, 400, func(t *rapid.T) {
		p := testkit.RandomFair(t)
		for i := range p.Actions {
			a := &p.Actions[i]
			a.Owner, a.Pre = domain.Agent, domain.And(a.Condition(), domain.Not(p.Goal), domain.Or(testkit.RandomCondition(t, &p.Domain), testkit.RandomCondition(t, &p.Domain)))
		}
		t.Log(testkit.Describe(p), p.Fairness)
		sys := testkit.Enumerate(p, false)
		p.Goal = domain.False()
		for s, choices := range sys.Choices {
			if len(choices) == 0 {
				p.Goal = domain.Or(p.Goal, is(p, sys.States[s]))
			}
		}
		terminates := !slices.Contains(sys.FairWinners(sys.Choices), false)

		var runs [2]*domain.Trace
		g, err := space.Explore(t.Context(), space.NewSystem(&p.Domain), space.Scope{From: p.Init})
		require.NoError(t, err)
		_, runs[0], err = explicit.Sieve(t.Context(), g)
		require.NoError(t, err)
		s, err := encode.New(t.Context(), p, encode.Options{})
		require.NoError(t, err)
		_, runs[1] = symbolic.Sieve(s, func(int) bdd.BDD { return s.Reachable() })

		for _, run := range runs {
			if require.Equal(t, terminates, run == nil); run != nil {
				require.NoError(t, p.Replay(run))
				require.True(t, p.Init.Holds(run.Steps[0].State))
				requireFair(t, sys, run.Steps[run.Loop:])
			}
		}
	})
}

func is(p *domain.Problem, s domain.State) *domain.Expr {
	e := domain.True()
	for i, v := range p.Fluents {
		e = domain.And(e, v.Is(s[i]))
	}
	return e
}

func requireFair(t *rapid.T, sys *testkit.System, loop []domain.Step) {
	var taken []string
	for i, step := range loop {
		taken = append(taken, fmt.Sprint(step.State, *step.Move, loop[(i+1)%len(loop)].State))
	}
	for _, a := range sys.Problem.Fairness {
		if slices.ContainsFunc(loop, func(s domain.Step) bool { return slices.Contains(a.Unless, s.Move.Action) }) {
			continue
		}
		for _, step := range loop {
			from, _ := sys.Find(step.State)
			for _, c := range sys.Choices[from] {
				for _, to := range c.To {
					if fmt.Sprint(c.Move) == fmt.Sprint(*step.Move) && slices.Contains(a.Fair, c.Move.Action) {
						require.Contains(t, taken, fmt.Sprint(step.State, c.Move, sys.States[to]))
					}
				}
			}
		}
	}
}
