// Package lang holds what every reader returns. Each format has a package below
// it with one entry point:
//
//	func Read(ctx context.Context, files []*source.File) (*lang.Model, error)
package lang

import (
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Model is a problem together with what its files ask and assume about it.
type Model struct {
	Problem *domain.Problem

	Specs    []backend.Spec // in file order
	Fairness backend.Fairness
	Queries  []Query

	Obligations []Obligation
	Warnings    []string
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
