package search

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/control"
)

// rules lists the nodes that the roots reach, those nearest to the goal first.
func (p *planner) rules(roots []*node) []control.Rule {
	p.passes++
	var nodes []*node
	enlist := func(more []*node) {
		for _, n := range more {
			if n.pass != p.passes && n.action != noAction {
				n.pass, nodes = p.passes, append(nodes, n)
			}
		}
	}
	enlist(roots)
	for i := 0; i < len(nodes); i++ {
		enlist(nodes[i].edges)
	}
	slices.SortFunc(nodes, func(a, b *node) int { return int(cmp.Or(a.depth-b.depth, a.id-b.id)) })

	literals := make([]*domain.Expr, p.factCount())
	rules := make([]control.Rule, len(nodes))
	var conjuncts []*domain.Expr
	for i, n := range nodes {
		conjuncts = conjuncts[:0]
		for f := range n.facts() {
			if literals[f] == nil {
				literals[f] = literal(p.problem, f)
			}
			conjuncts = append(conjuncts, literals[f])
		}
		rules[i] = control.When(domain.And(conjuncts...), control.Choice{Action: int(p.actions[n.action].origin)})
	}
	return rules
}

func literal(p *domain.Problem, f fact) *domain.Expr {
	return domain.Eq(p.Fluents[f.atom()].Expr(), domain.Truth(f.positive()))
}
