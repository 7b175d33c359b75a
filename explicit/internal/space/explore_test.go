package space_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

func explore(t require.TestingT, p *domain.Problem, scope space.Scope, observed ...*domain.Expr) *space.Graph {
	g, err := space.Explore(context.Background(), space.NewSystem(&p.Domain, observed...), scope)
	require.NoError(t, err)
	return g
}

func transitions(t require.TestingT, g *space.Graph, s space.ID) []string {
	var all []string
	for m, end := g.Moves(s); m < end; m++ {
		moves, err := g.System.Moves(context.Background(), g.Label(m))
		require.NoError(t, err)
		require.Contains(t, moves, g.System.Move(g.Label(m)))
		for _, move := range moves {
			for _, to := range g.Successors(m) {
				all = append(all, fmt.Sprint(move, g.State(to)))
			}
		}
	}
	slices.Sort(all)
	return all
}

func defined(sys *testkit.System, s int, keep func(domain.Move) bool) []string {
	var all []string
	for _, c := range sys.Choices[s] {
		for _, to := range c.To {
			if keep(c.Move) {
				all = append(all, fmt.Sprint(c.Move, sys.States[to]))
			}
		}
	}
	slices.Sort(all)
	return all
}

func TestTransitionsAreThoseOfTheDefinition(t *testing.T) {
	testkit.Check(t, 400, func(t *rapid.T) {
		p := testkit.RandomFactored(t)
		t.Log(testkit.Describe(p))
		want, g := testkit.Enumerate(p, true), explore(t, p, space.Scope{From: domain.True()})
		require.Len(t, want.States, g.Len())
		for s, state := range want.States {
			id, ok := g.Find(state)
			require.True(t, ok)
			require.Equal(t, defined(want, s, func(domain.Move) bool { return true }), transitions(t, g, id), "from %v", state)
			for _, c := range want.Choices[s] {
				successors, err := g.System.Successors(t.Context(), state, c.Move)
				require.NoError(t, err)
				require.Len(t, successors, len(c.To))
			}
		}
	})
}

func TestScopeSelectsMoves(t *testing.T) {
	testkit.Check(t, 150, func(t *rapid.T) {
		p := testkit.RandomFactored(t)
		want := testkit.Enumerate(p, true)
		keep := func(m domain.Move) bool { return len(m.Inputs) == 0 || m.Inputs[0] != 1 }
		last := len(p.Actions) - 1
		g := explore(t, p, space.Scope{
			Roots:   want.States,
			Actions: func(domain.State) []int { return []int{last, 0} },
			Keep:    func(domain.State) func(domain.Move) bool { return keep },
		}, space.Inputs(&p.Domain)...)
		for s := range want.States {
			selected := func(m domain.Move) bool { return keep(m) && (m.Action == 0 || m.Action == last) }
			require.Equal(t, defined(want, s, selected), transitions(t, g, space.ID(s)))
		}
	})
}

func TestCensusAndPaths(t *testing.T) {
	testkit.Check(t, 100, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		census, err := space.Census(t.Context(), p, true)
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(testkit.Census(p)), fmt.Sprint(census), testkit.Describe(p))

		want, g := testkit.Enumerate(p, false), explore(t, p, space.Scope{From: p.Init})
		for s, state := range want.States {
			id, _ := g.Find(state)
			path := g.PathTo(id)
			require.NoError(t, p.Replay(path))
			require.Len(t, path.Steps, want.Depth[s]+1)
			require.True(t, p.Init.Holds(path.Steps[0].State))
			require.Equal(t, state, path.Steps[want.Depth[s]].State)
		}
	})
}

func TestComponentsAreMutualReachability(t *testing.T) {
	testkit.Check(t, 300, func(t *rapid.T) {
		const n = 8
		d, reach := space.Digraph{First: []uint32{0}}, [n][n]bool{}
		for v := range n {
			reach[v][v] = true
			for _, head := range rapid.SliceOfN(rapid.IntRange(0, n-1), 0, 3).Draw(t, "heads") {
				d.Heads, reach[v][head] = append(d.Heads, space.ID(head)), true
			}
			d.First = append(d.First, uint32(len(d.Heads)))
		}
		for i := range n * n * n {
			via, u, v := i/n/n, i/n%n, i%n
			reach[u][v] = reach[u][v] || reach[u][via] && reach[via][v]
		}
		c, err := d.Components(t.Context(), nil)
		require.NoError(t, err)
		for i := range n * n {
			u, v := i/n, i%n
			require.Equal(t, reach[u][v] && reach[v][u], c.Of[u] == c.Of[v])
			require.False(t, reach[u][v] && c.Of[u] < c.Of[v])
		}
	})
}

func TestLimitsStopTheSearch(t *testing.T) {
	p := &domain.Problem{}
	w := p.AddFluent(domain.Var{Name: "w", Type: domain.WordType(64, false)})
	p.Actions = []domain.Action{{Changes: []*domain.Var{w}}}
	for _, p.Init = range []*domain.Expr{domain.True(), w.Is(0)} {
		ctx, stop := limit.WithMemory(t.Context(), limit.InUse()+8<<20)
		_, err := space.Census(ctx, p, false)
		require.ErrorIs(t, err, limit.ErrMemory)
		stop()
		_, err = space.Census(ctx, p, false)
		require.Error(t, err)
	}
}
