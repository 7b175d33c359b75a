package testkit

import (
	"strconv"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
)

// RandomStrips draws a planning problem as a grounder would give it: at most 9 atoms,
// one initial state or two, and actions that add and delete atoms. The atoms
// form groups of which at most one holds, though an action may spoil a group.
func RandomStrips(t *rapid.T) *domain.Problem { return draw(t, "STRIPS problem", strips) }

type group []*domain.Var

func strips(d dice) *domain.Problem {
	p := &domain.Problem{}
	var groups []group
	for g := range d.between(2, 3) {
		var atoms group
		for i := range d.between(1, 3) {
			atoms = append(atoms, p.AddFluent(domain.Var{Name: "p" + strconv.Itoa(g), Args: []string{"o" + strconv.Itoa(i)}}))
		}
		groups = append(groups, atoms)
	}
	p.Actions = several(d, 4, 10, func() domain.Action { return d.operator(groups) })
	p.Init = domain.Or(several(d, 1, pick(d, 1, 1, 2), func() *domain.Expr { return d.start(groups) })...)
	p.Goal = domain.And(several(d, 1, 2, func() *domain.Expr { return d.literal(groups) })...)
	return d.finish(p)
}

func (d dice) start(groups []group) *domain.Expr {
	var literals []*domain.Expr
	for _, g := range groups {
		held := d.below(max(len(g), 2))
		for i, atom := range g {
			literals = append(literals, domain.Eq(atom.Expr(), domain.Truth(i == held)))
		}
	}
	return domain.And(literals...)
}

func (d dice) literal(groups []group) *domain.Expr {
	return domain.Eq(pick(d, pick(d, groups...)...).Expr(), domain.Truth(!d.oneIn(5)))
}

func (d dice) operator(groups []group) domain.Action {
	var pre []*domain.Expr
	var touched []func() *domain.Effect
	first := d.below(len(groups))
	for i := range pick(d, 1, 1, 2) {
		g := groups[(first+i)%len(groups)]
		from := pick(d, g...)
		if len(g) > 1 {
			pre = append(pre, from.Expr())
		}
		touched = append(touched, func() *domain.Effect { return d.shift(g, from) })
	}
	if d.oneIn(3) {
		pre = append(pre, d.literal(groups))
	}
	outcomes := several(d, 1, pick(d, 1, 2, 3), func() *domain.Effect {
		var parts []*domain.Effect
		for _, change := range touched {
			part := change()
			if d.oneIn(8) {
				part = domain.When(d.literal(groups), part)
			}
			parts = append(parts, part)
		}
		return domain.All(parts...)
	})
	if len(outcomes) == 1 {
		return domain.Action{Pre: domain.And(pre...), Effect: outcomes[0]}
	}
	return domain.Action{Pre: domain.And(pre...), Effect: domain.OneOf(outcomes...)}
}

// shift passes the truth of a group on from one of its atoms.
func (d dice) shift(g group, from *domain.Var) *domain.Effect {
	add, del := domain.Assign(pick(d, g...), domain.True()), domain.Assign(from, domain.False())
	switch {
	case len(g) == 1:
		return pick(d, add, add, del)
	case d.oneIn(12):
		return pick(d, add, del)
	}
	return domain.All(del, add)
}
