package formula

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// names is a scope as the compiler sees it.
type names struct{ *Scope }

func (s names) errorf(at source.Span, format string, args ...any) term.Term {
	s.compiler.Log.Errorf(at, format, args...)
	return term.Term{}
}

// tables lists the tables of s, each before those that it hides.
func (s names) tables() []*table {
	var tables []*table
	for t := s.extra; t != nil; t = t.outer {
		tables = append(tables, t)
	}
	return append(tables, s.model)
}

func (s names) object(n *Node) (string, bool) {
	for b := s.bound; b != nil && n.Kind == syntax.Name && !n.Quoted; b = b.outer {
		if b.variable == n.Text {
			return b.object, true
		}
	}
	return "", false
}

func (s names) Resolve(n *Node) term.Term {
	if n.Kind == syntax.Stamp {
		return s.stamp(n)
	}
	if object, ok := s.object(n); ok {
		if e := s.constant(key(object, nil)); e != nil {
			return term.Term{Expr: e}
		}
		return s.errorf(n.At, "%s stands for %s, which is not a value of the model", n.Text, object)
	}
	a, ok := s.atom(n)
	if !ok {
		return term.Term{}
	}
	for _, name := range []string{key(s.written(n), a.args), a.key()} {
		if t, ok := s.lookup(name, n.At); ok {
			return t
		}
	}
	if sorts, ok := s.predicates[a.family()]; ok {
		if s.checkSorts(a, sorts) {
			return term.Term{Expr: domain.False()}
		}
		return term.Term{}
	}
	if s.stages != nil && s.isAction(a) {
		return s.stampAction(n)
	}
	if n.Kind == syntax.Name && !n.Quoted && (n.Text == "true" || n.Text == "false") {
		return term.Term{Expr: domain.Truth(n.Text == "true")}
	}
	return s.unknownAtom(a)
}

func (s names) lookup(name string, at source.Span) (term.Term, bool) {
	for _, t := range append(s.tables(), s.symbols) {
		if value := t.value(name); value != nil {
			return s.staged(value, at), true
		}
		if t.paths[name] != nil {
			return term.Term{Path: name, Expr: s.symbols.values[name]}, true
		}
	}
	e := s.constant(name)
	return term.Term{Expr: e}, e != nil
}

// declares reports whether a value, an array or an instance has a name.
func (s names) declares(name string) bool {
	return slices.ContainsFunc(append(s.tables(), s.symbols), func(t *table) bool { return t.values[name] != nil || t.paths[name] != nil })
}

// written returns the name that a Name or a Call stands for. An SMV model may have both
// "on" and on, and has no escapes, so a quoted name may also mean just what was typed.
func (s names) written(n *Node) string {
	if !n.Quoted || n.Kind != syntax.Name {
		return n.Text
	}
	typed, known := n.At.Text(), s.declares(n.Text)
	if !known || Quote(n.Text) == n.Text {
		if name := s.quotedOrNot(typed); s.declares(name) {
			return name
		}
	}
	return n.Text
}

// quotedOrNot returns a name without its quotes, unless the model keeps them.
func (s names) quotedOrNot(name string) string {
	if s.declares(name) {
		return name
	}
	return term.Unquote(name)
}

func (s names) Declared(n *Node) (term.Term, bool) {
	if name, ok := s.fullName(n); ok {
		return s.lookup(name, n.At)
	}
	return term.Term{}, false
}

// fullName returns the declared name that n spells out, if it does.
func (s names) fullName(n *Node) (string, bool) {
	if n.Kind == syntax.Name {
		_, bound := s.object(n)
		return s.written(n), !bound
	}
	selector, ok := n.Selector()
	if !ok {
		return "", false
	}
	owner, ok := s.fullName(n.Args[0])
	if !ok {
		return "", false
	}
	name := s.quotedOrNot(owner + selector)
	return name, s.declares(name)
}

func (s names) Part(name string, at source.Span) term.Term {
	if t, ok := s.lookup(s.quotedOrNot(name), at); ok {
		return t
	}
	return s.errorf(at, "%s", term.Unknown(name, at, s.known()))
}

