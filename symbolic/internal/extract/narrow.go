package extract

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/learn"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A Strategy offers moves in a region, and wins whichever of them are taken.
type Strategy struct {
	System *relation.System
	Header rules.Header

	Universe, Region, Goal bdd.BDD
	// Offers returns the states and inputs with which an action of the agent is
	// offered. Each such move is possible, and each state of the region outside the goal has one.
	Offers func(action int) bdd.BDD
	// Straying returns those of some moves of an action that start in such a state and are not offered.
	Straying func(action int, moves *relation.Relation) bdd.BDD
	// OffersAll reports whether it is plain that no move of some actions strays.
	OffersAll func(actions []int) bool
}

// Policy returns one that refines the strategy, in all its region or in the states that its own runs
// reach. It has one move in each state, unless that is much harder to find or to store. Call it inside Run.
func (s Strategy) Policy(ctx context.Context, form rules.Form, wholeRegion bool) (*rules.Policy, error) {
	m, p := s.System.Manager, s.System.Problem
	if form == rules.AsRules {
		return learn.Policy(ctx, s.narrow(wholeRegion), p, s.Header, form)
	}
	var narrow, broad *table
	narrowing := func(steps int64) (*table, bool) {
		return narrow, m.Within(steps, func() { narrow = s.narrow(wholeRegion) })
	}
	broadening := func(steps int64) (*table, bool) {
		return broad, m.Within(steps, func() { broad = &table{System: s.System, matters: s.Region, moves: s.Broad()} })
	}
	relation.Race(m, tuning.Relation.NarrowSteps,
		relation.Entry[*table]{Advance: narrowing, Share: 1},
		relation.Entry[*table]{Advance: broadening, Share: tuning.BroadShare, Expendable: true})
	if narrow == nil {
		return rules.NewDiagram(p, s.Header, broad.Diagram()), nil
	}
	policy, err := learn.Policy(ctx, narrow, p, s.Header, form)
	if err != nil || policy.Diagram == nil || len(policy.Diagram.Nodes) < tuning.LargeDiagram {
		return policy, err
	}
	if _, done := broadening(tuning.Relation.NarrowSteps * tuning.BroadShare); done {
		if other := broad.Diagram(); len(other.Nodes) < len(policy.Diagram.Nodes) {
			return rules.NewDiagram(p, s.Header, other), nil
		}
	}
	return policy, nil
}

// narrow keeps, in each state, the first move that a strategy offers. It works
// forwards from the start, so it never asks about an action that no run can take.
func (s Strategy) narrow(wholeRegion bool) *table {
	m := s.System.Manager
	t := &table{System: s.System, matters: m.False()}
	var chosen []relation.ActionMoves
	actions := s.filter(0, len(t.Problem.Actions))
	frontier := s.System.Initial()
	if wholeRegion {
		frontier = s.Universe
	}
	for round := 1; !frontier.IsFalse(); round++ {
		t.Report("choosing moves", round)
		if s.Header.Kind == backend.Maintain && !wholeRegion {
			frontier = t.Moves(domain.Environment).Closure(frontier).Diff(t.matters)
		}
		t.matters = t.matters.Or(frontier)
		undecided := frontier.And(s.Region).Diff(s.Goal)
		var successors []bdd.BDD
		actions.each(&undecided, func(action int) {
			moves := s.Offers(action).And(undecided).And(t.ValidInputs())
			if moves.IsFalse() {
				return
			}
			moves = t.leastInputs(action, moves)
			chosen = append(chosen, relation.ActionMoves{Action: action, Set: moves})
			undecided = undecided.Diff(moves.Exists(t.InputBits))
			if !wholeRegion {
				successors = append(successors, s.System.Actions(action).Image(moves))
			}
		})
		frontier = m.OrAll(successors...).Diff(t.matters)
	}
	t.moves = relation.Gather(chosen)
	return t
}

// leastInputs keeps one of the moves of an action in each state. An input that the action ignores stays free.
func (t *table) leastInputs(action int, moves bdd.BDD) bdd.BDD {
	if len(t.Problem.Inputs) == 0 {
		return moves
	}
	read := domain.Leaves(rules.ExpressionsOf(&t.Problem.Actions[action])...)
	for _, v := range t.Problem.Inputs {
		if v.Act || slices.Contains(read, v.Expr()) {
			moves = t.LeastValue(moves, v)
		}
	}
	return moves
}

// A filter is a binary tree over a range of actions.
type filter struct {
	enabled     bdd.BDD // includes every state where the agent can take one of them
	action      int     // of a leaf
	left, right *filter
}

func (s Strategy) filter(first, end int) *filter {
	m := s.System.Manager
	if end-first > 1 {
		f := &filter{left: s.filter(first, (first+end)/2), right: s.filter((first+end)/2, end)}
		var small bool
		f.enabled, small = f.left.enabled.OrLimit(f.right.enabled, tuning.FilterNodes)
		if !small {
			f.enabled = m.True()
		}
		return f
	}
	if first == end || s.System.Problem.Actions[first].Owner != domain.Agent {
		return &filter{enabled: m.False()}
	}
	return &filter{action: first, enabled: s.System.Compile(s.System.Problem.Actions[first].Condition())}
}

// each visits in order the actions that may be possible in a set, which the visitor may shrink.
func (f *filter) each(states *bdd.BDD, visit func(action int)) {
	switch {
	case !f.enabled.Intersects(*states):
	case f.left == nil:
		visit(f.action)
	default:
		f.left.each(states, visit)
		f.right.each(states, visit)
	}
}
