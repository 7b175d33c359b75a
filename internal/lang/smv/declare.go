package smv

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A placed item is an item of a module, in one instance of it.
type placed struct {
	*item
	in *instance
}

func (r *reader) declareMain(first *source.File) {
	main, ok := r.modules["main"]
	switch {
	case !ok:
		r.log.Errorf(first.Span(0, 0), `there is no "MODULE main"`)
		return
	case len(main.parameters) > 0:
		r.log.Errorf(main.parameters[0].At, "the module main cannot have parameters")
		return
	}
	top := &instance{reader: r}
	top.process, r.processes = top, []*instance{top}
	r.entities[topPath] = &entity{name: topPath, meaning: term.Term{Path: topPath}, instance: top}
	top.expand(main)
	for _, it := range r.items {
		if it.section == "DEFINE" || it.section == "MDEFINE" {
			it.in.define(it.in.locate(it.target), it.target.At, it.value)
		}
	}
	r.dropQuotes()
	r.declareSelector()
}

// expand declares the items of a module. Definitions come first, since a type may use them.
func (in *instance) expand(m *module) {
	m.expanding = true
	var rest []*item
	in.inherit(m, func(it *item) {
		if it.section != "DEFINE" && it.section != "MDEFINE" || !in.isLocal(it.target) {
			rest = append(rest, it)
		} else {
			in.define(in.locate(it.target), it.target.At, it.value)
		}
	})
	for _, it := range rest {
		switch it.section {
		case "VAR", "IVAR", "FROZENVAR":
			in.declareVariable(it, in.locate(it.target), it.typ)
		case "CONSTANTS":
			in.values(it.typ)
		default:
			in.items = append(in.items, placed{it, in})
		}
	}
	m.expanding = false
}

// isLocal reports whether a name is sure to lead through no parameter, of this instance or of another.
func (in *instance) isLocal(n *syntax.Node) bool {
	if n.Kind != syntax.Member {
		return n.Kind == syntax.Name
	}
	owner := n.Args[0]
	e, declared := in.entities[in.qualify(owner.Text)]
	return owner.Kind == syntax.Name && (!declared || e.argument == nil)
}

// inherit visits the items of a module, with those of another in place of each ISA.
func (in *instance) inherit(m *module, visit func(*item)) {
	for _, it := range m.items {
		if !in.proceed() {
			return
		}
		if it.section != "ISA" {
			visit(it)
		} else if base := in.findModule(it.target, 0); base != nil {
			base.expanding = true
			in.depth++
			in.inherit(base, visit)
			in.depth--
			base.expanding = false
		}
	}
}

var typeHints = map[string]string{"int": "; integers need bounds, as in 0..100", "bool": `; did you mean "boolean"?`}

func (in *instance) findModule(name *syntax.Node, arguments int) *module {
	switch m, ok := in.modules[name.Text]; {
	case !ok && foreignTypes[name.Text] != "":
		in.log.Errorf(name.At, "%s", foreignTypes[name.Text])
	case !ok:
		hint, ok := typeHints[name.Text]
		if !ok {
			hint = source.Suggest(name.Text, append(slices.Collect(maps.Keys(in.modules)), "boolean"))
		}
		in.log.Errorf(name.At, "unknown module or type %q%s", name.Text, hint)
	case m.expanding:
		in.log.Errorf(name.At, "the module %s contains itself", name.Text)
	case len(m.parameters) != arguments:
		in.log.Errorf(name.At, "the module %s takes %s, not %d", name.Text, report.Plural(len(m.parameters), "argument"), arguments)
	case in.depth >= limit.Nesting:
		in.log.Errorf(name.At, "modules are nested deeper than the limit of %d levels", limit.Nesting)
	default:
		return m
	}
	return nil
}

func (in *instance) define(name string, at source.Span, v value) {
	if v.expr != nil {
		in.add(&entity{name: name, at: at, body: v.expr, scope: in})
		return
	}
	array := &entity{name: name, at: at, meaning: term.Term{Path: name}, isArray: true, last: domain.Value(len(v.elements) - 1)}
	if in.add(array) != nil {
		for i, element := range v.elements {
			in.define(term.Element(name, domain.Value(i)), at, element)
		}
	}
}

func (in *instance) declareVariable(it *item, name string, t *typeSpec) {
	e := in.add(&entity{name: name, at: it.target.At})
	switch {
	case e == nil || !in.proceed():
	case t.kind == arrayType:
		e.meaning.Path = name
		e.first, e.last, e.isArray = in.compiler.Range(t.size, in)
		if e.isArray && e.last-e.first >= limit.Fluents {
			in.stopped = limit.Exceeded("variables", limit.Fluents)
		}
		for i := e.first; e.isArray && i <= e.last && in.proceed() && (i == e.first || !in.log.Failed()); i++ {
			in.declareVariable(it, term.Element(name, i), t.element)
		}
	case t.kind == instanceType:
		in.instantiate(it, e, t)
	default:
		in.declareScalar(it, e, in.variables(name, t))
	}
}

