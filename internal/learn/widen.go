package learn

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// widen returns a condition on the feature of a reading that admits the reading, and
// perhaps other values that wanted states have, but no value that a wrong state has.
func (l *learner[S]) widen(r Reading, wanted, wrong S) *domain.Expr {
	switch v := r.Var; {
	case v == nil || v.Values != nil:
		return l.widenList(r, wanted, wrong)
	case v.Type.Kind == domain.Int && !l.problem.IsCounter(v):
		return l.widenRange(v, v.Decode(r.Code), wanted, wrong)
	default:
		return l.literal(v, v.Decode(r.Code))
	}
}

// literal says that a fluent has a value, in the way that its model would.
func (l *learner[S]) literal(v *domain.Var, value domain.Value) *domain.Expr {
	if value != 0 && l.problem.IsCounter(v) {
		return domain.Binary(domain.OpLess, domain.Integer(0), v.Expr())
	}
	return v.Is(value)
}

// widenList names the values to admit or those to exclude, whichever are fewer.
func (l *learner[S]) widenList(r Reading, wanted, wrong S) *domain.Expr {
	excluded := l.Codes(wrong, r.Feature)
	admitted := slices.DeleteFunc(l.Codes(wanted, r.Feature), func(code uint64) bool {
		_, found := slices.BinarySearch(excluded, code)
		return found
	})
	spell := func(codes []uint64) *domain.Expr {
		parts := make([]*domain.Expr, len(codes))
		for i, code := range codes {
			if r.Var != nil {
				parts[i] = r.Var.Is(r.Var.Decode(code))
			} else {
				parts[i] = r.Atoms[code].Expr()
			}
		}
		return domain.Or(parts...)
	}
	nameless := func(codes []uint64) bool { return r.Var == nil && r.Atoms[0] == nil && slices.Contains(codes, 0) }
	if nameless(excluded) || !nameless(admitted) && len(admitted) <= len(excluded) {
		return spell(admitted)
	}
	var parts []*domain.Expr
	for i := range excluded {
		parts = append(parts, domain.Not(spell(excluded[i:i+1])))
	}
	return domain.And(parts...)
}

// widenRange returns the greatest interval around a value that no wrong state enters.
func (l *learner[S]) widenRange(v *domain.Var, value domain.Value, wanted, wrong S) *domain.Expr {
	between := func(low, high domain.Value) *domain.Expr {
		var parts []*domain.Expr
		if low > v.Type.Lo {
			parts = append(parts, domain.Binary(domain.OpLess, domain.Integer(low-1), v.Expr()))
		}
		if high < v.Type.Hi {
			parts = append(parts, domain.Binary(domain.OpLess, v.Expr(), domain.Integer(high+1)))
		}
		return domain.And(parts...)
	}
	isClear := func(low, high domain.Value) bool { return l.Where(wrong, between(low, high)).IsFalse() }
	low := value - farthest(value-v.Type.Lo, func(d domain.Value) bool { return isClear(value-d, value) })
	high := value + farthest(v.Type.Hi-value, func(d domain.Value) bool { return isClear(value, value+d) })
	if l.Where(wanted, domain.And(between(low, high), domain.Not(v.Is(value)))).IsFalse() {
		return v.Is(value)
	}
	return between(low, high)
}

// farthest returns the greatest distance up to a bound that passes a test, which 0 and all lesser ones pass.
func farthest(bound domain.Value, passes func(domain.Value) bool) domain.Value {
	low := domain.Value(0)
	for low < bound {
		if middle := bound - (bound-low)/2; passes(middle) {
			low = middle
		} else {
			bound = middle - 1
		}
	}
	return low
}
