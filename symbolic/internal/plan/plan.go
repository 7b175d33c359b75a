// Package plan finds shortest plans by breadth-first search over sets of states,
// and counts them. It enumerates no states and knows no file format.
package plan

import (
	"context"
	"math/big"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// Shortest returns a shortest solution of a query, or nil if it has none. If a limit
// ends the counting of solutions, the one that was found still stands.
func Shortest(ctx context.Context, system *relation.System, q backend.Query, count bool) (*backend.Plan, error) {
	s := newSearch(system, q)
	var layers []bdd.BDD
	if from, to, plain := q.Ends(); plain && q.MinSteps == 0 && !count {
		layers = s.meet(s.States(from), s.States(to))
	} else {
		layers = s.solve()
	}
	if layers == nil {
		return nil, nil
	}
	found := &backend.Plan{Trace: s.trace(layers)}
	if !count {
		return found, nil
	}
	err := s.Run(ctx, func() error {
		found.Solutions = s.count(layers)
		return nil
	})
	if limit.IsReached(err) {
		found.Solutions, found.AtLeast = big.NewInt(1), true
		return found, nil
	}
	return found, err
}

type search struct {
	*relation.System
	query    backend.Query
	moves    *relation.Relation
	compiler *encode.Compiler
}

func newSearch(s *relation.System, q backend.Query) *search {
	return &search{System: s, query: q, moves: s.Moves(domain.Agent), compiler: s.NewCompiler()}
}

// openEnd is a length at which no condition that counts from the end applies.
const openEnd = -1

// asked returns what the query asks at a stage of a trajectory of some length, of the state and of the move.
func (s *search) asked(stage, length int) (states, moves bdd.BDD) {
	onState, onMove := s.query.At(stage, length)
	return s.compile(onState), s.compile(onMove)
}

// compile goes by conjuncts, which the compiler remembers from one stage to the next.
func (s *search) compile(e *domain.Expr) bdd.BDD {
	var parts []bdd.BDD
	for _, conjunct := range e.Conjuncts() {
		parts = append(parts, s.compiler.Compile(conjunct))
	}
	return s.Manager.AndAll(parts...)
}

// advance appends the layers up to a stage, or up to the first that is empty.
func (s *search) advance(layers []bdd.BDD, stage, length int) []bdd.BDD {
	for t := len(layers) - 1; t < stage && !layers[t].IsFalse(); t++ {
		_, moves := s.asked(t, length)
		states, _ := s.asked(t+1, length)
		layers = append(layers, s.moves.Image(layers[t].And(moves)).And(states))
	}
	return layers
}

// solve grows one trunk of layers under the conditions that count from the start,
// and from its tip tries those that count from the end. Once the former are past,
// a state that was tried before can only give a longer solution, and is dropped.
func (s *search) solve() []bdd.BDD {
	head, tail := s.query.Margins()
	start, _ := s.asked(0, openEnd)
	trunk, tried := []bdd.BDD{start.And(s.Legal())}, s.Manager.False()
	for length := s.query.Least(); length <= s.query.MaxSteps; length++ {
		s.Report("planning", length)
		trunk = s.advance(trunk, length-tail, openEnd)
		tip := len(trunk) - 1
		if tip >= head {
			trunk[tip] = trunk[tip].Diff(tried)
			tried = tried.Or(trunk[tip])
		}
		if trunk[tip].IsFalse() {
			break
		}
		states, _ := s.asked(tip, length)
		if !trunk[tip].Intersects(states) {
			continue
		}
		end := s.advance(append(trunk[:tip:tip], trunk[tip].And(states)), length, length)
		if !end[len(end)-1].IsFalse() {
			return end
		}
	}
	return nil
}

// trace takes the layers of the trajectories that meet the query up to each stage.
func (s *search) trace(layers []bdd.BDD) *domain.Trace {
	length := len(layers) - 1
	steps, point := make([]domain.Step, length+1), s.Point(layers[length])
	steps[length].State = s.PickState(point)
	for t := length - 1; t >= 0; t-- {
		_, moves := s.asked(t, length)
		before := s.Point(s.moves.Where(moves).Preimage(point).And(layers[t]))
		steps[t], point = domain.Step{State: s.PickState(before), Move: s.Move(s.moves, before.And(moves), point)}, before
	}
	return &domain.Trace{Steps: steps}
}
