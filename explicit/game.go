// Package explicit solves games on a graph whose states it lists one by one.
//
// It gives each state the Horn counter of Baral, Eiter and Zhao, and passes changes backwards
// along the edges. The four algorithms stand in counters.go. Time and memory grow with the
// number of transitions, so it suits a few million states.
//
// It exists to check package symbolic, which has the same names for the same answers. So it
// uses no BDD, and shares with that package no code that finds a successor or a level.
//
// The rest of the backend is reached through package holdfast: fair games, verification,
// temporal logic, plans, diagnosis and reactive policies.
package explicit

import (
	"context"
	"fmt"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Game is the graph of the reachable states of a problem.
type Game struct{ graph *counterGame }

// NewGame lists the reachable states of a problem that has a goal.
func NewGame(ctx context.Context, p *domain.Problem) (*Game, error) {
	if err := backend.ValidateGame(p); err != nil {
		return nil, err
	}
	graph, err := newCounterGame(ctx, p, false)
	if err != nil {
		return nil, err
	}
	return &Game{graph}, nil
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

func (g *Game) region(ctx context.Context, kind backend.Kind, k int) (*Region, error) {
	found, err := g.graph.solve(ctx, backend.Question{Kind: kind, K: k})
	if err != nil {
		return nil, err
	}
	return &Region{found}, nil
}

// A Region holds the reachable states from which the agent wins.
type Region struct{ solution *solution }

// Wins reports whether the region holds every initial state.
func (r *Region) Wins() bool { return r.solution.summary.Wins }

// Size returns the number of its states.
func (r *Region) Size() *big.Int { return new(big.Int).Set(r.solution.summary.Region) }

// Level returns the number of steps from a state to the goal, and whether the region holds it.
func (r *Region) Level(state domain.State) (int, bool) {
	s := r.solution
	if !s.problem.IsLegal(state) {
		return 0, false
	}
	id, ok := s.graph.Find(state)
	if !ok || s.levels[id] == lost {
		return 0, false
	}
	return int(s.levels[id]), true
}
