package pddl

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
)

// meets interprets a constraint over a whole run, by the definitions of PDDL3.
func meets(run []world, c sexp, b binding) bool {
	if c.head == "and" || c.head == "forall" {
		return !slices.ContainsFunc(b.extensions(c.bound), func(b binding) bool {
			return slices.ContainsFunc(c.parts, func(part sexp) bool { return !meets(run, part, b) })
		})
	}
	p, q := make([]bool, len(run)), make([]bool, len(run))
	for i, w := range run {
		p[i], q[i] = w.holds(c.parts[0], b), w.holds(c.parts[len(c.parts)-1], b)
	}
	whereverP := func(holds func(i int) bool) bool {
		for i := range run {
			if p[i] && !holds(i) {
				return false
			}
		}
		return true
	}
	switch c.head {
	case "always":
		return !slices.Contains(p, false)
	case "sometime":
		return slices.Contains(p, true)
	case "at end":
		return p[len(p)-1]
	case "at-most-once":
		return whereverP(func(i int) bool { return !slices.Contains(p[slices.Index(p, true):i], false) })
	case "sometime-after":
		return whereverP(func(i int) bool { return slices.Contains(q[i:], true) })
	}
	return whereverP(func(i int) bool { return slices.Contains(q[:i], true) })
}

func (a author) constraint(scope []typed, depth int) sexp {
	switch choice := a.IntN(5); {
	case depth > 0 && choice == 0:
		return list("and", a.constraint(scope, depth-1), a.constraint(scope, depth-1))
	case depth > 0 && choice == 1:
		bound := a.variables(1)
		return sexp{head: "forall", bound: bound, parts: []sexp{a.constraint(slices.Concat(scope, bound), depth-1)}}
	}
	c := sexp{head: oneOf(a, slices.Sorted(maps.Keys(modalities)))}
	for range modalities[c.head] {
		c.parts = append(c.parts, a.condition(scope, append([]string{"near"}, changing...), a.IntN(2)))
	}
	return c
}

// Random walks of the problem without its constraints are replayed in the one with them.
func TestARunReachesTheGoalExactlyIfItMeetsTheConstraints(t *testing.T) {
	seen := make(map[string]int)
	for seed := range uint64(samples) {
		s, a := newSample(seed), author{rand.New(rand.NewPCG(seed, 1))}
		s.goal = list("and")
		s.actions = append(s.actions, sexp{head: "stir", bound: []typed{{"?x", "thing"}}, parts: []sexp{list("and"), list("and",
			list("oneof", list("flag"), list("not", list("flag"))),
			list("oneof", sexp{head: "has", terms: []string{"?x"}}, list("not", sexp{head: "has", terms: []string{"?x"}})))}})
		c := a.constraint(nil, 2)
		before := oneOf(a, []string{"(:derived", "(:goal"}) // in the domain, or in the problem
		m := mustRead(t, strings.Replace(s.String(), before, fmt.Sprint(list(":constraints", c), before), 1))
		m.Constraints.Apply(m.Problem)
		free, bound := mustRead(t, s.String()).Problem, m.Problem
		for range 3 {
			walk := a.walk(t, free, 6)
			state := append(slices.Clone(walk[0].State), make(domain.State, len(bound.Fluents)-len(free.Fluents))...)
			require.True(t, bound.Init.Holds(state))
			var run []world
			for i, step := range walk {
				run = append(run, worldOf(free, step.State, true))
				want := meets(run, c, binding{})
				require.Equal(t, want, state != nil && bound.Goal.Holds(state), "%s on %s of\n%s", c, run, s)
				seen[fmt.Sprint(c.head, want)]++
				if state != nil && step.Move != nil {
					state = outcomeLike(t, bound, state, *step.Move, walk[i+1].State)
				}
			}
		}
	}
	require.Len(t, seen, 2*(len(modalities)+2), "each operator holds of some runs and fails of others: %v", seen)
}

// walk returns a random run of a problem in which some action is always possible.
func (a author) walk(t *testing.T, p *domain.Problem, length int) []domain.Step {
	system := stepperOf(t, p)
	var states []domain.State
	collect := func(s domain.State) bool {
		states = append(states, slices.Clone(s))
		return true
	}
	require.NoError(t, system.EachInitial(t.Context(), collect))
	steps := []domain.Step{{State: oneOf(a, states)}}
	for len(steps) <= length {
		last, move := &steps[len(steps)-1], domain.Move{Action: a.IntN(len(p.Actions))}
		states = nil
		require.NoError(t, system.EachOutcome(t.Context(), last.State, move, collect))
		if len(states) > 0 {
			last.Move = &move
			steps = append(steps, domain.Step{State: oneOf(a, states)})
		}
	}
	return steps
}

// outcomeLike returns the one successor that starts with the given values, or nil if the move is not possible.
func outcomeLike(t *testing.T, p *domain.Problem, from domain.State, move domain.Move, prefix domain.State) (found domain.State) {
	require.NoError(t, stepperOf(t, p).EachOutcome(t.Context(), from, move, func(next domain.State) bool {
		if slices.Equal(next[:len(prefix)], prefix) {
			require.Nil(t, found)
			found = slices.Clone(next)
		}
		return true
	}))
	return found
}
