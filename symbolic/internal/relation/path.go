package relation

import (
	"slices"
	"sort"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Step is a vertex and the edge taken from it.
type Step struct {
	// Values is indexed by variable. It gives the bits and, if an edge is taken,
	// the inputs and next values.
	Values []bool
	Action int // of a rule that has the edge
}

// Satisfies reports whether a condition holds at s.
func (s Step) Satisfies(condition bdd.BDD) bool {
	return condition.Eval(func(v bdd.Var) bool { return s.Values[v] })
}

// A Walk is a path under construction. It may go on in another relation of the same space.
type Walk struct {
	Steps []Step // the edges taken so far

	// Here holds the vertices at which the walk may stand. Once it has taken an
	// edge there is only one; until then its start is open.
	Here bdd.BDD

	// Loops says that the last step leads back to step Loop.
	Loops bool
	Loop  int
}

// Cross extends a walk by one edge into the target. There must be one.
func (r *Relation) Cross(w *Walk, target bdd.BDD) {
	if len(w.Steps) == 0 {
		w.Here = r.ImageWithin(Backward, r.cube(pick(r.ImageWithin(Forward, w.Here, target), nil)), w.Here)
	}
	from := pick(w.Here, nil)
	r.follow(w, [][]bool{from, pick(r.ImageWithin(Forward, r.cube(from), target), from)})
}

// ShortestPath extends a walk by a shortest path through pass to the target, which
// it looks for in the given direction. It reports whether there is one.
func (r *Relation) ShortestPath(w *Walk, d Direction, pass, target bdd.BDD) bool {
	return r.extend(w, r.BreadthFirst, d, pass, target)
}

// AnyPath is [Relation.ShortestPath], but takes any path if a shortest one is much harder to find.
func (r *Relation) AnyPath(w *Walk, d Direction, pass, target bdd.BDD) (found bool) {
	m := r.Manager
	if r.chains() && m.Within(tuning.Relation.ShortestSteps+m.Stats().Steps/2, func() { found = r.ShortestPath(w, d, pass, target) }) {
		return found
	}
	return r.extend(w, r.Search, d, pass, target)
}

func (r *Relation) extend(w *Walk, start func(d Direction, from, within bdd.BDD) *Search, d Direction, pass, target bdd.BDD) bool {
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
	vertices := r.retrace(rings, d, to)
	if d == Forward {
		slices.Reverse(vertices)
	}
	r.follow(w, vertices)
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
func (r *Relation) retrace(rings []bdd.BDD, d Direction, end bdd.BDD) [][]bool {
	at := pick(rings[len(rings)-1].And(end), nil)
	vertices := [][]bool{at}
	for {
		i := sort.Search(len(rings), func(i int) bool { return Step{Values: at}.Satisfies(rings[i]) })
		if i == 0 {
			return vertices
		}
		at = pick(r.ImageWithin(d.reverse(), r.cube(at), rings[i-1]), at)
		vertices = append(vertices, at)
	}
}

// follow extends a walk along a path, whose first vertex is in w.Here.
func (r *Relation) follow(w *Walk, vertices [][]bool) {
	steps := w.Steps
	for i, to := range vertices[1:] {
		steps = append(steps, r.edge(vertices[i], to))
	}
	w.Steps, w.Here = steps, r.cube(vertices[len(vertices)-1])
}

// edge finds a rule and inputs that lead from one vertex to the other.
func (r *Relation) edge(from, to []bool) Step {
	m := r.Manager
	step := Step{Values: slices.Clone(from)}
	var ends []bdd.Literal
	var changed []bdd.Var
	for _, bit := range r.bits {
		next := r.Next[bit]
		step.Values[next] = to[bit]
		ends = append(ends, bdd.Literal{Var: bit, Value: from[bit]}, bdd.Literal{Var: next, Value: to[bit]})
		if from[bit] != to[bit] && !slices.Contains(r.free, bit) {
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
	allowed := narrow(r.source.Restrict(cube), r.conditions)
	for _, rule := range r.rules() {
		if slices.ContainsFunc(changed, func(bit bdd.Var) bool { return !slices.Contains(rule.changes, bit) }) {
			continue
		}
		if inputs, ok := narrow(allowed.And(rule.guard.Restrict(cube)), rule.conjuncts).Pick(); ok {
			for _, v := range r.Inputs.Vars() {
				step.Values[v] = inputs[v]
			}
			step.Action = rule.action
			return step
		}
	}
	panic("relation: an edge of a path belongs to no rule")
}

// pick returns a vertex of a set that is not empty. It keeps the bits of near,
// if given, where it can, so that a path changes little without cause.
func pick(set bdd.BDD, near []bool) []bool {
	values := make([]bool, set.Manager().NumVars())
	copy(values, near)
	for !set.IsTrue() {
		v, low, high := set.Branch()
		values[v] = low.IsFalse() || values[v] && !high.IsFalse()
		set = low
		if values[v] {
			set = high
		}
	}
	return values
}

func (r *Relation) cube(values []bool) bdd.BDD { return cubeOf(r.Manager, r.bits, values) }

func cubeOf(m *bdd.Manager, vars []bdd.Var, values []bool) bdd.BDD {
	literals := make([]bdd.Literal, len(vars))
	for i, v := range vars {
		literals[i] = bdd.Literal{Var: v, Value: values[v]}
	}
	return m.Cube(literals...)
}

// Shortest returns a shortest walk from one set into another, or nil if there is none.
// It searches forward in layers, and in turns with that finds all distances to the target.
func (r *Relation) Shortest(from, to bdd.BDD) *Walk {
	m := r.Manager
	search, rings := r.BreadthFirst(Forward, from, m.True()), []bdd.BDD{from}
	entries := []Entry[[][]bool]{{Share: 1, Advance: func(steps int64) (vertices [][]bool, done bool) {
		r.Prepare()
		done = m.Within(steps, func() {
			for !search.reached.Intersects(to) && search.Advance() {
				rings = append(rings, search.reached)
			}
		})
		if done && search.reached.Intersects(to) {
			vertices = r.retrace(rings, Forward, to)
			slices.Reverse(vertices)
		}
		return vertices, done
	}}}
	if r.Saturates() && !from.Intersects(to) {
		d := NewDescent(to.And(r.target), r.source.And(r.target.Or(from)), Best, Priced{r, 1})
		entries = append(entries, Entry[[][]bool]{Share: 1, Expendable: true, Advance: func(steps int64) ([][]bool, bool) {
			if !d.Advance(steps) {
				return nil, false
			}
			return r.descend(d.Distances, from, to), true
		}})
	}
	vertices, _ := Race(m, tuning.Relation.PathTurn, entries...)
	if vertices == nil {
		return nil
	}
	w := &Walk{}
	r.follow(w, vertices)
	return w
}

// descend returns a path from a set into the target of some distances, or nil if there is none.
func (r *Relation) descend(distances bdd.EVBDD, from, to bdd.BDD) (vertices [][]bool) {
	for at := []bool(nil); at == nil || !(Step{Values: at}).Satisfies(to); from = r.Image(r.cube(at)) {
		nearest := Extremes(bdd.Least, distances, from)
		if nearest.IsFalse() {
			return nil
		}
		at = pick(nearest, at)
		vertices = append(vertices, at)
	}
	return vertices
}