// known lists the names that a misspelt one may have been meant as.
func (s names) known() []string {
	known := slices.Collect(maps.Keys(s.objects))
	for _, t := range append(s.tables(), s.symbols) {
		known = slices.AppendSeq(known, maps.Keys(t.paths))
		for f := range t.families {
			known = append(known, f.name)
		}
	}
	for f := range s.predicates {
		known = append(known, f.name)
	}
	for b := s.bound; b != nil; b = b.outer {
		known = append(known, b.variable)
	}
	return known
}

func (s names) Bounds(path string) (first, last domain.Value, ok bool) {
	for _, t := range s.tables() {
		if e := t.paths[path]; e != nil {
			return e.first, e.last, e.first <= e.last
		}
	}
	return 0, 0, false
}

func (s names) Hides(call *Node) bool {
	if slices.ContainsFunc(call.Args, s.isFluent) {
		return false
	}
	f := family{call.Text, len(call.Args)}
	_, declared := s.predicates[f]
	_, operator := s.operators[f]
	return declared || operator && s.stages != nil || slices.ContainsFunc(s.tables(), func(t *table) bool { return t.families[f] })
}

// isFluent reports whether n names something that varies, and no object.
func (s names) isFluent(n *Node) bool {
	_, bound := s.object(n)
	return !bound && s.model.families[family{n.Text, len(n.Args)}] && s.constant(n.Text) == nil
}

func (s names) Instances(quantifier *Node, visit func(term.Names)) {
	count, object := s.domainOf(quantifier.Args[1])
	s.instances += min(count, mostInstances+1)
	if s.instances > mostInstances {
		s.errorf(quantifier.At, "the quantifiers have more instances than the limit of %d", mostInstances)
	}
	for i := 0; i < count && !s.compiler.Log.Failed(); i++ {
		visit(names{s.Bind(quantifier.Args[0].Text, object(i))})
	}
}

// mostInstances bounds the instances of all the quantifiers of one formula.
const mostInstances = 2_000_000

// domainOf returns the objects of a sort, or the integers of a range, by their place.
func (s names) domainOf(sort *Node) (count int, object func(int) string) {
	if sort.Kind == syntax.Infix && sort.Text == ".." {
		from, _ := s.compiler.Constant(sort.Args[0], s)
		to, _ := s.compiler.Constant(sort.Args[1], s)
		return max(int(to-from+1), 0), func(i int) string { return strconv.Itoa(int(from) + i) }
	}
	if sort.Kind != syntax.Name {
		s.errorf(sort.At, "expected the name of a sort, or a range such as 0..7")
		return 0, nil
	}
	objects, err := s.Objects(sort.Text)
	if err != nil {
		s.errorf(sort.At, "%v", err)
	}
	return len(objects), func(i int) string { return objects[i] }
}

func (s names) stamp(n *Node) term.Term {
	switch {
	case s.stages == nil:
		return s.errorf(n.At, "a stage (@) has a meaning only in a formula over trajectories")
	case s.stage != nil:
		return s.errorf(n.At, "this is already at stage %d", *s.stage)
	}
	stage, ok := s.compiler.Constant(n.Args[1], s)
	if !ok {
		return term.Term{}
	}
	inner := *s.Scope
	inner.stage = new(int(stage))
	return s.compiler.Value(n.Args[0], names{&inner})
}

// staged returns a value, given as its limbs, at the current stage if there are stages.
func (s names) staged(limbs []*domain.Expr, at source.Span) term.Term {
	for i, e := range limbs {
		if s.stages == nil || e.Op() == domain.OpConst {
			continue
		}
		t := s.atStage(at, func(stage int) (*domain.Expr, error) { return s.stages.Value(e, stage) })
		if !t.Valid() {
			return t
		}
		limbs[i] = t.Expr
	}
	return term.Of(limbs...)
}

func (s names) stampAction(n *Node) term.Term {
	actions := s.actions(n)
	return s.atStage(n.At, func(stage int) (*domain.Expr, error) { return s.stages.Action(actions, stage) })
}

func (s names) atStage(at source.Span, meaning func(stage int) (*domain.Expr, error)) term.Term {
	if s.stage == nil {
		return s.errorf(at, "%s needs a stage, as in %[1]s@0", strings.TrimSpace(at.Text()))
	}
	e, err := meaning(*s.stage)
	if err != nil {
		return s.errorf(at, "%v", err)
	}
	return term.Term{Expr: e}
}
