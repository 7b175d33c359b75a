package convert

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit" // lists the states
	"github.com/holdfast-mc/holdfast/internal/backend"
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

	values []domain.State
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
	Successors []int
}

func stepperOf(ctx context.Context, p *domain.Problem) (backend.Stepper, error) {
	return backend.Open(backend.Explicit, backend.Options{}).Stepper(ctx, p)
}

// initialStates returns the initial states of p, of which there must be at least one.
func initialStates(ctx context.Context, p *domain.Problem) ([]domain.State, error) {
	stepper, err := stepperOf(ctx, p)
	if err != nil {
		return nil, err
	}
	var states []domain.State
	err = stepper.EachInitial(ctx, func(s domain.State) bool {
		states = append(states, s)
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
	roots, err := initialStates(ctx, p)
	if err != nil {
		return nil, err
	}
	stepper, err := stepperOf(ctx, p)
	if err != nil {
		return nil, err
	}
	l := lister{listing: &listing{Problem: p, Initial: len(roots)}, numbers: map[string]int{}, actions: map[string]listedAction{}}
	for _, s := range roots {
		l.number(s)
	}
	for i, transitions := 0, 0; i < len(l.values); i++ {
		var moves []listedMove
		var last domain.Move
		err := stepper.EachTransition(ctx, l.values[i], backend.AnyAction, func(m domain.Move, to domain.State) bool {
			if len(moves) == 0 || !backend.SameMove(m, last) {
				moves, last = append(moves, listedMove{listedAction: l.action(m)}), m
			}
			move := &moves[len(moves)-1]
			move.Successors = append(move.Successors, l.number(to))
			transitions++
			return len(l.values) <= maxStates && transitions <= maxTransitions
		})
		switch {
		case err != nil:
			return nil, err
		case len(l.values) > maxStates:
			return nil, limit.Exceeded("reachable states to list", maxStates)
		case transitions > maxTransitions:
			return nil, limit.Exceeded("transitions to list", maxTransitions)
		}
		l.States = append(l.States, listedState{Name: "s" + strconv.Itoa(i), Goal: p.Goal != nil && p.Goal.Holds(l.values[i]), Moves: moves})
	}
	return l.listing, nil
}

// A lister names the states and the actions of a listing as it meets them.
type lister struct {
	*listing
	numbers map[string]int
	actions map[string]listedAction
	names   nameScope
}

func (l *lister) number(s domain.State) int {
	key := backend.StateKey(s)
	if _, known := l.numbers[key]; !known {
		l.numbers[key], l.values = len(l.values), append(l.values, s)
	}
	return l.numbers[key]
}

func (l *lister) action(m domain.Move) listedAction {
	key := backend.StateKey(append(domain.State{domain.Value(m.Action)}, m.Inputs...))
	if _, known := l.actions[key]; !known {
		l.actions[key] = listedAction{l.names.Fresh(l.Problem.FormatMove(m)), l.Problem.Actions[m.Action].Owner}
		l.Actions = append(l.Actions, l.actions[key])
	}
	return l.actions[key]
}

var lineBreaks = strings.NewReplacer("\n", " ", "\r", " ")

// Describe spells the values of the fluents in a state on one line, for a comment.
func (sys *listing) Describe(state int) string {
	return lineBreaks.Replace(sys.Problem.FormatState(sys.values[state]))
}

// lastLayer returns the most steps that a layered encoding must count. No level
// reaches the number of states, so a wider window adds nothing.
func (sys *listing) lastLayer(q backend.Question) int {
	if q.Kind == backend.Maintain && q.K != backend.LeastK {
		return min(len(sys.States)-1, q.K)
	}
	return len(sys.States) - 1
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
