package smv

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// topPath is the path of the instance of main, whose members have no prefix.
const topPath = "self"

// An entity is what a full name stands for.
type entity struct {
	name    string
	shown   string // the name in results, if that differs
	at      source.Span
	meaning term.Term

	variables []*domain.Var // of a variable: itself, or the limbs of a wide word
	isImplied bool          // by the declaration of a member or an element

	// A definition or a parameter is compiled on first use, and then loses its body.
	// One that may be undefined is compiled once more for LTL, where a case can have a default.
	body         *syntax.Node
	bodyInLTL    *syntax.Node
	meaningInLTL term.Term
	scope        *instance
	compiling    bool

	// A parameter has an argument, which may be the name of a target.
	argument  *syntax.Node
	target    *entity
	following bool

	instance    *instance
	isArray     bool
	first, last domain.Value
}

func (e *entity) shownName() string { return cmp.Or(e.shown, e.name) }

// An instance is a copy of a module. It gives meaning to the names in the module's expressions.
type instance struct {
	*reader
	path    string    // empty for main
	process *instance // the one whose steps its assignments belong to
	depth   int
}

func (in *instance) qualify(name string) string {
	if in.path == "" {
		return name
	}
	return in.path + "." + name
}

// shownPath returns the name of in for results, which is empty for main.
func (in *instance) shownPath() string {
	if in.path == "" {
		return ""
	}
	return in.entities[in.path].shownName()
}

func (in *instance) processName() string { return cmp.Or(in.shownPath(), "main") }

func (r *reader) errorf(at source.Span, format string, args ...any) term.Term {
	r.log.Errorf(at, format, args...)
	return term.Term{}
}

func (r *reader) meaningOf(e *entity, use source.Span) term.Term {
	switch {
	case e.compiling:
		return r.errorf(use, "%s is defined in terms of itself", e.name)
	case e.body != nil && r.proceed():
		e.compiling = true
		e.meaning = r.compiler.Term(e.body, e.scope)
		if e.meaning.MayBeUndefined() {
			e.bodyInLTL = e.body
		}
		e.body, e.compiling = nil, false
	}
	if body := e.bodyInLTL; body != nil && r.compiler.InLTL() {
		e.bodyInLTL = nil
		e.meaningInLTL = r.compiler.Term(body, e.scope)
	}
	if r.compiler.InLTL() && e.meaningInLTL.Valid() {
		return e.meaningInLTL
	}
	if symbol := r.processSymbols[e.name]; e.instance != nil && symbol != nil {
		return term.Term{Path: e.name, Expr: symbol}
	}
	return e.meaning
}

func (in *instance) Resolve(n *syntax.Node) term.Term {
	switch {
	case n.Kind == syntax.Stamp:
		return in.errorf(n.At, "a stage (@) has no meaning in a model")
	case n.Kind == syntax.Call && unread[n.Text]:
		return in.errorf(n.At, "%s is not supported, nor are word arrays", n.Text)
	case n.Kind == syntax.Call && nuXmvFunctions[n.Text]:
		return in.errorf(n.At, "%s", foreignFunction(n.Text))
	case n.Kind == syntax.Call:
		return in.errorf(n.At, "unknown function %q%s", n.Text, source.Suggest(n.Text, term.Builtins()))
	case n.Text == topPath && in.path == "":
		return term.Term{Path: topPath}
	case n.Text == topPath:
		return term.Term{Path: in.path}
	}
	e, declared := in.entities[in.qualify(n.Text)]
	constant, isConstant := in.constants[n.Text]
	switch {
	case declared && constant.Expr != nil && e.meaning.Path == "" && e.argument == nil:
		return in.errorf(n.At, "%s is both a constant of an enumeration and declared at %s; rename one", n.Text, e.at)
	case declared && constant.Expr != nil && e.argument == nil && (e.instance != nil || e.isImplied):
		return term.Term{Path: e.name, Expr: constant.Expr} // its use tells which is meant
	case declared:
		return in.meaningOf(e, n.At)
	case isConstant:
		return constant
	case n.Text == selectorName && in.selector != nil:
		return term.Of(in.selector.Expr())
	case n.Text == "main" && in.selector != nil:
		return term.Of(in.processSymbols[n.Text])
	case n.Text == "running" && in.process != in && in.selector != nil:
		return in.process.Resolve(n)
	}
	return in.unknown(n)
}

func (in *instance) unknown(n *syntax.Node) term.Term {
	if in.log.Full() {
		return term.Term{}
	}
	if _, ok := in.entities[n.Text]; ok {
		return in.errorf(n.At, "unknown name %q; a module sees the names of main only through its parameters", n.Text)
	}
	known := slices.Collect(maps.Keys(in.constants))
	for name := range in.entities {
		if local, ok := strings.CutPrefix(name, in.qualify("")); ok {
			known = append(known, local)
		}
	}
	return in.errorf(n.At, "%s", term.Unknown(n.Text, n.At, known))
}

func (in *instance) Declared(n *syntax.Node) (term.Term, bool) {
	e := in.find(n)
	if e == nil {
		return term.Term{}, false
	}
	return in.meaningOf(e, n.At), true
}

func (r *reader) Part(name string, at source.Span) term.Term {
	if !r.proceed() {
		return term.Term{}
	}
	name = strings.TrimPrefix(name, topPath+".")
	if e, ok := r.entities[name]; ok {
		return r.meaningOf(e, at)
	}
	if constant, ok := r.constants[name]; ok {
		return constant
	}
	return r.errorf(at, "%s", term.Unknown(name, at, slices.Collect(maps.Keys(r.entities))))
}

func (r *reader) Bounds(path string) (first, last domain.Value, ok bool) {
	if e, ok := r.entities[path]; ok {
		return e.first, e.last, e.isArray
	}
	return 0, 0, false
}

func (r *reader) Hides(*syntax.Node) bool { return false }

func (r *reader) Instances(quantifier *syntax.Node, _ func(term.Names)) {
	r.log.Errorf(quantifier.At, "an SMV model has no quantifiers; they can be used in formulas on the command line")
}
