package domain

import "slices"

// Owner says who takes an action.
type Owner uint8

// The owners.
const (
	Agent Owner = iota
	Environment
)

// An Action is one part of the transition relation. It is given either by an
// Effect, or by Changes and Constraints. A fluent that it does not change keeps
// its value, and a successor that is not legal does not exist.
//
// Two actions of one owner never have the same name and arguments.
type Action struct {
	Name  string
	Args  []string
	Owner Owner
	Cost  int64 // counted only if Domain.HasCosts

	Pre    *Expr // over fluents and inputs; nil means true
	Effect *Effect

	Changes     []*Var  // the fluents that may take any value the constraints allow
	Constraints []*Expr // over fluents, inputs and next values
}

// String returns the name of a with its arguments.
func (a *Action) String() string { return label(a.Name, a.Args) }

// Condition returns the precondition of a, which is true if it has none.
func (a *Action) Condition() *Expr {
	if a.Pre == nil {
		return True()
	}
	return a.Pre
}

// Changed returns the fluents that a may change, in order of their indices.
func (a *Action) Changed() []*Var {
	changed := slices.Clone(a.Changes)
	a.Effect.Walk(func(e *Effect) {
		if e.Kind == EffectAssign {
			changed = append(changed, e.Fluent)
		}
	})
	slices.SortFunc(changed, func(u, v *Var) int { return u.index - v.index })
	return slices.Compact(changed)
}

// EffectKind classifies effects.
type EffectKind uint8

// The kinds of effect.
const (
	EffectAll    EffectKind = iota // every one of Parts
	EffectOneOf                    // exactly one of Parts, and the agent has no say in which
	EffectWhen                     // every one of Parts if Expr holds, and otherwise nothing
	EffectAssign                   // Fluent takes the value of Expr
)

// An Effect describes the outcomes of an action. Its expressions read the old
// state and the inputs. If an outcome assigns a fluent more than once the
// greatest value wins, so adding an atom beats deleting it. An outcome that
// leaves a fluent with a value outside its type does not exist.
type Effect struct {
	Kind   EffectKind
	Fluent *Var
	Expr   *Expr
	Parts  []*Effect
}

// Assign returns the effect that gives a fluent a value.
func Assign(fluent *Var, value *Expr) *Effect {
	return &Effect{Kind: EffectAssign, Fluent: fluent, Expr: value}
}

// All returns the effect that has all the given ones.
func All(parts ...*Effect) *Effect { return &Effect{Kind: EffectAll, Parts: parts} }

// OneOf returns the effect that has one of the given ones.
func OneOf(outcomes ...*Effect) *Effect { return &Effect{Kind: EffectOneOf, Parts: outcomes} }

// When returns the effect that has the given ones where cond holds.
func When(cond *Expr, parts ...*Effect) *Effect {
	return &Effect{Kind: EffectWhen, Expr: cond, Parts: parts}
}

// Walk visits e, if it is not nil, and every effect within it, in preorder.
func (e *Effect) Walk(visit func(*Effect)) {
	if e == nil {
		return
	}
	visit(e)
	for _, part := range e.Parts {
		part.Walk(visit)
	}
}
