package symbolic

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/extract"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A solution is the winning region of a game with its maximal policy.
type solution struct {
	*relation.System
	question backend.Question
	universe bdd.BDD
	rings    rings
	summary  backend.Summary
	// offers returns the states and inputs with which the policy offers an action.
	offers func(action int) bdd.BDD
}

func newSolution(system *relation.System, universe bdd.BDD, q backend.Question, found rings) *solution {
	s := &solution{System: system, question: q, universe: universe, rings: found}
	s.summarise()
	known := make(map[int]bdd.BDD)
	s.offers = func(action int) bdd.BDD {
		if _, ok := known[action]; !ok {
			known[action] = s.attaining(action)
		}
		return known[action]
	}
	return s
}

func (s *solution) summarise() {
	region := s.rings.region()
	s.summary = backend.Summary{Universe: s.Count(s.universe), Region: new(big.Int), Wins: s.Initial().SubsetOf(region)}
	if s.question.Kind == backend.Maintain {
		s.summary.K = s.question.K
	}
	if s.summary.Wins {
		s.summary.Level = s.rings.highest(s.Initial())
	} else {
		s.summary.Loser = s.PickState(s.Initial().Diff(region))
	}
	for level := 0; level <= s.rings.top() && !region.IsFalse(); level++ {
		size := s.Count(s.rings.upTo(level))
		s.summary.Rings = append(s.summary.Rings, new(big.Int).Sub(size, s.summary.Region))
		s.summary.Region = size
	}
}

func (s *solution) Summary() backend.Summary { return s.summary }

func (s *solution) Stepper() backend.Stepper { return stepper{s.System} }

func (s *solution) Policy(ctx context.Context, form rules.Form, wholeRegion bool) (*rules.Policy, error) {
	strategy := extract.Strategy{
		System: s.System, Header: s.question.Header(), Offers: s.offers,
		Universe: s.universe, Region: s.rings.region(), Goal: s.rings.upTo(0),
	}
	return strategy.Policy(ctx, form, wholeRegion)
}

// attaining returns the moves of an action that attain the level of their state.
func (s *solution) attaining(action int) bdd.BDD {
	m, a, kind := s.Manager, &s.Problem.Actions[action], s.question.Kind
	if a.Owner != domain.Agent {
		return m.False()
	}
	pending := s.Compile(a.Condition()).Exists(s.InputBits).And(s.rings.region()).Diff(s.rings.upTo(0))
	moves := s.Actions(action).Where(pending)
	if kind == backend.StrongCyclic {
		moves = moves.Staying(s.rings.region())
	}
	var offers []bdd.BDD
	for !pending.IsFalse() {
		level := s.rings.lowest(pending)
		here, below := moves.Where(s.rings.upTo(level).And(pending)), s.rings.upTo(level-1)
		if kind == backend.Strong || kind == backend.Maintain {
			offers = append(offers, here.MovesSurelyInto(below))
		} else {
			offers = append(offers, here.MovesInto(below))
		}
		pending = pending.Diff(s.rings.upTo(level))
	}
	return m.OrAll(offers...)
}

func (s *solution) Entry(ctx context.Context, state domain.State) (entry backend.Entry, err error) {
	err = s.Run(ctx, func() error {
		entry.Level, entry.Wins = s.level(state)
		if entry.Level > 0 {
			entry.Moves = s.offered(state, s.Membership(state))
		}
		return nil
	})
	return entry, err
}

func (s *solution) level(state domain.State) (level int, wins bool) {
	isIn := s.Membership(state)
	if !isIn(s.rings.region()) {
		return 0, false
	}
	return s.rings.first(isIn), true
}

// offered returns the moves of the policy in a state, by action and then by the codes of the inputs.
func (s *solution) offered(state domain.State, isIn func(bdd.BDD) bool) []domain.Move {
	p := s.Problem
	var moves []domain.Move
	for action := range p.Actions {
		if !mayApply(&p.Actions[action], state) {
			continue
		}
		if len(p.Inputs) == 0 {
			if isIn(s.offers(action)) {
				moves = append(moves, domain.Move{Action: action})
			}
			continue
		}
		choices := s.EachInput(s.offers(action).And(s.State(state)))
		for _, inputs := range slices.SortedFunc(choices, s.compareInputs) {
			moves = append(moves, domain.Move{Action: action, Inputs: inputs})
		}
	}
	return moves
}

func (s *solution) compareInputs(a, b []domain.Value) int {
	for i, v := range s.Problem.Inputs {
		if a[i] != b[i] {
			x, _ := v.Code(a[i])
			y, _ := v.Code(b[i])
			return cmp.Compare(x, y)
		}
	}
	return 0
}

func (s *solution) EachWinner(ctx context.Context, visit func(domain.State) bool) error {
	return s.Run(ctx, func() error {
		s.EachState(s.rings.region())(visit)
		return nil
	})
}
