package explicit

import (
	"context"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// This file solves problems under fairness assumptions (QNP, FOND+) on an explicit
// graph, by strongly connected sets and attractors. It must not know how the
// symbolic backend does.

// A fairSolution is a winning region with one move in each of its states but the goals.
type fairSolution struct {
	problem *domain.Problem
	graph   *space.Graph
	goal    []bool
	choices strategy
	summary backend.Summary
}

var _ backend.Solution = (*fairSolution)(nil)

// solveFair finds the states from which one policy reaches the goal on every fair run.
func solveFair(ctx context.Context, p *domain.Problem, q backend.Question) (s *fairSolution, err error) {
	s = &fairSolution{problem: p}
	scope := space.Scope{From: p.Init}
	if q.AllStates {
		scope.From = domain.True()
	}
	if s.graph, err = space.Explore(ctx, space.NewSystem(&p.Domain), scope); err != nil {
		return nil, err
	}
	if s.goal, err = s.graph.Where(ctx, p.Goal); err != nil {
		return nil, err
	}
	initial, err := s.graph.Where(ctx, p.Init)
	if err != nil {
		return nil, err
	}
	progress.Report(ctx, progress.Event{Phase: string(backend.Fair), States: big.NewInt(int64(s.graph.Len()))})
	if s.choices, err = rolesOf(&p.Domain).solve(ctx, s.wholeGame()); err != nil {
		return nil, err
	}
	var region int64
	for id := range space.ID(s.graph.Len()) {
		if s.wins(id) {
			region++
		} else if initial[id] && s.summary.Loser == nil {
			s.summary.Loser = s.graph.State(id)
		}
	}
	s.summary.Wins = s.summary.Loser == nil
	s.summary.Universe, s.summary.Region = big.NewInt(int64(s.graph.Len())), big.NewInt(region)
	return s, nil
}

// wholeGame has a vertex for each state. That of a goal has no moves, and none leads to it.
func (s *fairSolution) wholeGame() *subgame {
	g := &subgame{firstMove: []int32{0}}
	actions := s.graph.System.Domain().Actions
	for id := range space.ID(s.graph.Len()) {
		for m, end := s.graph.Moves(id); m < end && !s.goal[id]; m++ {
			next := move{id: m, action: int32(s.graph.Action(m)), from: vertex(id)}
			for _, to := range s.graph.Successors(m) {
				if s.goal[to] {
					next.wins = true
				} else {
					next.to = append(next.to, vertex(to))
				}
			}
			if actions[next.action].Owner == domain.Agent {
				g.moves = append(g.moves, next)
			}
		}
		g.firstMove = append(g.firstMove, int32(len(g.moves)))
	}
	return g
}

func (s *fairSolution) wins(id space.ID) bool { return s.goal[id] || s.choices[id] != noMove }

// Summary returns the figures of the answer.
func (s *fairSolution) Summary() backend.Summary { return s.summary }

// Entry looks up a state. One outside the universe does not win.
func (s *fairSolution) Entry(ctx context.Context, state domain.State) (backend.Entry, error) {
	id, ok := s.graph.Find(state)
	if !ok || s.choices[id] == noMove {
		return backend.Entry{Wins: ok && s.goal[id]}, nil
	}
	moves, err := s.graph.System.Moves(ctx, s.graph.Label(s.choices[id]))
	return backend.Entry{Wins: true, Moves: moves}, err
}

// EachWinner visits the states of the region until visit returns false.
func (s *fairSolution) EachWinner(ctx context.Context, visit func(domain.State) bool) error {
	ticker := limit.NewTicker(ctx)
	for id := range space.ID(s.graph.Len()) {
		if err := ticker.Tick(); err != nil {
			return err
		}
		if s.wins(id) && !visit(s.graph.State(id)) {
			break
		}
	}
	return nil
}

// Policy returns one that takes the move of each state.
func (s *fairSolution) Policy(ctx context.Context, form rules.Form, wholeRegion bool) (*rules.Policy, error) {
	return policyOf(ctx, s.problem, s.graph, rules.Header{Kind: backend.Fair}, form, wholeRegion, func(id space.ID) (space.MoveID, bool) {
		return s.choices[id], s.choices[id] != noMove
	})
}

// Stepper lists the transitions of the graph.
func (s *fairSolution) Stepper() backend.Stepper { return stepper{s.problem, s.graph.System} }
