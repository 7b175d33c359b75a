package explicit

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/explicit/internal/temporal"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// sieve decides whether a graph has an infinite fair run, and returns one. If it
// has none, it returns the assumptions that break its loops, round by round from
// the outermost. This is the procedure of Srivastava and others, for any assumptions.
func sieve(ctx context.Context, g *space.Graph) (rounds [][]int, endless *domain.Trace, err error) {
	s := sifting{Graph: g, roles: rolesOf(g.System.Domain()), dropped: make([]bool, g.MoveCount())}
	for {
		d, _, err := g.Digraph(ctx, func(_ space.ID, m space.MoveID, _ space.ID) bool { return !s.dropped[m] })
		if err != nil {
			return nil, nil, err
		}
		if s.sets, err = d.Components(ctx, nil); err != nil {
			return nil, nil, err
		}
		used, err := s.sift(ctx)
		if err != nil {
			return nil, nil, err
		}
		if len(used) == 0 {
			if slices.Contains(s.dropped, false) {
				endless, err = temporal.FairRun(ctx, g)
			}
			return rounds, endless, err
		}
		rounds = append(rounds, used)
	}
}

type sifting struct {
	*space.Graph
	roles
	dropped []bool // moves that no fair run takes infinitely often
	sets    space.Components
}

// eachLooping visits the moves that may stay in their component.
func (s *sifting) eachLooping(ctx context.Context, visit func(set uint32, m space.MoveID, mayLeave bool)) error {
	return limit.Each(ctx, s.Len(), func(from int) {
		set := s.sets.Of[from]
		for m, end := s.Moves(space.ID(from)); m < end; m++ {
			inside := 0
			for _, to := range s.Successors(m) {
				if s.sets.Of[to] == set {
					inside++
				}
			}
			s.dropped[m] = s.dropped[m] || inside == 0
			if !s.dropped[m] {
				visit(set, m, inside < len(s.Successors(m)))
			}
		}
	})
}

// sift drops each fair move that may leave a component in which its assumption
// is never suspended, and returns those assumptions.
func (s *sifting) sift(ctx context.Context) (used []int, err error) {
	type inSet struct {
		set        uint32
		assumption int
	}
	suspended := map[inSet]bool{}
	err = s.eachLooping(ctx, func(set uint32, m space.MoveID, _ bool) {
		for _, i := range s.suspends[s.Action(m)] {
			suspended[inSet{set, i}] = true
		}
	})
	if err != nil {
		return nil, err
	}
	err = s.eachLooping(ctx, func(set uint32, m space.MoveID, mayLeave bool) {
		for _, i := range s.fairUnder[s.Action(m)] {
			if mayLeave && !suspended[inSet{set, i}] {
				s.dropped[m] = true
				if !slices.Contains(used, i) {
					used = append(used, i)
				}
				break
			}
		}
	})
	slices.Sort(used)
	return used, err
}
