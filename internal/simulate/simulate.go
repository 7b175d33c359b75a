// Package simulate makes runs of a model one step at a time: at random, as a person
// chooses, or against the environment's winning strategy.
//
// It lists neither states nor successors, and builds no BDD. An action is compiled when it
// is first tried, into a circuit over the state, the inputs and the next state. A step
// then is one call of the SAT solver, with the state assumed and the rest decided at random.
//
// A step is drawn in three stages: who moves, by which action, and with which inputs and
// outcome. Each action that is possible is equally likely. Every transition can come
// up, but those of one action need not be equally likely.
package simulate

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/satplan"
)

// A Setting says who plays, and where runs stop.
type Setting struct {
	Problem *domain.Problem

	// Agent is nil if the agent may take any move.
	Agent Agent

	// Adversary, if set, chooses the initial state, the outcomes and the environment's moves.
	Adversary *Adversary

	// Interference is the chance that the environment moves where the agent could too.
	Interference float64

	Until, Avoid *domain.Expr
}

// A Simulator draws runs. The same seed and the same calls give the same runs. It is not safe for concurrent use.
type Simulator struct {
	Setting
	random *rand.Rand

	inputs    []*domain.Expr
	start     *relation
	relations []*relation    // of each action, once it has been tried
	guards    []*domain.Expr // of each action: the part of its precondition that reads no input

	// decks holds all moves of each owner, in the order in which the last draw left them.
	decks map[domain.Owner][]Moves
}

// New returns a simulator of a valid problem.
func New(setting Setting, seed uint64) *Simulator {
	p := setting.Problem
	s := &Simulator{
		Setting: setting, random: rand.New(rand.NewPCG(seed, seed)),
		start: starts(p), relations: make([]*relation, len(p.Actions)), decks: make(map[domain.Owner][]Moves),
	}
	for _, v := range p.Inputs {
		s.inputs = append(s.inputs, v.Expr())
	}
	for i := range p.Actions {
		a := &p.Actions[i]
		guard := a.Condition()
		if guard.UsesInput() {
			guard = domain.And(slices.DeleteFunc(guard.Conjuncts(), (*domain.Expr).UsesInput)...)
		}
		s.guards = append(s.guards, guard)
		s.decks[a.Owner] = append(s.decks[a.Owner], Moves{i, domain.True()})
	}
	return s
}

// Random returns the source of all that s draws.
func (s *Simulator) Random() *rand.Rand { return s.random }

// ErrNoStart means that there is no run at all.
var ErrNoStart = errors.New("the model has no initial state, so there is nothing to simulate")

// Run draws a run of at most so many steps.
func (s *Simulator) Run(ctx context.Context, steps int) (*Run, error) {
	progress.Report(ctx, progress.Event{Phase: "simulating"})
	start, err := s.Start(ctx)
	if err != nil {
		return nil, err
	}
	end, ending, err := s.Extend(ctx, start, steps)
	if err != nil {
		return nil, err
	}
	return s.RunTo(end, ending), nil
}

// Start draws an initial position.
func (s *Simulator) Start(ctx context.Context) (*Position, error) {
	if s.Adversary != nil {
		return s.Advance(nil, Option{}, s.Adversary.start()), nil
	}
	state, found, err := s.start.Draw(ctx, satplan.Sample{Of: s.start.nexts, Where: s.start.after(s.admitted())}, s.random)
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, ErrNoStart
	}
	return s.Advance(nil, Option{}, state), nil
}

// admitted returns what the agent assumes of an initial state.
func (s *Simulator) admitted() *domain.Expr {
	if s.Agent == nil {
		return domain.True()
	}
	return s.Agent.Assumes()
}

// Extend draws at most so many further steps.
func (s *Simulator) Extend(ctx context.Context, at *Position, steps int) (*Position, Ending, error) {
	for ; ; steps-- {
		next, ending, err := s.Next(ctx, at)
		switch {
		case next == nil:
			return at, ending, err
		case steps <= 0:
			return at, OutOfSteps, nil
		}
		at = next
	}
}

// Advance returns the position after a transition to a state of the model. At the start, from is nil.
func (s *Simulator) Advance(from *Position, o Option, to domain.State) *Position {
	next := &Position{State: to, Before: from, Option: o}
	var before domain.State
	if from != nil {
		before, next.Step = from.State, from.Step+1
	}
	if s.Agent != nil {
		next.State = s.Agent.Enter(before, to)
	}
	return next
}

// Next draws one step. If the run ends here it returns nil, and the reason.
func (s *Simulator) Next(ctx context.Context, at *Position) (*Position, Ending, error) {
	switch err := limit.Check(ctx); {
	case err != nil:
		return nil, "", err
	case s.Avoid.Holds(at.State):
		return nil, Avoided, nil
	case s.Until.Holds(at.State):
		return nil, Until, nil
	case s.Adversary != nil:
		return s.nextAgainst(ctx, at)
	}
	next, ending, err := s.act(ctx, at)
	failed := s.Agent != nil && ending != "" && ending != AtGoal
	if err != nil || failed || next != nil && s.random.Float64() >= s.Interference {
		return next, ending, err
	}
	if disturbed, err := s.draw(ctx, at, s.decks[domain.Environment], Intent{}); disturbed != nil || err != nil {
		return disturbed, "", err
	}
	return next, ending, nil
}

// act draws a step of the agent, or says why there is none.
func (s *Simulator) act(ctx context.Context, at *Position) (*Position, Ending, error) {
	if s.Agent == nil {
		return s.take(ctx, at, Offer{Moves: s.decks[domain.Agent], Fault: DeadEnd})
	}
	offers, ending := s.Agent.Offers(at)
	switch {
	case len(offers) > 0:
		return s.take(ctx, at, offers[s.random.IntN(len(offers))])
	case ending != NoRule:
		return nil, ending, nil
	}
	possible, err := s.draw(ctx, at, s.decks[domain.Agent], Intent{})
	if possible == nil {
		return nil, DeadEnd, err
	}
	return nil, NoRule, nil
}

func (s *Simulator) take(ctx context.Context, at *Position, o Offer) (*Position, Ending, error) {
	next, err := s.draw(ctx, at, o.Moves, o.Intent)
	if next == nil {
		return nil, o.Fault, err
	}
	return next, "", nil
}

// draw takes a transition by one of some moves, or returns nil if none is possible. It shuffles as many as it tries.
func (s *Simulator) draw(ctx context.Context, at *Position, deck []Moves, intent Intent) (*Position, error) {
	for ; len(deck) > 0; deck = deck[1:] {
		i := s.random.IntN(len(deck))
		deck[0], deck[i] = deck[i], deck[0]
		action := deck[0].Action
		if !s.guards[action].Holds(at.State) {
			continue
		}
		r := s.relation(action)
		values, found, err := r.Draw(ctx, satplan.Sample{Of: slices.Concat(s.inputs, r.nexts), Now: at.State, Where: deck[0].Guard}, s.random)
		if err != nil {
			return nil, err
		}
		if found {
			move := domain.Move{Action: action, Inputs: slices.Clip(values[:len(s.inputs)])}
			return s.Advance(at, Option{move, intent}, r.apply(s.StateAt(at), values[len(s.inputs):])), nil
		}
	}
	return nil, nil
}

func (s *Simulator) relation(action int) *relation {
	if s.relations[action] == nil {
		s.relations[action] = transitions(&s.Problem.Domain, &s.Problem.Actions[action])
	}
	return s.relations[action]
}
