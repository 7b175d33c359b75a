package ctl

import "github.com/holdfast-mc/holdfast/domain"

// Op is the operator at the root of a formula.
type Op uint8

// The operators. Those of CTL and those of LTL are never mixed in one formula.
const (
	Atom Op = iota // a greatest subformula without a temporal operator
	Not
	And
	Or
	Implies
	Iff
	Xor

	EX
	AX
	EF
	AF
	EG
	AG
	EU
	AU

	Next          // X
	Eventually    // F
	Always        // G
	Until         // U
	Release       // V
	Yesterday     // Y, false at the start
	WeakYesterday // Z, true at the start
	Once          // O
	Historically  // H
	Since         // S
	Triggered     // T
)

// IsConnective reports whether op is one of Not, And, Or, Implies, Iff and Xor.
func (op Op) IsConnective() bool { return Not <= op && op <= Xor }

func (op Op) isUniversal() bool { return op == AX || op == AF || op == AG || op == AU }

// A Formula is a CTL or LTL formula.
type Formula struct {
	Op   Op
	Args []*Formula // one or two, in the order written

	// Expr is the condition of an Atom. In LTL it may use inputs and next values,
	// which then speak of the move that leaves the current state.
	Expr *domain.Expr

	// Premise is, for an Atom written as an implication, the Atom of its left side.
	Premise *Formula

	// Window bounds EF, AF, EG, AG, EU and AU (EBF, ABF, …, BU), or F, G, O and H.
	Window *Window

	// AllActions makes a path quantifier range over every action even when the
	// system runs under a policy. Without a policy it changes nothing.
	AllActions bool

	Text string // as the user wrote it, on one line
}

func (f *Formula) last() *Formula { return f.Args[len(f.Args)-1] }

// A Window is a range of steps, inclusive at both ends.
type Window struct{ From, To int }

// Antecedents returns, in the order written, the atoms of f that stand to the
// left of an implication.
func Antecedents(f *Formula) []*Formula {
	var found []*Formula
	switch {
	case f.Premise != nil:
		found = append(found, f.Premise)
	case f.Op == Implies && f.Args[0].Op == Atom:
		found = append(found, f.Args[0])
	}
	for _, arg := range f.Args {
		found = append(found, Antecedents(arg)...)
	}
	return found
}

// Conditions returns those of the atoms of some formulas, any of which may be nil.
func Conditions(formulas ...*Formula) (found []*domain.Expr) {
	for _, f := range formulas {
		switch {
		case f == nil:
		case f.Op == Atom:
			found = append(found, f.Expr)
		default:
			found = append(found, Conditions(f.Args...)...)
		}
	}
	return found
}

// Invariant returns the atom p if f is AG p or G p, and otherwise nil. So it does for a nil f.
func (f *Formula) Invariant() *Formula {
	if f != nil && (f.Op == AG || f.Op == Always) && f.Window == nil && !f.AllActions && f.Args[0].Op == Atom {
		return f.Args[0]
	}
	return nil
}
