package simulate

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/satplan"
)

// This file lists a few of the things that a person may choose from. Each list holds at
// most n entries, and can be narrowed by a condition until the one that is wanted shows.

// Starts lists initial states that satisfy a condition.
func (s *Simulator) Starts(ctx context.Context, where *domain.Expr, n int) ([]domain.State, error) {
	return s.states(ctx, s.start, &Position{State: make(domain.State, len(s.Problem.Fluents))}, s.start.after(domain.And(s.admitted(), where)), n)
}

// Outcomes lists states that satisfy a condition, and to which a move may lead.
func (s *Simulator) Outcomes(ctx context.Context, at *Position, m domain.Move, where *domain.Expr, n int) ([]domain.State, error) {
	r := s.relation(m.Action)
	conditions := []*domain.Expr{r.after(where)}
	for i, v := range s.Problem.Inputs {
		conditions = append(conditions, v.Is(m.Inputs[i]))
	}
	return s.states(ctx, r, at, domain.And(conditions...), n)
}

func (s *Simulator) states(ctx context.Context, r *relation, from *Position, where *domain.Expr, n int) ([]domain.State, error) {
	solutions, err := r.List(ctx, satplan.Sample{Of: r.nexts, Now: from.State, Where: where}, n)
	var states []domain.State
	for _, values := range solutions {
		states = append(states, r.apply(s.StateAt(from), values))
	}
	return states, err
}

// Options lists possible moves of one owner; under a policy, the agent has those that it offers.
// For each action, where gives a condition on the state and the inputs.
func (s *Simulator) Options(ctx context.Context, at *Position, owner domain.Owner, where func(action int) *domain.Expr, n int) ([]Option, error) {
	offers := []Offer{{Moves: s.decks[owner]}}
	if owner == domain.Agent && s.Agent != nil {
		offers, _ = s.Agent.Offers(at)
	}
	var options []Option
	for _, offer := range offers {
		for _, m := range slices.SortedFunc(slices.Values(offer.Moves), func(a, b Moves) int { return a.Action - b.Action }) {
			if len(options) >= n {
				return options[:n], nil
			}
			guard := domain.And(m.Guard, where(m.Action))
			if guard.IsFalse() || !s.guards[m.Action].Holds(at.State) {
				continue
			}
			solutions, err := s.relation(m.Action).List(ctx, satplan.Sample{Of: s.inputs, Now: at.State, Where: guard}, n)
			if err != nil {
				return nil, err
			}
			for _, inputs := range solutions {
				options = include(options, Option{domain.Move{Action: m.Action, Inputs: inputs}, offer.Intent})
			}
		}
	}
	return options[:min(n, len(options))], nil
}

func include(options []Option, o Option) []Option {
	if slices.ContainsFunc(options, func(p Option) bool { return p.Intent == o.Intent && backend.SameMove(p.Move, o.Move) }) {
		return options
	}
	return append(options, o)
}
