package space

import (
	"math"

	"github.com/holdfast-mc/holdfast/domain"
)

// bounds returns an interval that holds the value of n wherever in the box the
// unknowns lie. It is a point if they are fixed.
func (s *searcher) bounds(n *node) interval {
	switch {
	case n.op == opUnknown:
		return s.box[n.unknown]
	case !n.open:
		n.shared = len(n.args) > 0 // propagation will ask again
		return point(s.value(n))
	case n.knownAt == s.clock, n.knownAt >= s.widenedAt && n.known.isPoint():
		return n.known
	}
	n.known, n.knownAt = s.estimate(n), s.clock
	return n.known
}

func (s *searcher) estimate(n *node) interval {
	s.evaluations++
	first := s.bounds(n.args[0])
	switch n.op {
	case domain.OpNot:
		return first.negation()
	case domain.OpAnd, domain.OpOr:
		decisive := point(truth(n.op == domain.OpOr))
		result := decisive.negation()
		for _, arg := range n.args {
			b := s.bounds(arg)
			if b == decisive {
				return b
			}
			result = result.hull(b)
		}
		return result
	case domain.OpIte:
		if first.isPoint() {
			return s.bounds(n.args[2-first.lo])
		}
		return s.bounds(n.args[1]).hull(s.bounds(n.args[2]))
	case domain.OpCast:
		return first.wrapped(n.typ)
	}
	return n.enclose(first, s.bounds(n.args[1]))
}

// narrow shrinks the box towards the values that put n within want, and returns
// false if it finds that none do. It never drops a solution but may keep others:
// only bounds decides that a constraint is met.
func (s *searcher) narrow(n *node, want interval) bool {
	have := s.bounds(n)
	want = want.meet(have)
	switch {
	case want.isEmpty():
		return false
	case want == have:
		return true
	case n.op == opUnknown:
		return s.restrict(n.unknown, want)
	case n.visited == s.walk:
		return true
	}
	n.visited = s.walk
	switch n.op {
	case domain.OpNot:
		return s.narrow(n.args[0], want.negation())
	case domain.OpAnd, domain.OpOr:
		return s.narrowJunction(n, want)
	case domain.OpIte:
		return s.narrowChoice(n.args[0], n.args[1], n.args[2], want)
	case domain.OpEq, domain.OpLess, domain.OpAdd, domain.OpSub:
		return s.narrowOperands(n, want)
	}
	return true
}

func (s *searcher) narrowJunction(n *node, want interval) bool {
	if want.lo == truth(n.op == domain.OpAnd) {
		for _, arg := range n.args {
			if !s.narrow(arg, want) {
				return false
			}
		}
		return true
	}
	var only *node
	for _, arg := range n.args {
		if s.bounds(arg) == want.negation() {
			continue
		}
		if only != nil {
			return true
		}
		only = arg
	}
	return only != nil && s.narrow(only, want)
}

func (s *searcher) narrowChoice(cond, then, otherwise *node, want interval) bool {
	switch c := s.bounds(cond); {
	case c == point(0), c == undecided && s.bounds(then).meet(want).isEmpty():
		return s.narrow(cond, point(0)) && s.narrow(otherwise, want)
	case c == point(1), s.bounds(otherwise).meet(want).isEmpty():
		return s.narrow(cond, point(1)) && s.narrow(then, want)
	}
	return true
}

func (s *searcher) narrowOperands(n *node, want interval) bool {
	left, right := n.args[0], n.args[1]
	a, b := s.bounds(left), s.bounds(right)
	switch {
	case n.op == domain.OpEq && want.lo == 1:
		a, b = b, a
	case n.op == domain.OpEq:
		a, b = a.without(b), b.without(a)
	case n.op == domain.OpLess && left.typ.Width > widestExact:
	case n.op == domain.OpLess && want.lo == 1:
		a, b = interval{math.MinInt64, b.hi - 1}, interval{a.lo + 1, math.MaxInt64}
	case n.op == domain.OpLess:
		a, b = interval{b.lo, math.MaxInt64}, interval{math.MinInt64, a.hi}
	case n.typ.Kind == domain.Int && n.op == domain.OpAdd:
		a, b = want.less(b), want.less(a)
	case n.typ.Kind == domain.Int:
		a, b = want.plus(b), a.less(want)
	}
	return s.narrow(left, a) && s.narrow(right, b)
}

// blocker returns an unknown that keeps the value of n open, or none. If inputs
// is set, only they count. The caller starts a new walk.
func (s *searcher) blocker(n *node, inputs bool) int {
	if !n.open || inputs && !n.readsInput || n.visited == s.walk || s.bounds(n).isPoint() {
		return none
	}
	n.visited = s.walk
	switch {
	case n.op == opUnknown:
		return n.unknown
	case n.op == domain.OpIte && s.bounds(n.args[0]).isPoint():
		return s.blocker(n.args[2-s.bounds(n.args[0]).lo], inputs)
	case n.op == domain.OpEq && n.args[0].op == opUnknown:
		// In x = e, settling e gives x for nothing.
		if u := s.blocker(n.args[1], inputs); u != none {
			return u
		}
	}
	for _, arg := range n.args {
		if u := s.blocker(arg, inputs); u != none {
			return u
		}
	}
	return none
}
