package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
)

// A literal is a term or its negation: twice the index of the term, plus 1 if negated.
type literal uint32

func (x literal) not() literal  { return x ^ 1 }
func (x literal) negated() bool { return x&1 != 0 }
func (x literal) index() int    { return int(x >> 1) }

func (x literal) is(value bool) literal {
	if value {
		return x
	}
	return x.not()
}

// A term is an LTL formula in the core language: Atom, And, Next, Until,
// Yesterday and Since. A unary operator has both operands the same.
type term struct {
	op   ctl.Op
	atom int
	a, b literal
}

// terms holds each term once, after its operands.
type terms struct {
	*watch
	all     []term
	atoms   []*domain.Expr
	indices map[term]literal
	of      map[*ctl.Formula]literal

	deadlines map[literal]deadline
}

// A deadline is a literal that speaks of one subject over the next few steps. It
// implies those of the same kind that are less strict.
type deadline struct {
	kind       deadlineKind
	strictness int
}

type deadlineKind struct {
	subject literal
	met     bool // whether the subject must hold at some step, or at none
}

func newTerms(w *watch) *terms {
	return &terms{
		watch: w, indices: make(map[term]literal), of: make(map[*ctl.Formula]literal), deadlines: make(map[literal]deadline),
	}
}

func (ts *terms) intern(t term) literal {
	ts.tick()
	x, ok := ts.indices[t]
	if !ok {
		x = literal(2 * len(ts.all))
		ts.indices[t], ts.all = x, append(ts.all, t)
	}
	return x
}

func (ts *terms) atom(e *domain.Expr) literal {
	if !slices.Contains(ts.atoms, e) {
		ts.atoms = append(ts.atoms, e)
	}
	return ts.intern(term{op: ctl.Atom, atom: slices.Index(ts.atoms, e)})
}

func (ts *terms) apply(op ctl.Op, a, b literal) literal { return ts.intern(term{op: op, a: a, b: b}) }

func (ts *terms) either(a, b literal) literal { return ts.apply(ctl.And, a.not(), b.not()).not() }

func (ts *terms) translate(f *ctl.Formula) literal {
	x, ok := ts.of[f]
	switch {
	case ok:
	case f.Op == ctl.Atom:
		x = ts.atom(f.Expr)
	default:
		x = ts.reduce(f, ts.translate(f.Args[0]), ts.translate(f.Args[len(f.Args)-1]))
	}
	ts.of[f] = x
	return x
}

func (ts *terms) reduce(f *ctl.Formula, a, b literal) literal {
	switch f.Op {
	case ctl.Not:
		return a.not()
	case ctl.Or:
		return ts.either(a, b)
	case ctl.Implies:
		return ts.either(a.not(), b)
	case ctl.Iff, ctl.Xor:
		return ts.either(ts.apply(ctl.And, a, b), ts.apply(ctl.And, a.not(), b.not())).is(f.Op == ctl.Iff)
	case ctl.Eventually:
		return ts.sometime(ctl.Until, ctl.Next, a, f.Window)
	case ctl.Always:
		return ts.sometime(ctl.Until, ctl.Next, a.not(), f.Window).not()
	case ctl.Once:
		return ts.sometime(ctl.Since, ctl.Yesterday, a, f.Window)
	case ctl.Historically:
		return ts.sometime(ctl.Since, ctl.Yesterday, a.not(), f.Window).not()
	case ctl.Release:
		return ts.apply(ctl.Until, a.not(), b.not()).not()
	case ctl.Triggered:
		return ts.apply(ctl.Since, a.not(), b.not()).not()
	case ctl.WeakYesterday:
		return ts.apply(ctl.Yesterday, a.not(), a.not()).not()
	}
	return ts.apply(f.Op, a, b)
}

// sometime says that x holds at some time in one direction: by the operator
// that spans it or, within a window, by the one that takes a step.
func (ts *terms) sometime(span, step ctl.Op, x literal, window *ctl.Window) literal {
	if window == nil {
		return ts.apply(span, ts.atom(domain.True()), x)
	}
	result := x
	for steps := range window.To - window.From {
		result = ts.either(x, ts.apply(step, result, result))
		if step == ctl.Next {
			ts.deadlines[result] = deadline{deadlineKind{x, true}, -steps}
			ts.deadlines[result.not()] = deadline{deadlineKind{x, false}, steps}
		}
	}
	for range window.From {
		result = ts.apply(step, result, result)
	}
	return result
}

// strictest drops the deadlines that others among the literals imply. Without
// this, a window of n steps under G could be owed in 2^n ways.
func (ts *terms) strictest(literals []literal) []literal {
	most := make(map[deadlineKind]int)
	for _, x := range literals {
		if d, ok := ts.deadlines[x]; ok {
			if strictness, seen := most[d.kind]; !seen || d.strictness > strictness {
				most[d.kind] = d.strictness
			}
		}
	}
	return slices.DeleteFunc(literals, func(x literal) bool {
		d, ok := ts.deadlines[x]
		return ok && d.strictness < most[d.kind]
	})
}