// declareScalar adds a variable, or the limbs of a wide word with the most significant first.
func (r *reader) declareScalar(it *item, e *entity, limbs []domain.Var) {
	add := r.problem.AddFluent
	if it.section == "IVAR" {
		add = r.problem.AddInput
	}
	e.variables = make([]*domain.Var, len(limbs))
	value := make([]*domain.Expr, len(limbs))
	for i, limb := range slices.Backward(limbs) {
		v := add(limb)
		e.variables[i], value[i], r.frozen[v] = v, v.Expr(), it.section == "FROZENVAR"
		if v.IsInput() && v.LastCode() == 0 { // it can stand where no input can
			value[i] = domain.Const(v.Type, v.Decode(0))
		}
	}
	e.meaning = term.Of(value...)
}

func (in *instance) instantiate(it *item, e *entity, t *typeSpec) {
	m := in.findModule(t.module, len(t.list))
	if m == nil {
		return
	}
	if it.section != "VAR" {
		in.log.Errorf(t.at, "a module instance belongs under VAR, not under %s", it.section)
	}
	child := &instance{reader: in.reader, path: e.name, process: in.process, depth: in.depth + 1}
	if t.process {
		child.process, in.processes = child, append(in.processes, child)
	}
	e.meaning.Path, e.instance = e.name, child
	for i, parameter := range m.parameters {
		in.add(&entity{name: child.qualify(parameter.Text), at: parameter.At, body: t.list[i], argument: t.list[i], scope: in})
	}
	child.expand(m)
}

// variables returns a variable of a scalar type, or the limbs of one. After an error the type is not to be used.
func (in *instance) variables(name string, t *typeSpec) []domain.Var {
	v := domain.Var{Name: name}
	switch t.kind {
	case wordType:
		if width, ok := in.compiler.Width(t.size, in); ok {
			return limbsOf(name, word.Type{Width: width, Signed: t.signed})
		}
	case rangeType:
		lo, hi, _ := in.compiler.Range(t.size, in)
		v.Type = domain.IntType(lo, hi)
	case enumType:
		v.Values = in.values(t)
		if n := len(v.Values); n > 0 && !slices.ContainsFunc(v.Values, domain.Value.IsSymbol) {
			slices.Sort(v.Values)
			if v.Values[n-1]-v.Values[0] == domain.Value(n-1) {
				v.Type, v.Values = domain.IntType(v.Values[0], v.Values[n-1]), nil
			}
		}
	}
	return []domain.Var{v}
}

func limbsOf(name string, t word.Type) []domain.Var {
	var limbs []domain.Var
	for i, typ := range t.Limbs() {
		limbs = append(limbs, domain.Var{Name: t.LimbName(name, i), Type: typ})
	}
	return limbs
}

// values declares the constants of an enumeration. It returns none for {FALSE, TRUE}.
func (r *reader) values(t *typeSpec) []domain.Value {
	var values []domain.Value
	seen := map[string]bool{}
	for _, n := range t.list {
		integer, err := strconv.ParseInt(n.Text, 10, 62)
		switch {
		case seen[n.Text]:
		case n.Kind == syntax.Name:
			values = append(values, r.declareConstant(n.Text))
		case err == nil:
			values = append(values, domain.Value(integer))
		case n.Text != "TRUE" && n.Text != "FALSE":
			r.log.Errorf(n.At, "this integer exceeds the limit of 62 bits")
		}
		seen[n.Text] = true
	}
	if (seen["TRUE"] || seen["FALSE"]) && (len(seen) != 2 || len(values) > 0) {
		r.log.Errorf(t.list[0].At, "an enumeration with TRUE or FALSE must hold both and nothing else; write boolean")
	}
	return values
}

func (r *reader) declareConstant(name string) domain.Value {
	constant := r.constants[name]
	if constant.Expr == nil {
		constant.Expr = domain.Const(domain.Type{Kind: domain.Enum}, r.problem.Symbol(r.symbolName(name)))
		r.constants[name] = constant
	}
	for i, c := range name {
		if prefix := name[:i]; c == '.' {
			r.constants[prefix] = term.Term{Path: prefix, Expr: r.constants[prefix].Expr}
		}
	}
	return constant.Expr.Value()
}

const selectorName = "_process_selector_"

// declareSelector adds the input that says which process runs, and the definitions of running.
func (r *reader) declareSelector() {
	if len(r.processes) == 1 {
		return
	}
	var values []domain.Value
	for _, p := range r.processes {
		values = append(values, r.problem.Symbol(p.processName()))
	}
	r.selector = r.problem.AddInput(domain.Var{Name: selectorName, Values: values})
	for i, p := range r.processes {
		r.processSymbols[cmp.Or(p.path, "main")] = domain.Const(r.selector.Type, values[i])
		name := p.qualify("running")
		if other, ok := r.entities[name]; ok {
			r.log.Errorf(other.at, "running says whether a process takes the next step, so it cannot be declared")
		} else {
			r.add(&entity{name: name, shown: strings.TrimPrefix(p.shownPath()+".running", "."), meaning: term.Of(r.selector.Is(values[i]))})
		}
	}
}
