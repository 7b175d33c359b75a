// Package symbolic answers game questions by fixpoints over BDDs, and holds the
// maximal policy as BDDs. Nothing in it enumerates states but the listing of a
// region that a caller asks for.
package symbolic

import (
	"context"
	"fmt"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// Solve computes the whole winning region of a problem that has a goal, for any
// kind but Fair. It decides on Options.Mutexes itself.
func Solve(ctx context.Context, p *domain.Problem, q backend.Question, options encode.Options) (*Solution, error) {
	options.Mutexes = !q.AllStates
	s, err := encode.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	var solution *Solution
	err = s.Run(ctx, func() (err error) {
		universe := s.Legal()
		if !q.AllStates {
			universe = s.Reachable()
		}
		solution, err = solveWithin(s, q, universe)
		return err
	})
	return solution, err
}

// solveWithin solves the system's own goal in a universe that is closed under
// all moves. The fixpoints leave the irrelevant fluents out.
func solveWithin(s *encode.System, q backend.Question, universe bdd.BDD) (*Solution, error) {
	goal := s.States(s.Problem.Goal)
	relevant := NewGame(s, universe.Exists(irrelevantBits(s)).And(s.Legal()), goal)
	relevant.closed = true
	rings, k, err := relevant.rings(q)
	if err != nil {
		return nil, err
	}
	q.K = k
	return newSolution(NewGame(s, universe, goal), q, rings.within(universe)), nil
}

// A Game is a system with a goal, played within a universe of states. Its methods
// compute, so call them inside [symbolic.System.Run].
type Game struct {
	System *encode.System

	// Universe holds the states in play: a move that may leave it may lose.
	Universe bdd.BDD
	Goal     bdd.BDD // within the universe

	// Initial holds the states that must win.
	Initial bdd.BDD

	// closed says that no move leaves the universe.
	closed bool
}

// NewGame returns the game that starts in the initial states of a system. To
// avoid a condition throughout, leave its states out of the universe.
func NewGame(s *encode.System, universe, goal bdd.BDD) *Game {
	return &Game{System: s, Universe: universe, Goal: goal.And(universe), Initial: s.Initial()}
}

// Solve answers a question within the universe of g.
func (g *Game) Solve(q backend.Question) (*Solution, error) {
	rings, k, err := g.rings(q)
	if err != nil {
		return nil, err
	}
	q.K = k
	return newSolution(g, q, rings), nil
}

// rings returns the answer to a question, with its window.
func (g *Game) rings(q backend.Question) (rings Rings, k int, err error) {
	switch {
	case q.Kind == backend.Weak:
		return g.Weak(), 0, nil
	case q.Kind == backend.Strong:
		return g.Strong(), 0, nil
	case q.Kind == backend.StrongCyclic:
		return g.StrongCyclic(), 0, nil
	case q.Kind != backend.Maintain:
		return nil, 0, fmt.Errorf("the kind %s has no rings", q.Kind)
	case q.K != backend.LeastK:
		return g.Maintain(q.K), q.K, nil
	}
	rings, k = g.LeastWindow()
	return rings, k, nil
}

func (g *Game) agent() *encode.Relation {
	if g.closed {
		return g.System.Moves(domain.Agent).Inside(g.Universe)
	}
	return g.System.Moves(domain.Agent)
}

func (g *Game) environment() *encode.Relation { return g.System.Moves(domain.Environment) }
