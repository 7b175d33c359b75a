package pddl

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// classifyInitial records what :init says about each atom.
func (g *grounder) classifyInitial() {
	for _, c := range g.facts {
		a := g.lookup(&c.atom)
		if a == nil {
			continue
		}
		a.certain, a.denied = a.certain || !c.negated, a.denied || c.negated
		if a.certain && a.denied {
			g.log.Errorf(c.at, ":init makes this atom both true and false")
		}
	}
	for _, c := range g.uncertain {
		c.eachLiteral(func(l *condition) { g.lookup(&l.atom).open = true })
	}
}

// initialConstraints returns what the uncertain parts of :init demand.
func (g *grounder) initialConstraints() []*domain.Expr {
	var constraints []*domain.Expr
	for _, c := range g.uncertain {
		e, _ := g.constraint(c)
		if e.IsFalse() {
			g.log.Errorf(c.at, "no state satisfies this part of :init")
		}
		constraints = append(constraints, e)
	}
	return constraints
}

// constraint returns the meaning of a part of :init, and the atoms that it speaks of.
func (g *grounder) constraint(c *condition) (*domain.Expr, []*groundAtom) {
	switch c.op {
	case isLiteral:
		return g.condition(c), []*groundAtom{g.lookup(&c.atom)}
	case isUnknown:
		return domain.True(), []*groundAtom{g.lookup(&c.atom)}
	case isOneOf:
		return g.exactlyOne(c.parts)
	}
	var operands []*domain.Expr
	var atoms []*groundAtom
	for _, part := range c.parts {
		e, more := g.constraint(part)
		operands, atoms = append(operands, e), append(atoms, more...)
	}
	if c.op == isOr {
		return domain.Or(operands...), atoms
	}
	return domain.And(operands...), atoms
}

// exactlyOne says that an alternative holds, and that the atoms which only the
// others speak of are false. Halving keeps the expression small.
func (g *grounder) exactlyOne(alternatives []*condition) (*domain.Expr, []*groundAtom) {
	if len(alternatives) == 1 {
		return g.constraint(alternatives[0])
	}
	half := len(alternatives) / 2
	left, leftAtoms := g.exactlyOne(alternatives[:half])
	right, rightAtoms := g.exactlyOne(alternatives[half:])
	return domain.Or(domain.And(left, noneOf(rightAtoms, leftAtoms)), domain.And(right, noneOf(leftAtoms, rightAtoms))),
		slices.Concat(leftAtoms, rightAtoms)
}

func noneOf(atoms, except []*groundAtom) *domain.Expr {
	skip := make(map[*groundAtom]bool)
	for _, a := range except {
		skip[a] = true
	}
	var literals []*domain.Expr
	for _, a := range atoms {
		if !skip[a] {
			skip[a], literals = true, append(literals, a.fails)
		}
	}
	return domain.And(literals...)
}
