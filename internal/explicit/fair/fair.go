// Package fair solves problems under fairness assumptions (QNP, FOND+) on an explicit
// graph, by strongly connected sets and attractors. It must not know how the
// symbolic backend does.
package fair

import (
	"context"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/explicit"
	"github.com/holdfast-mc/holdfast/internal/game"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// A Solution is a winning region with one move in each of its states but the goals.
type Solution struct {
	graph   *explicit.Graph
	goal    []bool
	choices strategy
	summary game.Summary
}

var _ game.Solution = (*Solution)(nil)

// Solve finds the states from which one policy reaches the goal on every fair run.
func Solve(ctx context.Context, p *domain.Problem, q game.Question) (s *Solution, err error) {
	s = &Solution{}
	scope := explicit.Scope{From: p.Init}
	if q.AllStates {
		scope.From = domain.True()
	}
	if s.graph, err = explicit.Explore(ctx, explicit.NewSystem(&p.Domain), scope); err != nil {
		return nil, err
	}
	if s.goal, err = s.graph.Where(ctx, p.Goal); err != nil {
		return nil, err
	}
	initial, err := s.graph.Where(ctx, p.Init)
	if err != nil {
		return nil, err
	}
	progress.Report(ctx, progress.Event{Phase: string(game.Fair), States: big.NewInt(int64(s.graph.Len()))})
	if s.choices, err = rolesOf(&p.Domain).solve(ctx, s.wholeGame()); err != nil {
		return nil, err
	}
	var region int64
	for id := range explicit.ID(s.graph.Len()) {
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
func (s *Solution) wholeGame() *subgame {
	g := &subgame{firstMove: []int32{0}}
	actions := s.graph.System.Domain().Actions
	for id := range explicit.ID(s.graph.Len()) {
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

func (s *Solution) wins(id explicit.ID) bool { return s.goal[id] || s.choices[id] != noMove }

// Summary returns the figures of the answer.
func (s *Solution) Summary() game.Summary { return s.summary }

// Standing looks up a state. One outside the universe does not win.
func (s *Solution) Standing(ctx context.Context, state domain.State) (game.Standing, error) {
	id, ok := s.graph.Find(state)
	if !ok || s.choices[id] == noMove {
		return game.Standing{Wins: ok && s.goal[id]}, nil
	}
	moves, err := s.graph.System.Moves(ctx, s.graph.Label(s.choices[id]))
	return game.Standing{Wins: true, Moves: moves}, err
}

// EachWinner visits the states of the region until visit returns false.
func (s *Solution) EachWinner(ctx context.Context, visit func(domain.State) bool) error {
	ticker := limit.NewTicker(ctx)
	for id := range explicit.ID(s.graph.Len()) {
		if err := ticker.Tick(); err != nil {
			return err
		}
		if s.wins(id) && !visit(s.graph.State(id)) {
			break
		}
	}
	return nil
}
