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
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A solution is the winning region of a game with its maximal policy.
type solution struct {
	*relation.System
	game     *game // nil for a partial solution
	question backend.Question
	universe bdd.BDD
	levels   levels
	outside  lazy.Value[bdd.BDD]
	summary  backend.Summary
	// offers returns the states and inputs with which the policy offers an action.
	offers func(action int) bdd.BDD
}

func newSolution(system *relation.System, universe bdd.BDD, q backend.Question, found levels) *solution {
	s := &solution{System: system, question: q, universe: universe, levels: found}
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
	region := s.levels.region()
	s.summary = backend.Summary{Universe: s.Count(s.universe), Region: new(big.Int), Wins: s.Initial().SubsetOf(region)}
	if s.question.Kind == backend.Maintain {
		s.summary.K = s.question.K
	}
	if s.summary.Wins {
		s.summary.Level = s.levels.highest(s.Initial())
	} else {
		s.summary.Loser = s.PickState(s.Initial().Diff(region))
	}
	s.summary.Rings = s.levels.counts(s.StateBits)
	for _, ring := range s.summary.Rings {
		s.summary.Region.Add(s.summary.Region, ring)
	}
}

func (s *solution) Summary() backend.Summary { return s.summary }

func (s *solution) Stepper() backend.Stepper { return stepper{s.System} }

func (s *solution) Policy(ctx context.Context, form rules.Form, wholeRegion bool) (policy *rules.Policy, err error) {
	if _, isDiagram := s.levels.(*diagram); isDiagram { // which has no say in sifting
		defer s.Manager.SetAutoReorder(s.Manager.SetAutoReorder(false))
	}
	err = s.Run(ctx, func() error {
		policy, err = s.strategy().Policy(ctx, form, wholeRegion)
		return err
	})
	return policy, err
}

func (s *solution) strategy() extract.Strategy {
	return extract.Strategy{
		System: s.System, Header: s.question.Header(), Offers: s.offers, Straying: s.straying, OffersAll: s.offersAll,
		Universe: s.universe, Region: s.levels.region(), Goal: s.levels.upTo(0),
	}
}

// offersAll can ask a diagram about the worst outcome of many actions at once.
func (s *solution) offersAll(actions []int) bool {
	d, isDiagram := s.levels.(*diagram)
	return isDiagram && outlookOf(s.question.Kind) == relation.Worst && d.straying(s.Actions(actions...), s.pending(), relation.Worst).IsFalse()
}

// straying returns those of some moves of an action that the policy does not offer, outside the goal.
func (s *solution) straying(action int, moves *relation.Relation) bdd.BDD {
	if s.question.Kind == backend.Fair {
		return moves.Where(s.pending()).MovesInto(s.Manager.True()).Diff(s.offers(action))
	}
	return s.levels.straying(moves, s.pending(), outlookOf(s.question.Kind))
}

// pending returns the states of the region outside the goal.
func (s *solution) pending() bdd.BDD {
	return s.outside.Get(func() bdd.BDD { return s.levels.region().Diff(s.levels.upTo(0)) })
}

// attaining returns the moves of an action that attain the level of their state.
func (s *solution) attaining(action int) bdd.BDD {
	a := &s.Problem.Actions[action]
	if a.Owner != domain.Agent {
		return s.Manager.False()
	}
	return s.levels.attaining(s.Actions(action), s.Compile(a.Condition()).Exists(s.InputBits).And(s.pending()), outlookOf(s.question.Kind))
}

func (s *solution) Entry(ctx context.Context, state domain.State) (entry backend.Entry, err error) {
	err = s.Run(ctx, func() error {
		entry.Level, entry.Wins = s.level(state)
		if entry.Level > 0 {
			entry.Moves = s.offered(state)
		}
		return nil
	})
	return entry, err
}

func (s *solution) level(state domain.State) (level int, wins bool) {
	if isSet, ok := s.Assignment(state); ok {
		level, wins = s.levels.at(isSet)
	}
	if !wins {
		return 0, false
	}
	return level, true
}

// offered returns the moves of the policy in a state, by action and then by the codes of the inputs.
func (s *solution) offered(state domain.State) []domain.Move {
	isSet, _ := s.Assignment(state)
	p := s.Problem
	var moves []domain.Move
	for action := range p.Actions {
		if !mayApply(&p.Actions[action], state) {
			continue
		}
		if len(p.Inputs) == 0 {
			if s.offers(action).Eval(isSet) {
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
		s.EachState(s.levels.region())(visit)
		return nil
	})
}
