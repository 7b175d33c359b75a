package convert

import (
	"cmp"
	"slices"
)

// This file holds the form in which the reductions between FOND and QNP
// work: one initial state, and conditions and outcomes that are sets of literals.
// It knows no file format.

// A feature is an atom or a qualitative number, by its index in [Task.Features].
type feature int

// A literal says that an atom is true or a number above zero, or the opposite.
type literal struct {
	Feature feature
	Holds   bool
}

// Yes returns the literal that f holds.
func (f feature) Yes() literal { return literal{f, true} }

// No returns the literal that f does not hold.
func (f feature) No() literal { return literal{f, false} }

// A declaration describes a feature.
type declaration struct {
	Name               string
	Numeric, Initially bool
}

// atom returns the name of a feature in PDDL, where a number becomes the atom that it is above zero.
func (d declaration) atom() string {
	if d.Numeric {
		return d.Name + "-positive" // no other name has a hyphen
	}
	return d.Name
}

// An action has at least one outcome. No list names a feature twice, and numbers
// change only by Increments and Decrements.
type action struct {
	Name                   string
	Pre                    []literal
	Outcomes               choice
	Further                []choice // made along with that of Outcomes, or after it
	Increments, Decrements []feature

	Origin int // the action of the model that it does, counted from 1, or auxiliary
}

// auxiliary is the origin of an action that only a conversion has.
const auxiliary = 0

// A task is a FOND problem, or a QNP.
type task struct {
	Name     string
	Features []declaration
	Goal     []literal
	Actions  []action

	featureNames, actionNames nameScope
}

// Declare adds a feature, under a name of its own.
func (t *task) Declare(d declaration) feature {
	d.Name = t.featureNames.Fresh(d.Name)
	t.Features = append(t.Features, d)
	return feature(len(t.Features) - 1)
}

// Atom adds an atom that is false at first.
func (t *task) Atom(name string) feature { return t.Declare(declaration{Name: name}) }

// Add adds an action, under a name of its own.
func (t *task) Add(a action) {
	a.Name = t.actionNames.Fresh(a.Name)
	t.Actions = append(t.Actions, a)
}

// WithoutActions returns a task with the features and the goal of t.
func (t *task) WithoutActions() *task {
	bare := &task{Name: t.Name, Goal: t.Goal}
	for _, d := range t.Features {
		bare.Declare(d)
	}
	return bare
}

// step returns a deterministic action.
func step(name string, pre []literal, effects ...literal) action {
	return action{Name: name, Pre: pre, Outcomes: [][]literal{effects}}
}

// With returns a copy of a that has more preconditions, and more effects in every outcome.
func (a action) With(pre []literal, effects ...literal) action {
	a.Pre, a.Outcomes = slices.Concat(a.Pre, pre), slices.Clone(a.Outcomes)
	for i, outcome := range a.Outcomes {
		a.Outcomes[i] = slices.Concat(outcome, effects)
	}
	return a
}

// cleared returns the literals that none of the features holds.
func cleared(features ...feature) []literal {
	literals := make([]literal, len(features))
	for i, f := range features {
		literals[i] = f.No()
	}
	return literals
}

// settle sorts literals and keeps one for each feature; adding beats deleting.
func settle(literals []literal) []literal {
	slices.SortFunc(literals, func(a, b literal) int {
		return cmp.Or(cmp.Compare(a.Feature, b.Feature), cmp.Compare(b.Bit(), a.Bit()))
	})
	return slices.CompactFunc(literals, func(a, b literal) bool { return a.Feature == b.Feature })
}

// Bit returns 1 if l holds, and otherwise 0.
func (l literal) Bit() int {
	if l.Holds {
		return 1
	}
	return 0
}
