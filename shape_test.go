package holdfast_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

const unwinnable = math.MaxInt32

// distance returns the least or the greatest price of a run to the goal, among those of at most so many steps.
func (y tiny) distance(t table, s, steps int, worst bool, price func(domain.Move) int) int {
	if y.Problem.Goal.Holds(y.States[s]) {
		return 0
	}
	if steps == 0 || len(t[s]) == 0 {
		return unwinnable
	}
	var rest []int
	for _, to := range t[s][0].To {
		rest = append(rest, min(unwinnable, price(t[s][0].Move)+y.distance(t, to, steps-1, worst, price)))
	}
	if worst {
		return slices.Max(rest)
	}
	return slices.Min(rest)
}

// level returns what a table with one choice a state achieves in a state.
func (y tiny) level(t table, q backend.Question, s int, price func(domain.Move) int) int {
	distance := func(s int) int {
		return y.distance(t, s, len(t)-1, q.Kind == backend.Strong || q.Kind == backend.Maintain, price)
	}
	switch goal := y.where(y.Problem.Goal); {
	case q.Kind == backend.StrongCyclic && !t.meets(holdfast.StrongCyclic, s, goal, goal),
		q.Kind == backend.Maintain && !every(visited(s, never, t, y.all(domain.Environment)), func(s int) bool { return distance(s) <= q.K }):
		return unwinnable
	}
	return distance(s)
}

func (y tiny) worstStart(t table, q backend.Question, price func(domain.Move) int) (worst int) {
	for _, s := range y.Initial {
		worst = max(worst, y.level(t, q, s, price))
	}
	return worst
}

// best returns the least level of each state under any policy, and the actions with which some policy attains it.
func (y tiny) best(q backend.Question, price func(domain.Move) int) (levels []int, attaining [][]int) {
	levels, attaining = slices.Repeat([]int{unwinnable}, len(y.States)), make([][]int, len(y.States))
	for t := range y.tables() {
		for s := range levels {
			level := y.level(t, q, s, price)
			if level < levels[s] {
				levels[s], attaining[s] = level, nil
			}
			if level == levels[s] && level != unwinnable && !y.Problem.Goal.Holds(y.States[s]) {
				attaining[s] = slices.Compact(slices.Sorted(slices.Values(append(attaining[s], t[s][0].Move.Action))))
			}
		}
	}
	return levels, attaining
}

func actionsOf(choices []testkit.Choice) (actions []int) {
	for _, c := range choices {
		actions = append(actions, c.Move.Action)
	}
	return actions
}

// offers tabulates the policy of a solution, and checks that its list says the same.
func (y tiny) offers(t *rapid.T, s *holdfast.Solution, form holdfast.Form) table {
	p, err := s.Policy(t.Context(), form)
	require.NoError(t, err)
	offered, listed := y.all(domain.Agent), make([][]int, len(y.States))
	require.NoError(t, s.EachWinner(t.Context(), func(w holdfast.Winner) bool {
		n, _ := y.Find(w.State)
		for _, m := range w.Moves {
			listed[n] = append(listed[n], m.Action)
		}
		return true
	}))
	for n, state := range y.States {
		offered[n] = slices.DeleteFunc(offered[n], func(c testkit.Choice) bool { return !rules.Of(p).Offered(state)(c.Move) })
		require.Equal(t, listed[n], actionsOf(offered[n]))
	}
	return offered
}

