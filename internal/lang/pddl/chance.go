package pddl

import (
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// This file reads PPDDL's probabilistic, in effects and in :init. Only whether an outcome
// has a chance matters, and not how great that is.

// maxChances bounds the joint outcomes of the probabilistic forms of :init that share atoms.
const maxChances = 1 << 16

// chances returns the outcomes of a probabilistic form that have a chance. If the
// probabilities add up to less than 1, the last is (and), which does nothing.
func (p *parser) chances(f form) (outcomes []form) {
	p.log.Warnf(f.brief(), "probabilities are ignored; the outcomes that have a chance are read as oneof")
	left := big.NewRat(1, 1)
	for rest := f.items[1:]; len(rest) > 0; rest = rest[2:] {
		chance, ok := parseNumber(rest[0].word)
		if !ok || len(rest) == 1 || chance.Sign() < 0 || chance.Cmp(left) > 0 {
			p.log.Errorf(rest[0].brief(), "expected a probability and an outcome; probabilities add up to 1 at most")
			break
		}
		left.Sub(left, chance)
		if chance.Sign() > 0 {
			outcomes = append(outcomes, rest[1])
		}
	}
	if left.Sign() > 0 {
		outcomes = append(outcomes, form{items: []form{{word: "and", at: f.at}}, at: f.at})
	}
	return outcomes
}

// initialChance parses a probabilistic form of :init, or a part of one.
func (p *parser) initialChance(f form) *condition {
	c, parts := &condition{op: isAnd}, []form(nil)
	switch {
	case f.head() == "probabilistic" && f.nests():
		c.op, parts = isChance, p.chances(f)
	case f.head() == "and":
		parts = f.items[1:]
	case f.head() == "not": // what no outcome adds is false
	default:
		return &condition{atom: p.changedAtom(f)}
	}
	c.at = f.brief()
	for _, part := range parts {
		c.parts = append(c.parts, p.initialChance(part))
	}
	return c
}

// A lottery lists sets of atoms, exactly one of which is added to the initial state.
type lottery [][]*groundAtom

func (l lottery) atoms() []*groundAtom { return slices.Concat(l...) }

// chanceConstraints returns what the probabilistic forms of :init demand. They draw
// independently, so those that share an atom must be multiplied out.
func (g *grounder) chanceConstraints() []*domain.Expr {
	var lotteries []lottery
	place := make(map[*groundAtom]int) // in lotteries, of the one that may add the atom
	for _, c := range g.uncertain {
		if c.op != isChance {
			continue
		}
		l := g.lottery(c)
		for _, a := range l.atoms() {
			if i, shared := place[a]; shared && lotteries[i] != nil {
				l, lotteries[i] = g.jointly(l, lotteries[i]), nil
			}
		}
		for _, a := range l.atoms() {
			place[a] = len(lotteries)
		}
		lotteries = append(lotteries, l)
	}
	var constraints []*domain.Expr
	for _, l := range lotteries {
		if l != nil && g.err == nil {
			constraints = append(constraints, l.constraint())
		}
	}
	return constraints
}

func (g *grounder) lottery(c *condition) lottery {
	l := lottery{nil}
	switch c.op {
	case isLiteral:
		a := g.lookup(&c.atom)
		if a.denied {
			g.log.Errorf(c.at, ":init makes this atom both true and false")
		}
		if !a.certain {
			l[0] = []*groundAtom{a}
		}
	case isAnd:
		for _, part := range c.parts {
			l = g.jointly(l, g.lottery(part))
		}
	default:
		l = nil
		for _, part := range c.parts {
			l = append(l, g.lottery(part)...)
		}
	}
	return l
}

// jointly returns the lottery that draws from each of two.
func (g *grounder) jointly(a, b lottery) (joint lottery) {
	if len(a)*len(b) > maxChances {
		g.fail(limit.Exceeded("joint outcomes of probabilistic forms in :init", maxChances))
		return a
	}
	for _, x := range a {
		for _, y := range b {
			joint = append(joint, slices.Concat(x, y))
		}
	}
	return joint
}

func (l lottery) constraint() *domain.Expr {
	alternatives := make([]statement, len(l))
	for i, added := range l {
		literals := make([]*domain.Expr, len(added))
		for j, a := range added {
			literals[j] = a.holds
		}
		alternatives[i] = statement{domain.And(literals...), added}
	}
	return exactlyOne(alternatives).Expr
}
