package holdfast_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/models"
)

// reactiveExample returns a bundled model with one of its reactive policies.
func reactiveExample(t testing.TB, name string, size int, policy, init string) (*holdfast.Model, *holdfast.ReactivePolicy) {
	t.Helper()
	example, err := models.Find(name)
	require.NoError(t, err)
	files, err := example.Files(size)
	require.NoError(t, err)
	m := parse(t, files[0].Text, holdfast.LoadOptions{Init: init})
	file := files[slices.IndexFunc(files, func(f models.File) bool { return f.Name == policy+".reactive" })]
	p, err := m.ParseReactive(t.Context(), file.Name, []byte(file.Text))
	require.NoError(t, err)
	return m, p
}

func onBothBackends(t *testing.T, m *holdfast.Model, p *holdfast.ReactivePolicy, opts holdfast.ReactiveOptions, check func(*holdfast.ReactiveVerification)) {
	t.Helper()
	for _, opts.Backend = range []holdfast.Backend{holdfast.Symbolic, holdfast.Explicit} {
		v, err := m.VerifyReactive(t.Context(), p, opts)
		require.NoError(t, err)
		check(v)
	}
}

func TestTwoPhaseBlocksPolicy(t *testing.T) {
	m, p := reactiveExample(t, "two-phase", 4, "two-phase", "")
	onBothBackends(t, m, p, holdfast.ReactiveOptions{Listed: 100}, func(v *holdfast.ReactiveVerification) {
		assert.True(t, v.Works && v.Run == nil && v.Proper.Holds && v.Faithful.Holds && v.Clean.Holds)
		assert.Equal(t, "73 5 5", fmt.Sprint(v.States, v.Profiles, v.Level))
		profile := func(n holdfast.EqualizedNode) string {
			return fmt.Sprintf("%d%d%d%d:%v", n.Known["stacks(1)"], n.Known["stacks(2)"], n.Known["stacks(3)"], n.Known["stacks(4)"], n.Size)
		}
		var edges []string
		for _, e := range v.Edges {
			edges = append(edges, fmt.Sprint(profile(v.Nodes[e.From]), e.Plan, profile(v.Nodes[e.To])))
		}
		assert.ElementsMatch(t, []string{
			"0200:12[lower(2)]2100:12", "1010:24[lower(3)]2100:12", "2100:12[lower(2)]4000:1",
			"4000:1[raise(1)]2100:12", "2100:12[raise(2)]1010:24", "1010:24[raise(3)]0001:24",
		}, edges)
	})
}

// layout spells the initial state of a search, given its rows: . is free, # a wall and P the person.
func layout(rows string) string {
	parts := []string{"x = 1 & y = 1"}
	for y, row := range strings.Fields(rows) {
		for x, c := range row {
			parts = append(parts, fmt.Sprintf("cell[%d][%d] = %s", x+1, y+1, map[rune]string{'.': "free", '#': "wall", 'P': "person"}[c]))
		}
	}
	return strings.Join(parts, " & ")
}

func TestSearchInstancesOfThePaper(t *testing.T) {
	// The robot first goes to (3, 1). There it sees the person, or must turn back, or has the choice.
	for rows, next := range map[string][]string{
		"... ... #.P": {"x = 3 & y = 3"},
		"... ..# #P.": {"x = 1 & y = 1"},
		"... ... #P.": {"x = 1 & y = 1", "x = 3 & y = 3"},
	} {
		m, p := reactiveExample(t, "search", 3, "farthest", layout(rows))
		onBothBackends(t, m, p, holdfast.ReactiveOptions{Listed: 100}, func(v *holdfast.ReactiveVerification) {
			targets := map[int][]string{}
			for _, e := range v.Edges {
				targets[e.From] = append(targets[e.From], e.Target)
			}
			assert.Equal(t, []string{"x = 3 & y = 1"}, targets[0], rows)
			assert.ElementsMatch(t, next, targets[1], rows)
			loops := slices.Contains(next, "x = 1 & y = 1")
			assert.Equal(t, !loops, v.Works, rows)
			assert.Equal(t, loops, v.Cause == holdfast.Loop && v.Trace.Loops, rows)
		})
	}
}

func TestSearchOverAllLayouts(t *testing.T) {
	for policy, works := range map[string]bool{"farthest": false, "repaired": true} {
		m, p := reactiveExample(t, "search", 3, policy, "")
		onBothBackends(t, m, p, holdfast.ReactiveOptions{}, func(v *holdfast.ReactiveVerification) {
			assert.Equal(t, works, v.Works)
			assert.Equal(t, works, v.Trace == nil)
			assert.Equal(t, solvableLayouts(3), v.Initial.Int64())
		})
	}
}

