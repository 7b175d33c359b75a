package extract

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// narrow keeps, in each state, the first move that a strategy offers. It works
// forwards from the start, so it never asks about an action that no run can take.
func (s Strategy) narrow(wholeRegion bool) *table {
	t, m := newTable(s.System), s.System.Manager
	actions := s.filter(0, len(t.moves))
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
			t.moves[action], undecided = t.moves[action].Or(moves), undecided.Diff(moves.Exists(t.InputBits))
			if !wholeRegion {
				successors = append(successors, t.Actions(action).Image(moves))
			}
		})
		frontier = m.OrAll(successors...).Diff(t.matters)
	}
	return t
}

// leastInputs keeps one of the moves of an action in each state. An input that the action ignores stays free.
func (t *table) leastInputs(action int, moves bdd.BDD) bdd.BDD {
	if len(t.Problem.Inputs) == 0 {
		return moves
	}
	a := &t.Problem.Actions[action]
	exprs := append([]*domain.Expr{a.Condition()}, a.Constraints...)
	a.Effect.Walk(func(e *domain.Effect) {
		if e.Expr != nil {
			exprs = append(exprs, e.Expr)
		}
	})
	read := domain.Leaves(exprs...)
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
		if f.enabled, small = f.left.enabled.OrLimit(f.right.enabled, filterNodes); !small {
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
