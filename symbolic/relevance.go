package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// irrelevantBits returns the bits of the fluents that have no bearing on the
// level of a state: neither the goal nor legality reads them, nor does any action
// that changes a relevant fluent.
func irrelevantBits(s *relation.System) bdd.VarSet {
	p, changers := s.Problem, changers(s)
	var relevant []*domain.Var
	isRelevant, isRead := make(map[*encode.Field]bool), make([]bool, len(p.Actions))
	need := func(exprs ...*domain.Expr) {
		for _, leaf := range domain.Leaves(exprs...) {
			if f := s.FieldOf(leaf.Var()); !isRelevant[f] {
				isRelevant[f] = true
				relevant = append(relevant, leaf.Var())
			}
		}
	}
	need(p.Goal, p.LegalStates())
	for i, fields := 0, len(s.Fields()); i < len(relevant) && len(relevant) < fields; i++ {
		for _, action := range changers[s.FieldOf(relevant[i])] {
			if !isRead[action] {
				isRead[action] = true
				need(reads(s, &p.Actions[action])...)
			}
		}
	}
	return s.StateBits.Diff(s.Bits(relevant...))
}

// reads returns the expressions that decide whether an action has an outcome, and
// which. They include each fluent that it changes and whose field may refuse a value.
func reads(s *relation.System, a *domain.Action) []*domain.Expr {
	exprs := append([]*domain.Expr{a.Condition()}, a.Constraints...)
	a.Effect.Walk(func(e *domain.Effect) {
		if e.Expr != nil && e.Expr.Op() != domain.OpConst {
			exprs = append(exprs, e.Expr)
		}
		if e.Kind != domain.EffectAssign {
			return
		}
		if f := s.FieldOf(e.Fluent); e.Fluent.Type.Kind != domain.Bool || f.Var == nil && f.Atoms[0] != nil {
			exprs = append(exprs, e.Fluent.Expr())
		}
	})
	return exprs
}

// changers returns, for each field, the actions that may change it.
func changers(s *relation.System) map[*encode.Field][]int {
	actions := make(map[*encode.Field][]int)
	for i := range s.Problem.Actions {
		for _, v := range s.Problem.Actions[i].Changed() {
			actions[s.FieldOf(v)] = append(actions[s.FieldOf(v)], i)
		}
	}
	return actions
}
