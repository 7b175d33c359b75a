package smv

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An assignment gives one variable a value, or one of a set.
type assignment struct {
	variable *domain.Var
	moment   moment
	value    term.Term
	process  *instance
	at       source.Span
}

func (a assignment) String() string { return a.moment.spell(a.variable.Name) }

func (in *instance) assign(it *item, target, value term.Term) {
	switch {
	case !target.Valid() || !value.Valid():
	case target.Path != "" || value.Sample() == nil:
		in.compiler.Zip(target, value, it.at, in, func(x, y term.Term) { in.assign(it, x, y) })
	case target.Expr == nil || target.Expr.Op() != domain.OpVar:
		in.log.Errorf(it.target.At, "only a variable can be assigned, and an element of an array only at a constant index")
	default:
		in.compiler.Oblige(target, it.target.At)
		a := assignment{target.Expr.Var(), it.moment, value, in.process, it.target.At}
		if in.checkTarget(a) && in.checkValue(a, it.value.expr.At) {
			in.assignments, in.assigned[a.variable] = append(in.assignments, a), append(in.assigned[a.variable], a)
		}
	}
}

func (r *reader) checkTarget(a assignment) bool {
	clash := slices.IndexFunc(r.assigned[a.variable], func(b assignment) bool {
		return a.moment == always || b.moment == always || a.moment == b.moment && (a.moment == initially || a.process == b.process)
	})
	switch {
	case a.variable.IsInput():
		r.log.Errorf(a.at, "%s is an input, so it cannot be assigned; restrict it with TRANS", a.variable)
	case r.frozen[a.variable] && a.moment != initially:
		r.log.Errorf(a.at, "%s is frozen, so only init(%[1]s) can be assigned", a.variable)
	case clash >= 0:
		other := r.assigned[a.variable][clash]
		r.log.Errorf(a.at, "%s cannot be assigned, since %s is already assigned at %s", a, other, other.at)
	default:
		return true
	}
	return false
}

func (r *reader) checkValue(a assignment, at source.Span) bool {
	sample, reach := a.value.Sample(), term.States
	if !term.Compatible(a.variable.Type, sample.Type()) {
		r.log.Errorf(at, "%s is %s, but is assigned %s%s", a.variable, term.DescribeType(a.variable.Type),
			term.DescribeType(sample.Type()), term.BooleanHint(sample, a.variable.Expr()))
		return false
	}
	if a.moment == afterStep {
		reach = term.Steps
	}
	if !r.compiler.Confine(a.value, reach, "the assignment to "+a.String(), at) {
		return false
	}
	r.compiler.ObligeFit(a.value, a.variable, a.at)
	return true
}

// A cycleSearch walks from assigned variables through the values that they are
// given at the same time: at the start, or after a step.
type cycleSearch struct {
	*reader
	moment moment
	open   map[*domain.Expr]bool // true while on the stack, false once done
	stack  []assignment
}

func (r *reader) checkCycles() {
	for _, m := range []moment{initially, afterStep} {
		s := cycleSearch{reader: r, moment: m, open: map[*domain.Expr]bool{}}
		for _, a := range r.assignments {
			leaf := a.variable.Expr()
			if m == afterStep {
				leaf = a.variable.Next()
			}
			if !r.log.Failed() && r.proceed() {
				s.visit(leaf)
			}
		}
	}
}

func (s *cycleSearch) visit(e *domain.Expr) {
	if open, seen := s.open[e]; open && e.Var() != nil {
		s.report(e.Var())
		return
	} else if seen && !open || s.moment == afterStep && !e.UsesNext() || s.log.Failed() {
		return
	}
	s.open[e] = true
	for _, arg := range e.Args() {
		s.visit(arg)
	}
	for _, a := range s.assigned[e.Var()] {
		value := a.value.Sample()
		if a.moment == always && s.moment == afterStep {
			value = s.compiler.Prime(value)
		}
		if a.moment == always || a.moment == s.moment {
			s.stack = append(s.stack, a)
			s.visit(value)
			s.stack = s.stack[:len(s.stack)-1]
		}
	}
	s.open[e] = false
}

func (s *cycleSearch) report(v *domain.Var) {
	cycle := s.stack[slices.IndexFunc(s.stack, func(a assignment) bool { return a.variable == v }):]
	var names []string
	for _, a := range cycle {
		names = append(names, a.String())
	}
	s.log.Errorf(cycle[0].at, "circular assignment: %s depends on %s", names[0], strings.Join(append(names[1:], names[0]), ", which depends on "))
}
