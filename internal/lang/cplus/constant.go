package cplus

import (
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A class says how the value of a constant is explained. Classes are bits, so
// that a set of them tells what a formula mentions.
type class uint8

const (
	rigid      class = 1 << iota // by static laws over rigid constants, once for all stages
	determined                   // by static laws
	simple                       // freely at first, and then by static and dynamic laws
	action                       // by action dynamic laws
)

// A constantKind is a class with the laws that its keyword implies.
type constantKind struct {
	class                                              class
	inertial, exogenous, abnormal, additive, attribute bool
}

var constantKinds = map[string]*constantKind{
	"rigid":           {class: rigid},
	"sdFluent":        {class: determined},
	"abFluent":        {class: determined, abnormal: true},
	"simpleFluent":    {class: simple},
	"inertialFluent":  {class: simple, inertial: true},
	"additiveFluent":  {class: simple, additive: true},
	"action":          {class: action},
	"exogenousAction": {class: action, exogenous: true},
	"abAction":        {class: action, abnormal: true},
	"additiveAction":  {class: action, additive: true},
	"attribute":       {class: action, exogenous: true, attribute: true},
}

// A family is a declared constant with arguments that are yet to be filled in.
type family struct {
	*constantKind
	declared  *term
	owner     *term // the action that an attribute belongs to
	arguments []*set
	values    *set
	constants []*constant // in the order of tuples
}

// A constant is a ground fluent or action, with the causes found for it so far.
type constant struct {
	*family
	args  []object
	v     *domain.Var
	atoms []*domain.Expr // that it has each of its values; filled on demand

	// The bodies that explain each value. A static one speaks of one state; a
	// dynamic one of a transition.
	static, dynamic map[object][]*domain.Expr

	contributions []contribution
}

// find returns the member of f with the given arguments, or nil.
func (f *family) find(args []object) *constant {
	index := 0
	for i, arg := range args {
		place, ok := f.arguments[i].place[arg]
		if !ok {
			return nil
		}
		index = index*len(f.arguments[i].objects) + place
	}
	return f.constants[index]
}

func (g *grounder) declareConstants(items *term) {
	for declared, kind := range g.declarations(items) {
		f := &family{declared: declared}
		if kind.is("of") {
			kind, f.owner = kind.args[0], kind.args[1]
		}
		if g.readKind(f, kind) {
			g.declare(f, g.argumentSorts(declared))
		}
	}
}

// readKind sets the kind and the values of f, and reports whether they are sound.
func (g *grounder) readKind(f *family, kind *term) bool {
	f.constantKind, f.values = constantKinds[kind.text], g.sorts["boolean"].members
	switch {
	case kind.kind == name && strings.HasPrefix(kind.text, "external") && g.sorts[kind.text] == nil:
		g.errorf(kind.at, "%s is not supported: it belongs to online reasoning", kind.text)
		return false
	case f.constantKind == nil && kind.kind == name && g.sorts[kind.text] == nil && kind.text != "afValue":
		known := slices.AppendSeq(slices.Collect(maps.Keys(constantKinds)), maps.Keys(g.sorts))
		g.errorf(kind.at, "%q is neither a kind of constant nor a sort%s", kind.text, source.Suggest(kind.text, known))
		return false
	case f.constantKind == nil:
		f.constantKind, f.values = constantKinds["rigid"], g.members(kind)
	case len(kind.args) > 1:
		g.errorf(kind.at, "%s takes one sort, that of the values", kind.text)
	case len(kind.args) == 1:
		f.values = g.members(kind.args[0])
	case f.additive:
		f.values = g.members(&term{text: "afValue", at: kind.at})
	}
	switch {
	case g.stopped():
	case f.attribute != (f.owner != nil):
		g.errorf(kind.at, `an attribute, and nothing else, is declared with "of": attribute(sort) of action`)
	case len(f.values.objects) == 0:
		g.errorf(kind.at, "%s can take no value, because its sort has no objects", f.declared.at.Text())
	case f.additive && slices.ContainsFunc(f.values.objects, func(o object) bool { return !o.isInteger() }):
		g.errorf(kind.at, "the values of an additive constant are integers")
	case f.abnormal && !f.values.isBoolean():
		g.errorf(kind.at, "an abnormality is Boolean")
	case f.attribute || f.class == action && f.values.has(none):
		f.values = setOf(append([]object{none}, f.values.objects...)...)
	}
	return !g.stopped()
}

func (g *grounder) declare(f *family, arguments []*set) {
	t := f.declared
	switch {
	case t.kind != name || t.text == "":
		g.errorf(t.at, "expected the name of a constant")
		return
	case g.families[t.signature()] != nil:
		g.errorf(t.at, "%s is already declared, at %s", t.text, g.families[t.signature()].declared.at)
		return
	case g.objects[t.signature()] != nil:
		g.errorf(t.at, "%s is already declared as an object", t.text)
		return
	}
	f.arguments, g.families[t.signature()] = arguments, f
	template := g.variableOf(f)
	for args := range g.tuples(arguments) {
		if len(g.constants) == limit.Fluents {
			g.err = limit.Exceeded("constants", limit.Fluents)
		}
		c := &constant{family: f, args: slices.Clone(args)}
		template.Args = spell(args)
		if f.class == action {
			c.v = g.problem.AddInput(template)
		} else {
			c.v = g.problem.AddFluent(template)
		}
		f.constants, g.constants = append(f.constants, c), append(g.constants, c)
	}
}

// variableOf returns what the variables of the members of f have in common.
func (g *grounder) variableOf(f *family) domain.Var {
	v := domain.Var{Name: f.declared.text, Act: f.class == action && (f.values.isBoolean() || f.values.has(none))}
	if f.values.isBoolean() {
		return v
	}
	contiguous := true
	for i, o := range f.values.objects {
		v.Values = append(v.Values, g.valueOf(o))
		contiguous = contiguous && o.isInteger() && o.number == v.Values[0]+domain.Value(i)
	}
	if contiguous {
		v.Type, v.Values = domain.IntType(v.Values[0], v.Values[len(v.Values)-1]), nil
	}
	return v
}

func (g *grounder) valueOf(o object) domain.Value {
	if o.isInteger() {
		return o.number
	}
	return g.problem.Symbol(o.symbol)
}

// atom returns the condition that c has a value, which is false if c cannot take it.
func (c *constant) atom(value object) *domain.Expr {
	place, ok := c.values.place[value]
	switch {
	case !ok:
		return domain.False()
	case c.atoms == nil:
		c.atoms = make([]*domain.Expr, len(c.values.objects))
	}
	if c.atoms[place] == nil {
		code := uint64(place)
		if c.values.isBoolean() && c.values.objects[0] == trueObject {
			code = 1 - code
		}
		c.atoms[place] = c.v.Is(c.v.Decode(code))
	}
	return c.atoms[place]
}

// occurs returns the condition that an act is done.
func (c *constant) occurs() *domain.Expr { return domain.Not(c.v.Is(c.v.Decode(0))) }

// tieAttributes says that an attribute has a value exactly when its action is done.
func (g *grounder) tieAttributes() {
	for _, c := range g.constants {
		if !c.attribute {
			continue
		}
		var owner *constant
		if f := g.families[c.owner.signature()]; f != nil && len(f.arguments) <= len(c.args) {
			owner = f.find(c.args[:len(f.arguments)])
		}
		if owner == nil || !owner.v.Act || owner.attribute {
			g.errorf(c.owner.at, "expected an action whose arguments are the first ones of the attribute %s", c.v.Name)
			continue
		}
		g.constraints = append(g.constraints, domain.Eq(c.occurs(), owner.occurs()))
	}
}

// declareAbnormalities declares the constants that laws name after "unless"
// without a declaration. One that occurs nowhere else is always false, so its
// clauses are dropped instead.
func (g *grounder) declareAbnormalities(statements []*statement) {
	mentioned := make(map[signature]bool)
	for _, s := range statements {
		for _, part := range s.parts() {
			if *part != s.unless {
				(*part).walk(func(t *term) { mentioned[t.signature()] = true })
			}
		}
	}
	g.eachInScope(statements, func(s *statement) {
		switch ab := s.unless; {
		case ab == nil || g.families[ab.signature()] != nil:
		case ab.kind != name:
			g.errorf(ab.at, `expected one constant after "unless"`)
		case !mentioned[ab.signature()]:
			s.unless = nil
		default:
			kind := constantKinds["abAction"]
			if g.looksStatic(s) {
				kind = constantKinds["abFluent"]
			}
			g.declare(&family{constantKind: kind, declared: ab, values: g.sorts["boolean"].members}, g.sortsOf(ab.args))
		}
	})
}

// looksStatic reports whether a law speaks of one state alone.
func (g *grounder) looksStatic(s *statement) bool {
	return s.after == nil && (s.keyword == "exogenous" || !slices.Contains(timeless, s.keyword)) &&
		g.classes(s.subject, s.condition)&action == 0
}

// sortsOf returns the sorts of some variables and objects.
func (g *grounder) sortsOf(args []*term) []*set {
	sorts := make([]*set, len(args))
	for i, arg := range args {
		switch {
		case g.variable(arg) != nil:
			sorts[i] = g.variable(arg).values
		case arg.kind == name && g.objects[arg.signature()] != nil:
			sorts[i] = g.members(g.objects[arg.signature()])
		default:
			g.errorf(arg.at, "cannot tell the sort of this argument; declare the constant as abFluent or abAction")
			sorts[i] = setOf()
		}
	}
	return sorts
}
