package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// DeadEnds implements [backend.DeadEndFinder].
func (b fixpoints) DeadEnds(ctx context.Context, p *domain.Problem) (*domain.Expr, error) {
	return run(ctx, p, b.encoding(false), func(s *relation.System) (*domain.Expr, error) {
		return condition(s, s.All().DeadEnds(s.Legal()).Restrict(s.Legal())), nil
	})
}

// condition returns an expression, as large as the diagram, for a set of states.
func condition(s *relation.System, states bdd.BDD) *domain.Expr {
	tests := map[bdd.Var]*domain.Expr{}
	for _, v := range s.Problem.Fluents {
		for i, bit := range s.FieldOf(v).Now {
			tests[bit] = hasBit(v, i)
		}
	}
	// An entry keeps its function alive, so that no other can take its ID.
	type entry struct {
		function bdd.BDD
		expr     *domain.Expr
	}
	done := map[bdd.ID]entry{}
	var translate func(bdd.BDD) *domain.Expr
	translate = func(f bdd.BDD) *domain.Expr {
		if f.IsTrue() || f.IsFalse() {
			return domain.Truth(f.IsTrue())
		}
		if _, ok := done[f.ID()]; !ok {
			v, low, high := f.Branch()
			done[f.ID()] = entry{f, domain.Ite(tests[v], translate(high), translate(low))}
		}
		return done[f.ID()].expr
	}
	return translate(states)
}

// hasBit returns the condition that a bit is set in the code of the value of v.
func hasBit(v *domain.Var, bit int) *domain.Expr {
	switch {
	case v.Values != nil:
		var cases []*domain.Expr
		for code, value := range v.Values {
			if code>>bit&1 != 0 {
				cases = append(cases, v.Is(value))
			}
		}
		return domain.Or(cases...)
	case v.Type.Kind == domain.Bool:
		return v.Expr()
	case v.Type.Kind == domain.Word:
		mask := domain.Const(v.Type, 1<<bit)
		return domain.Eq(domain.Binary(domain.OpBitAnd, v.Expr(), mask), mask)
	}
	code := domain.Binary(domain.OpSub, v.Expr(), domain.Integer(v.Type.Lo))
	shifted := domain.Binary(domain.OpDiv, code, domain.Integer(1<<bit))
	return domain.Eq(domain.Binary(domain.OpMod, shifted, domain.Integer(2)), domain.Integer(1))
}
