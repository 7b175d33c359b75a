// Package qnp reads qualitative numerical problems (Bonet and Geffner). A numeric
// feature becomes a fluent that is 0 or 1, for zero or more, with the fairness
// assumption that it cannot fall forever; this is the paper's direct translation.
package qnp

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Read reads the one file of a problem.
func Read(ctx context.Context, files []*source.File) (*lang.Model, error) {
	if len(files) > 1 {
		return nil, fmt.Errorf("%s: a QNP is one file, and %s is one already", files[1].Name, files[0].Name)
	}
	b := builder{problem: &domain.Problem{}, features: map[string]feature{}, uses: map[string]int{}}
	text, err := parse(ctx, files[0])
	if err != nil {
		return nil, err
	}
	b.problem.Name, b.problem.DeadEndsRepeat = text.name, true
	b.declare(text.features)
	b.problem.Init = b.initial(text.init)
	b.problem.Goal = b.conjunction(b.resolve(text.goal))
	ticker := limit.NewTicker(ctx)
	for _, a := range text.actions {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		b.addAction(a)
	}
	if b.log.Failed() {
		return nil, b.log.Err()
	}
	return &lang.Model{Problem: b.problem, Warnings: b.log.Warnings()}, nil
}

type builder struct {
	log      source.Log
	problem  *domain.Problem
	features map[string]feature
	names    []string       // of the features
	uses     map[string]int // of each name for an action
}

type feature struct {
	fluent     *domain.Var
	numeric    bool
	assumption int // its index in the problem's fairness, if numeric
}

// A literal is a pair whose feature is known.
type literal struct {
	feature
	pair
}

var application = regexp.MustCompile(`^([^(),]+)\(([\w-]+(?:, ?[\w-]+)*)\)$`)

// split takes a name such as above(x) apart, so that formulas can spell it as an atom.
func split(name string) (string, []string) {
	if parts := application.FindStringSubmatch(name); parts != nil {
		return parts[1], strings.Split(strings.ReplaceAll(parts[2], " ", ""), ",")
	}
	return name, nil
}

func (b *builder) declare(pairs []pair) {
	for _, p := range pairs {
		if _, ok := b.features[p.name.Text()]; ok {
			b.log.Errorf(p.name, "the feature %s is declared twice", p.name.Text())
			continue
		}
		var v domain.Var
		v.Name, v.Args = split(p.name.Text())
		if p.value == 1 {
			v.Type = domain.IntType(0, 1)
		}
		f := feature{fluent: b.problem.AddFluent(v), numeric: p.value == 1, assumption: len(b.problem.Fairness)}
		if f.numeric {
			b.problem.Fairness = append(b.problem.Fairness, domain.Assumption{Counter: f.fluent})
		}
		b.features[p.name.Text()], b.names = f, append(b.names, p.name.Text())
	}
}

// resolve looks the features of a list up, and drops those that it repeats.
func (b *builder) resolve(pairs []pair) []literal {
	var literals []literal
	values := map[*domain.Var]domain.Value{}
	for _, p := range pairs {
		name := p.name.Text()
		f, known := b.features[name]
		switch earlier, repeated := values[f.fluent]; {
		case b.log.Full():
		case !known:
			b.log.Errorf(p.name, "unknown feature %q%s", name, source.Suggest(name, b.names))
		case repeated && earlier != p.value:
			b.log.Errorf(p.name, "this list has both %s 0 and %s 1", name, name)
		case !repeated:
			values[f.fluent] = p.value
			literals = append(literals, literal{f, p})
		}
	}
	return literals
}

func (b *builder) conjunction(literals []literal) *domain.Expr {
	conditions := make([]*domain.Expr, len(literals))
	for i, l := range literals {
		conditions[i] = l.fluent.Is(l.value)
	}
	return domain.And(conditions...)
}

// initial closes the world: a feature that is not listed is false, or above zero.
func (b *builder) initial(pairs []pair) *domain.Expr {
	literals := make([]literal, len(b.names))
	for i, name := range b.names {
		literals[i].feature = b.features[name]
		if literals[i].numeric {
			literals[i].value = 1
		}
	}
	for _, l := range b.resolve(pairs) {
		literals[l.fluent.Index()] = l
	}
	return b.conjunction(literals)
}

func (b *builder) addAction(a action) {
	index, pre := len(b.problem.Actions), b.resolve(a.preconditions)
	required := map[*domain.Var]domain.Value{}
	for _, l := range pre {
		required[l.fluent] = l.value
	}
	var effects []*domain.Effect
	for _, l := range b.resolve(a.effects) {
		effect := domain.Assign(l.fluent, domain.Const(l.fluent.Type, l.value))
		switch {
		case l.numeric && l.value == 1:
			assumption := &b.problem.Fairness[l.assumption]
			assumption.Unless = append(assumption.Unless, index)
		case l.numeric:
			assumption := &b.problem.Fairness[l.assumption]
			assumption.Fair = append(assumption.Fair, index)
			effect = domain.OneOf(domain.All(), effect)
			if value, ok := required[l.fluent]; !ok {
				b.log.Warnf(l.name, "%s decrements %s without requiring it to be above zero; that precondition is added", a.name.Text(), l.fluent)
				pre = append(pre, literal{l.feature, pair{value: 1}})
			} else if value == 0 {
				b.log.Errorf(l.name, "%s decrements %s but requires it to be zero", a.name.Text(), l.fluent)
			}
		}
		effects = append(effects, effect)
	}
	name, args := b.actionName(a.name)
	b.problem.Actions = append(b.problem.Actions, domain.Action{Name: name, Args: args, Pre: b.conjunction(pre), Effect: domain.All(effects...)})
}

// actionName numbers the later actions of one name, since a policy must tell them apart.
func (b *builder) actionName(at source.Span) (string, []string) {
	name, args := split(strings.Join(strings.Fields(at.Text()), " "))
	key := func(name string) string { return fmt.Sprint(name, args) }
	unique := name
	for b.uses[key(unique)] > 0 {
		b.uses[key(name)]++
		unique = fmt.Sprintf("%s-%d", name, b.uses[key(name)])
	}
	b.uses[key(unique)]++
	if unique != name {
		b.log.Warnf(at, "an earlier action has this name, so this one is called %s", unique)
	}
	return unique, args
}
