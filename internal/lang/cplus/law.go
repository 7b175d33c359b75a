package cplus

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A tense says which of the three forms of causal law a statement abbreviates.
type tense uint8

const (
	static        tense = iota // caused F if G, of one state
	actionDynamic              // caused F if G, of a state and the actions in it
	fluentDynamic              // caused F if G after H
)

// A body is the ground condition of a law.
type body struct {
	tense tense
	expr  *domain.Expr
}

// A contribution is what one action adds to an additive constant where a condition holds.
type contribution struct {
	by     *constant
	when   *domain.Expr
	amount *domain.Expr
}

// law grounds a statement into causes and constraints.
func (g *grounder) law(s *statement) {
	tense := g.tense(s)
	g.instances([]*term{s.action, s.subject, s.amount, s.condition, s.after, s.unless}, s.where, func() {
		b := body{tense, g.body(s, tense)}
		if b.expr.IsFalse() {
			return
		}
		switch s.keyword {
		case "caused", "causes":
			g.cause(s.subject, b, false)
		case "default", "may cause":
			g.cause(s.subject, b, true)
		case "constraint", "always":
			g.require(b, g.at(s, tense, g.formula(s.subject)))
		case "never", "nonexecutable":
			g.require(b, domain.Not(g.at(s, tense, g.formula(s.subject))))
		case "increments", "decrements":
			g.contribute(s, b.expr)
		case "noconcurrency":
			_, exclusive := atMostOne(g.acts())
			g.concurrency = append(g.concurrency, domain.Implies(b.expr, exclusive))
		default:
			for _, t := range s.subject.list(",") {
				g.characterise(s.keyword, t, b)
			}
		}
	})
}

// tense classifies a law, and checks that each part mentions only what it may.
func (g *grounder) tense(s *statement) tense {
	subject := g.classes(s.subject)
	explains := slices.Contains([]string{"caused", "default", "causes", "may cause", "exogenous", "inertial"}, s.keyword)
	condition := g.classes(s.condition, s.unless)
	switch {
	case explains && subject&action != 0 && subject != action:
		g.errorf(s.subject.at, "a head is about fluents or about actions, not both")
	case s.after != nil && (subject|g.classes(s.condition))&action != 0:
		g.errorf(s.at, `in a law with "after", actions occur only behind it`)
	case (s.keyword == "inertial" || s.keyword == "rigid") && subject&action != 0:
		g.errorf(s.subject.at, "only a fluent can be %s", s.keyword)
	case explains && subject == action:
		return actionDynamic
	case s.after != nil || explains && s.keyword != "exogenous" && slices.Contains(timeless, s.keyword):
		if explains && subject&(rigid|determined) != 0 {
			g.errorf(s.subject.at, "a rigid or statically determined constant cannot be the head of a dynamic law; "+
				"declare it as simpleFluent or inertialFluent")
		}
		return fluentDynamic
	case explains && subject&rigid != 0 && condition&^rigid != 0:
		g.errorf(s.subject.at, "a rigid constant can depend on rigid constants only")
	case explains && subject != 0 && condition&action != 0:
		g.errorf(s.at, `a fluent cannot be caused by an action at the same stage; use "after" or "causes"`)
	case (subject|condition)&action != 0 || s.keyword != "exogenous" && slices.Contains(timeless, s.keyword):
		return actionDynamic
	}
	return static
}

// body returns the instance at hand of all the conditions of a law.
func (g *grounder) body(s *statement, tense tense) *domain.Expr {
	var parts []*domain.Expr
	for _, t := range []*term{s.action, s.after, s.condition, s.unless} {
		part := g.formula(t)
		switch t {
		case nil:
		case s.condition:
			part = g.at(s, tense, part)
		case s.unless:
			part = domain.Not(part)
		}
		if part.IsFalse() {
			return part
		}
		parts = append(parts, part)
	}
	return domain.And(parts...)
}

