package fond

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// postorder lists the nodes with an action that the roots reach, and reports
// whether each comes after all those that it leads to.
func postorder(roots []*node) (nodes []*node, acyclic bool) {
	type frame struct {
		*node
		edges []*node
	}
	finished := make(map[*node]bool)
	acyclic = true
	for path := []frame{{nil, roots}}; ; {
		f := &path[len(path)-1]
		switch {
		case len(f.edges) > 0:
			next := f.edges[0]
			f.edges = f.edges[1:]
			if done, seen := finished[next]; seen {
				acyclic = acyclic && done
			} else if next.action != noAction {
				finished[next], path = false, append(path, frame{next, next.edges})
			}
		case f.node == nil:
			return nodes, acyclic
		default:
			finished[f.node], nodes, path = true, append(nodes, f.node), path[:len(path)-1]
		}
	}
}

// rules returns a rule for each node.
func (p *planner) rules(nodes []*node) []rules.Rule {
	literals := make([]*domain.Expr, p.factCount())
	list := make([]rules.Rule, len(nodes))
	var conjuncts []*domain.Expr
	for i, n := range nodes {
		conjuncts = conjuncts[:0]
		for f := range n.facts() {
			if literals[f] == nil {
				literals[f] = literal(p.problem, f)
			}
			conjuncts = append(conjuncts, literals[f])
		}
		list[i] = rules.When(domain.And(conjuncts...), rules.Choice{Action: int(p.actions[n.action].origin)})
	}
	return list
}

func literal(p *domain.Problem, f fact) *domain.Expr {
	return p.Fluents[f.atom()].Is(domain.Truth(f.positive()).Value())
}
