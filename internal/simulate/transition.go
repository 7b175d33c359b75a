package simulate

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/satplan"
)

// A relation holds the transitions of one action, or the initial states.
type relation struct {
	*satplan.Sampler
	changed []*domain.Var
	nexts   []*domain.Expr // of the changed fluents

	// after restates a condition on fluents as one on the successor.
	after func(*domain.Expr) *domain.Expr
}

// newRelation returns that of a condition in which all fluents but the changed ones keep their values.
func newRelation(d *domain.Domain, changed []*domain.Var, condition *domain.Expr) *relation {
	r := &relation{changed: changed}
	changes := make(map[*domain.Var]bool)
	for _, v := range changed {
		changes[v], r.nexts = true, append(r.nexts, v.Next())
	}
	next := func(leaf *domain.Expr) *domain.Expr {
		if changes[leaf.Var()] {
			return leaf.Var().Next()
		}
		return leaf.Var().Expr()
	}
	framed := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if leaf.UsesNext() {
			return next(leaf)
		}
		return leaf
	})
	r.after = domain.Rewriter(next)
	r.Sampler = satplan.NewSampler(domain.And(framed(condition), r.after(d.LegalStates())))
	return r
}

// starts returns the relation that leads from anywhere to the initial states.
func starts(p *domain.Problem) *relation {
	primed := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return leaf.Var().Next() })
	return newRelation(&p.Domain, p.Fluents, primed(p.Init))
}

func transitions(d *domain.Domain, a *domain.Action) *relation {
	changed := a.Changed()
	constraints := append([]*domain.Expr{a.Condition()}, a.Constraints...)
	if a.Effect != nil {
		flat := flattening{writes: make(map[*domain.Var][]write)}
		flat.add(a.Effect, domain.True())
		for _, v := range changed {
			constraints = append(constraints, successorAxiom(v, flat.writes[v]))
		}
	}
	return newRelation(d, changed, domain.And(constraints...))
}

// apply returns a copy of a state in which the changed fluents have new values.
func (r *relation) apply(from domain.State, values []domain.Value) domain.State {
	to := slices.Clone(from)
	for i, v := range r.changed {
		to[v.Index()] = values[i]
	}
	return to
}

// A write is an assignment with the condition under which it is made.
type write struct{ when, value *domain.Expr }

// A flattening lists the writes of an effect. It selects the outcome of each choice by an input of its own.
type flattening struct {
	selectors domain.Domain
	writes    map[*domain.Var][]write
}

func (f *flattening) add(e *domain.Effect, when *domain.Expr) {
	switch e.Kind {
	case domain.EffectAssign:
		f.writes[e.Fluent] = append(f.writes[e.Fluent], write{when, e.Expr})
		return
	case domain.EffectOneOf:
		selector := f.selectors.AddInput(domain.Var{Type: domain.IntType(0, domain.Value(len(e.Parts)-1))})
		for i, outcome := range e.Parts {
			f.add(outcome, domain.And(when, selector.Is(domain.Value(i))))
		}
		return
	case domain.EffectWhen:
		when = domain.And(when, e.Expr)
	}
	for _, part := range e.Parts {
		f.add(part, when)
	}
}

// successorAxiom says that a fluent takes the greatest value written to it, and otherwise keeps its own.
func successorAxiom(v *domain.Var, writes []write) *domain.Expr {
	var written, sources, bounds []*domain.Expr
	for _, w := range writes {
		written = append(written, w.when)
		sources = append(sources, domain.And(w.when, domain.Eq(v.Next(), w.value)))
		if len(writes) > 1 {
			bounds = append(bounds, domain.Implies(w.when, atLeast(v.Next(), w.value)))
		}
	}
	kept := domain.And(domain.Not(domain.Or(written...)), domain.Eq(v.Next(), v.Expr()))
	return domain.And(append(bounds, domain.Or(append(sources, kept)...))...)
}

func atLeast(a, b *domain.Expr) *domain.Expr {
	if a.Type().Kind == domain.Bool {
		return domain.Implies(b, a)
	}
	return domain.Not(domain.Binary(domain.OpLess, a, b))
}
