package symbolic

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

var _ backend.Ranking = (*solution)(nil)

func (s *solution) Level(state domain.State) (level int, wins bool) { return s.level(state) }

// Stray computes the closure only if the policy strays somewhere in the region.
func (s *solution) Stray(ctx context.Context, p *rules.Policy, wholeRegion bool) (stray domain.State, err error) {
	if _, isDiagram := s.levels.(*diagram); isDiagram { // which has no say in sifting
		defer s.Manager.SetAutoReorder(s.Manager.SetAutoReorder(false))
	}
	err = s.Run(ctx, func() error {
		x := execute(s.System, p, s.question.Kind)
		strays := s.strays(x)
		if !wholeRegion && !strays.IsFalse() {
			// A run need only be followed up to its first stray state.
			strays = strays.And(x.runs.Where(strays.Not()).Closure(s.Initial()))
		}
		if !strays.IsFalse() {
			stray = s.PickState(strays)
		}
		return nil
	})
	return stray, err
}

// strays returns all the states of the region in which a policy departs from the maximal one.
func (s *solution) strays(x *execution) bdd.BDD {
	resting := s.Manager.False() // the goal states in which the policy is consulted
	if s.question.Kind == backend.Maintain {
		resting = s.levels.upTo(0)
	}
	faults := []bdd.BDD{x.own.DeadEnds(s.pending()), x.mistaken(s.pending().Or(resting))}
	for _, group := range x.groups {
		var astray []bdd.BDD
		for _, m := range x.movesOf(group) {
			wrong := s.straying(m.Action, s.Actions(m.Action)).And(m.Set).And(s.pending())
			astray = append(astray, wrong.Or(m.Set.And(resting)).Exists(s.InputBits))
		}
		faults = append(faults, s.Manager.OrAll(astray...).And(group[0].guard))
	}
	return s.Manager.OrAll(faults...)
}
