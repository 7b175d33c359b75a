// Package solve answers game questions by fixpoints over BDDs, and holds the
// maximal policy as BDDs. Nothing in it enumerates states but the listing of a
// region that a caller asks for.
package solve

import (
	"context"
	"fmt"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/symbolic"
)

// Solve computes the whole winning region of a problem that has a goal, for any
// kind but Fair. It decides on Options.Mutexes itself.
func Solve(ctx context.Context, p *domain.Problem, q game.Question, options symbolic.Options) (*Solution, error) {
	options.Mutexes = !q.AllStates
	s, err := symbolic.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	var solution *Solution
	err = s.Run(ctx, func() (err error) {
		universe := s.Legal()
		if !q.AllStates {
			universe = s.Reachable()
		}
		solution, err = NewGame(s, universe, s.States(p.Goal)).Solve(q)
		return err
	})
	return solution, err
}

// A Game is a system with a goal, played within a universe of states. Its methods
// compute, so call them inside [symbolic.System.Run].
type Game struct {
	System *symbolic.System

	// Universe holds the states in play: a move that may leave it may lose.
	Universe bdd.BDD
	Goal     bdd.BDD // within the universe

	// Initial holds the states that must win.
	Initial bdd.BDD
}

// NewGame returns the game that starts in the initial states of a system. To
// avoid a condition throughout, leave its states out of the universe.
func NewGame(s *symbolic.System, universe, goal bdd.BDD) *Game {
	return &Game{System: s, Universe: universe, Goal: goal.And(universe), Initial: s.Initial()}
}

// Solve answers a question within the universe of g.
func (g *Game) Solve(q game.Question) (*Solution, error) {
	var rings Rings
	switch q.Kind {
	case game.Weak:
		rings = g.Weak()
	case game.Strong:
		rings = g.Strong()
	case game.StrongCyclic:
		rings = g.StrongCyclic()
	case game.Maintain:
		if q.K == game.LeastK {
			rings, q.K = g.LeastWindow()
		} else {
			rings = g.Maintain(q.K)
		}
	default:
		return nil, fmt.Errorf("the kind %s has no rings", q.Kind)
	}
	return newSolution(g, q, rings), nil
}

func (g *Game) agent() *symbolic.Relation { return g.System.Moves(domain.Agent) }

func (g *Game) environment() *symbolic.Relation { return g.System.Moves(domain.Environment) }
