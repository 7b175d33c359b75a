package induction

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A partial state knows the values of some fluents. Its changes can be taken back.
type partial struct {
	state domain.State
	trail []rules.Literal // the values that were replaced
	work  int             // the operators that were evaluated
	known map[*domain.Expr]domain.Value
}

func newPartial(fluents int) *partial {
	return &partial{state: slices.Repeat(domain.State{rules.Unknown}, fluents), known: map[*domain.Expr]domain.Value{}}
}

func (p *partial) set(v *domain.Var, value domain.Value) {
	p.trail = append(p.trail, rules.Literal{Var: v, Value: p.state[v.Index()]})
	p.state[v.Index()] = value
	p.forget()
}

func (p *partial) mark() int { return len(p.trail) }

func (p *partial) retract(mark int) {
	for _, old := range slices.Backward(p.trail[mark:]) {
		p.state[old.Var.Index()] = old.Value
	}
	p.trail = p.trail[:mark]
	p.forget()
}

func (p *partial) forget() {
	if len(p.known) > 0 {
		clear(p.known)
	}
}

// assume learns the literals among the conjuncts of a condition.
func (p *partial) assume(condition *domain.Expr) {
	literals, _ := rules.Literals(condition)
	for _, l := range literals {
		p.set(l.Var, l.Value)
	}
}

// value returns what an expression is in every completion, as far as Kleene's logic can tell.
func (p *partial) value(e *domain.Expr) domain.Value {
	switch e.Op() {
	case domain.OpConst:
		return e.Value()
	case domain.OpVar:
		return p.state[e.Var().Index()]
	case domain.OpNot:
		if v := p.value(e.Args()[0]); v != rules.Unknown {
			return 1 - v
		}
		return rules.Unknown
	}
	v, ok := p.known[e]
	if !ok {
		p.work++
		v = p.compute(e)
		p.known[e] = v
	}
	return v
}

func (p *partial) compute(e *domain.Expr) domain.Value {
	args := e.Args()
	switch e.Op() {
	case domain.OpAnd:
		return p.junction(args, 0)
	case domain.OpOr:
		return p.junction(args, 1)
	case domain.OpIte:
		if condition := p.value(args[0]); condition != rules.Unknown {
			return p.value(args[2-condition])
		}
		if then := p.value(args[1]); then == p.value(args[2]) {
			return then
		}
		return rules.Unknown
	case domain.OpCast:
		return rules.Unknown
	}
	a, b := p.value(args[0]), p.value(args[1])
	if a == rules.Unknown || b == rules.Unknown {
		return rules.Unknown
	}
	return domain.Binary(e.Op(), domain.Const(args[0].Type(), a), domain.Const(args[1].Type(), b)).Eval(nil, nil, nil)
}

func (p *partial) junction(args []*domain.Expr, decisive domain.Value) domain.Value {
	result := 1 - decisive
	for _, arg := range args {
		switch p.value(arg) {
		case decisive:
			return decisive
		case rules.Unknown:
			result = rules.Unknown
		}
	}
	return result
}

// An outcome lists the assignments of an effect once every choice in it is made.
type outcome []assignment

type assignment struct {
	rules.Literal
	sure bool // otherwise it stands under a condition that is not known
}

// outcomes returns the outcomes of an effect. It fails if they are too many, or
// if one may leave the type of a fluent and so not exist.
func (p *partial) outcomes(e *domain.Effect) ([]outcome, bool) {
	if e == nil {
		return []outcome{nil}, true
	}
	switch e.Kind {
	case domain.EffectAssign:
		value := p.value(e.Expr)
		if value == rules.Unknown && e.Fluent.Type.Kind == domain.Bool {
			return []outcome{{{rules.Literal{Var: e.Fluent}, true}, {rules.Literal{Var: e.Fluent, Value: 1}, false}}}, true
		}
		_, fits := e.Fluent.Code(value)
		return []outcome{{{rules.Literal{Var: e.Fluent, Value: value}, true}}}, fits
	case domain.EffectOneOf:
		var all []outcome
		for _, part := range e.Parts {
			some, ok := p.outcomes(part)
			all = append(all, some...)
			if !ok || len(all) > tuning.InductionOutcomes {
				return nil, false
			}
		}
		return all, true
	case domain.EffectWhen:
		switch p.value(e.Expr) {
		case 0:
			return []outcome{nil}, true
		case rules.Unknown:
			return p.doubtful(e.Parts)
		}
	}
	return p.product(e.Parts)
}

func (p *partial) product(parts []*domain.Effect) ([]outcome, bool) {
	all := []outcome{nil}
	for _, part := range parts {
		some, ok := p.outcomes(part)
		if !ok || len(all)*len(some) > tuning.InductionOutcomes {
			return nil, false
		}
		for i := range len(all) {
			for _, o := range some[1:] {
				all = append(all, slices.Concat(all[i], o))
			}
			all[i] = append(all[i], some[0]...)
		}
	}
	return all, true
}

// doubtful returns the outcomes of some effects that may not take place.
func (p *partial) doubtful(parts []*domain.Effect) ([]outcome, bool) {
	all, ok := p.product(parts)
	for _, o := range all {
		for i := range o {
			o[i].sure = false
		}
	}
	return all, ok
}

// apply moves to the partial state after an outcome, in which the greatest value assigned to a fluent wins.
func (p *partial) apply(o outcome) {
	slices.SortFunc(o, func(a, b assignment) int { return a.Var.Index() - b.Var.Index() })
	for len(o) > 0 {
		v, n := o[0].Var, 1
		for n < len(o) && o[n].Var == v {
			n++
		}
		p.set(v, resolve(p.state[v.Index()], o[:n]))
		o = o[n:]
	}
}

// resolve returns the value of a fluent after the assignments to it.
func resolve(old domain.Value, assignments []assignment) domain.Value {
	value, assigned := old, false
	for _, a := range assignments {
		if a.sure && (!assigned || a.Value > value) {
			value, assigned = a.Value, true
		}
	}
	for _, a := range assignments {
		if !a.sure && a.Value != value && (!assigned || a.Value > value) {
			return rules.Unknown
		}
	}
	return value
}
