package ctl

import "github.com/holdfast-mc/holdfast/domain"

// A Set is an immutable set of states.
type Set[S any] interface {
	Not() S
	And(S) S
	Or(S) S
	Equal(S) bool
	IsFalse() bool // whether it is empty
}

// A Structure is a Kripke structure with fairness. S is its sets of states, and P its
// paths under construction. A path without steps may stand in any of several states.
type Structure[S Set[S], P any] interface {
	// Where returns the states that satisfy a condition.
	Where(condition *domain.Expr) S
	// Fair returns the states of a set in which a fair path starts.
	Fair(S) S

	// EX returns the states of hold with a step into the target.
	EX(hold, target S) S
	// EU returns the states from which a finite path through hold leads into the target.
	EU(hold, target S) S
	// EG returns the states from which a fair path stays in hold.
	EG(hold S) S

	// Length returns the number of steps in a path.
	Length(P) int
	// Narrow reports whether a path may stand in a set, and if so makes it.
	Narrow(P, S) bool
	// Step, Reach and Lasso extend a path as EX, EU and EG describe. Reach reports whether
	// it can; the others are called only if they can.
	Step(path P, target S)
	Reach(path P, hold, target S) bool
	Lasso(path P, hold S)
}

// An Evaluator finds the states that satisfy CTL formulas, and remembers them.
type Evaluator[S Set[S], P any] struct {
	plain, allActions Structure[S, P]
	sets              map[*Formula]S
}

// NewEvaluator returns an evaluator on a structure. Quantifiers with [Formula.AllActions]
// use the second, which has the same states and at least the same steps.
func NewEvaluator[S Set[S], P any](plain, allActions Structure[S, P]) *Evaluator[S, P] {
	return &Evaluator[S, P]{plain, allActions, make(map[*Formula]S)}
}

// Where returns the states in which f has a value. It may be wrong about those in which no path of either structure is fair.
func (e *Evaluator[S, P]) Where(f *Formula, value bool) S {
	set, known := e.sets[f]
	if !known {
		set = e.evaluate(f)
		e.sets[f] = set
	}
	if value {
		return set
	}
	return set.Not()
}

func (e *Evaluator[S, P]) evaluate(f *Formula) S {
	switch {
	case f.Op == Atom:
		return e.plain.Where(f.Expr)
	case f.Op.IsConnective():
		return Connect(f, func(operand *Formula) S { return e.Where(operand, true) })
	case f.Op.isUniversal():
		return e.search(f).Not()
	}
	return e.search(f)
}

// search returns the states from which a path decides a quantified formula.
func (e *Evaluator[S, P]) search(f *Formula) S {
	// A formula like EX TRUE asks for a fair path and no more. Only a
	// second structure could ask that of a state that has none.
	if e.plain == e.allActions && len(f.Args) == 1 {
		if wanted := e.Where(f.Args[0], !f.Op.isUniversal()); wanted.Not().IsFalse() {
			return wanted
		}
	}
	return e.normalForm(f).starts()
}

// Connect applies the connective of f to the sets of its operands, and skips one that cannot matter.
func Connect[S Set[S]](f *Formula, operand func(*Formula) S) S {
	left := operand(f.Args[0])
	switch {
	case f.Op == Not, f.Op == Implies && left.IsFalse():
		return left.Not()
	case f.Op == And && left.IsFalse(), f.Op == Or && left.Not().IsFalse():
		return left
	}
	right := operand(f.Args[1])
	switch f.Op {
	case And:
		return left.And(right)
	case Or:
		return left.Or(right)
	case Implies:
		return left.Not().Or(right)
	case Iff:
		right = right.Not()
	}
	return left.And(right.Not()).Or(left.Not().And(right))
}
