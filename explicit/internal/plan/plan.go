// Package plan finds shortest plans by breadth-first search over enumerated
// states. It uses no BDD.
package plan

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// Within returns a shortest solution of a query, or nil if it has none. It ends with a
// limit's error after so many transitions.
func Within(ctx context.Context, d *domain.Domain, q backend.Query, count bool, transitions int) (*backend.Plan, error) {
	var observed []*domain.Expr
	for _, c := range q.Conditions {
		if c.Expr.UsesInput() {
			observed = append(observed, c.Expr)
		}
	}
	s := &search{System: space.NewSystem(d, observed...), query: q, counts: count, budget: transitions}
	trunk, err := s.start(ctx)
	head, tail := q.Margins()
	for length := q.Least(); err == nil && length <= q.MaxSteps; length++ {
		for err == nil && trunk.stage < length-tail && len(trunk.nodes) > 0 {
			trunk, err = s.advance(ctx, trunk, openEnd)
		}
		if err == nil && trunk.stage >= head {
			trunk, err = s.untried(ctx, trunk)
		}
		if err != nil || len(trunk.nodes) == 0 {
			break
		}
		progress.Report(ctx, progress.Event{Phase: "planning", Iteration: length})
		var last *layer
		if last, err = s.finish(ctx, trunk, length); err == nil && len(last.nodes) > 0 {
			return s.answer(last), nil
		}
	}
	return nil, err
}

// openEnd is a length at which no condition that counts from the end applies.
const openEnd = -1

type search struct {
	*space.System
	query         backend.Query
	counts        bool
	spent, budget int
	tried         *space.Table // states from which the end of the query was tried in vain
}

// A layer holds the states at one stage of the trajectories that meet the query so far.
type layer struct {
	stage  int
	before *layer
	states *space.Table
	nodes  []node // by the number of their state
}

// A node keeps one way to a state, and the number of all ways if they are counted.
type node struct {
	parent space.ID
	label  space.Label
	ways   *big.Int
}

// add enters a state, or adds to its ways.
func (l *layer) add(ctx context.Context, state space.Packed, n node) error {
	if l.states == nil {
		l.states = space.NewTable(len(state))
	}
	id, added, err := l.states.Add(ctx, state)
	switch {
	case err != nil:
	case added:
		if err = space.Grow(ctx, &l.nodes, 1); err == nil {
			l.nodes = append(l.nodes, n)
		}
	case n.ways != nil:
		l.nodes[id].ways = new(big.Int).Add(l.nodes[id].ways, n.ways)
	}
	return err
}

func (s *search) start(ctx context.Context) (first *layer, err error) {
	first = &layer{}
	var root node
	if s.counts {
		root.ways = big.NewInt(1)
	}
	condition, _ := s.query.At(0, openEnd)
	stopped := s.EachState(ctx, condition, func(state space.Packed) bool {
		err = first.add(ctx, state, root)
		return err == nil
	})
	return first, cmp.Or(stopped, err)
}

// advance returns the layer after l in trajectories of a length.
func (s *search) advance(ctx context.Context, l *layer, length int) (next *layer, err error) {
	next = &layer{stage: l.stage + 1, before: l}
	_, onMove := s.query.At(l.stage, length)
	onState, _ := s.query.At(next.stage, length)
	admitsMove, admitsState := s.StepTest(onMove), s.Test(onState)
	for i, n := range l.nodes {
		from := l.states.At(space.ID(i))
		stopped := s.EachSuccessor(ctx, from, space.AnyAction, func(label space.Label, to space.Packed) {
			s.spent++
			if err != nil || s.Domain().Actions[s.Action(label)].Owner != domain.Agent || !admitsState(to) ||
				!onMove.IsTrue() && !admitsMove(from, s.Move(label).Inputs, to) {
				return
			}
			child := node{parent: space.ID(i), label: label}
			if s.counts {
				child.ways = new(big.Int).Mul(n.ways, s.Size(label))
			}
			err = next.add(ctx, to, child)
		})
		if s.spent > s.budget {
			err = limit.Exceeded("transitions", int64(s.budget))
		}
		if err = cmp.Or(stopped, err); err != nil {
			return nil, err
		}
	}
	return next, nil
}

// filter returns l with only the states that keep accepts.
func (l *layer) filter(ctx context.Context, keep func(space.Packed) bool) (*layer, error) {
	kept := &layer{stage: l.stage, before: l.before}
	for i, n := range l.nodes {
		if state := l.states.At(space.ID(i)); keep(state) {
			if err := kept.add(ctx, state, n); err != nil {
				return nil, err
			}
		}
	}
	return kept, nil
}

// untried drops the states that an earlier call has seen. Past the conditions
// that count from the start, a solution through one of them could be shortened.
func (s *search) untried(ctx context.Context, l *layer) (*layer, error) {
	var full error
	kept, err := l.filter(ctx, func(state space.Packed) (added bool) {
		if s.tried == nil {
			s.tried = space.NewTable(len(state))
		}
		if full == nil {
			_, added, full = s.tried.Add(ctx, state)
		}
		return added
	})
	return kept, cmp.Or(full, err)
}

// finish returns the last layer of the solutions of a length that pass through l.
func (s *search) finish(ctx context.Context, l *layer, length int) (*layer, error) {
	condition, _ := s.query.At(l.stage, length)
	l, err := l.filter(ctx, s.Test(condition))
	for err == nil && l.stage < length && len(l.nodes) > 0 {
		l, err = s.advance(ctx, l, length)
	}
	return l, err
}

func (s *search) answer(last *layer) *backend.Plan {
	answer := &backend.Plan{Trace: &domain.Trace{}}
	if s.counts {
		answer.Solutions = new(big.Int)
		for _, n := range last.nodes {
			answer.Solutions.Add(answer.Solutions, n.ways)
		}
	}
	var move *domain.Move
	for l, id := last, space.ID(0); l != nil; l, id = l.before, l.nodes[id].parent {
		answer.Trace.Steps = append(answer.Trace.Steps, domain.Step{State: s.Unpack(l.states.At(id)), Move: move})
		if l.before != nil {
			move = new(s.Move(l.nodes[id].label))
		}
	}
	slices.Reverse(answer.Trace.Steps)
	return answer
}