func TestShapesAreWhatTryingEveryPolicySays(t *testing.T) {
	testkit.Check(t, 150, func(t *rapid.T) {
		p := testkit.RandomFlat(t)
		opts := holdfast.SolveOptions{Options: rapid.SampledFrom(bothBackends).Draw(t, "backend"), Region: true}
		opts.Kind = rapid.SampledFrom(append(slices.Clone(reachKinds), holdfast.Maintain)).Draw(t, "kind")
		q, price := backend.Question{Kind: backend.Kind(opts.Kind)}, func(domain.Move) int { return 1 }
		if opts.Kind == holdfast.Maintain {
			q.K = rapid.IntRange(1, 5).Draw(t, "k")
			opts.Window = holdfast.Within(q.K)
		}
		m, err := holdfast.NewModel(p)
		require.NoError(t, err)
		y, form := tiny{testkit.Enumerate(p, false)}, anyForm.Draw(t, "written")
		levels, attaining := y.best(q, price)
		wins := func(s int) bool { return levels[s] != unwinnable }
		if !every(y.Initial, wins) {
			return
		}
		shaped := func(shape holdfast.Shape, prefer ...string) table {
			opts.Shape, opts.Prefer = shape, prefer
			s, err := m.Solve(t.Context(), opts)
			require.NoError(t, err)
			if shape != holdfast.Safe || q.Kind == backend.Weak || q.Kind == backend.StrongCyclic {
				requireEvidence(t, m, s, form, opts.Options)
			}
			return y.offers(t, s, form)
		}
		maximal, safe, one, lean := shaped(holdfast.Maximal), shaped(holdfast.Safe), shaped(holdfast.Deterministic), shaped(holdfast.Lean)
		runs := []table{one}
		if q.Kind == backend.Maintain {
			runs = append(runs, y.all(domain.Environment))
		}
		for s := range y.States {
			require.Equal(t, attaining[s], actionsOf(maximal[s]))
			require.Equal(t, actionsOf(slices.DeleteFunc(y.choices(s, domain.Agent), func(c testkit.Choice) bool {
				return !wins(s) || levels[s] == 0 || !slices.ContainsFunc(c.To, wins) || q.Kind != backend.Weak && !every(c.To, wins)
			})), actionsOf(safe[s]))
			if every(y.Initial, func(start int) bool { return !slices.Contains(visited(start, never, runs...), s) }) {
				require.Empty(t, one[s])
			} else {
				require.Equal(t, attaining[s][:min(1, len(attaining[s]))], actionsOf(one[s]))
			}
		}
		y.requireLean(t, lean, func(other table) bool { return y.worstStart(other, q, price) != unwinnable })
		y.requirePreferred(t, attaining, shaped)
	})
}

func (y tiny) requireLean(t *rapid.T, lean table, wins func(table) bool) {
	for other := range y.tables() {
		fewer, more := false, false
		for s := range other {
			fewer, more = fewer || len(other[s]) < len(lean[s]), more || len(other[s]) > len(lean[s])
		}
		require.False(t, fewer && !more && wins(other), "a policy wins with fewer states")
	}
}

func (y tiny) requirePreferred(t *rapid.T, attaining [][]int, shaped func(holdfast.Shape, ...string) table) {
	var ranks []int
	var globs []string
	for i, a := range slices.Backward(y.Problem.Actions) {
		if a.Owner == domain.Agent {
			ranks, globs = append(ranks, i), append(globs, a.String())
		}
	}
	// In each state, some actions go before all of those.
	local := make([][]int, len(y.States))
	var conditional []string
	for s, state := range y.States {
		for _, a := range ranks {
			if rapid.IntRange(0, 2).Draw(t, "preferred here") == 0 {
				local[s] = append(local[s], a)
				conditional = append(conditional, y.Problem.Actions[a].String()+" when "+formula.Format(&y.Problem.Domain, y.Problem.Fluents[0].Is(state[0])))
			}
		}
	}
	for s, choices := range shaped(holdfast.Maximal, slices.Concat(conditional, globs)...) {
		best := slices.DeleteFunc(slices.Concat(local[s], ranks), func(a int) bool { return !slices.Contains(attaining[s], a) })
		require.ElementsMatch(t, best[:min(1, len(best))], actionsOf(choices))
	}
}

func TestLeastCostIsWhatTryingEveryPolicySays(t *testing.T) {
	testkit.Check(t, 200, func(t *rapid.T) {
		p := testkit.RandomFlat(t)
		p.HasCosts = true
		for i := range p.Actions {
			p.Actions[i].Owner, p.Actions[i].Cost = domain.Agent, rapid.SampledFrom([]int64{0, 1, 2, 7}).Draw(t, "cost")
		}
		m, err := holdfast.NewModel(p)
		require.NoError(t, err)
		y, q, least := tiny{testkit.Enumerate(p, false)}, backend.Question{Kind: backend.Strong}, unwinnable
		price := func(m domain.Move) int { return int(p.Actions[m.Action].Cost) }
		for other := range y.tables() {
			least = min(least, y.worstStart(other, q, price))
		}
		shape := rapid.SampledFrom([]holdfast.Shape{holdfast.Deterministic, holdfast.Lean}).Draw(t, "shape")
		for _, backend := range bothBackends {
			s, err := m.Solve(t.Context(), holdfast.SolveOptions{Options: backend, LeastCost: true, Shape: shape, Region: true})
			require.NoError(t, err)
			require.Equal(t, least != unwinnable, s.Wins)
			if s.Wins {
				require.EqualValues(t, least, *s.Cost)
				require.Equal(t, least, y.worstStart(y.offers(t, s, ""), q, price))
			}
			s, err = m.Solve(t.Context(), holdfast.SolveOptions{Options: backend, LeastCost: true, Shape: holdfast.Maximal})
			require.NoError(t, err)
			requireEvidence(t, m, s, "", backend)
		}
	})
}
