package codegen

import (
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A rule is a function of the generated code.
type rule struct {
	Number int // from 1
	Text   string
	Body   []*term
}

func (l *lowering) addRules(p *rules.Policy) error {
	for _, r := range p.Rules {
		if err := l.noteRule(r); err != nil {
			return err
		}
	}
	for i, text := range slices.Collect(policyfile.RuleLines(p)) {
		var cases []branch[*term, []*term]
		for _, c := range p.Rules[i].Cases {
			if err := l.ticker.Tick(); err != nil {
				return err
			}
			cases = append(cases, branch[*term, []*term]{conditions: l.lowerAll(conjuncts(c.When)), leaf: l.offers(c.Do)})
		}
		l.Rules = append(l.Rules, rule{Number: i + 1, Text: text, Body: statements(factor(cases, 0))})
	}
	return nil
}

func (l *lowering) noteRule(r rules.Rule) error {
	offered := map[int]bool{}
	for _, c := range r.Cases {
		if err := l.ticker.Tick(); err != nil {
			return err
		}
		for _, e := range conjuncts(c.When) {
			l.note(e)
		}
		for _, choice := range c.Do {
			l.Repeats = l.Repeats || offered[choice.Action]
			offered[choice.Action] = choice.Action != rules.Missing
			for _, s := range choice.Settings {
				l.note(s.Value)
				l.note(fits(s))
			}
		}
	}
	return nil
}

// conjuncts splits only the outermost conjunction, so that a quantifier within it stays whole.
func conjuncts(e *domain.Expr) []*domain.Expr {
	switch {
	case e.IsTrue():
		return nil
	case e.Op() == domain.OpAnd:
		return e.Args()
	}
	return []*domain.Expr{e}
}

func statements(branches []branch[*term, []*term]) []*term {
	var all []*term
	for _, b := range branches {
		all = append(all, guarded(b.conditions, slices.Concat(b.leaf, statements(b.branches)))...)
	}
	return reroll(opFor, all)
}

func guarded(conditions, body []*term) []*term {
	if len(conditions) == 0 {
		return body
	}
	return []*term{{op: opIf, args: append([]*term{junction(opAnd, conditions)}, body...)}}
}

// offers returns the statements of a case that matches. Its rule applies even if no move comes of it.
func (l *lowering) offers(choices []rules.Choice) []*term {
	var body []*term
	certain := false
	for _, c := range choices {
		var conditions []*domain.Expr
		for _, s := range c.Settings {
			conditions = append(conditions, fits(s))
		}
		if possible := domain.And(conditions...); c.Action != rules.Missing && !possible.IsFalse() {
			body = append(body, guarded(l.lowerAll(conjuncts(possible)), []*term{l.offer(c)})...)
			certain = certain || possible.IsTrue()
		}
	}
	if !certain {
		body = append(body, &term{op: opApply})
	}
	return body
}

// fits returns the condition that a setting gives its input a value of its type.
func fits(s rules.Setting) *domain.Expr {
	known := map[*domain.Expr]*domain.Expr{}
	var of func(e *domain.Expr) *domain.Expr
	of = func(e *domain.Expr) *domain.Expr {
		if known[e] != nil {
			return known[e]
		}
		if args := e.Args(); e.Op() == domain.OpIte {
			known[e] = domain.Ite(args[0], of(args[1]), of(args[2]))
		} else {
			known[e] = within(s.Input, e)
		}
		return known[e]
	}
	return of(s.Value)
}

// within is fits for a value that is not conditional. If that may be a symbol, it is a constant or a fluent.
func within(input *domain.Var, e *domain.Expr) *domain.Expr {
	outside := func(v domain.Value) bool {
		_, ok := input.Code(v)
		return !ok
	}
	var parts []*domain.Expr
	switch t := e.Type(); {
	case e.Op() == domain.OpConst:
		return domain.Truth(!outside(e.Value()))
	case t.Kind == domain.Enum:
		for _, v := range e.Var().Values {
			if outside(v) {
				parts = append(parts, domain.Not(e.Var().Is(v)))
			}
		}
	case input.Values != nil:
		for _, v := range input.Values {
			parts = append(parts, domain.Eq(e, domain.Const(input.Type, v)))
		}
		return domain.Or(parts...)
	case t.Kind == domain.Int:
		if t.Lo < input.Type.Lo {
			parts = append(parts, domain.Not(domain.Binary(domain.OpLess, e, domain.Integer(input.Type.Lo))))
		}
		if t.Hi > input.Type.Hi {
			parts = append(parts, domain.Binary(domain.OpLess, e, domain.Integer(input.Type.Hi+1)))
		}
	}
	return domain.And(parts...)
}

// codeVariable counts through the values of the inputs that a choice leaves open.
const codeVariable = "code"

// offer returns the statement that offers the moves of a choice. The codes of the open inputs are
// the digits of one number, which stops at 2⁶³ − 1: no caller takes so many moves.
func (l *lowering) offer(c rules.Choice) *term {
	values := make([]*term, len(l.Inputs))
	for _, s := range c.Settings {
		values[s.Input.Index()] = convert(l.lower(s.Value), sortOf(s.Input.Type))
	}
	codes, open := int64(1), false
	for i, in := range slices.Backward(l.Inputs) {
		if values[i] == nil {
			values[i] = in.Idle
		}
		if values[i] != nil {
			continue
		}
		digit := &term{op: opLocal, Sort: unsignedSort, name: codeVariable}
		if codes > 1 {
			digit = infix(unsignedSort, digit, "/", number(unsignedSort, codes))
		}
		if last := in.Var.LastCode(); last < uint64(math.MaxInt64/codes) {
			digit = infix(unsignedSort, digit, "%", number(unsignedSort, int64(last+1)))
			codes *= int64(last + 1)
		} else {
			codes = math.MaxInt64
		}
		values[i] = l.decode(in.Var, digit)
		open = true
	}
	offer := &term{op: opOffer, args: []*term{l.move(c.Action, values)}}
	if !open {
		return offer
	}
	return &term{op: opEachCode, value: codes, args: []*term{offer}}
}
