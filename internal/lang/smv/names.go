package smv

import (
	"cmp"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
)

// A full name is one key of a flat table, as in NuSMV: a, a.b and a[2] may all be declared,
// whatever a is. Only a parameter leads elsewhere. Quotes are part of a name, so "a" is not a.

// locate returns the full name that a declaration declares, or "" after an error.
// The name may lie in another instance, reached through a parameter.
func (in *instance) locate(n *syntax.Node) string {
	if n.Kind == syntax.Name && n.Text != topPath {
		return in.qualify(n.Text)
	}
	if n.Kind != syntax.Member && n.Kind != syntax.Index {
		in.log.Errorf(n.At, "expected a name to declare")
		return ""
	}
	owner := in.owner(n.Args[0])
	if owner == nil {
		return ""
	}
	if n.Kind == syntax.Member {
		return strings.TrimPrefix(owner.name+"."+n.Text, topPath+".")
	}
	index, ok := in.compiler.Constant(n.Args[1], in)
	if !ok {
		return ""
	}
	if owner.isImplied {
		if !owner.isArray {
			owner.isArray, owner.first, owner.last = true, index, index
		}
		owner.first, owner.last = min(owner.first, index), max(owner.last, index)
	}
	return term.Element(owner.name, index)
}

// owner returns the entity inside which a name is declared, and implies one if there is none.
func (in *instance) owner(n *syntax.Node) *entity {
	if n.Kind == syntax.Name && n.Text == topPath {
		return in.find(n)
	}
	name := in.locate(n)
	e, ok := in.entities[name]
	if !ok {
		return in.add(&entity{name: name, at: n.At, meaning: term.Term{Path: name}, isImplied: true})
	}
	if e = e.followed(); e.argument == nil {
		return e
	}
	t := in.meaningOf(e, n.At)
	if t.Valid() && in.entities[t.Path] == nil {
		in.log.Errorf(n.At, "%s is %s, so nothing can be declared inside it", n.At.Text(), t.Describe())
	}
	return in.entities[t.Path]
}

// add enters an entity, in the place of one that was only implied. It returns nil if
// the entity has no name or the name is taken.
func (r *reader) add(e *entity) *entity {
	other, taken := r.entities[e.name]
	if taken && !other.isImplied {
		r.log.Errorf(e.at, "%s is already declared at %s", e.name, other.at)
		return nil
	}
	if e.name == "" {
		return nil
	}
	r.entities[e.name], r.declared = e, append(r.declared, e)
	return e
}

// find returns the entity whose name n spells out, or nil.
func (in *instance) find(n *syntax.Node) *entity {
	switch {
	case n.Kind == syntax.Name && n.Text == topPath:
		return in.entities[cmp.Or(in.path, topPath)]
	case n.Kind == syntax.Name:
		return in.entities[in.qualify(n.Text)]
	}
	selector, ok := n.Selector()
	if !ok {
		return nil
	}
	owner := in.find(n.Args[0])
	if owner == nil {
		return nil
	}
	return in.entities[strings.TrimPrefix(owner.followed().name+selector, topPath+".")]
}

// followed returns what a parameter stands for, if its argument is a name, and otherwise e.
func (e *entity) followed() *entity {
	if e.argument == nil || e.following {
		return e
	}
	if e.target == nil {
		e.following = true
		if target := e.scope.find(e.argument); target != nil {
			e.target = target.followed()
		}
		e.following = false
	}
	if e.target == nil {
		return e
	}
	return e.scope.entities[e.target.name] // it may have been only implied
}

// dropQuotes gives each entity the name that results show: its own without the quotes, unless
// that would be the name of another.
func (r *reader) dropQuotes() {
	taken := map[string]bool{"": true}
	for _, e := range r.declared {
		bare := term.Unquote(e.name)
		whole, _, _ := word.ParseLimbName(bare)
		if bare == e.name || e.isImplied || taken[bare] || r.entities[bare] != nil || r.entities[whole] != nil || r.constants[bare].Valid() {
			continue
		}
		e.shown, taken[bare] = bare, true
		for _, v := range e.variables {
			v.Name = bare + strings.TrimPrefix(v.Name, e.name)
		}
	}
}

// symbolName is to a constant what [reader.dropQuotes] is to an entity.
func (r *reader) symbolName(constant string) string {
	bare := term.Unquote(constant)
	if _, taken := r.problem.LookupSymbol(bare); taken || bare == "" || r.unquoted[bare] {
		return constant
	}
	return bare
}

// definitions returns the named values that formulas outside the model can use, other than variables.
func (e *entity) definitions() []domain.Definition {
	if e.variables != nil || e.argument != nil && e.meaning.Path != "" {
		return nil
	}
	limbs := e.meaning.Limbs()
	all := make([]domain.Definition, len(limbs))
	for i, limb := range limbs {
		all[len(limbs)-1-i] = domain.Definition{Name: limbs.Type().LimbName(e.shownName(), i), Expr: limb}
	}
	return all
}
