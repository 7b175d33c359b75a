package pddl

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// maxUnrolled bounds the uses of derived atoms in the unrolled definitions.
const maxUnrolled = 20_000_000

type derivedAtom struct {
	*groundAtom
	predicate *predicate
	tuple     []object
}

// deriveAtoms defines each derived atom by an expression over the fluents.
// Negation is stratified, so the atoms of a ground component depend on each
// other only positively, and as many rounds as it has atoms reach its fixpoint.
func (g *grounder) deriveAtoms() {
	var derived []derivedAtom
	for _, p := range g.relations {
		if p.isDerived() {
			p.eachAtom(func(a *groundAtom, tuple []object) {
				a.number, a.holds, a.fails = len(derived), domain.False(), domain.True()
				derived = append(derived, derivedAtom{a, p, tuple})
			})
		}
	}
	uses := make([][]int, len(derived))
	for i, d := range derived {
		g.eachBody(d, func(body *condition) { uses[i] = g.appendUses(uses[i], body) })
	}
	size := 0
	for _, component := range components(uses) {
		terms, solved := 0, false
		if len(component) > 2 {
			terms, solved = g.eliminate(derived, component, uses)
		}
		size += terms
		for round := 0; !solved && round < len(component) && size <= maxUnrolled && g.err == nil; round++ {
			solved = true
			for _, i := range component {
				before := derived[i].holds
				derived[i].set(g.bodies(derived[i]))
				solved, size = solved && derived[i].holds == before, size+1+len(uses[i])
			}
		}
		if size > maxUnrolled {
			g.fail(limit.Exceeded("terms in the unrolled derived predicates", maxUnrolled))
		}
	}
	for _, d := range derived {
		g.define(d.predicate, d.groundAtom)
	}
}

// eachBody visits the bodies that can derive d, with their variables bound.
func (g *grounder) eachBody(d derivedAtom, visit func(*condition)) {
	for _, x := range d.predicate.axioms {
		if g.alive() && slices.EqualFunc(x.variables, d.tuple, func(v variable, o object) bool { return v.sort.has(o) }) {
			copy(g.binding, d.tuple)
			visit(x.body)
		}
	}
}

// appendUses appends the numbers of the derived atoms that c reads.
func (g *grounder) appendUses(uses []int, c *condition) []int {
	switch c.op {
	case isLiteral:
		if c.predicate != nil && c.predicate.isDerived() {
			if a := g.lookup(&c.atom); a != nil {
				uses = append(uses, a.number)
			}
		}
	case isForall, isExists:
		g.eachCase(c, func() bool {
			uses = g.appendUses(uses, c.parts[0])
			return true
		})
	default:
		for _, part := range c.parts {
			uses = g.appendUses(uses, part)
		}
	}
	return uses
}

// bodies applies the axioms of d once.
func (g *grounder) bodies(d derivedAtom) *domain.Expr {
	var bodies []*domain.Expr
	g.eachBody(d, func(body *condition) { bodies = append(bodies, g.condition(body)) })
	return domain.Or(bodies...)
}

func (d derivedAtom) set(holds *domain.Expr) { d.holds, d.fails = holds, domain.Not(holds) }
