package backend

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// NextValues sorts the constraints of an action. It returns the next values that they give as
// functions of the state and the inputs, and the conjuncts that say anything else.
func NextValues(a *domain.Action) (functions map[*domain.Var]*domain.Expr, rest []*domain.Expr) {
	functions = make(map[*domain.Var]*domain.Expr)
	changes := make(map[*domain.Var]bool)
	for _, v := range a.Changes {
		changes[v] = true
	}
	for _, conjunct := range domain.And(a.Constraints...).Conjuncts() {
		if v, value := equation(conjunct); changes[v] && functions[v] == nil {
			functions[v] = value
		} else {
			rest = append(rest, conjunct)
		}
	}
	return functions, rest
}

// equation returns the fluent whose next value a condition gives, with that value, or nil.
func equation(e *domain.Expr) (*domain.Var, *domain.Expr) {
	switch args := e.Args(); {
	case e.Op() == domain.OpNext:
		return e.Var(), domain.True()
	case e.Op() == domain.OpNot && args[0].Op() == domain.OpNext:
		return args[0].Var(), domain.False()
	case e.Op() == domain.OpEq && args[0].Op() == domain.OpNext && !args[1].UsesNext():
		return args[0].Var(), args[1]
	case e.Op() == domain.OpEq && args[1].Op() == domain.OpNext && !args[0].UsesNext():
		return args[1].Var(), args[0]
	}
	return nil, nil
}

// Fitting returns a way to state that a variable can take the value of an expression.
func Fitting(v *domain.Var) (fits func(*domain.Expr) *domain.Expr) {
	known := make(map[*domain.Expr]*domain.Expr)
	return func(e *domain.Expr) *domain.Expr {
		if known[e] == nil {
			known[e] = fit(v, e, fits)
		}
		return known[e]
	}
}

func fit(v *domain.Var, e *domain.Expr, fits func(*domain.Expr) *domain.Expr) *domain.Expr {
	t := e.Type()
	switch isRange := v.Values == nil; {
	case t.Kind == domain.Bool || t.Kind == domain.Word, e.Var() == v,
		isRange && t.Kind == domain.Int && v.Type.Lo <= t.Lo && t.Hi <= v.Type.Hi:
		return domain.True()
	case e.Op() == domain.OpConst:
		_, ok := v.Code(e.Value())
		return domain.Truth(ok)
	case e.Op() == domain.OpIte:
		return domain.Ite(e.Args()[0], fits(e.Args()[1]), fits(e.Args()[2]))
	case isRange && t.Kind == domain.Int:
		below, above := domain.Binary(domain.OpLess, e, domain.Integer(v.Type.Lo)), domain.Binary(domain.OpLess, domain.Integer(v.Type.Hi), e)
		return domain.Not(domain.Or(below, above))
	case isRange:
		return domain.False()
	case e.Var() != nil && slices.Equal(e.Var().Values, v.Values):
		return domain.True()
	}
	var cases []*domain.Expr
	for _, value := range v.Values {
		cases = append(cases, domain.Eq(e, domain.Const(v.Type, value)))
	}
	return domain.Or(cases...)
}
