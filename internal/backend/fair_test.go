package backend_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// TestTerminationUnderFairness sieves whole problems, whose goals become their dead ends.
func TestTerminationUnderFairness(t *testing.T) {
	conform(t, 400, func(t *rapid.T, b backend.Backend) {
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

		var list []rules.Rule
		for s, choices := range sys.Choices {
			var all []rules.Choice
			for _, c := range choices {
				all = append(all, rules.Choice{Action: c.Move.Action})
			}
			list = append(list, rules.When(is(p, sys.States[s]), all...))
		}
		v, err := b.Verify(t.Context(), rules.NewRules(p, rules.Header{}, list), backend.Question{Kind: backend.Fair})
		require.NoError(t, err)
		require.Equal(t, terminates, v.Fault == nil)
		if v.Fault != nil {
			run := v.Fault.Trace
			require.NoError(t, backend.Replay(p, run))
			requireFair(t, sys, run.Steps[run.Loop:])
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
