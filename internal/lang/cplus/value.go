package cplus

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A value is the meaning of a term in one instance. At most one of constant,
// number and cases is set; with none, it is the object.
type value struct {
	object   object
	constant *constant
	number   *number
	cases    []valueCase // exclusive; where none holds the term has no value, and equals nothing
}

type valueCase struct {
	when  *domain.Expr
	value value
}

// A number is an integer expression with the condition under which it has a
// value: an attribute that is none has not, nor has a quotient by zero.
type number struct {
	expr, defined *domain.Expr
}

func (v value) isObject() bool { return v.constant == nil && v.number == nil && v.cases == nil }

var arithmetic = map[string]domain.Op{"+": domain.OpAdd, "-": domain.OpSub, "*": domain.OpMul, "//": domain.OpDiv, "mod": domain.OpMod}

var functions = []signature{{"abs", 1}, {"min", 2}, {"max", 2}}

func isFunction(t *term) bool { return slices.Contains(functions, t.signature()) }

func (g *grounder) value(t *term) value {
	switch _, computes := arithmetic[t.text]; {
	case t.kind == numeral || g.stopped():
		return value{object: object{number: t.number}}
	case t.kind == operation && (computes || t.is(minus)):
		return g.compute(t)
	case t.kind == operation:
		g.errorf(t.at, "expected a value")
		return value{}
	case g.variable(t) != nil:
		return value{object: g.variable(t).value}
	case g.families[t.signature()] == nil && g.objects[t.signature()] == nil:
		return g.compute(t)
	}
	args := make([]value, len(t.args))
	for i, arg := range t.args {
		args[i] = g.value(arg)
	}
	if v, ok := g.apply(t, args); ok {
		return v
	}
	return g.outsideSort(t, args)
}

// apply returns a constant or an object at some arguments, and whether there is
// one. Arguments that depend on the state are split into cases.
func (g *grounder) apply(t *term, args []value) (value, bool) {
	objects := make([]object, len(args))
	for i, arg := range args {
		objects[i] = arg.object
		if arg.isObject() {
			continue
		}
		cases := []valueCase{}
		for _, c := range g.split(arg) {
			args[i] = c.value
			if g.spend() {
				if v, ok := g.apply(t, args); ok {
					cases = append(cases, valueCase{c.when, v})
				}
			}
		}
		args[i] = arg
		return value{cases: cases}, true
	}
	if f := g.families[t.signature()]; f != nil {
		c := f.find(objects)
		return value{constant: c}, c != nil
	}
	o := object{symbol: applied(t.text, objects)}
	return value{object: o}, len(args) == 0 || g.known.has(o)
}

func (g *grounder) outsideSort(t *term, args []value) value {
	objects := make([]object, len(args))
	for i, arg := range args {
		objects[i] = arg.object
	}
	hint := ""
	if len(g.resolve(t)) > 0 {
		hint = `; exclude this instance with "where"`
	}
	g.errorf(t.at, "there is no %s: an argument is outside its sort%s", applied(t.text, objects), hint)
	return value{}
}

// split returns the objects that a value may be, each with its condition.
func (g *grounder) split(v value) []valueCase {
	cases := []valueCase{}
	switch {
	case v.constant != nil:
		for _, o := range v.constant.values.objects {
			cases = append(cases, valueCase{v.constant.atom(o), value{object: o}})
		}
	case v.number != nil:
		for n, t := v.number.expr.Type().Lo, v.number.expr.Type(); n <= t.Hi && g.spend(); n++ {
			o := value{object: object{number: n}}
			cases = append(cases, valueCase{g.equal(v, o), o})
		}
	case v.cases != nil:
		objects, ways := setOf(), make(map[object][]*domain.Expr)
		for _, outer := range v.cases {
			for _, inner := range g.split(outer.value) {
				if o := inner.value.object; g.spend() {
					objects.add(o)
					ways[o] = append(ways[o], domain.And(outer.when, inner.when))
				}
			}
		}
		for _, o := range objects.objects {
			cases = append(cases, valueCase{domain.Or(ways[o]...), value{object: o}})
		}
	default:
		cases = append(cases, valueCase{domain.True(), v})
	}
	return cases
}

