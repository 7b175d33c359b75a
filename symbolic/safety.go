package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/safety"
)

func (b fixpoints) SafetyMethods(ctx context.Context, o backend.Objective) *backend.SafetyMethods {
	game := safety.New(ctx, o.Problem, o.Avoid)
	if game == nil {
		return nil
	}
	methods := new(backend.SafetyMethods)
	for _, order := range []safety.Order{safety.Causal, safety.Search} {
		methods.Whole = append(methods.Whole, func(ctx context.Context, rounds *int) (backend.Strategy, error) {
			return game.Solve(ctx, safety.Method{Order: order, Rounds: rounds}, b.options)
		})
	}
	if game.HasParts() {
		methods.ByParts = func(ctx context.Context) (backend.Strategy, error) {
			return game.Solve(ctx, safety.Method{Order: safety.Search, Split: true, Rounds: new(int)}, b.options)
		}
	}
	return methods
}