// at moves a condition that stands before "after" to the end of the transition.
func (g *grounder) at(s *statement, tense tense, condition *domain.Expr) *domain.Expr {
	if tense == fluentDynamic && s.after != nil {
		return g.next(condition)
	}
	return condition
}

// require records that a condition holds wherever a body does.
func (g *grounder) require(b body, condition *domain.Expr) {
	switch implication := domain.Implies(b.expr, condition); {
	case implication.IsTrue():
	case b.tense == static:
		g.legal = append(g.legal, implication)
	default:
		g.constraints = append(g.constraints, implication)
	}
}

// cause records the law "caused head if b". An optional one has its head among
// its conditions too: it explains the head, and never forces it.
func (g *grounder) cause(head *term, b body, optional bool) {
	literals, satisfiable := g.head(head)
	if !satisfiable {
		if !optional {
			g.require(b, domain.False())
		}
		return
	}
	atoms := make([]*domain.Expr, len(literals))
	for i, l := range literals {
		atoms[i] = l.constant.atom(l.value)
		if b.tense == fluentDynamic {
			atoms[i] = g.next(atoms[i])
		}
		if !optional {
			g.require(b, atoms[i])
		}
	}
	if optional && len(literals) > 1 {
		b.expr = domain.And(append(atoms, b.expr)...)
	}
	for _, l := range literals {
		l.constant.explain(l.value, b)
	}
}

func (c *constant) explain(value object, b body) {
	causes := &c.dynamic
	if b.tense == static {
		causes = &c.static
	}
	if *causes == nil {
		*causes = make(map[object][]*domain.Expr)
	}
	(*causes)[value] = append((*causes)[value], b.expr)
}

// characterise records that a constant is exogenous, inertial or rigid where a body holds.
func (g *grounder) characterise(keyword string, t *term, b body) {
	c := g.value(t).constant
	switch {
	case g.stopped():
	case c == nil:
		g.errorf(t.at, "expected a constant after %q", keyword)
	case keyword == "rigid":
		g.require(b, domain.Eq(c.v.Next(), c.v.Expr()))
	case c.additive:
		g.errorf(t.at, "an additive constant cannot be declared %s", keyword)
	default:
		for _, o := range c.values.objects {
			if cause := b; g.spend() {
				if keyword == "inertial" {
					cause.expr = domain.And(c.atom(o), b.expr)
				}
				c.explain(o, cause)
			}
		}
	}
}

func (g *grounder) contribute(s *statement, when *domain.Expr) {
	by, c := g.value(s.action).constant, g.value(s.subject).constant
	amount := g.number(g.value(s.amount), s.amount)
	switch {
	case g.stopped():
	case by == nil || by.class != action:
		g.errorf(s.action.at, "expected one action before %q", s.keyword)
	case c == nil || !c.additive:
		g.errorf(s.subject.at, "expected an additiveFluent or an additiveAction")
	default:
		if s.keyword == "decrements" {
			amount.expr = domain.Binary(domain.OpSub, domain.Integer(0), amount.expr)
		}
		c.contributions = append(c.contributions, contribution{by, domain.And(when, amount.defined), amount.expr})
	}
}

// acts returns, for each action proper, the condition that it is done.
func (g *grounder) acts() []*domain.Expr {
	var acts []*domain.Expr
	for _, c := range g.constants {
		if c.v.Act && !c.attribute && !c.abnormal {
			acts = append(acts, c.occurs())
		}
	}
	return acts
}

// atMostOne returns the conditions that some, and that no two, of the given ones
// hold. Halving keeps their size linear, where pairs would make it quadratic.
func atMostOne(conditions []*domain.Expr) (some, noTwo *domain.Expr) {
	if len(conditions) < 2 {
		return domain.Or(conditions...), domain.True()
	}
	left, noTwoLeft := atMostOne(conditions[:len(conditions)/2])
	right, noTwoRight := atMostOne(conditions[len(conditions)/2:])
	return domain.Or(left, right), domain.And(noTwoLeft, noTwoRight, domain.Not(domain.And(left, right)))
}