// number is asNumber for a term that must be able to be one.
func (g *grounder) number(v value, t *term) number {
	n := g.asNumber(v)
	if n.defined.IsFalse() && v.cases == nil && v.number == nil && (g.variable(t) == nil || !hasIntegers(g.variable(t).values)) {
		g.errorf(t.at, "%s is not a number", t.at.Text())
	}
	return n
}

func hasIntegers(s *set) bool { return slices.ContainsFunc(s.objects, object.isInteger) }

func (g *grounder) asNumber(v value) number {
	switch {
	case v.number != nil:
		return *v.number
	case v.isObject():
		return number{domain.Integer(v.object.number), domain.Truth(v.object.isInteger())}
	case v.constant != nil && v.constant.v.Type.Kind == domain.Int:
		return number{v.constant.v.Expr(), domain.True()}
	}
	return selection(slices.DeleteFunc(g.split(v), func(c valueCase) bool { return !c.value.object.isInteger() }))
}

// selection returns the number that exclusive cases describe, as a balanced tree.
func selection(cases []valueCase) number {
	switch len(cases) {
	case 0:
		return number{domain.Integer(0), domain.False()}
	case 1:
		return number{domain.Integer(cases[0].value.object.number), cases[0].when}
	}
	a, b := selection(cases[:len(cases)/2]), selection(cases[len(cases)/2:])
	return number{domain.Ite(a.defined, a.expr, b.expr), domain.Or(a.defined, b.defined)}
}

// compute reads an arithmetic operation or a function.
func (g *grounder) compute(t *term) value {
	if t.kind == name && !isFunction(t) {
		g.unknown(t)
		return value{}
	}
	zero := domain.Integer(0)
	a := g.number(g.value(t.args[0]), t.args[0])
	b := number{zero, domain.True()}
	if len(t.args) == 2 {
		b = g.number(g.value(t.args[1]), t.args[1])
	}
	x, y, n := a.expr, b.expr, number{defined: domain.And(a.defined, b.defined)}
	less := func(x, y *domain.Expr) *domain.Expr { return domain.Binary(domain.OpLess, x, y) }
	switch t.text {
	case minus:
		n.expr = domain.Binary(domain.OpSub, zero, x)
	case "abs":
		n.expr = domain.Ite(less(x, zero), domain.Binary(domain.OpSub, zero, x), x)
	case "min":
		n.expr = domain.Ite(less(x, y), x, y)
	case "max":
		n.expr = domain.Ite(less(x, y), y, x)
	default:
		n.expr = domain.Binary(arithmetic[t.text], x, y)
	}
	if t.is("mod") { // Prolog's has the sign of the divisor
		n.expr = domain.Binary(domain.OpMod, domain.Binary(domain.OpAdd, n.expr, y), y)
	}
	if t.is("mod") || t.is("//") {
		n.defined = domain.And(n.defined, domain.Not(domain.Eq(y, zero)))
	}
	switch bounds := n.expr.Type(); {
	case max(bounds.Hi, -bounds.Lo) > maxMagnitude:
		g.errorf(t.at, "this number may grow too large")
		return value{}
	case n.expr.Op() == domain.OpConst && n.defined.IsTrue():
		return value{object: object{number: n.expr.Value()}}
	}
	return value{number: &n}
}

// integer evaluates a term of a declaration, which has no variables and no constants.
func (g *grounder) integer(t *term) domain.Value {
	closed := true
	t.walk(func(t *term) {
		if t.kind == name && !isFunction(t) && closed {
			closed = false
			g.errorf(t.at, "expected a number, found %q; a macro is defined before its use", t.text)
		}
	})
	if !closed {
		return 0
	}
	v := g.value(t)
	if !v.isObject() {
		g.errorf(t.at, "this divides by zero")
	}
	return v.object.number
}