// solvableLayouts counts the pairs of a set of walls and a cell that the corner is connected to.
func solvableLayouts(n int) (count int64) {
	for walls := range 1 << (n * n) {
		closed := walls
		var flood func(x, y int)
		flood = func(x, y int) {
			if min(x, y) >= 0 && max(x, y) < n && closed>>(x*n+y)&1 == 0 {
				closed, count = closed|1<<(x*n+y), count+1
				flood(x+1, y)
				flood(x-1, y)
				flood(x, y+1)
				flood(x, y-1)
			}
		}
		flood(0, 0)
	}
	return count
}

const lift = `-- holdfast: --goal 'floor = 3'
MODULE main
IVAR go : {up, down};
VAR floor : 0..3;
INIT floor = 0
TRANS next(floor) = floor + (go = up ? 1 : -1)`

// stairs plans one floor up, and knows no way from the second.
type stairs struct{}

func (stairs) Reach(_ context.Context, from holdfast.EqualizedState, _ holdfast.ReactiveTarget) ([][]string, error) {
	if from.Known["floor"] == 2 {
		return nil, nil
	}
	return [][]string{{"go = up"}}, nil
}

func ExampleModel_VerifyReactive() {
	ctx := context.Background()
	m, err := holdfast.Parse(ctx, "lift.smv", []byte(lift), holdfast.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	p, err := m.ParseReactive(ctx, "upward.reactive", []byte("holdfast reactive 1\nwhen TRUE target floor > old(floor)"))
	if err != nil {
		log.Fatal(err)
	}
	v, err := m.VerifyReactive(ctx, p, holdfast.ReactiveOptions{Planner: stairs{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(v.Works, v.Cause, v.Sound.Holds)
	fmt.Println(v.Complete.Witness)
	// Output:
	// false no-plan true
	// no plan is supplied for the target floor > 2 from {floor = 2}, but [go = up] is one
}

type plannerFunc func() ([][]string, error)

func (f plannerFunc) Reach(context.Context, holdfast.EqualizedState, holdfast.ReactiveTarget) ([][]string, error) {
	return f()
}

func TestBadPlansAreErrors(t *testing.T) {
	m := parse(t, lift, holdfast.LoadOptions{})
	p, err := m.ParseReactive(t.Context(), "p", []byte("holdfast reactive 1\nwhen TRUE target floor = 3\nfrom TRUE to floor = 3 plan go = upp"))
	require.NoError(t, err)
	plain, err := m.ParseReactive(t.Context(), "p", []byte("holdfast reactive 1\nwhen TRUE target floor = 3"))
	require.NoError(t, err)
	for _, backend := range []holdfast.Backend{holdfast.Symbolic, holdfast.Explicit} {
		opts := holdfast.ReactiveOptions{Options: holdfast.Options{Backend: backend}}
		_, err = m.VerifyReactive(t.Context(), p, opts)
		assert.ErrorContains(t, err, `p:3:29: the plan has "go = upp", which is no action or is never possible; did you mean "go = up"?`)

		opts.Planner = plannerFunc(func() ([][]string, error) { return [][]string{{"jump"}}, nil })
		_, err = m.VerifyReactive(t.Context(), plain, opts)
		assert.ErrorContains(t, err, `the plan has "jump"`)

		opts.Planner = plannerFunc(func() ([][]string, error) { return nil, errors.ErrUnsupported })
		_, err = m.VerifyReactive(t.Context(), plain, opts)
		assert.ErrorIs(t, err, errors.ErrUnsupported)

		_, err = parse(t, lift, holdfast.LoadOptions{}).VerifyReactive(t.Context(), plain, opts)
		assert.ErrorContains(t, err, "not read for this model")
	}
}

func BenchmarkReactive(b *testing.B) {
	for _, c := range []struct {
		example, policy string
		size            int
	}{{"search", "farthest", 6}, {"two-phase", "two-phase", 7}} {
		b.Run(fmt.Sprint(c.policy, "-", c.size), func(b *testing.B) {
			m, p := reactiveExample(b, c.example, c.size, c.policy, "")
			for b.Loop() {
				_, err := m.VerifyReactive(b.Context(), p, holdfast.ReactiveOptions{})
				require.NoError(b, err)
			}
		})
	}
}
