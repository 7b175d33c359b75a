package symbolic

import (
	"context"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// SolveObjective finds the least cost in two ways, where both apply: a ring for each cost, and one diagram.
func (b fixpoints) SolveObjective(ctx context.Context, o backend.Objective, shaping backend.Shaping) (backend.ObjectiveSolution, error) {
	by := func(view func(*sets) objective.Sets[bdd.BDD, relation.Moves]) schedule.Method[backend.ObjectiveSolution] {
		return schedule.Method[backend.ObjectiveSolution]{Run: func(ctx context.Context) (backend.ObjectiveSolution, error) {
			return run(ctx, o.Problem, b.encoding(!o.AllStates), func(s *relation.System) (backend.ObjectiveSolution, error) {
				return objective.Solve(ctx, view(newSets(s, o.AllStates)), o, shaping)
			})
		}}
	}
	methods := []schedule.Method[backend.ObjectiveSolution]{by(func(s *sets) objective.Sets[bdd.BDD, relation.Moves] { return s })}
	// With a move that is free, one that attains the least cost may lead round in a circle.
	isFree := func(a domain.Action) bool { return a.Owner == domain.Agent && objective.CostOf(o.Problem, &a) <= 0 }
	if shaping.LeastCost && o.IsPlain() && !b.options.Rudd && b.options.Levels != backend.AsRings && !slices.ContainsFunc(o.Problem.Actions, isFree) {
		methods = append(methods, by(func(s *sets) objective.Sets[bdd.BDD, relation.Moves] { return pricedSets{s} }))
		if b.options.Levels == backend.AsDiagram {
			slices.Reverse(methods)
		}
	}
	answer, err := schedule.First(ctx, schedule.Rounds{Turn: tuning.CostTurn}, methods...)
	return answer.Value, err
}

// pricedSets are an [objective.Pricer].
type pricedSets struct{ *sets }

func (a pricedSets) Cheapest(goal, initial bdd.BDD) (region bdd.BDD, attaining relation.Moves, cost int64) {
	costOf := func(action int) int64 { return objective.CostOf(a.Problem, &a.Problem.Actions[action]) }
	moves, byCost := a.Moves(func(a *domain.Action) bool { return a.Owner == domain.Agent }), make(map[int64][]int)
	for _, m := range moves {
		byCost[costOf(m.Action)] = append(byCost[costOf(m.Action)], m.Action)
	}
	var priced []relation.Priced
	for _, cost := range slices.Sorted(maps.Keys(byCost)) {
		priced = append(priced, relation.Priced{Relation: a.Actions(byCost[cost]...), Cost: cost})
	}
	d := relation.NewDescent(goal, a.universe, relation.Worst, priced...)
	for !d.Advance(tuning.CostTurn * tuning.CostTurn) {
		a.Report("least cost", 0)
	}
	attaining = moves.Map(func(m relation.ActionMoves) bdd.BDD {
		return a.Actions(m.Action).Outcome(bdd.Greatest, d.Distances).Plus(costOf(m.Action) - 1).Less(d.Distances).And(m.Set)
	})
	_, cost, _ = d.Distances.Where(initial).Range()
	return d.Distances.Finite(), attaining, cost
}
