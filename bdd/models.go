package bdd

import (
	"iter"
	"runtime"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// Pick returns one model of f, indexed by variable, or false if there is none. It is the least in
// the present order, with false before true.
func (f BDD) Pick() (values []bool, ok bool) {
	if f.IsFalse() {
		return nil, false
	}
	m := f.Manager()
	values = make([]bool, m.NumVars())
	for at := f.ref; at != engine.True; {
		v, low, high := m.engine.Branch(at)
		at = low
		if low == engine.False {
			at, values[v] = high, true
		}
	}
	return values, true
}

// PickCube returns the values that Pick gives to vars as a cube, or False if f is.
func (f BDD) PickCube(vars VarSet) BDD {
	values, ok := f.Pick()
	if !ok {
		return f
	}
	literals := make([]Literal, vars.Len())
	for i, v := range vars.members() {
		literals[i] = Literal{Var(v), values[v]}
	}
	return f.Manager().Cube(literals...)
}

// Cubes yields disjoint cubes whose union is f, one for each path to true. The slice is reused
// between iterations. The loop may use the manager, which does not reorder meanwhile.
func (f BDD) Cubes() iter.Seq[[]Literal] {
	return func(yield func([]Literal) bool) {
		m := f.Manager()
		defer m.holdOrder()()
		path := make([]Literal, 0, m.NumVars())
		var walk func(engine.Ref, []Literal) bool
		walk = func(at engine.Ref, path []Literal) bool {
			if at <= engine.True {
				return at == engine.False || yield(path)
			}
			m.meter.Charge(1)
			v, low, high := m.engine.Branch(at)
			return walk(low, append(path, Literal{Var(v), false})) && walk(high, append(path, Literal{Var(v), true}))
		}
		walk(f.ref, path)
		runtime.KeepAlive(f)
	}
}

// Assignments yields once each assignment to vars that extends to a model of f. The slice is
// indexed by variable and reused between iterations. The loop may use the manager, which does not
// reorder meanwhile.
func (f BDD) Assignments(vars VarSet) iter.Seq[[]bool] {
	return func(yield func([]bool) bool) {
		m := f.Manager()
		projected := f.Exists(f.Support().Diff(vars))
		defer m.holdOrder()()
		values := make([]bool, m.NumVars())
		var walk func(engine.Ref, []Var) bool
		walk = func(at engine.Ref, rest []Var) bool {
			if at == engine.False || len(rest) == 0 {
				return at == engine.False || yield(values)
			}
			m.meter.Charge(1)
			low, high := m.cofactors(at, rest[0])
			values[rest[0]] = false
			if !walk(low, rest[1:]) {
				return false
			}
			values[rest[0]] = true
			return walk(high, rest[1:])
		}
		walk(projected.ref, m.byLevel(vars))
		runtime.KeepAlive(projected)
	}
}

// cofactors splits f by a variable that is not below its top one.
func (m *Manager) cofactors(f engine.Ref, v Var) (low, high engine.Ref) {
	if f > engine.True {
		if top, low, high := m.engine.Branch(f); Var(top) == v {
			return low, high
		}
	}
	return f, f
}

// Cover returns an irredundant list of prime cubes whose union includes lower and is included in
// upper (Minato and Morreale's method), or false if it has more than maxCubes. Lower must imply upper.
func (m *Manager) Cover(lower, upper BDD, maxCubes int) (cubes [][]Literal, ok bool) {
	if !lower.SubsetOf(upper) {
		panic("bdd: Cover needs a lower bound that implies the upper")
	}
	defer m.holdOrder()()
	c := coverer{manager: m, maxCubes: maxCubes}
	if _, ok := c.cover(lower, upper, nil); !ok {
		return nil, false
	}
	return c.cubes, true
}

// coverer needs no cache: each call that does any work adds a cube, and the cubes are capped.
type coverer struct {
	manager  *Manager
	maxCubes int
	cubes    [][]Literal
}

// cover adds cubes that extend prefix, and returns their union without the prefix.
func (c *coverer) cover(lower, upper BDD, prefix []Literal) (union BDD, ok bool) {
	if lower.IsFalse() {
		return lower, true
	}
	if upper.IsTrue() {
		c.cubes = append(c.cubes, slices.Clone(prefix))
		return upper, len(c.cubes) <= c.maxCubes
	}
	m := c.manager
	v, _, _ := lower.Branch()
	if w, _, _ := upper.Branch(); m.Level(w) < m.Level(v) {
		v = w
	}
	l0, l1 := lower.split(v)
	u0, u1 := upper.split(v)
	low, ok := c.cover(l0.Diff(u1), u0, append(prefix, Literal{v, false}))
	if !ok {
		return low, false
	}
	high, ok := c.cover(l1.Diff(u0), u1, append(prefix, Literal{v, true}))
	if !ok {
		return high, false
	}
	both, ok := c.cover(l0.Diff(low).Or(l1.Diff(high)), u0.And(u1), prefix)
	return m.Var(v).Ite(high, low).Or(both), ok
}

func (f BDD) split(v Var) (low, high BDD) {
	m := f.Manager()
	l, h := m.cofactors(f.ref, v)
	return m.wrap(l, f), m.wrap(h, f)
}
