package extract

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A candidate is some moves of one action, with those of them that the strategy does not offer.
type candidate struct {
	action             int
	possible, straying bdd.BDD
}

// Broad returns moves that refine the strategy in all its region, and say nothing of other states.
//
// To prefer one move to all others takes a condition on all of them, so a policy with a single move
// in each state can be far larger than one with several. This one first offers the moves that
// are right wherever they are possible, on no further condition. It repeats that among the states
// that have no move yet, and in those that are left offers all that the strategy does.
func (s Strategy) Broad() relation.Moves {
	sys, m, open := s.System, s.System.Manager, s.Region.Diff(s.Goal)
	var waiting []candidate
	for _, actions := range alike(sys.Problem) {
		sys.Report("choosing moves", actions[0])
		allRight := len(actions) > 1 && s.OffersAll(actions)
		for _, action := range actions {
			for _, choice := range sys.Choices(action) {
				c := candidate{action, choice.Anywhere().MovesInto(m.True()), m.False()}
				if !allRight {
					if !c.possible.Intersects(open) {
						continue
					}
					c.straying = s.Straying(action, choice)
				}
				waiting = append(waiting, c)
			}
		}
	}
	var chosen []relation.ActionMoves
	for served := m.False(); ; {
		var sources []bdd.BDD
		waiting = slices.DeleteFunc(waiting, func(c candidate) bool {
			if c.straying.Intersects(open) {
				return false
			}
			moves := c.possible.Diff(served)
			sources = append(sources, moves.Exists(sys.InputBits))
			if moves.Intersects(s.Goal) {
				moves = moves.Diff(s.Goal)
			}
			chosen = append(chosen, relation.ActionMoves{Action: c.action, Set: moves})
			return true
		})
		if len(sources) == 0 {
			break
		}
		served = served.Or(m.OrAll(sources...))
		open = open.Diff(served)
	}
	for _, c := range waiting {
		chosen = append(chosen, relation.ActionMoves{Action: c.action, Set: c.possible.Diff(c.straying).And(open)})
	}
	return relation.Gather(chosen)
}

// alike returns the runs of the agent's actions that change the same fluents.
func alike(p *domain.Problem) (runs [][]int) {
	var changed []*domain.Var
	for i := range p.Actions {
		if p.Actions[i].Owner != domain.Agent {
			continue
		}
		if own := p.Actions[i].Changed(); runs == nil || !slices.Equal(own, changed) {
			runs, changed = append(runs, nil), own
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], i)
	}
	return runs
}
