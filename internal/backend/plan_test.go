package backend_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func drawQuery(t *rapid.T, p *domain.Problem) backend.Query {
	q := backend.Reach(p.Init, p.Goal)
	if rapid.IntRange(0, 3).Draw(t, "plain") == 0 {
		return q
	}
	q.MinSteps = rapid.IntRange(0, 2).Draw(t, "least")
	if rapid.Bool().Draw(t, "bounded") {
		q.MaxSteps = q.MinSteps + rapid.IntRange(0, 3).Draw(t, "slack")
	}
	for range rapid.IntRange(0, 2).Draw(t, "conditions") {
		c := backend.Condition{Stage: rapid.IntRange(0, 2).Draw(t, "stage"), FromEnd: rapid.Bool().Draw(t, "from end"), Expr: testkit.RandomCondition(t, &p.Domain)}
		if len(p.Inputs) > 0 && (c.Stage > 0 || !c.FromEnd) {
			input := rapid.SampledFrom(p.Inputs).Draw(t, "input")
			c.Expr = domain.Or(c.Expr, input.Is(input.Decode(0)))
		}
		q.Conditions = append(q.Conditions, c)
	}
	return q
}

// solutions counts the trajectories of a length that meet the conditions of a query, by the definition.
func solutions(sys *testkit.System, q backend.Query, length int) (total float64) {
	meets := func(stage, s int, move *domain.Move) bool {
		return !slices.ContainsFunc(q.Conditions, func(c backend.Condition) bool {
			at := c.Stage
			if c.FromEnd {
				at = length - c.Stage
			}
			switch {
			case at < 0 || at > length || at == length && c.Expr.UsesInput():
				return true
			case at != stage:
				return false
			}
			return c.Expr.Eval(sys.States[s], move.Inputs, nil) == 0
		})
	}
	ways := slices.Repeat([]float64{1}, len(sys.States))
	for stage := range length {
		next := make([]float64, len(ways))
		for s, choices := range sys.Choices {
			for _, c := range choices {
				if ways[s] > 0 && c.Owner == domain.Agent && meets(stage, s, &c.Move) {
					for _, to := range c.To {
						next[to] += ways[s]
					}
				}
			}
		}
		ways = next
	}
	for s, n := range ways {
		if meets(length, s, &domain.Move{}) {
			total += n
		}
	}
	return total
}

func TestQueriesAgreeWithTheDefinition(t *testing.T) {
	const searched = 9 // the lengths that the definition is tried on
	ctx, seen := t.Context(), make(map[string]int)
	testkit.Check(t, 300, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		q, sys := drawQuery(t, p), testkit.Enumerate(p, true)
		solvers := map[string]func() (*backend.Plan, error){
			"explicit": func() (*backend.Plan, error) { return both()[0].Plan(ctx, p, q, true) },
			"symbolic": func() (*backend.Plan, error) { return both()[1].Plan(ctx, p, q, true) },
		}
		solvers["uncounted"] = func() (*backend.Plan, error) { return both()[1].Plan(ctx, p, q, false) }
		if satplan.Fits(&p.Domain) && q.MaxSteps != backend.Unbounded {
			solvers["unrolled"] = func() (*backend.Plan, error) { return satplan.Solve(ctx, &p.Domain, q, true) }
		}
		for _, name := range slices.Sorted(maps.Keys(solvers)) {
			answer, err := solvers[name]()
			require.NoError(t, err, name)
			shorter := min(q.MaxSteps, searched)
			if answer != nil {
				length := len(answer.Trace.Steps) - 1
				require.NoError(t, p.Replay(answer.Trace), name)
				require.NoError(t, q.Check(answer.Trace), name)
				if name != "uncounted" {
					count, _ := answer.Solutions.Float64()
					require.InEpsilon(t, solutions(sys, q, length), count, 1e-12, name)
				}
				shorter = length - 1
			}
			for length := q.MinSteps; length <= shorter; length++ {
				require.Zero(t, solutions(sys, q, length), "%s misses length %d", name, length)
			}
			seen[fmt.Sprint(name, answer != nil)]++
		}
	})
	require.Len(t, seen, 8, "each solver said both yes and no")
}

// after returns the states that a move may lead to from some, or nil if one of them lacks it.
func after(sys *testkit.System, states []int, move domain.Move) (next []int) {
	for _, s := range states {
		i := slices.IndexFunc(sys.Choices[s], func(c testkit.Choice) bool {
			return c.Owner == domain.Agent && c.Move.Action == move.Action && slices.Equal(c.Move.Inputs, move.Inputs)
		})
		if i < 0 {
			return nil
		}
		next = append(next, sys.Choices[s][i].To...)
	}
	return slices.Compact(slices.Sorted(slices.Values(next)))
}

// conformantWithin tries every sequence of so many moves or fewer.
func conformantWithin(sys *testkit.System, states []int, steps int) bool {
	switch {
	case len(states) == 0 || steps < 0:
		return false
	case !slices.ContainsFunc(states, func(s int) bool { return !sys.Problem.Goal.Holds(sys.States[s]) }):
		return true
	}
	return steps > 0 && slices.ContainsFunc(sys.Choices[states[0]], func(c testkit.Choice) bool {
		return conformantWithin(sys, after(sys, states, c.Move), steps-1)
	})
}

func TestConformantPlansAgreeWithTheDefinition(t *testing.T) {
	const most = 3
	ctx, lengths := t.Context(), make(map[int]int)
	testkit.Check(t, 400, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		sys := testkit.Enumerate(p, false)
		for _, solve := range []func() ([]domain.Move, bool, error){
			func() ([]domain.Move, bool, error) { return both()[0].Conformant(ctx, p, most) },
			func() ([]domain.Move, bool, error) {
				return both()[1].Conformant(ctx, p, most)
			},
		} {
			moves, found, err := solve()
			require.NoError(t, err)
			if !found {
				require.False(t, conformantWithin(sys, sys.Initial, most))
				continue
			}
			states := sys.Initial
			for _, move := range moves {
				states = after(sys, states, move)
			}
			require.True(t, conformantWithin(sys, states, 0), "the plan works")
			require.False(t, conformantWithin(sys, sys.Initial, len(moves)-1), "the plan is shortest")
			lengths[len(moves)]++
		}
	})
	require.Positive(t, lengths[2])
}
