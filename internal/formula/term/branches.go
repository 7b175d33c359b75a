package term

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// branches compiles a case or a ternary.
func (c *Compiler) branches(n *syntax.Node, names Names) Term {
	var conds, values []Term
	valid := true
	for i, arg := range n.Args {
		if i%2 == 0 && i+1 < len(n.Args) {
			conds = append(conds, c.Condition(arg, names))
			valid = valid && conds[len(conds)-1].Valid()
		} else {
			values = append(values, c.Term(arg, names))
		}
	}
	if !c.unify(n, values) || !valid {
		return Term{}
	}
	exprs := make([]*domain.Expr, len(conds))
	for i, cond := range conds {
		exprs[i] = cond.Expr
	}
	var uncovered Term
	if none := domain.Not(domain.Or(exprs...)); n.Kind == syntax.Case && !none.IsFalse() {
		keyword := n.At.File.Span(n.At.Start, n.At.Start+len(n.Text))
		if otherwise, ok := c.impliedDefault(n, keyword, conds, values); ok {
			values = append(values, otherwise)
		} else {
			uncovered = undefinedWhen(none, keyword, says("no condition of this case holds"))
		}
	}
	if !slices.ContainsFunc(conds, Term.MayBeUndefined) {
		return first(exprs, values).Inherit(uncovered)
	}
	return firstInDoubt(conds, values, uncovered)
}

// firstInDoubt is [first] for conditions that may be undefined. One need not be
// defined where an earlier one holds, nor where it chooses between equals.
func firstInDoubt(conds, values []Term, uncovered Term) Term {
	t := values[len(values)-1]
	if len(conds) == len(values) {
		last := conds[len(conds)-1]
		if uncovered.fault != nil {
			f := uncovered.fault
			t = t.Inherit(Term{fault: &fault{when: domain.Not(last.Expr), origin: f.origin}})
		}
		t = t.Inherit(last)
	}
	exprs := make([]*domain.Expr, len(conds))
	for i, cond := range conds {
		exprs[i] = cond.Expr
	}
	// From end on, the branches are in t. Those between two doubts go to first together, which keeps them shallow.
	end := len(values) - 1
	upTo := func(from int) Term { return first(exprs[from:end], append(slices.Clone(values[from:end]), t)) }
	for i := end - 1; i >= 0; i-- {
		if conds[i].fault != nil {
			rest := upTo(i + 1)
			matters := domain.Or(differ(values[i], rest), values[i].undefined(), rest.undefined())
			t, end = choose(exprs[i], values[i], rest).Inherit(conds[i].onlyWhere(matters)), i
		}
	}
	return upTo(0)
}

// differ returns a condition that holds wherever two terms are not the same value or set.
func differ(a, b Term) *domain.Expr {
	switch {
	case a.Sample() == nil:
		return domain.True()
	case a.isValue() && b.isValue():
		return domain.Not(a.equals(b))
	}
	beyondB, _ := exceeds(a, b)
	beyondA, _ := exceeds(b, a)
	return domain.Or(beyondA, beyondB)
}

// impliedDefault returns the value that NuSMV gives an uncovered case in LTL: if the
// last branch is TRUE or FALSE, the opposite. It drops a branch whose condition it sees
// to be false, so there is a default only if it does not matter how much it sees.
func (c *Compiler) impliedDefault(n *syntax.Node, at source.Span, conds, values []Term) (Term, bool) {
	var last *domain.Expr
	for i := len(conds) - 1; i >= 0 && c.inLTL && c.Legacy; i-- {
		never, value := conds[i].Expr.IsFalse(), values[i].Expr
		switch constant := value != nil && (value.IsTrue() || value.IsFalse()); {
		case never && (!constant || n.Args[2*i].Kind == syntax.Literal):
			continue
		case constant && last != nil && last.IsTrue() != value.IsTrue():
			return Term{}, false
		case constant:
			last = value
		}
		if !never {
			break
		}
	}
	if last == nil {
		return Term{}, false
	}
	otherwise := domain.Not(last)
	c.Log.Warnf(at, "in LTL this case is %s if none of its conditions holds, as in NuSMV; end it with a branch for TRUE",
		c.Domain.FormatValue(otherwise.Type(), otherwise.Value()))
	return Term{Expr: otherwise}, true
}

// InLTL reports whether an LTL formula is being compiled. A term that
// [Term.MayBeUndefined] may have another meaning there.
func (c *Compiler) InLTL() bool { return c.inLTL }
