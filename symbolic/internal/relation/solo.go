package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// solos returns, if the components of a synchronous rule may each stand still,
// the edges on which just one of them moves. They say nothing new, but a search
// that chains them avoids the ragged layers of all moving at once.
func solos(rule *part) []*part {
	if len(rule.changes) < tuning.Relation.SoloBits {
		return nil
	}
	c := newComponents(rule.space, rule)
	if c == nil {
		return nil
	}
	var parts []*part
	for _, bit := range rule.changes {
		if changes := c.of(bit); changes[0] == bit && len(changes) < tuning.Relation.SoloBits {
			if p := rule.with(rule.space, changes, c.moving(changes)); p != nil {
				parts = append(parts, p)
			}
		}
	}
	return freely.merge(parts)
}

// components knows which conjuncts of a rule bear on the next value of which bits.
type components struct {
	space     *Space
	conjuncts []bdd.BDD
	writes    [][]bdd.Var       // by conjunct
	writers   map[bdd.Var][]int // by bit
	still     []bdd.BDD         // by conjunct: what it asks of an edge that changes nothing
}

// newComponents returns nil unless nearly all conjuncts allow their bits to stand still.
func newComponents(space *Space, rule *part) *components {
	c := &components{space: space, conjuncts: rule.conjuncts, writers: make(map[bdd.Var][]int)}
	restless := make(map[bdd.Var]bool)
	for i, conjunct := range rule.conjuncts {
		bits := space.written(conjunct, rule.changes)
		still := space.keeping(conjunct, bits)
		c.writes, c.still = append(c.writes, bits), append(c.still, still)
		for _, bit := range bits {
			c.writers[bit] = append(c.writers[bit], i)
		}
		// A conjunct that ignores the present, such as an invariant, forces no change.
		if !still.IsTrue() && len(bits) > 0 && conjunct.Support().Len() > len(bits) {
			restless[bits[0]] = true
		}
		if still.IsFalse() || len(restless)*tuning.Relation.RestlessShare > len(rule.changes) {
			return nil
		}
	}
	return c
}

// of returns, in ascending order, the bits that are written together with the given one.
func (c *components) of(bit bdd.Var) []bdd.Var {
	bits := []bdd.Var{bit}
	for i := 0; i < len(bits) && len(bits) < tuning.Relation.SoloBits; i++ {
		for _, writer := range c.writers[bits[i]] {
			bits = append(bits, without(c.writes[writer], union(bits, nil))...)
		}
	}
	slices.Sort(bits)
	return bits
}

// moving returns the conjuncts for an edge that changes only the bits of one component.
func (c *components) moving(bits []bdd.Var) []bdd.BDD {
	conjuncts := slices.Clone(c.still)
	for _, bit := range bits {
		for _, writer := range c.writers[bit] {
			conjuncts[writer] = c.conjuncts[writer]
		}
	}
	return slices.DeleteFunc(conjuncts, bdd.BDD.IsTrue)
}
