package bdd_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

// function is a BDD beside what it should mean.
type function struct {
	bdd.BDD
	want truth
}

// machine applies random operations to a pool of functions, and checks each by its truth table.
type machine struct {
	*rapid.T
	m      *bdd.Manager
	pool   []function
	groups [][]bdd.Var
}

func newMachine(t *rapid.T, options bdd.Options) *machine {
	c := &machine{T: t, m: bdd.New(options)}
	for vars := c.m.NewVars(width); len(vars) > 0; {
		n := min(rapid.IntRange(1, 3).Draw(t, "group"), len(vars))
		c.m.Group(vars[:n]...)
		c.groups, vars = append(c.groups, vars[:n]), vars[n:]
	}
	for range 4 {
		c.pool = append(c.pool, c.sumOfCubes())
	}
	return c
}

func (c *machine) vars() []bdd.Var {
	return rapid.Permutation([]bdd.Var{0, 1, 2, 3, 4, 5, 6, 7}).Draw(c.T, "vars")
}

func (c *machine) someVars() []bdd.Var { return c.vars()[:rapid.IntRange(0, 4).Draw(c.T, "count")] }

func (c *machine) cube() (cube []bdd.Literal) {
	for _, v := range c.vars()[:rapid.IntRange(2, 5).Draw(c.T, "length")] {
		cube = append(cube, bdd.Literal{Var: v, Value: rapid.Bool().Draw(c.T, "value")})
	}
	return cube
}

func (c *machine) sumOfCubes() function {
	f := function{BDD: c.m.False()}
	for range 3 {
		cube := c.cube()
		f = function{f.Xor(c.m.Cube(cube...)), f.want.xor(cubeTable(cube))}
	}
	return f
}

func (c *machine) operand() function { return rapid.SampledFrom(c.pool).Draw(c.T, "operand") }

// frame draws pairs that are neighbours in the order, or that lie anywhere.
func (c *machine) frame() (current, next, inputs []bdd.Var) {
	vars := c.vars()
	if rapid.Bool().Draw(c.T, "interleaved") {
		vars = slices.DeleteFunc(c.m.Order(), func(v bdd.Var) bool { return v >= width })
	}
	for pair := range slices.Chunk(vars, 2) {
		switch rapid.IntRange(0, 3).Draw(c.T, "role") {
		case 0, 1:
			current, next = append(current, pair[0]), append(next, pair[1])
		case 2:
			inputs = append(inputs, pair[0])
		}
	}
	return current, next, inputs
}

func (c *machine) operations(f, g, h function) []func() function {
	m := c.m
	return []func() function{
		c.sumOfCubes,
		func() function { return function{f.Not(), f.want.not()} },
		func() function { return function{f.And(g.BDD), f.want.and(g.want)} },
		func() function { return function{f.Or(g.BDD), f.want.or(g.want)} },
		func() function { return function{f.Diff(g.BDD), f.want.and(g.want.not())} },
		func() function { return function{f.Xor(g.BDD), f.want.xor(g.want)} },
		func() function { return function{f.Iff(g.BDD), f.want.xor(g.want).not()} },
		func() function { return function{f.Implies(g.BDD), f.want.not().or(g.want)} },
		func() function { return function{m.AndAll(f.BDD, g.BDD, h.BDD), f.want.and(g.want).and(h.want)} },
		func() function { return function{m.OrAll(f.BDD, g.BDD, h.BDD), f.want.or(g.want).or(h.want)} },
		func() function {
			return function{f.Ite(g.BDD, h.BDD), f.want.and(g.want).or(f.want.not().and(h.want))}
		},
		func() function {
			vars := c.someVars()
			return function{f.ForAll(m.Set(vars...)), f.want.not().exists(vars...).not()}
		},
		func() function {
			vars := c.someVars()
			return function{f.AndExists(g.BDD, m.Set(vars...)), f.want.and(g.want).exists(vars...)}
		},
		func() function {
			from := c.someVars()
			to := c.vars()[:len(from)]
			return function{f.Rename(m.Renaming(from, to)), f.want.rename(from, to)}
		},
		func() function {
			// Both variables are replaced at once, though each function may read either.
			vars, want := c.vars()[:2], f.want.and(f.want.not())
			for code := range 4 {
				cube := []bdd.Literal{{Var: vars[0], Value: code&1 != 0}, {Var: vars[1], Value: code&2 != 0}}
				branch := f.want.and(cubeTable(cube)).exists(vars...)
				for i, value := range []function{g, h} {
					if !cube[i].Value {
						value.want = value.want.not()
					}
					branch = branch.and(value.want)
				}
				want = want.or(branch)
			}
			return function{f.Compose(m.Substitution(vars, []bdd.BDD{g.BDD, h.BDD})), want}
		},
		func() function {
			current, next, inputs := c.frame()
			want := f.want.and(g.want).exists(current...).exists(inputs...).rename(next, current)
			return function{f.Image(g.BDD, m.Frame(current, next, m.Set(inputs...))), want}
		},
		func() function {
			current, next, inputs := c.frame()
			want := f.want.rename(current, next).and(g.want).exists(next...).exists(inputs...)
			return function{f.Preimage(g.BDD, m.Frame(current, next, m.Set(inputs...))), want}
		},
		func() function {
			cube := c.cube()
			want := f.want.and(cubeTable(cube))
			for _, l := range cube {
				want = want.exists(l.Var)
			}
			return function{f.Cofactor(m.Cube(cube...)), want}
		},
		func() function {
			r := f.Restrict(g.BDD)
			got := tableOf(r)
			require.Equal(c, f.want.and(g.want), got.and(g.want))
			require.Subset(c, f.want.support(), got.support())
			return function{r, got}
		},
		func() function {
			limit := rapid.IntRange(0, 30).Draw(c.T, "limit")
			r, ok := f.AndLimit(g.BDD, limit)
			if !ok {
				require.Greater(c, f.And(g.BDD).Size(), limit-1)
				return f
			}
			require.LessOrEqual(c, r.Size(), limit)
			return function{r, f.want.and(g.want)}
		},
		func() function { m.Reorder(); return f },
		func() function { m.NewVarsAt(rapid.IntRange(0, m.NumVars()).Draw(c.T, "level")); return f },
	}
}

