package convert

import (
	"context"
	"errors"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/explicit/space"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// This file enumerates a small problem for the formats that name every
// state. It knows none of them.

// The most that is listed.
const (
	maxStates      = 100_000
	maxTransitions = 5_000_000
)

// A listing holds the reachable states of a problem, the initial ones first.
type listing struct {
	Problem *domain.Problem
	States  []listedState
	Initial int // the number of initial states
	Actions []listedAction

	graph *space.Graph
}

// A listedState is listed with the moves of both owners.
type listedState struct {
	Name  string
	Goal  bool
	Moves []listedMove
}

// A listedAction stands for one of the problem's, under inputs that make no difference to it.
type listedAction struct {
	Name  string
	Owner domain.Owner
}

// A listedMove is an action in one state.
type listedMove struct {
	listedAction
	Successors []space.ID
}

// initialStates returns the initial states of p, of which there must be at least one.
func initialStates(ctx context.Context, p *domain.Problem) ([]domain.State, error) {
	system := space.NewSystem(&p.Domain)
	var states []domain.State
	err := system.EachState(ctx, p.Init, func(s space.Packed) bool {
		states = append(states, system.Unpack(s))
		return len(states) <= maxStates
	})
	switch {
	case err != nil:
		return nil, err
	case len(states) == 0:
		return nil, errors.New("the model has no initial state, which this format cannot express")
	case len(states) > maxStates:
		return nil, limit.Exceeded("initial states to list", maxStates)
	}
	return states, nil
}

// list lists a problem.
func list(ctx context.Context, p *domain.Problem) (*listing, error) {
	g, err := explore(ctx, p)
	if err != nil {
		return nil, err
	}
	sys := &listing{Problem: p, States: make([]listedState, g.Len()), Initial: g.Roots(), graph: g}
	var scope nameScope
	actions := map[space.Label]listedAction{}
	err = space.Each(ctx, g.Len(), func(i int) {
		s, id := &sys.States[i], space.ID(i)
		s.Name, s.Goal = "s"+strconv.Itoa(i), p.Goal != nil && p.Goal.Holds(g.State(id))
		for m, end := g.Moves(id); m < end; m++ {
			a, known := actions[g.Label(m)]
			if !known {
				a = listedAction{scope.Fresh(p.FormatMove(g.System.Move(g.Label(m)))), p.Actions[g.Action(m)].Owner}
				actions[g.Label(m)], sys.Actions = a, append(sys.Actions, a)
			}
			s.Moves = append(s.Moves, listedMove{a, g.Successors(m)})
		}
	})
	return sys, err
}

func explore(ctx context.Context, p *domain.Problem) (*space.Graph, error) {
	roots, err := initialStates(ctx, p)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	expanded, all := 0, []int{space.AnyAction}
	count := func(domain.State) []int {
		if expanded++; expanded > maxStates {
			stop(limit.Exceeded("reachable states to list", maxStates))
		}
		return all
	}
	g, err := space.Explore(ctx, space.NewSystem(&p.Domain), space.Scope{Roots: roots, Actions: count})
	switch {
	case err != nil:
		return nil, err
	case g.EdgeCount() > maxTransitions:
		return nil, limit.Exceeded("transitions to list", maxTransitions)
	}
	return g, limit.Check(ctx)
}

// Describe spells the values of the fluents in a state.
func (sys *listing) Describe(state int) string {
	return sys.Problem.FormatState(sys.graph.State(space.ID(state)))
}

// MovesOf returns the moves that one owner has in s.
func (s *listedState) MovesOf(owner domain.Owner) (moves []listedMove) {
	for _, m := range s.Moves {
		if m.Owner == owner {
			moves = append(moves, m)
		}
	}
	return moves
}
