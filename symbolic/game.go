// Package symbolic solves games on sets of states, held as binary decision diagrams.
//
// A fixpoint finds all states with the same Horn counter at once, as one ring. The four
// fixpoints stand in fixpoints.go, each beside the clauses that it mirrors. Time and memory
// follow the structure of a problem and not the number of its states.
//
// Package explicit has the same names for the same answers, and finds them state by state.
//
// The rest of the backend is reached through package holdfast: fair games, verification,
// temporal logic, plans, diagnosis and reactive policies.
package symbolic

import (
	"context"
	"fmt"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A Game is a problem with its transition relation. It is not safe for concurrent use, and nor are its regions.
type Game struct{ system *relation.System }

// NewGame encodes a problem that has a goal.
func NewGame(ctx context.Context, p *domain.Problem) (*Game, error) {
	if err := backend.ValidateGame(p); err != nil {
		return nil, err
	}
	system, err := relation.New(ctx, p, encode.Options{Mutexes: true})
	if err != nil {
		return nil, err
	}
	return &Game{system}, nil
}

// Weak returns the states from which some run of the agent reaches the goal.
func (g *Game) Weak(ctx context.Context) (*Region, error) { return g.region(ctx, backend.Weak, 0) }

// Strong returns the states from which the agent can make every run reach the goal.
func (g *Game) Strong(ctx context.Context) (*Region, error) { return g.region(ctx, backend.Strong, 0) }

// StrongCyclic returns the states from which the agent can keep the goal within reach, whatever the outcomes.
func (g *Game) StrongCyclic(ctx context.Context) (*Region, error) {
	return g.region(ctx, backend.StrongCyclic, 0)
}

// Maintain returns the states from which, whatever the environment has done, the agent
// reaches the goal in at most k steps of its own.
func (g *Game) Maintain(ctx context.Context, k int) (*Region, error) {
	if k < 0 {
		return nil, fmt.Errorf("the window k is at least 0, not %d", k)
	}
	return g.region(ctx, backend.Maintain, k)
}

func (g *Game) region(ctx context.Context, kind backend.Kind, k int) (region *Region, err error) {
	err = g.system.Run(ctx, func() error {
		region = &Region{solve(g.system, universeOf(g.system, false), backend.Question{Kind: kind, K: k})}
		return nil
	})
	return region, err
}

// A Region holds the reachable states from which the agent wins.
type Region struct{ solution *solution }

// Wins reports whether the region holds every initial state.
func (r *Region) Wins() bool { return r.solution.summary.Wins }

// Size returns the number of its states.
func (r *Region) Size() *big.Int { return new(big.Int).Set(r.solution.summary.Region) }

// Level returns the number of steps from a state to the goal, and whether the region holds it.
func (r *Region) Level(state domain.State) (int, bool) {
	if !r.solution.Problem.IsLegal(state) {
		return 0, false
	}
	return r.solution.level(state)
}
