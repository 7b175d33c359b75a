package smv

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
)

func (r *reader) compile() {
	for _, e := range r.declared {
		if e.argument == nil {
			r.meaningOf(e, e.at)
		}
	}
	for _, it := range r.items {
		if r.proceed() {
			it.in.compileItem(it.item)
		}
	}
	for _, e := range r.declared {
		r.problem.Definitions = append(r.problem.Definitions, e.definitions()...)
	}
}

func (in *instance) compileItem(it *item) {
	condition := func(n *syntax.Node, reach term.Reach) *domain.Expr {
		return in.compiler.Constraint(n, in, reach, it.section).Expr
	}
	switch fairness := &in.model.Fairness; it.section {
	case "DEFINE", "MDEFINE":
	case "ASSIGN":
		in.assign(it, in.compiler.Term(it.target, in), in.compiler.Term(it.value.expr, in))
	case "INIT":
		in.restrict(&in.initial, it)
	case "INVAR":
		in.restrict(&in.legal, it)
	case "TRANS":
		in.transition = append(in.transition, condition(it.value.expr, term.Steps))
	case "FAIRNESS", "JUSTICE":
		fairness.Justice = append(fairness.Justice, condition(it.value.expr, term.Moves))
	case "COMPASSION":
		pair := backend.Compassion{If: condition(it.value.expr, term.Moves), Then: condition(it.second, term.Moves)}
		fairness.Compassion = append(fairness.Compassion, pair)
	default:
		in.specify(it)
	}
}

func (in *instance) restrict(states *term.Conjunction, it *item) {
	if t := in.compiler.Condition(it.value.expr, in); in.compiler.Confine(t, term.States, it.section, it.at) {
		states.Add(t.Expr, t, it.at)
	}
}

func (in *instance) specify(it *item) {
	if it.context != nil {
		t := in.compiler.Term(it.context, in)
		e, ok := in.entities[t.Path]
		if !ok || e.instance == nil {
			if t.Valid() {
				in.log.Errorf(it.context.At, "expected a module instance after IN")
			}
			return
		}
		in = e.instance
	}
	if name := in.qualify(it.name); it.name != "" {
		if in.specNames[name] {
			in.log.Errorf(it.at, "there is already a specification named %s", name)
		}
		in.specNames[name] = true
	}
	spec := backend.Spec{Kind: it.kind, Name: it.name, Instance: in.shownPath(), At: it.target.Outer, Text: syntax.OneLine(it.target.Outer)}
	if it.value.expr != nil {
		spec.Formula = in.compiler.Formula(it.kind, it.value.expr, in)
	}
	if it.second != nil {
		spec.Final = in.compiler.Formula(it.kind, it.second, in)
	}
	in.model.Specs = append(in.model.Specs, spec)
}