func (c *machine) step() {
	f, g := c.operand(), c.operand()
	operations := c.operations(f, g, c.operand())
	// Drawn by remainder, since rapid favours small numbers.
	r := operations[rapid.Uint32().Draw(c.T, "operation")%uint32(len(operations))]()
	require.Equal(c, r.want, tableOf(r.BDD))
	for _, other := range c.pool {
		require.Equal(c, r.want == other.want, r.Equal(other.BDD), "equal functions have one node")
	}
	require.Equal(c, r.want.and(g.want).count() > 0, r.Intersects(g.BDD))
	require.Equal(c, r.want.and(g.want) == r.want, r.SubsetOf(g.BDD))
	if len(r.want.support()) > 1 {
		c.pool[rapid.IntRange(0, len(c.pool)-1).Draw(c.T, "place")] = r
	}
}

// inspect checks everything that reads a function without making one.
func (c *machine) inspect(f function) {
	all := c.m.Set(c.vars()...)
	require.Equal(c, f.want, tableOf(f.BDD))
	require.Equal(c, f.want.support(), f.Support().Vars())
	require.EqualValues(c, f.want.count(), f.Count(all).Int64())

	var union truth
	for cube := range f.Cubes() {
		require.Zero(c, union.and(cubeTable(cube)).count(), "cubes are disjoint")
		union = union.or(cubeTable(cube))
	}
	require.Equal(c, f.want, union)

	hidden, assignments := c.someVars(), 0
	projected := f.want.exists(hidden...)
	for values := range f.Assignments(all.Diff(c.m.Set(hidden...))) {
		row := 0
		for v := range width {
			if values[v] {
				row |= 1 << v
			}
		}
		require.True(c, projected[row])
		assignments++
	}
	require.Equal(c, projected.count(), assignments<<len(hidden))

	picked := tableOf(f.PickCube(all))
	require.Equal(c, min(f.want.count(), 1), picked.count())
	require.Equal(c, picked, picked.and(f.want))
}

func (c *machine) checkGroups() {
	order := slices.DeleteFunc(c.m.Order(), func(v bdd.Var) bool { return v >= width })
	for _, group := range c.groups {
		top := slices.Index(order, group[0])
		require.Equal(c, group, order[top:min(top+len(group), width)])
	}
}

func TestOperationsAgreeWithTruthTables(t *testing.T) {
	for name, test := range map[string]struct {
		options bdd.Options
		runs    int
	}{
		"native":            {bdd.Options{}, 60},
		"native collecting": {bdd.Options{Stress: true}, 1},
		"native reordering": {bdd.Options{Stress: true, AutoReorder: true}, 2},
		"native cramped":    {bdd.Options{MaxNodes: 400}, 30},
		"rudd":              {bdd.Options{Engine: bdd.Rudd}, 40},
		"rudd collecting":   {bdd.Options{Engine: bdd.Rudd, Stress: true}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.Check(t, test.runs, func(t *rapid.T) {
				c := newMachine(t, test.options)
				for range 30 {
					c.step()
				}
				for _, f := range c.pool {
					c.inspect(f)
				}
				c.checkGroups()
			})
		})
	}
}

func TestCoverIsIrredundantAndPrime(t *testing.T) {
	testkit.Check(t, 50, func(t *rapid.T) {
		c := newMachine(t, bdd.Options{})
		f, g := c.operand(), c.operand()
		lower, upper := f.want.and(g.want), f.want.or(g.want)
		cubes, ok := c.m.Cover(f.And(g.BDD), f.Or(g.BDD), 1<<width)
		require.True(t, ok)
		unionWithout := func(skip int) (union truth) {
			for i, cube := range cubes {
				if i != skip {
					union = union.or(cubeTable(cube))
				}
			}
			return union
		}
		require.Equal(t, lower, lower.and(unionWithout(-1)))
		require.Equal(t, upper, upper.or(unionWithout(-1)))
		for i, cube := range cubes {
			require.NotEqual(t, lower, lower.and(unionWithout(i)))
			for j := range cube {
				require.NotEqual(t, upper, upper.or(cubeTable(slices.Delete(slices.Clone(cube), j, j+1))))
			}
		}
		if len(cubes) > 0 {
			_, ok = c.m.Cover(f.And(g.BDD), f.Or(g.BDD), len(cubes)-1)
			require.False(t, ok)
		}
	})
}
