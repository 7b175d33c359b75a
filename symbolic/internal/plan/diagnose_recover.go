package plan

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A rescuer searches among all the agent's moves. It has an encoding of its own,
// because an order that suits the steps of one plan may be hopeless for those.
type rescuer struct {
	problem *domain.Problem
	options encode.Options
	system  *relation.System // nil until it is needed
}

// recover takes its sets of states from another system with the same fluents.
func (r *rescuer) recover(ctx context.Context, from *relation.System, candidates, failures bdd.BDD, effort backend.Effort) (_ *backend.Recovery, err error) {
	if candidates.IsFalse() || !candidates.Equal(candidates.PickCube(from.StateBits)) {
		return &backend.Recovery{Kind: backend.Uncertain}, nil
	}
	if r.system == nil {
		if r.system, err = relation.New(ctx, r.problem, r.options); err != nil {
			return backend.Abandon(err)
		}
	}
	s, recovery := r.system, &backend.Recovery{Kind: backend.Abandoned}
	search := func() { recovery = wayOn(s, s.State(from.PickState(candidates)), transfer(from, s, failures)) }
	err = s.Run(ctx, func() error {
		if effort == backend.BoundedEffort {
			s.Manager.Within(tuning.RecoverySteps, search)
		} else {
			search()
		}
		return nil
	})
	if err != nil {
		return backend.Abandon(err)
	}
	return recovery, nil
}

func wayOn(s *relation.System, observed, failures bdd.BDD) *backend.Recovery {
	onward := s.Moves(domain.Agent)
	if !failures.IsFalse() {
		if back := s.Trace(onward.Shortest(observed, failures)); back != nil {
			return &backend.Recovery{Kind: backend.Resume, Trace: back}
		}
	}
	if plan := s.Trace(onward.Shortest(observed, s.Compile(s.Problem.Goal))); plan != nil {
		return &backend.Recovery{Kind: backend.Replan, Trace: plan}
	}
	return &backend.Recovery{Kind: backend.Hopeless}
}

// transfer rebuilds a set of states in another system that gives each fluent the same field.
func transfer(from, to *relation.System, states bdd.BDD) bdd.BDD {
	counterpart := make(map[bdd.Var]bdd.Var)
	for _, v := range to.Problem.Fluents {
		for i, bit := range from.FieldOf(v).Now {
			counterpart[bit] = to.FieldOf(v).Now[i]
		}
	}
	nodes, roots := from.Manager.Nodes(states)
	built := []bdd.BDD{to.Manager.False(), to.Manager.True()}
	for _, n := range nodes[len(built):] {
		built = append(built, to.Manager.Var(counterpart[n.Var]).Ite(built[n.High], built[n.Low]))
	}
	return built[roots[0]]
}
