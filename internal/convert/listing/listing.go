// Package listing enumerates a small problem for the formats that name every
// state. It knows none of them.
package listing

import (
	"context"
	"errors"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/convert/names"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// The most that is listed.
const (
	MaxStates      = 100_000
	MaxTransitions = 5_000_000
)

// A System holds the reachable states of a problem, the initial ones first.
type System struct {
	Problem *domain.Problem
	States  []State
	Initial int // the number of initial states
	Actions []Action

	graph *explicit.Graph
}

// A State is listed with the moves of both owners.
type State struct {
	Name  string
	Goal  bool
	Moves []Move
}

// An Action stands for one of the problem's, under inputs that make no difference to it.
type Action struct {
	Name  string
	Owner domain.Owner
}

// A Move is an action in one state.
type Move struct {
	Action
	Successors []explicit.ID
}

// InitialStates returns the initial states of p, of which there must be at least one.
func InitialStates(ctx context.Context, p *domain.Problem) ([]domain.State, error) {
	system := explicit.NewSystem(&p.Domain)
	var states []domain.State
	err := system.EachState(ctx, p.Init, func(s explicit.Packed) bool {
		states = append(states, system.Unpack(s))
		return len(states) <= MaxStates
	})
	switch {
	case err != nil:
		return nil, err
	case len(states) == 0:
		return nil, errors.New("the model has no initial state, which this format cannot express")
	case len(states) > MaxStates:
		return nil, limit.Exceeded("initial states to list", MaxStates)
	}
	return states, nil
}

// Of lists a problem.
func Of(ctx context.Context, p *domain.Problem) (*System, error) {
	g, err := explore(ctx, p)
	if err != nil {
		return nil, err
	}
	sys := &System{Problem: p, States: make([]State, g.Len()), Initial: g.Roots(), graph: g}
	var scope names.Scope
	actions := map[explicit.Label]Action{}
	err = explicit.Each(ctx, g.Len(), func(i int) {
		s, id := &sys.States[i], explicit.ID(i)
		s.Name, s.Goal = "s"+strconv.Itoa(i), p.Goal != nil && p.Goal.Holds(g.State(id))
		for m, end := g.Moves(id); m < end; m++ {
			a, known := actions[g.Label(m)]
			if !known {
				a = Action{scope.Fresh(p.FormatMove(g.System.Move(g.Label(m)))), p.Actions[g.Action(m)].Owner}
				actions[g.Label(m)], sys.Actions = a, append(sys.Actions, a)
			}
			s.Moves = append(s.Moves, Move{a, g.Successors(m)})
		}
	})
	return sys, err
}

func explore(ctx context.Context, p *domain.Problem) (*explicit.Graph, error) {
	roots, err := InitialStates(ctx, p)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	expanded, all := 0, []int{explicit.AnyAction}
	count := func(domain.State) []int {
		if expanded++; expanded > MaxStates {
			stop(limit.Exceeded("reachable states to list", MaxStates))
		}
		return all
	}
	g, err := explicit.Explore(ctx, explicit.NewSystem(&p.Domain), explicit.Scope{Roots: roots, Actions: count})
	switch {
	case err != nil:
		return nil, err
	case g.EdgeCount() > MaxTransitions:
		return nil, limit.Exceeded("transitions to list", MaxTransitions)
	}
	return g, limit.Check(ctx)
}

// Describe spells the values of the fluents in a state.
func (sys *System) Describe(state int) string {
	return sys.Problem.FormatState(sys.graph.State(explicit.ID(state)))
}

// MovesOf returns the moves that one owner has in s.
func (s *State) MovesOf(owner domain.Owner) (moves []Move) {
	for _, m := range s.Moves {
		if m.Owner == owner {
			moves = append(moves, m)
		}
	}
	return moves
}
