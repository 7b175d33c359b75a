package symbolic

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// A Solution is the winning region of a game with its maximal policy. It
// implements [game.Solution].
type Solution struct {
	*Game
	Kind  backend.Kind
	Rings Rings

	// partial says that Decide stopped short of the region; obstacle is the part of the goal that it refuted, if any.
	partial  bool
	obstacle *domain.Expr

	summary backend.Summary
	policy  []bdd.BDD // by action; zero until asked for
}

func newSolution(g *Game, q backend.Question, rings Rings) *Solution {
	s := g.System
	summary := backend.Summary{Universe: s.Count(g.Universe), Region: new(big.Int), Wins: g.Initial.SubsetOf(rings.Region())}
	if q.Kind == backend.Maintain {
		summary.K = q.K
	}
	if summary.Wins {
		summary.Level = rings.Highest(g.Initial)
	} else {
		summary.Loser = s.PickState(g.Initial.Diff(rings.Region()))
	}
	if !rings.Region().IsFalse() {
		for _, ring := range rings {
			within := s.Count(ring)
			summary.Rings = append(summary.Rings, new(big.Int).Sub(within, summary.Region))
			summary.Region = within
		}
	}
	return &Solution{Game: g, Kind: q.Kind, Rings: rings, summary: summary, policy: make([]bdd.BDD, len(s.Problem.Actions))}
}

// Summary returns the figures of the answer.
func (s *Solution) Summary() backend.Summary { return s.summary }

// Policy returns the states and inputs with which the maximal policy offers an
// action: those where it attains the level. Call it inside System.Run.
func (s *Solution) Policy(action int) bdd.BDD {
	if s.policy[action].IsZero() {
		s.policy[action] = s.attaining(action)
	}
	return s.policy[action]
}

func (s *Solution) attaining(action int) bdd.BDD {
	m, a := s.System.Manager, &s.System.Problem.Actions[action]
	if a.Owner != domain.Agent {
		return m.False()
	}
	pending := s.System.Compile(a.Condition()).Exists(s.System.InputBits).And(s.Rings.Region()).Diff(s.Rings[0])
	moves := s.System.Actions(action).Where(pending)
	if s.Kind == backend.StrongCyclic {
		moves = moves.Staying(s.Rings.Region())
	}
	var offers []bdd.BDD
	for !pending.IsFalse() {
		level := s.Rings.Lowest(pending)
		here, below := moves.Where(s.Rings[level].And(pending)), s.Rings[level-1]
		if s.Kind == backend.Strong || s.Kind == backend.Maintain {
			offers = append(offers, here.MovesSurelyInto(below))
		} else {
			offers = append(offers, here.MovesInto(below))
		}
		pending = pending.Diff(s.Rings[level])
	}
	return m.OrAll(offers...)
}

// Entry looks up a state of the universe.
func (s *Solution) Entry(ctx context.Context, state domain.State) (entry backend.Entry, err error) {
	err = s.System.Run(ctx, func() error {
		isIn := s.System.Membership(state)
		if !isIn(s.Rings.Region()) {
			return nil
		}
		entry = backend.Entry{Wins: true, Level: s.Rings.first(isIn)}
		if entry.Level > 0 {
			entry.Moves = s.offered(state, isIn)
		}
		return nil
	})
	return entry, err
}

// offered returns the moves of the policy in a state, by action and then by the codes of the inputs.
func (s *Solution) offered(state domain.State, isIn func(bdd.BDD) bool) []domain.Move {
	p := s.System.Problem
	var moves []domain.Move
	for action := range p.Actions {
		if pre := p.Actions[action].Condition(); !pre.UsesInput() && !pre.Holds(state) {
			continue
		}
		if len(p.Inputs) == 0 {
			if isIn(s.Policy(action)) {
				moves = append(moves, domain.Move{Action: action})
			}
			continue
		}
		choices := s.System.EachInput(s.Policy(action).And(s.System.State(state)))
		for _, inputs := range slices.SortedFunc(choices, s.compareInputs) {
			moves = append(moves, domain.Move{Action: action, Inputs: inputs})
		}
	}
	return moves
}

func (s *Solution) compareInputs(a, b []domain.Value) int {
	for i, v := range s.System.Problem.Inputs {
		if a[i] != b[i] {
			x, _ := v.Code(a[i])
			y, _ := v.Code(b[i])
			return cmp.Compare(x, y)
		}
	}
	return 0
}

// EachWinner visits the states of the region until visit returns false.
func (s *Solution) EachWinner(ctx context.Context, visit func(domain.State) bool) error {
	return s.System.Run(ctx, func() error {
		s.System.EachState(s.Rings.Region())(visit)
		return nil
	})
}
