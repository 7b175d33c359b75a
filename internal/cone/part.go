package cone

import (
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Part is a system projected on a cone, with the specifications that it answers.
type Part struct {
	backend.Checking

	whole *system  // nil if nothing is known about it
	cone  *big.Int // nil if nothing is left out
	// The formulas of the part by those of the whole, and the other way round.
	projected, original map[*ctl.Formula]*ctl.Formula
}

// RunsGoOn reports whether it is known that every finite run is the start of a fair path.
func (p *Part) RunsGoOn() bool {
	return p.whole != nil && p.whole.total && len(p.whole.Fairness.Justice)+len(p.whole.Fairness.Compassion) == 0
}

// Spec returns a specification of the whole as the part must be asked it. Its formulas
// must be those of one that the part answers, or lie within them.
func (p *Part) Spec(spec backend.Spec) backend.Spec {
	if p.cone != nil {
		spec.Formula, spec.Final = p.projected[spec.Formula], p.projected[spec.Final]
	}
	return spec
}

// Original returns the formula of the whole that one of the part stands for.
func (p *Part) Original(f *ctl.Formula) *ctl.Formula {
	if p.cone == nil {
		return f
	}
	return p.original[f]
}

// project returns the part that answers some specifications, which are given by their indices.
func (s *system) project(cone *big.Int, specs []int) *Part {
	part := &Part{Checking: s.Checking, whole: s}
	part.Specs = nil
	rewrite := func(e *domain.Expr) *domain.Expr { return e }
	if all := new(big.Int).Lsh(big.NewInt(1), uint(len(s.vars))); all.Sub(all, big.NewInt(1)).Cmp(cone) != 0 {
		part.cone, part.projected, part.original = cone, map[*ctl.Formula]*ctl.Formula{}, map[*ctl.Formula]*ctl.Formula{}
		rewrite = part.projectSystem()
	}
	for _, i := range specs {
		if part.cone != nil {
			part.projectFormula(s.Specs[i].Formula, rewrite)
			part.projectFormula(s.Specs[i].Final, rewrite)
		}
		part.Specs = append(part.Specs, part.Spec(s.Specs[i]))
	}
	return part
}

// projectSystem keeps the variables of the cone, and the conditions that read no others. It returns their translation.
func (p *Part) projectSystem() func(*domain.Expr) *domain.Expr {
	s, q := p.whole, p.whole.Problem.Clone()
	q.Fluents, q.Inputs, q.Definitions, q.Predicates, q.Goal = nil, nil, nil, nil, nil
	copies := make([]*domain.Var, len(s.vars))
	for i, v := range s.vars {
		switch {
		case p.cone.Bit(i) == 0:
		case v.IsInput():
			copies[i] = q.AddInput(*v)
		default:
			copies[i] = q.AddFluent(*v)
		}
	}
	rewrite := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if leaf.UsesNext() {
			return copies[s.number(leaf.Var())].Next()
		}
		return copies[s.number(leaf.Var())].Expr()
	})
	inside := func(conditions ...*domain.Expr) (kept []*domain.Expr) {
		for _, condition := range conditions {
			if !slices.ContainsFunc(s.leavesOf(condition), func(leaf *domain.Expr) bool { return !p.has(leaf.Var()) }) {
				kept = append(kept, rewrite(condition))
			}
		}
		return kept
	}
	conjunction := func(e *domain.Expr) *domain.Expr { return domain.And(inside(e.Conjuncts()...)...) }

	q.Init, q.Legal = conjunction(q.Init), conjunction(q.LegalStates())
	for i := range q.Actions {
		a := &q.Actions[i]
		changes := a.Changes
		a.Pre, a.Constraints, a.Changes = conjunction(a.Condition()), inside(domain.And(a.Constraints...).Conjuncts()...), nil
		for _, v := range changes {
			if p.has(v) {
				a.Changes = append(a.Changes, copies[v.Index()])
			}
		}
	}
	p.Problem, p.Offers = q, inside(s.Offers...)
	// Fairness is left out only where nothing but invariants is asked.
	p.Fairness = backend.Fairness{Justice: inside(s.Fairness.Justice...)}
	for _, pair := range s.Fairness.Compassion {
		if both := inside(pair.If, pair.Then); len(both) == 2 {
			p.Fairness.Compassion = append(p.Fairness.Compassion, backend.Compassion{If: both[0], Then: both[1]})
		}
	}
	return rewrite
}

func (p *Part) has(v *domain.Var) bool { return p.cone.Bit(p.whole.number(v)) == 1 }

func (p *Part) projectFormula(f *ctl.Formula, rewrite func(*domain.Expr) *domain.Expr) *ctl.Formula {
	if known, ok := p.projected[f]; ok || f == nil {
		return known
	}
	g := new(*f)
	g.Args, g.Premise = nil, p.projectFormula(f.Premise, rewrite)
	if f.Expr != nil {
		g.Expr = rewrite(f.Expr)
	}
	for _, arg := range f.Args {
		g.Args = append(g.Args, p.projectFormula(arg, rewrite))
	}
	p.projected[f], p.original[g] = g, f
	return g
}
