package portfolio

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/schedule"
)

// decideSafety gives turns to the methods that substitute, and to the fixpoint over the reachable states, which takes any game.
func (p *Portfolio) decideSafety(ctx context.Context, o backend.Objective) (*Solution, error) {
	var methods []schedule.Method[*Solution]
	if solver, ok := p.Backend.(backend.SafetySolver); ok {
		methods = substitutions(solver.SafetyMethods(ctx, o))
	}
	region := schedule.Method[*Solution]{Run: func(ctx context.Context) (*Solution, error) { return p.objective(ctx, o, backend.Shaping{}) }}
	if methods != nil {
		region.After, region.Share = safetyRegionStart, safetyRegionShare
	}
	answer, err := schedule.First(ctx, schedule.Rounds{Turn: solveTurn}, append(methods, region)...)
	return answer.Value, err
}

func substitutions(found *backend.SafetyMethods) (methods []schedule.Method[*Solution]) {
	if found == nil {
		return nil
	}
	played := func(s backend.Strategy, err error) (*Solution, error) {
		return &Solution{Method: "substitution", Played: s}, err
	}
	rounds := make([]int, len(found.Whole))
	for i, solve := range found.Whole {
		methods = append(methods, schedule.Method[*Solution]{
			Run: func(ctx context.Context) (*Solution, error) { return played(solve(ctx, &rounds[i])) },
			Handicap: func() float64 {
				if rounds[i] < slices.Max(rounds) {
					return laggingShare
				}
				return 1
			},
		})
	}
	if found.ByParts != nil {
		methods = append(methods, schedule.Method[*Solution]{
			Run:   func(ctx context.Context) (*Solution, error) { return played(found.ByParts(ctx)) },
			After: partsStart, Share: partsShare,
		})
	}
	return methods
}

func (p *Portfolio) objective(ctx context.Context, o backend.Objective, shaping backend.Shaping) (*Solution, error) {
	shaped, err := p.SolveObjective(ctx, o, shaping)
	return &Solution{Method: "objective", Solved: shaped, Shaped: shaped}, err
}
