package encode

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// Conditions returns a way to state a set, which reads the given fluents and extras only,
// as an expression that is as large as its diagram.
func (s *Encoding) Conditions(vars []*domain.Var) func(bdd.BDD) *domain.Expr {
	tests := map[bdd.Var]*domain.Expr{}
	for _, f := range s.fieldsOf(vars) {
		for i, bit := range f.Now {
			tests[bit] = f.hasBit(i)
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
	return translate
}

// hasBit returns the condition that a bit is set in the code that f holds.
func (f *Field) hasBit(bit int) *domain.Expr {
	if f.Var != nil {
		return hasBit(f.Var, bit)
	}
	var atoms []*domain.Expr
	for code, atom := range f.Atoms {
		if code>>bit&1 != 0 {
			atoms = append(atoms, atom.Expr())
		}
	}
	return domain.Or(atoms...)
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
