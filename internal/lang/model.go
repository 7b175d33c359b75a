// Package lang holds what every reader returns. Each format has a package below
// it with one entry point:
//
//	func Read(ctx context.Context, files []*source.File) (*lang.Model, error)
package lang

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/aig"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Model is a problem together with what its files ask and assume about it.
type Model struct {
	Problem *domain.Problem

	Specs    []backend.Spec // in file order
	Fairness backend.Fairness
	Queries  []Query

	// Constraints is nil unless the files have trajectory constraints.
	Constraints *Constraints

	// Circuit is nil unless the model is one. Bad is then the condition on moves that it must never meet.
	Circuit *aig.Circuit
	Bad     *domain.Expr
	// Literals gives those of the circuit's inputs and latches, by the names that they have in the problem.
	Literals map[string]aig.Lit
	// Avoid is nil unless the model is a safety game by itself.
	Avoid *domain.Expr

	Obligations []Obligation
	Warnings    []string
}

// Constraints are what trajectory constraints ask of the two ends of a run; the rest of
// them is in the actions. They are kept apart from the initial states and the goal, since
// they hold also where the user replaces those.
type Constraints struct{ Init, Goal *domain.Expr }

// Apply narrows the initial states and the goal of a problem, unless c is nil.
func (c *Constraints) Apply(p *domain.Problem) {
	if c == nil {
		return
	}
	p.Init = domain.And(p.Init, c.Init)
	if p.Goal != nil {
		p.Goal = domain.And(p.Goal, c.Goal)
	}
}

// An Obligation is an error in a model that a reader cannot find alone, because
// it takes a solver: a case that is not covered, a value that leaves its range.
// The model is refused if some values of the variables, each within its type
// but not necessarily legal or reachable, satisfy Violation.
type Obligation struct {
	Violation *domain.Expr // may use inputs and next values
	At        source.Span

	// Explain words the error, given a way to evaluate expressions under the
	// values that satisfy Violation.
	Explain func(valueOf func(*domain.Expr) domain.Value) string
}
