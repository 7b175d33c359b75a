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
	constraints := g.chanceConstraints()
	for _, c := range g.uncertain {
		if c.op == isChance {
			continue
		}
		s := g.statement(c)
		if s.IsFalse() {
			g.log.Errorf(c.at, "no state satisfies this part of :init")
		}
		constraints = append(constraints, s.Expr)
	}
	return constraints
}

// A statement is the meaning of a part of :init, and the atoms that it speaks of.
type statement struct {
	*domain.Expr
	atoms []*groundAtom
}

func (g *grounder) statement(c *condition) statement {
	switch c.op {
	case isLiteral:
		return statement{g.condition(c), []*groundAtom{g.lookup(&c.atom)}}
	case isUnknown:
		return statement{domain.True(), []*groundAtom{g.lookup(&c.atom)}}
	}
	var parts []statement
	var operands []*domain.Expr
	var atoms []*groundAtom
	for _, part := range c.parts {
		s := g.statement(part)
		parts, operands, atoms = append(parts, s), append(operands, s.Expr), append(atoms, s.atoms...)
	}
	switch c.op {
	case isOneOf:
		return exactlyOne(parts)
	case isOr:
		return statement{domain.Or(operands...), atoms}
	}
	return statement{domain.And(operands...), atoms}
}

// exactlyOne says that an alternative holds, and that the atoms which only the
// others speak of are false. Halving keeps the expression small.
func exactlyOne(alternatives []statement) statement {
	if len(alternatives) == 1 {
		return alternatives[0]
	}
	half := len(alternatives) / 2
	left, right := exactlyOne(alternatives[:half]), exactlyOne(alternatives[half:])
	either := domain.Or(domain.And(left.Expr, noneOf(right.atoms, left.atoms)), domain.And(right.Expr, noneOf(left.atoms, right.atoms)))
	return statement{either, slices.Concat(left.atoms, right.atoms)}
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
