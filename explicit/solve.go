package explicit

import (
	"context"
	"math"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A level is the papers' counter of a state, plus one.
type level int32

// lost is the level of a state outside the region.
const lost level = math.MaxInt32

// unbounded is a window that no distance reaches.
const unbounded = unranked - 1

// A solution is the answer to a question, with the graph on which it was found.
type solution struct {
	problem *domain.Problem
	graph   *space.Graph
	kind    backend.Kind
	levels  []level
	summary backend.Summary
}

var _ backend.Solution = (*solution)(nil)

// solve answers a question of any kind but Fair. It leaves the game as it found it.
func (a counterGame) solve(ctx context.Context, q backend.Question) (s *solution, err error) {
	progress.Report(ctx, progress.Event{Phase: string(q.Kind), States: big.NewInt(int64(a.Len()))})
	if err := a.prepare(ctx, q.Kind); err != nil {
		return nil, err
	}
	s = &solution{problem: a.problem, graph: a.Graph, kind: q.Kind, levels: a.levels}
	switch q.Kind {
	case backend.Weak:
		err = a.weak(ctx)
	case backend.Strong:
		err = a.strong(ctx)
	case backend.StrongCyclic:
		err = a.strongCyclic(ctx)
	default:
		s.summary.K, err = a.findWindow(ctx, q.K)
	}
	if err != nil {
		return nil, err
	}
	s.summarise(a.worstStart())
	return s, nil
}

func (s *solution) summarise(worst space.ID, worstLevel level) {
	s.summary.Wins = worstLevel != lost
	if s.summary.Wins {
		s.summary.Level = int(worstLevel)
	} else {
		s.summary.Loser = s.graph.State(worst)
	}
	var rings []int64
	for _, l := range s.levels {
		if l != lost {
			rings = append(rings, make([]int64, max(0, int(l)+1-len(rings)))...)
			rings[l]++
		}
	}
	s.summary.Universe, s.summary.Region = big.NewInt(int64(len(s.levels))), new(big.Int)
	for _, n := range rings {
		ring := big.NewInt(n)
		s.summary.Rings = append(s.summary.Rings, ring)
		s.summary.Region.Add(s.summary.Region, ring)
	}
}

// Summary returns the figures of the answer.
func (s *solution) Summary() backend.Summary { return s.summary }

// Entry looks up a state. One outside the universe does not win.
func (s *solution) Entry(ctx context.Context, state domain.State) (backend.Entry, error) {
	id, ok := s.graph.Find(state)
	if !ok || s.levels[id] == lost {
		return backend.Entry{}, nil
	}
	var offered []space.Label
	for m, end := s.graph.Moves(id); m < end; m++ {
		if s.attains(id, m) {
			offered = append(offered, s.graph.Label(m))
		}
	}
	moves, err := s.graph.System.Moves(ctx, offered...)
	return backend.Entry{Wins: true, Level: int(s.levels[id]), Moves: moves}, err
}

// attains reports whether a move of a state in the region is one of the maximal policy.
func (s *solution) attains(id space.ID, m space.MoveID) bool {
	return owner(s.graph, m) == domain.Agent && s.outlook(m) == s.levels[id]-1
}

// Policy returns one that takes the first move which attains the level.
func (s *solution) Policy(ctx context.Context, form rules.Form, wholeRegion bool) (*rules.Policy, error) {
	header := backend.Question{Kind: s.kind, K: s.summary.K}.Header()
	return policyOf(ctx, s.problem, s.graph, header, form, wholeRegion, func(id space.ID) (space.MoveID, bool) {
		for m, end := s.graph.Moves(id); m < end && s.levels[id] != lost; m++ {
			if s.attains(id, m) {
				return m, true
			}
		}
		return 0, false
	})
}

// Stepper lists the transitions of the graph.
func (s *solution) Stepper() backend.Stepper { return stepper{s.problem, s.graph.System} }

// outlook returns the level to which the agent can count on a move to lead.
func (s *solution) outlook(m space.MoveID) level {
	best, worst := lost, level(0)
	for _, to := range s.graph.Successors(m) {
		best, worst = min(best, s.levels[to]), max(worst, s.levels[to])
	}
	if s.kind == backend.Weak || s.kind == backend.StrongCyclic && worst != lost {
		return best
	}
	return worst
}

// EachWinner visits the states of the region until visit returns false.
func (s *solution) EachWinner(ctx context.Context, visit func(domain.State) bool) error {
	ticker := limit.NewTicker(ctx)
	for id, l := range s.levels {
		if err := ticker.Tick(); err != nil {
			return err
		}
		if l != lost && !visit(s.graph.State(space.ID(id))) {
			break
		}
	}
	return nil
}
