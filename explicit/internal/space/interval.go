package space

import (
	"math"

	"github.com/holdfast-mc/holdfast/domain"
)

// An interval holds the values from lo to hi, in the order of signed integers
// whatever their type.
type interval struct{ lo, hi domain.Value }

var undecided = interval{0, 1}

func point(v domain.Value) interval { return interval{v, v} }

func (a interval) isPoint() bool            { return a.lo == a.hi }
func (a interval) isEmpty() bool            { return a.lo > a.hi }
func (a interval) meet(b interval) interval { return interval{max(a.lo, b.lo), min(a.hi, b.hi)} }
func (a interval) hull(b interval) interval { return interval{min(a.lo, b.lo), max(a.hi, b.hi)} }
func (a interval) plus(b interval) interval { return interval{a.lo + b.lo, a.hi + b.hi} }
func (a interval) less(b interval) interval { return interval{a.lo - b.hi, a.hi - b.lo} }
func (a interval) negation() interval       { return point(1).less(a) }

func (a interval) halves() [2]interval {
	middle := a.lo&a.hi + (a.lo^a.hi)>>1
	return [2]interval{{a.lo, middle}, {middle + 1, a.hi}}
}

// without drops b from a, where that leaves an interval.
func (a interval) without(b interval) interval {
	switch {
	case a.isPoint():
	case b == point(a.lo):
		a.lo++
	case b == point(a.hi):
		a.hi--
	}
	return a
}

// valuesOf returns an interval that holds every value of a type.
func valuesOf(t domain.Type) interval {
	switch {
	case t.Kind == domain.Enum, t.Width == 64:
		return interval{math.MinInt64, math.MaxInt64}
	case t.Kind != domain.Word:
		return interval{t.Lo, t.Hi}
	case t.Signed:
		return interval{-1 << (t.Width - 1), 1<<(t.Width-1) - 1}
	}
	return interval{0, 1<<t.Width - 1}
}

// wrapped returns an interval that holds the values of a, reduced to type t.
func (a interval) wrapped(t domain.Type) interval {
	if w := (interval{wrap(t, a.lo), wrap(t, a.hi)}); !w.isEmpty() && w.hi-w.lo == a.hi-a.lo {
		return w
	}
	return valuesOf(t)
}

// ranks maps an interval of type t to one whose signed order is the order of t.
func (a interval) ranks(t domain.Type) interval {
	switch {
	case !fillsSignBit(t):
		return a
	case a.lo < 0 && a.hi >= 0:
		return valuesOf(t)
	}
	return interval{a.lo ^ math.MinInt64, a.hi ^ math.MinInt64}
}

// widestExact is the widest word whose sums and differences fit a Value.
const widestExact = 62

// enclose returns an interval that holds the results of a binary operator on
// all values of a and b. It is a point if both are.
func (n *node) enclose(a, b interval) interval {
	t := n.args[0].typ
	switch {
	case a.isPoint() && b.isPoint():
		return point(n.apply(a.lo, b.lo))
	case n.op == domain.OpEq:
		return interval{0, truth(!a.meet(b).isEmpty())}
	case n.op == domain.OpLess:
		a, b = a.ranks(t), b.ranks(t)
		return interval{truth(a.hi < b.lo), truth(a.lo < b.hi)}
	case n.op == domain.OpAdd && t.Width <= widestExact:
		return a.plus(b).wrapped(t)
	case n.op == domain.OpSub && t.Width <= widestExact:
		return a.less(b).wrapped(t)
	case n.op == domain.OpMod && b.isPoint() && b.lo > 0 && a.lo >= 0 && a.lo/b.lo == a.hi/b.lo:
		return interval{a.lo % b.lo, a.hi % b.lo}
	case n.op == domain.OpMul && t.Kind == domain.Int,
		n.op == domain.OpDiv && b.lo > 0 && !fillsSignBit(t),
		n.op == domain.OpShiftRight && b.isPoint() && !fillsSignBit(t):
		// Monotone in each operand, so the extremes lie at the corners.
		return point(n.apply(a.lo, b.lo)).hull(point(n.apply(a.lo, b.hi))).
			hull(point(n.apply(a.hi, b.lo))).hull(point(n.apply(a.hi, b.hi)))
	}
	return valuesOf(n.typ)
}
