// Package plan finds shortest plans by breadth-first search over sets of states,
// and counts them. It enumerates no states and knows no file format.
package plan

import (
	"context"
	"errors"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/satplan"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// BDDs and unrolling take turns, since neither can tell in advance which suits a
// query. Their budgets are in steps, so the same one wins on every run.
const (
	firstTurn  = 2_000_000 // steps of the BDD engine
	turnGrowth = 4
	solverPace = 16 // steps of the solver that take about as long as one of the engine
)

// Solve returns a shortest solution of a query, or nil if it has none.
func Solve(ctx context.Context, p *domain.Problem, q backend.Query, count bool, options encode.Options) (answer *backend.Plan, err error) {
	s, err := encode.New(ctx, p, options)
	if err != nil {
		return nil, err
	}
	byLayers := func() {
		if from, to, plain := q.Ends(); plain && q.MinSteps == 0 && !count {
			answer = newSearch(s, q).meet(s.States(from), s.States(to))
		} else {
			answer = newSearch(s, q).solve(count)
		}
	}
	err = s.Run(ctx, func() (err error) {
		for turn, unrolls := int64(firstTurn), satplan.Fits(&p.Domain); unrolls; turn *= turnGrowth {
			if s.Manager.Within(turn, byLayers) {
				return nil
			}
			answer, err = satplan.Solve(ctx, &p.Domain, q, count, turn*solverPace)
			if unrolls = errors.Is(err, satplan.ErrBudget); !unrolls && !errors.Is(err, satplan.ErrUndecided) {
				return err
			}
		}
		byLayers()
		return nil
	})
	return answer, err
}

type search struct {
	*encode.System
	query    backend.Query
	moves    *encode.Relation
	compiler *encode.Compiler
}

func newSearch(s *encode.System, q backend.Query) *search {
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
func (s *search) solve(count bool) *backend.Plan {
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
			return s.answer(end, count)
		}
	}
	return nil
}

// answer takes the layers of the trajectories that meet the query up to each stage.
func (s *search) answer(layers []bdd.BDD, count bool) *backend.Plan {
	length := len(layers) - 1
	steps, point := make([]domain.Step, length+1), s.Point(layers[length])
	steps[length].State = s.PickState(point)
	for t := length - 1; t >= 0; t-- {
		_, moves := s.asked(t, length)
		before := s.Point(s.moves.Where(moves).Preimage(point).And(layers[t]))
		steps[t], point = domain.Step{State: s.PickState(before), Move: s.moves.Move(before.And(moves), point)}, before
	}
	answer := &backend.Plan{Trace: &domain.Trace{Steps: steps}}
	if count {
		answer.Solutions = s.count(layers)
	}
	return answer
}
