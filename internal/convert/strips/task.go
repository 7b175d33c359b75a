// Package strips holds the form in which the reductions between FOND and QNP
// work: one initial state, and conditions and outcomes that are sets of literals.
// It knows no file format.
package strips

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/convert/names"
)

// A Feature is an atom or a qualitative number, by its index in [Task.Features].
type Feature int

// A Literal says that an atom is true or a number above zero, or the opposite.
type Literal struct {
	Feature Feature
	Holds   bool
}

// Yes returns the literal that f holds.
func (f Feature) Yes() Literal { return Literal{f, true} }

// No returns the literal that f does not hold.
func (f Feature) No() Literal { return Literal{f, false} }

// A Declaration describes a feature.
type Declaration struct {
	Name               string
	Numeric, Initially bool
}

// An Action has at least one outcome. No list names a feature twice, and numbers
// change only by Increments and Decrements.
type Action struct {
	Name                   string
	Pre                    []Literal
	Outcomes               [][]Literal
	Increments, Decrements []Feature
}

// A Task is a FOND problem, or a QNP.
type Task struct {
	Name     string
	Features []Declaration
	Goal     []Literal
	Actions  []Action

	featureNames, actionNames names.Scope
}

// Declare adds a feature, under a name of its own.
func (t *Task) Declare(d Declaration) Feature {
	d.Name = t.featureNames.Fresh(d.Name)
	t.Features = append(t.Features, d)
	return Feature(len(t.Features) - 1)
}

// Atom adds an atom that is false at first.
func (t *Task) Atom(name string) Feature { return t.Declare(Declaration{Name: name}) }

// Add adds an action, under a name of its own.
func (t *Task) Add(a Action) {
	a.Name = t.actionNames.Fresh(a.Name)
	t.Actions = append(t.Actions, a)
}

// WithoutActions returns a task with the features and the goal of t.
func (t *Task) WithoutActions() *Task {
	bare := &Task{Name: t.Name, Goal: t.Goal}
	for _, d := range t.Features {
		bare.Declare(d)
	}
	return bare
}

// Step returns a deterministic action.
func Step(name string, pre []Literal, effects ...Literal) Action {
	return Action{Name: name, Pre: pre, Outcomes: [][]Literal{effects}}
}

// With returns a copy of a that has more preconditions, and more effects in every outcome.
func (a Action) With(pre []Literal, effects ...Literal) Action {
	a.Pre, a.Outcomes = slices.Concat(a.Pre, pre), slices.Clone(a.Outcomes)
	for i, outcome := range a.Outcomes {
		a.Outcomes[i] = slices.Concat(outcome, effects)
	}
	return a
}

// Clear returns the literals that none of the features holds.
func Clear(features ...Feature) []Literal {
	literals := make([]Literal, len(features))
	for i, f := range features {
		literals[i] = f.No()
	}
	return literals
}

// settle sorts literals and keeps one for each feature; adding beats deleting.
func settle(literals []Literal) []Literal {
	slices.SortFunc(literals, func(a, b Literal) int {
		return cmp.Or(cmp.Compare(a.Feature, b.Feature), cmp.Compare(b.Bit(), a.Bit()))
	})
	return slices.CompactFunc(literals, func(a, b Literal) bool { return a.Feature == b.Feature })
}

// Bit returns 1 if l holds, and otherwise 0.
func (l Literal) Bit() int {
	if l.Holds {
		return 1
	}
	return 0
}
