package cplus

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// formula returns the instance at hand of a condition, which is true if t is
// nil. Operands are read from the left and only as far as they matter, so that a
// guard protects what follows it from arguments outside their sort.
func (g *grounder) formula(t *term) *domain.Expr {
	switch {
	case t == nil:
		return domain.True()
	case g.stopped():
		return domain.False()
	case t.kind != operation:
		return g.truth(t)
	}
	switch t.text {
	case minus, "~":
		return domain.Not(g.formula(t.args[0]))
	case "&", ",":
		return domain.And(g.until(domain.False(), t.args)...)
	case "++":
		return domain.Or(g.until(domain.True(), t.args)...)
	case "->>":
		if premise := g.formula(t.args[0]); !premise.IsFalse() {
			return domain.Implies(premise, g.formula(t.args[1]))
		}
		return domain.True()
	case "<->":
		return domain.Eq(g.formula(t.args[0]), g.formula(t.args[1]))
	case `/\`, `\/`:
		var instances []*domain.Expr
		g.eachValue(g.variable(t.args[0]), func() { instances = append(instances, g.formula(t.args[1])) })
		if t.text == `/\` {
			return domain.And(instances...)
		}
		return domain.Or(instances...)
	case ":":
		g.errorf(t.at, "a time stamp within a formula is not supported; in a query it leads a whole condition")
		return domain.False()
	}
	if precedence[t.text] == comparisonLevel {
		return g.comparison(t)
	}
	g.errorf(t.at, "expected a formula")
	return domain.False()
}

// until reads conditions up to the first that is the decisive constant.
func (g *grounder) until(decisive *domain.Expr, terms []*term) []*domain.Expr {
	conditions := make([]*domain.Expr, len(terms))
	for i, t := range terms {
		conditions[i] = g.formula(t)
		if conditions[i] == decisive {
			return conditions[i : i+1]
		}
	}
	return conditions
}

// truth reads a term that stands alone as a condition.
func (g *grounder) truth(t *term) *domain.Expr {
	v := g.value(t)
	f := g.families[t.signature()]
	if f != nil && !f.values.has(trueObject) || f == nil && v.object != trueObject && v.object != falseObject {
		g.errorf(t.at, "%s is not Boolean; compare it with a value", t.at.Text())
	}
	return g.equal(v, value{object: trueObject})
}

func (g *grounder) comparison(t *term) *domain.Expr {
	left, right := t.args[0], t.args[1]
	if left.is(minus) && !left.bracketed && g.negatesAtom(left.args[0], t) {
		atom := *t
		atom.args = []*term{left.args[0], right}
		return domain.Not(g.comparison(&atom))
	}
	a, b := g.value(left), g.value(right)
	switch t.text {
	case "=", `\=`:
		g.checkRange(a, right)
		if t.text == "=" {
			return g.equal(a, b)
		}
		return domain.Not(g.equal(a, b))
	case "<", ">", "=<", ">=":
		x, y := g.number(a, left), g.number(b, right)
		if t.text == ">" || t.text == "=<" {
			x, y = y, x
		}
		less := domain.Binary(domain.OpLess, x.expr, y.expr)
		if len(t.text) == 2 {
			less = domain.Not(less)
		}
		return domain.And(x.defined, y.defined, less)
	}
	if !a.isObject() || !b.isObject() {
		g.errorf(t.at, "%s orders objects, not constants", t.text)
	}
	order := a.object.compare(b.object)
	return domain.Truth(order < 0 && (t.text == "@<" || t.text == "@=<") ||
		order > 0 && (t.text == "@>" || t.text == "@>=") || order == 0 && len(t.text) == len("@=<"))
}

// negatesAtom reports whether the minus in -operand = v negates the whole
// comparison, as it does in CCalc unless the operand is a number.
func (g *grounder) negatesAtom(operand, comparison *term) bool {
	v := g.value(operand)
	switch {
	case v.isObject():
		return !v.object.isInteger()
	case v.number != nil || comparison.text != "=" && comparison.text != `\=`:
		g.errorf(comparison.at, "this minus may negate the comparison or the number; add brackets")
	}
	return true
}

// checkRange warns of a constant that is compared with a name it can never have as its value.
func (g *grounder) checkRange(v value, other *term) {
	if v.constant != nil && len(other.args) == 0 && g.objects[other.signature()] != nil &&
		!v.constant.values.has(object{symbol: other.text}) {
		g.log.Warnf(other.at, "%s is not among the values of %s", other.text, v.constant.v.Name)
	}
}

// equal returns the condition that two values are the same.
func (g *grounder) equal(a, b value) *domain.Expr {
	if a.isObject() || b.cases != nil {
		a, b = b, a
	}
	switch {
	case a.cases != nil:
		var matches []*domain.Expr
		for _, c := range a.cases {
			if g.spend() {
				matches = append(matches, domain.And(c.when, g.equal(c.value, b)))
			}
		}
		return domain.Or(matches...)
	case a.isObject():
		return domain.Truth(a.object == b.object)
	case a.constant != nil && b.isObject():
		return a.constant.atom(b.object)
	case a.constant != nil && b.constant != nil && a.constant.values.isBoolean() == b.constant.values.isBoolean():
		return domain.Eq(a.constant.v.Expr(), b.constant.v.Expr())
	case a.constant != nil && b.constant != nil:
		return g.equal(value{cases: g.split(a)}, b)
	}
	x, y := g.asNumber(a), g.asNumber(b)
	return domain.And(x.defined, y.defined, domain.Eq(x.expr, y.expr))
}

// A literal is a constant with a value.
type literal struct {
	constant *constant
	value    object
}

// head returns the literals whose conjunction the head of a law is, and whether
// it is satisfiable. Any other head makes the description indefinite.
func (g *grounder) head(t *term) (literals []literal, satisfiable bool) {
	satisfiable = true
	var read func(t *term, positive bool)
	read = func(t *term, positive bool) {
		switch {
		case g.stopped():
		case g.classes(t) == 0:
			satisfiable = satisfiable && g.formula(t).IsTrue() == positive
		case t.is(minus) || t.is("~"):
			read(t.args[0], !positive)
		case positive && (t.is("&") || t.is(",")):
			for _, arg := range t.args {
				read(arg, true)
			}
		case positive && t.is(`/\`):
			g.eachValue(g.variable(t.args[0]), func() { read(t.args[1], true) })
		default:
			if l, ok := g.literal(t, positive); ok && l.constant.values.has(l.value) {
				literals = append(literals, l)
			} else {
				satisfiable = false
			}
		}
	}
	read(t, true)
	return literals, satisfiable
}

func (g *grounder) literal(t *term, positive bool) (literal, bool) {
	subject, assigned := t, value{object: trueObject}
	if t.is("=") || t.is(`\=`) {
		subject, assigned, positive = t.args[0], g.value(t.args[1]), positive == t.is("=")
		if subject.is(minus) && !subject.bracketed {
			subject, positive = subject.args[0], !positive
		}
	} else if t.kind == name {
		g.truth(t)
	}
	var c *constant
	if subject.kind == name {
		c = g.value(subject).constant
	}
	if c != nil && t.kind == operation {
		g.checkRange(value{constant: c}, t.args[1])
	}
	switch {
	case g.stopped():
	case c != nil && c.additive:
		g.errorf(t.at, `%s is additive, so only "increments" and "decrements" change it`, c.v.Name)
	case c == nil || !assigned.isObject():
		g.errorf(t.at, "this head is not definite: it may be false, or literals such as p, -p and c=V joined by &, "+
			`with other constants moved behind "if"`)
	case positive:
		return literal{c, assigned.object}, true
	case c.values.isBoolean() && c.values.has(assigned.object):
		return literal{c, c.values.objects[1-slices.Index(c.values.objects, assigned.object)]}, true
	default:
		g.errorf(t.at, "this head is not definite: it says what %s is not, and not what it is", c.v.Name)
	}
	return literal{}, false
}
