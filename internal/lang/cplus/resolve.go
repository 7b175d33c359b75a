package cplus

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A variable is schematic: a statement stands for its instances under each value.
type variable struct {
	values *set
	value  object // in the instance at hand
}

func (g *grounder) variable(t *term) *variable {
	if t.kind != name || len(t.args) > 0 {
		return nil
	}
	return g.variables[t.text]
}

func (g *grounder) declareVariables(items *term) {
	for declared, kind := range g.declarations(items) {
		switch {
		case declared.kind != name || len(declared.args) > 0:
			g.errorf(declared.at, "expected the name of a variable")
		case g.objects[declared.signature()] != nil || g.families[declared.signature()] != nil:
			g.errorf(declared.at, "%s is already declared as an object or a constant", declared.text)
		default:
			if g.ranges[kind] == nil {
				g.ranges[kind] = g.members(kind)
			}
			g.variables[declared.text] = &variable{values: g.ranges[kind]}
		}
	}
}

// eachInScope visits the laws and queries. A variable has the sort of its last
// declaration before the statement, or else of its first one after.
func (g *grounder) eachInScope(statements []*statement, visit func(*statement)) {
	for _, s := range slices.Backward(statements) {
		if s.keyword == "variables" {
			g.declareVariables(s.subject)
		}
	}
	for _, s := range statements {
		g.faulty = false
		switch {
		case g.stopped():
		case s.keyword == "variables":
			g.declareVariables(s.subject)
		case s.keyword == "query" || !slices.Contains(directives, s.keyword):
			visit(s)
		}
	}
}

// classes returns the classes of the constants that some terms, perhaps nil, mention.
func (g *grounder) classes(terms ...*term) (found class) {
	for _, t := range terms {
		t.walk(func(t *term) {
			if f := g.families[t.signature()]; f != nil && t.kind == name {
				found |= f.class
			}
		})
	}
	return found
}

// resolve checks every name in some terms, perhaps nil, and returns their free
// variables in order of occurrence.
func (g *grounder) resolve(terms ...*term) (free []*variable) {
	bound := make(map[*variable]int)
	var visit func(t *term)
	visit = func(t *term) {
		switch v := g.variable(t); {
		case v != nil && len(free) == limit.Nesting:
			g.errorf(t.at, "a statement has fewer than %d variables", limit.Nesting)
		case v != nil && bound[v] == 0:
			bound[v]++
			free = append(free, v)
		case t.is(`/\`) || t.is(`\/`):
			v = g.variable(t.args[0])
			if v == nil {
				g.errorf(t.args[0].at, "expected a declared variable after the quantifier")
			}
			bound[v]++
			visit(t.args[1])
			bound[v]--
			return
		case v == nil && t.kind == name && g.families[t.signature()] == nil && g.objects[t.signature()] == nil && !isFunction(t):
			g.unknown(t)
		}
		for _, arg := range t.args {
			visit(arg)
		}
	}
	for _, t := range terms {
		if t != nil {
			visit(t)
		}
	}
	return free
}

func (g *grounder) unknown(t *term) {
	g.faulty = true
	if g.log.Full() {
		return
	}
	var known []string
	for s := range g.families {
		if s.name == t.text {
			g.errorf(t.at, "%s takes %s, not %d", t.text, report.Plural(s.arity, "argument"), len(t.args))
			return
		}
		known = append(known, s.name)
	}
	for s := range g.objects {
		known = append(known, s.name)
	}
	for v := range g.variables {
		known = append(known, v)
	}
	what := "constant or object"
	if first, _ := utf8.DecodeRuneInString(t.text); unicode.IsUpper(first) {
		what = "variable"
	}
	g.errorf(t.at, "undeclared %s %q%s", what, t.text, source.Suggest(t.text, known))
}

// instances calls visit under each assignment to the free variables of some
// terms that satisfies where, which may be nil. Each conjunct of where is tested
// as soon as its variables have values.
func (g *grounder) instances(terms []*term, where *term, visit func()) {
	free := g.resolve(append([]*term{where}, terms...)...)
	if g.classes(where) != 0 {
		g.errorf(where.at, `"where" tests variables and objects; a condition on constants goes after "if"`)
	}
	if g.stopped() {
		return
	}
	tests := make([][]*term, len(free)+1)
	if where != nil {
		for _, test := range where.list(",", "&") {
			ready := 0
			for _, v := range g.resolve(test) {
				ready = max(ready, slices.Index(free, v)+1)
			}
			tests[ready] = append(tests[ready], test)
		}
	}
	var assign func(i int)
	assign = func(i int) {
		switch {
		case slices.ContainsFunc(tests[i], func(test *term) bool { return !g.formula(test).IsTrue() }):
		case i == len(free):
			visit()
		default:
			g.eachValue(free[i], func() { assign(i + 1) })
		}
	}
	assign(0)
}

func (g *grounder) eachValue(v *variable, visit func()) {
	outer := v.value
	for _, v.value = range v.values.objects {
		if !g.spend() {
			break
		}
		visit()
	}
	v.value = outer
}
