package pddl

import (
	"cmp"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// An equation says that a derived atom holds outright, or under a condition if another one does.
type equation struct {
	outright *domain.Expr
	through  map[int]*domain.Expr // by the number of the other
	users    map[int]bool         // whose equations mention the atom
}

// isLinear reports whether no way to derive an atom of a component needs two of them.
func (g *grounder) isLinear(derived []derivedAtom, component map[int]*equation) bool {
	linear := true
	for i := range component {
		g.eachBody(derived[i], func(body *condition) { linear = linear && g.degree(body, component) <= 1 })
	}
	return linear
}

// degree bounds the atoms of a component that one way to satisfy c needs.
func (g *grounder) degree(c *condition, component map[int]*equation) (degree int) {
	include := func(part *condition) {
		if d := g.degree(part, component); c.op == isOr || c.op == isExists {
			degree = max(degree, d)
		} else {
			degree += d
		}
	}
	switch c.op {
	case isLiteral:
		if uses := g.appendUses(nil, c); len(uses) > 0 && component[uses[0]] != nil {
			return 1
		}
	case isForall, isExists:
		g.eachCase(c, func() bool {
			include(c.parts[0])
			return true
		})
	default:
		for _, part := range c.parts {
			include(part)
		}
	}
	return degree
}

// eliminate solves a component by Gaussian elimination, and returns the terms that took, or
// false if it is not linear. Reachability in a thin graph then has a term or so for each
// edge, where unrolling has one for each edge and round.
func (g *grounder) eliminate(derived []derivedAtom, members []int, uses [][]int) (size int, ok bool) {
	component := make(map[int]*equation, len(members))
	for _, i := range members {
		component[i] = &equation{through: make(map[int]*domain.Expr), users: make(map[int]bool)}
	}
	if !g.isLinear(derived, component) {
		return 0, false
	}
	for _, i := range members {
		component[i].outright = g.bodies(derived[i])
		for _, j := range uses[i] {
			if j != i && component[j] != nil && component[i].through[j] == nil {
				derived[j].set(domain.True())
				component[i].through[j], component[j].users[i] = g.bodies(derived[i]), true
				derived[j].set(domain.False())
			}
		}
	}
	fill := func(i int) int { return len(component[i].users) * len(component[i].through) }
	order := slices.Sorted(slices.Values(members))
	for done := 0; done < len(order) && size <= maxUnrolled && g.alive(); done++ {
		next := slices.Index(order, slices.MinFunc(order[done:], func(i, j int) int { return cmp.Or(fill(i)-fill(j), j-i) }))
		order[done], order[next] = order[next], order[done]
		size += fill(order[done])
		substitute(component, order[done])
	}
	for _, i := range slices.Backward(order) {
		ways := []*domain.Expr{component[i].outright}
		for _, j := range slices.Sorted(maps.Keys(component[i].through)) {
			ways = append(ways, domain.And(component[i].through[j], derived[j].holds))
		}
		derived[i].set(domain.Or(ways...))
	}
	return size, true
}

// substitute puts the equation of an atom into those that use it. No atom helps to derive itself.
func substitute(component map[int]*equation, atom int) {
	own := component[atom]
	for i := range own.users {
		user := component[i]
		condition := user.through[atom]
		delete(user.through, atom)
		user.outright = domain.Or(user.outright, domain.And(condition, own.outright))
		for j, further := range own.through {
			if j != i {
				user.through[j], component[j].users[i] = domain.Or(cmp.Or(user.through[j], domain.False()), domain.And(condition, further)), true
			}
		}
	}
	for j := range own.through {
		delete(component[j].users, atom)
	}
}
