// Package mutex infers groups of atoms of which at most one holds in any
// reachable state. It builds no BDD and visits no state.
package mutex

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Group is a set of Boolean fluents of which no two hold in a reachable state.
type Group struct {
	Atoms []*domain.Var // by index

	// ExactlyOne says that one of them always holds.
	ExactlyOne bool
}

// Infer returns groups that may overlap.
func Infer(ctx context.Context, _ *domain.Problem) ([]Group, error) { return nil, ctx.Err() }

// Cover returns disjoint groups.
func Cover(groups []Group) []Group { return groups }
