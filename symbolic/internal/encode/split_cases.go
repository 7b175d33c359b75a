package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// pieces cuts up an action that is one disjunction, each case of which says what
// it leaves unchanged. The pieces have its transitions between them, and each
// changes few fluents. If there are none such it returns a alone.
func pieces(a domain.Action) []domain.Action {
	conjuncts := conjunctsOf(a.Constraints)
	for i, c := range conjuncts {
		if c.Op() != domain.OpOr || !c.UsesNext() {
			continue
		}
		groups := groupByChanges(a.Changes, disjuncts(c))
		if !isLocal(groups, len(a.Changes)) || len(groups)*len(conjuncts) > tuning.MaxCopies {
			continue
		}
		shared := slices.Delete(conjuncts, i, i+1)
		cut := make([]domain.Action, len(groups))
		for j, g := range groups {
			cut[j] = g.piece(a, shared)
		}
		return cut
	}
	return []domain.Action{a}
}

// A caseGroup holds the cases that change the same fluents, without their frame conditions.
type caseGroup struct {
	changes []*domain.Var
	cases   []*domain.Expr
}

func groupByChanges(changes []*domain.Var, cases []*domain.Expr) []*caseGroup {
	place := make(map[*domain.Var]int, len(changes))
	for i, v := range changes {
		place[v] = i
	}
	var groups []*caseGroup
	byKept := make(map[string]*caseGroup)
	for _, c := range cases {
		kept := make([]byte, len(changes))
		rest := slices.DeleteFunc(c.Conjuncts(), func(e *domain.Expr) bool {
			i, ok := place[keeps(e)]
			if ok {
				kept[i] = 1
			}
			return ok
		})
		g := byKept[string(kept)]
		if g == nil {
			g = &caseGroup{changes: slices.DeleteFunc(slices.Clone(changes), func(v *domain.Var) bool { return kept[place[v]] == 1 })}
			byKept[string(kept)], groups = g, append(groups, g)
		}
		g.cases = append(g.cases, domain.And(rest...))
	}
	return groups
}

// isLocal reports whether the groups change at most half the fluents on average.
func isLocal(groups []*caseGroup, fluents int) bool {
	changed := 0
	for _, g := range groups {
		changed += len(g.changes)
	}
	return len(groups) > 1 && 2*changed <= fluents*len(groups)
}

func (g *caseGroup) piece(a domain.Action, shared []*domain.Expr) domain.Action {
	framed := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if leaf.Op() == domain.OpNext && !slices.Contains(g.changes, leaf.Var()) {
			return leaf.Var().Expr()
		}
		return leaf
	})
	a.Changes, a.Constraints = g.changes, []*domain.Expr{framed(domain.Or(g.cases...))}
	for _, c := range shared {
		a.Constraints = append(a.Constraints, framed(c))
	}
	return a
}

// keeps returns x if e is next(x) = x, and otherwise nil.
func keeps(e *domain.Expr) *domain.Var {
	if e.Op() != domain.OpEq {
		return nil
	}
	if a, b := e.Args()[0], e.Args()[1]; a.Var() == b.Var() && a.Op() != b.Op() {
		return a.Var()
	}
	return nil
}

// disjuncts returns conditions, none a disjunction, whose disjunction is e.
func disjuncts(e *domain.Expr) []*domain.Expr {
	var cases []*domain.Expr
	seen := make(map[*domain.Expr]bool)
	var visit func(*domain.Expr)
	visit = func(e *domain.Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		if e.Op() != domain.OpOr {
			cases = append(cases, e)
			return
		}
		for _, arg := range e.Args() {
			visit(arg)
		}
	}
	visit(e)
	return cases
}
