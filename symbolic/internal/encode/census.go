package encode

import (
	"context"
	"math/big"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// Census counts the reachable states of a problem and, with allStates, all its
// legal states and transitions.
func Census(ctx context.Context, p *domain.Problem, allStates bool, options Options) (census backend.Census, err error) {
	var s *System
	if allStates { // mutexes would hide states, and pieces of an action may share transitions
		options.Mutexes = false
		s, err = New(ctx, p, options)
	} else {
		s, _, err = NewForGraph(ctx, p, options)
	}
	if err != nil {
		return census, err
	}
	err = s.Run(ctx, func() error {
		g := relation.New(s.Space(), s.Rules(nil))
		search := g.BreadthFirst(relation.Forward, s.Initial(), s.Manager.True())
		for ; !search.Done(); search.Advance() {
			census.Diameter++
		}
		reachable := search.Reached()
		census.Reachable, census.Deadlocks = s.Count(reachable), s.Count(g.Inside(reachable).DeadEnds(reachable))
		if allStates {
			census.States, census.Transitions = s.Count(s.Legal()), s.transitions()
		}
		return nil
	})
	return census, err
}

// Deadlocks returns those of some legal states in which neither owner has a move.
func (s *System) Deadlocks(states bdd.BDD) bdd.BDD {
	for _, p := range s.All().unions() {
		if states.IsFalse() {
			break
		}
		states = states.Diff(p.preimage(s.Legal(), false))
	}
	return states
}

// transitions counts the triples of a legal state, a move and a legal successor.
func (s *System) transitions() *big.Int {
	m, total := s.Manager, new(big.Int)
	for _, p := range s.All().actions() {
		_, next := bitsOf(p.changed)
		triples := p.transitions(s.Legal(), s.Legal())
		total.Add(total, triples.Count(s.StateBits.Union(s.InputBits).Union(m.Set(next...))))
	}
	return total
}
