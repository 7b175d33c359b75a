package safety

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// HasParts reports whether a game can be split.
func (g *Game) HasParts() bool { return g.parts != nil }

// split sorts the faults by the fluents that they depend on, the fewest first. A conjunction
// counts as one fault for each disjunct of its widest operand. It returns nothing if there is only one part.
func (g *Game) split() (parts [][]*domain.Expr) {
	type part struct {
		faults  []*domain.Expr
		fluents int
	}
	var all []*part
	byCone, reads := make(map[string]*part), make(map[*domain.Var][]*domain.Expr)
	for v, e := range g.next {
		reads[v] = domain.Leaves(e)
	}
	for _, whole := range g.faults {
		for _, fault := range distributed(whole) {
			cone, fluents := new(big.Int), 0
			for open := domain.Leaves(fault); len(open) > 0; open = open[1:] {
				if v := open[0].Var(); g.next[v] != nil && cone.Bit(v.Index()) == 0 {
					cone.SetBit(cone, v.Index(), 1)
					fluents++
					open = append(open, reads[v]...)
				}
			}
			key := string(cone.Bytes())
			if byCone[key] == nil {
				byCone[key] = &part{fluents: fluents}
				all = append(all, byCone[key])
			}
			byCone[key].faults = append(byCone[key].faults, fault)
		}
	}
	if len(all) < 2 {
		return nil
	}
	slices.SortStableFunc(all, func(a, b *part) int { return cmp.Compare(a.fluents, b.fluents) })
	for _, p := range all {
		parts = append(parts, p.faults)
	}
	return parts
}

func distributed(fault *domain.Expr) (faults []*domain.Expr) {
	conjuncts := fault.Conjuncts()
	var widest int
	var cases []*domain.Expr
	for i, conjunct := range conjuncts {
		if found := disjuncts(conjunct); len(found) > len(cases) {
			widest, cases = i, found
		}
	}
	if len(cases) < 2 {
		return []*domain.Expr{fault}
	}
	rest := domain.And(slices.Delete(conjuncts, widest, widest+1)...)
	for _, e := range cases {
		faults = append(faults, domain.And(rest, e))
	}
	return faults
}
