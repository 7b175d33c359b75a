package smv

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

func (r *reader) buildActions() {
	steps := map[*instance][]*domain.Expr{}
	for _, a := range r.assignments {
		if !r.proceed() {
			return
		}
		switch a.moment {
		case initially:
			r.initial.Add(a.condition(), a.value, a.at)
		case always:
			r.legal.Add(a.condition(), a.value, a.at)
		case afterStep:
			r.compiler.Oblige(a.value, a.at)
			steps[a.process] = append(steps[a.process], a.condition())
		}
	}
	r.problem.Name = "main"
	r.problem.Init, r.problem.Legal = r.compiler.Conjoin(r.initial), r.compiler.Conjoin(r.legal)
	for i, p := range r.processes {
		if !r.proceed() {
			return
		}
		r.problem.Actions = append(r.problem.Actions, r.action(i, domain.And(slices.Concat(steps[p], r.transition)...)))
	}
}

// changes reports whether a step of a process may change v. A variable whose next
// value only other processes assign keeps its value; one that nobody assigns is free.
func (r *reader) changes(process *instance, v *domain.Var) bool {
	free := !r.frozen[v]
	for _, a := range r.assigned[v] {
		if a.moment == afterStep && a.process == process {
			return true
		}
		free = free && a.moment != afterStep
	}
	return free
}

// action returns the step of one process. Every TRANS binds it, whichever module it stands in.
func (r *reader) action(process int, constraint *domain.Expr) domain.Action {
	a := domain.Action{Name: "step"}
	if r.selector != nil {
		a.Name, a.Pre = r.processes[process].processName(), r.selector.Is(r.selector.Values[process])
	}
	changed := make([]bool, len(r.problem.Fluents))
	for i, v := range r.problem.Fluents {
		changed[i] = r.changes(r.processes[process], v)
		if changed[i] {
			a.Changes = append(a.Changes, v)
		}
	}
	if len(a.Changes) < len(changed) || r.selector != nil {
		constraint = domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
			switch v := leaf.Var(); {
			case v == r.selector:
				return domain.Const(v.Type, v.Values[process])
			case leaf.UsesNext() && !changed[v.Index()]:
				return v.Expr()
			}
			return leaf
		})(constraint)
	}
	a.Constraints = constraint.Conjuncts()
	return a
}
