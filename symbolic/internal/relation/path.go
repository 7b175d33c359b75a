package relation

import (
	"slices"
	"sort"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A Step is a vertex and the edge taken from it.
type Step struct {
	// Values is indexed by variable. It gives the bits and, if an edge is taken,
	// the inputs and next values.
	Values []bool
	Label  int // of a rule that has the edge
}

// Satisfies reports whether a condition holds at s.
func (s Step) Satisfies(condition bdd.BDD) bool {
	return condition.Eval(func(v bdd.Var) bool { return s.Values[v] })
}

// A Walk is a path under construction. It may go on in another graph of the same space.
type Walk struct {
	Steps []Step // the edges taken so far

	// Here holds the vertices at which the walk may stand. Once it has taken an
	// edge there is only one; until then its start is open.
	Here bdd.BDD

	// Loops says that the last step leads back to step Loop.
	Loops bool
	Loop  int
}

// Stop ends a walk that does not loop with a step that takes no edge.
func (w *Walk) Stop() {
	if !w.Loops {
		w.Steps = append(w.Steps, Step{Values: pick(w.Here, nil)})
	}
}

// Cross extends a walk by one edge into the target. There must be one.
func (g *Graph) Cross(w *Walk, target bdd.BDD) {
	if len(w.Steps) == 0 {
		w.Here = g.Image(Backward, g.cube(pick(g.Image(Forward, w.Here, target), nil)), w.Here)
	}
	from := pick(w.Here, nil)
	g.follow(w, [][]bool{from, pick(g.Image(Forward, g.cube(from), target), from)})
}

// ShortestPath extends a walk by a shortest path through pass to the target, which
// it looks for in the given direction. It reports whether there is one.
func (g *Graph) ShortestPath(w *Walk, d Direction, pass, target bdd.BDD) bool {
	return g.extend(w, g.BreadthFirst, d, pass, target)
}

// AnyPath is [Graph.Approach], but takes any path if a shortest one is much harder to find.
func (g *Graph) AnyPath(w *Walk, d Direction, pass, target bdd.BDD) (found bool) {
	m := g.space.Manager
	if g.chains() && m.Within(tuned.shortestSteps+m.Stats().Steps/2, func() { found = g.ShortestPath(w, d, pass, target) }) {
		return found
	}
	return g.extend(w, g.Search, d, pass, target)
}

func (g *Graph) extend(w *Walk, start func(d Direction, from, within bdd.BDD) *Search, d Direction, pass, target bdd.BDD) bool {
	if w.Here.Intersects(target) {
		w.Here = w.Here.And(target)
		return true
	}
	from, to, within := w.Here.And(pass), target, pass.Or(target)
	if d == Backward {
		from, to = to, from
	}
	rings, found := start(d, from, within).rings(to)
	if !found {
		return false
	}
	vertices := g.retrace(rings, d, to)
	if d == Forward {
		slices.Reverse(vertices)
	}
	g.follow(w, vertices)
	return true
}

// rings advances until it meets the target, and returns each set reached on the way.
func (s *Search) rings(target bdd.BDD) (rings []bdd.BDD, found bool) {
	for rings = append(rings, s.reached); !s.reached.Intersects(target); rings = append(rings, s.reached) {
		if !s.Advance() {
			return rings, false
		}
	}
	return rings, true
}

// retrace returns a path from a vertex of the last ring that is in end back to the first ring.
func (g *Graph) retrace(rings []bdd.BDD, d Direction, end bdd.BDD) [][]bool {
	at := pick(rings[len(rings)-1].And(end), nil)
	vertices := [][]bool{at}
	for {
		i := sort.Search(len(rings), func(i int) bool { return Step{Values: at}.Satisfies(rings[i]) })
		if i == 0 {
			return vertices
		}
		at = pick(g.Image(d.reverse(), g.cube(at), rings[i-1]), at)
		vertices = append(vertices, at)
	}
}

// follow extends a walk along a path, whose first vertex is in w.Here.
func (g *Graph) follow(w *Walk, vertices [][]bool) {
	steps := w.Steps
	for i, to := range vertices[1:] {
		steps = append(steps, g.edge(vertices[i], to))
	}
	w.Steps, w.Here = steps, g.cube(vertices[len(vertices)-1])
}

// edge finds a rule and inputs that lead from one vertex to the other.
func (g *Graph) edge(from, to []bool) Step {
	m := g.space.Manager
	step := Step{Values: slices.Clone(from)}
	var ends []bdd.Literal
	var changed []bdd.Var
	for _, bit := range g.bits {
		next := g.space.Next[bit]
		step.Values[next] = to[bit]
		ends = append(ends, bdd.Literal{Var: bit, Value: from[bit]}, bdd.Literal{Var: next, Value: to[bit]})
		if from[bit] != to[bit] && !slices.Contains(g.free, bit) {
			changed = append(changed, bit)
		}
	}
	cube := m.Cube(ends...)
	narrow := func(inputs bdd.BDD, conjuncts []bdd.BDD) bdd.BDD {
		for i := 0; i < len(conjuncts) && !inputs.IsFalse(); i++ {
			inputs = inputs.And(conjuncts[i].Restrict(cube))
		}
		return inputs
	}
	allowed := narrow(m.True(), g.conditions)
	for _, rule := range g.rules {
		if slices.ContainsFunc(changed, func(bit bdd.Var) bool { return !slices.Contains(rule.Changes, bit) }) {
			continue
		}
		if inputs, ok := narrow(allowed, rule.Conjuncts).Pick(); ok {
			for _, v := range g.space.Inputs.Vars() {
				step.Values[v] = inputs[v]
			}
			step.Label = rule.Label
			return step
		}
	}
	panic("graph: an edge of a path belongs to no rule")
}

// pick returns a vertex of a set that is not empty. It keeps the bits of near,
// if given, where it can, so that a path changes little without cause.
func pick(set bdd.BDD, near []bool) []bool {
	values := make([]bool, set.Manager().NumVars())
	copy(values, near)
	for !set.IsTrue() {
		v, low, high := set.Branch()
		values[v] = low.IsFalse() || values[v] && !high.IsFalse()
		if set = low; values[v] {
			set = high
		}
	}
	return values
}

func (g *Graph) cube(values []bool) bdd.BDD {
	literals := make([]bdd.Literal, len(g.bits))
	for i, bit := range g.bits {
		literals[i] = bdd.Literal{Var: bit, Value: values[bit]}
	}
	return g.space.Manager.Cube(literals...)
}
