package formula

import (
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An atom is a name with objects as its arguments, spelt as the model spells them.
type atom struct {
	node *Node
	name string
	args []string
}

func (a atom) key() string    { return key(a.name, a.args) }
func (a atom) family() family { return family{a.name, len(a.args)} }

func (s names) atom(n *Node) (atom, bool) {
	a := atom{node: n, name: s.spelling(n.Text), args: make([]string, len(n.Args))}
	for i, arg := range n.Args {
		var ok bool
		a.args[i], ok = s.argument(arg)
		if !ok {
			return a, false
		}
	}
	return a, true
}

// argument returns the object that a name, a term such as f(a) or a constant expression stands for.
func (s names) argument(n *Node) (string, bool) {
	if object, ok := s.object(n); ok {
		return object, true
	}
	switch {
	case n.Kind == syntax.Name && !n.Quoted && strings.HasPrefix(n.Text, "?"):
		s.errorf(n.At, "the variable %s is not bound", n.Text)
		return "", false
	case n.Kind == syntax.Name, n.Kind == syntax.Literal, n.Kind == syntax.Call:
		a, ok := s.atom(n)
		return a.key(), ok
	}
	t := s.compiler.Value(n, s)
	switch {
	case !t.Valid():
		return "", false
	case t.Expr.Op() != domain.OpConst:
		s.errorf(n.At, "an argument must be an object, but this depends on the state")
		return "", false
	}
	s.compiler.Oblige(t, n.At)
	return s.problem.FormatValue(t.Expr.Type(), t.Expr.Value()), true
}

// checkSorts reports whether each argument is of its sort, and logs an error if not.
func (s names) checkSorts(a atom, sorts []string) bool {
	for i, sort := range sorts {
		object, at := key(a.args[i], nil), a.node.Args[i].At
		_, declared := s.sorts[sort]
		_, bound := s.object(a.node.Args[i])
		switch {
		// A variable may range over a wider sort, and a computed argument may run off the end of its own.
		case s.membership[[2]string{sort, object}], bound, len(a.node.Args[i].Args) > 0 && a.node.Args[i].Kind != syntax.Call:
		case s.objects[object] == nil:
			s.errorf(at, "unknown object %q%s", object, suggestKey(object, s.objects))
			return false
		case declared:
			s.errorf(at, "%s is not of the sort %s, which %s takes here", object, sort, a.name)
			return false
		}
	}
	return true
}

func (s names) unknownAtom(a atom) term.Term {
	families := slices.Collect(maps.Keys(s.predicates))
	var instances []string
	for _, t := range append(s.tables(), s.symbols) {
		families = slices.AppendSeq(families, maps.Keys(t.families))
		instances = slices.AppendSeq(instances, maps.Keys(t.values))
	}
	switch {
	case s.wrongArity(a, families):
		return term.Term{}
	case slices.ContainsFunc(instances, func(k string) bool { return strings.HasPrefix(k, a.name+"(") }):
		return s.errorf(a.node.At, "the model has no %s%s", a.key(), source.Suggest(a.key(), instances))
	case s.isAction(a):
		return s.errorf(a.node.At, "%s is an action, and only fluents can stand here", a.key())
	}
	return s.errorf(nameSpan(a.node), "%s", term.Unknown(a.node.Text, a.node.At, s.known()))
}

func nameSpan(n *Node) source.Span {
	if n.Kind == syntax.Call && !n.Quoted {
		return n.At.File.Span(n.At.Start, n.At.Start+len(n.Text))
	}
	return n.At
}

// wrongArity logs an error if the name of a is known, but only with other numbers of arguments.
func (s names) wrongArity(a atom, families []family) bool {
	families = slices.DeleteFunc(families, func(f family) bool { return f.name != a.name })
	if len(families) == 0 || slices.Contains(families, a.family()) {
		return false
	}
	least := slices.MinFunc(families, func(f, g family) int { return f.arity - g.arity })
	s.errorf(a.node.At, "%s takes %s, not %d", a.name, report.Plural(least.arity, "argument"), len(a.args))
	return true
}

func (s names) isAction(a atom) bool {
	_, declared := s.operators[a.family()]
	return declared || s.actionsNamed()[a.key()] != nil
}

func (s names) actions(n *Node) []int {
	if n.Kind == syntax.Member || n.Kind == syntax.Index {
		n = &Node{Text: syntax.OneLine(n.At), At: n.At}
	}
	if n.Kind != syntax.Name && n.Kind != syntax.Call && n.Kind != syntax.Literal {
		s.errorf(n.At, "expected the name of an action")
		return nil
	}
	a, ok := s.atom(n)
	if !ok {
		return nil
	}
	if found := s.actionsNamed()[a.key()]; found != nil {
		return found
	}
	if sorts, ok := s.operators[a.family()]; ok {
		s.checkSorts(a, sorts)
	} else if !s.wrongArity(a, slices.Collect(maps.Keys(s.operators))) {
		s.errorf(n.At, "unknown action %q%s", a.key(), suggestKey(a.key(), s.actionsNamed()))
	}
	return nil
}

// A Use is an occurrence of a variable such as ?x that no quantifier binds.
type Use struct {
	Variable string
	At       source.Span

	// Sort is that of the argument of a predicate or an operator at which the
	// variable stands, and is empty if it stands elsewhere.
	Sort string
}

// FreeVariables lists, in the order written, the uses of variables that s does not bind.
func (s *Scope) FreeVariables(n *Node) []Use { return names{s}.uses(n, "", nil) }

func (s names) uses(n *Node, sort string, found []Use) []Use {
	if _, bound := s.object(n); n.Kind == syntax.Name && !n.Quoted && !bound && strings.HasPrefix(n.Text, "?") {
		return append(found, Use{Variable: n.Text, At: n.At, Sort: sort})
	}
	if n.Kind == syntax.Quantifier {
		return names{s.Bind(n.Args[0].Text, "")}.uses(n.Args[2], "", s.uses(n.Args[1], "", found))
	}
	f := family{s.spelling(n.Text), len(n.Args)}
	sorts, ok := s.predicates[f]
	if !ok {
		sorts = s.operators[f]
	}
	for i, arg := range n.Args {
		sort = ""
		if n.Kind == syntax.Call && sorts != nil {
			sort = sorts[i]
		}
		found = s.uses(arg, sort, found)
	}
	return found
}
