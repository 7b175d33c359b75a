package smv

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An assignment gives one variable a value, or one of a set.
type assignment struct {
	variables []*domain.Var // the one, or the limbs of a wide word
	moment    moment
	value     term.Term
	process   *instance
	at        source.Span
}

func (a assignment) name() string {
	if name, _, ok := word.ParseLimbName(a.variables[0].Name); ok && len(a.variables) > 1 {
		return name
	}
	return a.variables[0].Name
}

func (a assignment) String() string { return a.moment.spell(a.name()) }

// target returns the value of the variable at a moment.
func (a assignment) target(m moment) term.Term {
	limbs := make([]*domain.Expr, len(a.variables))
	for i, v := range a.variables {
		limbs[i] = v.Expr()
		if m == afterStep {
			limbs[i] = v.Next()
		}
	}
	return term.Of(limbs...)
}

// condition returns what the assignment asks of its variable.
func (a assignment) condition() *domain.Expr { return a.value.Contains(a.target(a.moment)) }

func (in *instance) assign(it *item, target, value term.Term) {
	limbs := target.Limbs()
	switch {
	case !target.Valid() || !value.Valid():
	case target.Path != "" || value.Sample() == nil:
		in.compiler.Zip(target, value, it.at, in, func(x, y term.Term) { in.assign(it, x, y) })
	case limbs == nil || slices.ContainsFunc(limbs, func(e *domain.Expr) bool { return e.Op() != domain.OpVar }):
		in.log.Errorf(it.target.At, "only a variable can be assigned, and an element of an array only at a constant index")
	default:
		in.compiler.Oblige(target, it.target.At)
		value = in.compiler.Convert(value, limbs[0].Type().Kind, it.value.expr.At)
		a := assignment{moment: it.moment, value: value, process: in.process, at: it.target.At}
		for _, limb := range limbs {
			a.variables = append(a.variables, limb.Var())
		}
		in.record(a, it.value.expr.At)
	}
}

func (r *reader) record(a assignment, valueAt source.Span) {
	if slices.ContainsFunc(a.variables, func(v *domain.Var) bool { return !r.checkTarget(a, v) }) || !r.checkValue(a, valueAt) {
		return
	}
	r.assignments = append(r.assignments, a)
	for _, v := range a.variables {
		r.assigned[v] = append(r.assigned[v], a)
	}
}

func (r *reader) checkTarget(a assignment, v *domain.Var) bool {
	clash := slices.IndexFunc(r.assigned[v], func(b assignment) bool {
		return a.moment == always || b.moment == always || a.moment == b.moment && (a.moment == initially || a.process == b.process)
	})
	switch {
	case v.IsInput():
		r.log.Errorf(a.at, "%s is an input, so it cannot be assigned; restrict it with TRANS", a.name())
	case r.frozen[v] && a.moment != initially:
		r.log.Errorf(a.at, "%s is frozen, so only init(%[1]s) can be assigned", a.name())
	case clash >= 0:
		other := r.assigned[v][clash]
		r.log.Errorf(a.at, "%s cannot be assigned, since %s is already assigned at %s", a, other, other.at)
	default:
		return true
	}
	return false
}

func (r *reader) checkValue(a assignment, at source.Span) bool {
	target, reach := a.target(always), term.States
	if !term.Compatible(target, a.value) {
		r.log.Errorf(at, "%s is %s, but is assigned %s%s", a.name(), target.Describe(),
			a.value.DescribeMember(), term.BooleanHint(a.value.Sample(), target.Sample()))
		return false
	}
	if a.moment == afterStep {
		reach = term.Steps
	}
	if !r.compiler.Confine(a.value, reach, "the assignment to "+a.String(), at) {
		return false
	}
	r.compiler.ObligeFit(a.value, a.variables[0], a.at) // any word fits, so one limb stands for all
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
			s.visit(a.target(m).Sample())
		}
	}
}

func (s *cycleSearch) visit(e *domain.Expr) {
	if open, seen := s.open[e]; open && e.Var() != nil {
		s.report(e.Var())
		return
	} else if seen && !open || s.moment == afterStep && !e.UsesNext() || s.log.Failed() || !s.proceed() {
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
	cycle := s.stack[slices.IndexFunc(s.stack, func(a assignment) bool { return slices.Contains(a.variables, v) }):]
	var names []string
	for _, a := range cycle {
		names = append(names, a.String())
	}
	s.log.Errorf(cycle[0].at, "circular assignment: %s depends on %s", names[0], strings.Join(append(names[1:], names[0]), ", which depends on "))
}
