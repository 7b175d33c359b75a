package aiger

import (
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
)

// LatchBad makes a circuit a safety game. A bad output depends on the inputs, and what is avoided is a
// state, so the new fluent "failed" says that the last step was bad. A run that breaks a constraint
// goes on, but is "excused" for good. Stored policies may name both, so their names must not change.
func LatchBad(m *lang.Model) {
	p, tick := m.Problem, &m.Problem.Actions[0]
	latch := func(name string, next func(now *domain.Expr) *domain.Expr) *domain.Var {
		isTaken := func(v *domain.Var) bool { return v.Name == name }
		for slices.ContainsFunc(slices.Concat(p.Fluents, p.Inputs), isTaken) ||
			slices.ContainsFunc(p.Definitions, func(d domain.Definition) bool { return d.Name == name }) {
			name += "_"
		}
		v := p.AddFluent(domain.Var{Name: name})
		p.Init = domain.And(p.Init, domain.Not(v.Expr()))
		tick.Changes, tick.Constraints = append(tick.Changes, v), append(tick.Constraints, domain.Eq(v.Next(), next(v.Expr())))
		return v
	}
	counts := tick.Condition()
	if !counts.IsTrue() {
		excused := latch("excused", func(now *domain.Expr) *domain.Expr { return domain.Or(now, domain.Not(counts)) })
		counts, tick.Pre = domain.And(counts, domain.Not(excused.Expr())), nil
	}
	failed := latch("failed", func(*domain.Expr) *domain.Expr { return domain.And(counts, m.Bad) })
	m.Avoid = failed.Expr()
	never := &ctl.Formula{Expr: domain.Not(m.Avoid), Text: "!" + failed.Name}
	if slices.ContainsFunc(m.Specs, func(s backend.Spec) bool { return s.Kind == backend.LTL }) {
		m.Warnings = append(m.Warnings, "the justice properties of the circuit are no part of its safety game")
	}
	m.Specs, m.Fairness = []backend.Spec{{Kind: backend.Invariant, Text: never.Text, Formula: never}}, backend.Fairness{}
}
