package backend

import (
	"fmt"
	"math"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
)

// This file states what is asked of a planner and what it answers. Both
// backends use these types; the package searches nothing.

// Unbounded is the MaxSteps of a query that allows any length.
const Unbounded = math.MaxInt

// A Query asks for a shortest trajectory, of MinSteps to MaxSteps moves of the
// agent, that meets every condition. It may start in any legal state.
type Query struct {
	MinSteps, MaxSteps int
	Conditions         []Condition
	// FromInitial promises that the conditions allow only initial states at stage 0.
	FromInitial bool
}

// A Condition restricts the state at one stage of a trajectory and, if it uses
// inputs, the move from there, so none on the last state does. A trajectory that
// lacks that stage or that move does not meet it.
type Condition struct {
	Stage   int
	FromEnd bool // Stage counts back from the last state
	Expr    *domain.Expr
}

// Reach returns the query for a shortest way from one set of states to another.
func Reach(from, to *domain.Expr) Query {
	return Query{MaxSteps: Unbounded, Conditions: []Condition{{Expr: from}, {FromEnd: true, Expr: to}}}
}

// Ends returns what q asks of the first and of the last state, and whether it
// asks something of both and nothing else.
func (q Query) Ends() (from, to *domain.Expr, ok bool) {
	var first, last []*domain.Expr
	for _, c := range q.Conditions {
		switch {
		case c.Stage != 0 || c.Expr.UsesInput():
			return nil, nil, false
		case c.FromEnd:
			last = append(last, c.Expr)
		default:
			first = append(first, c.Expr)
		}
	}
	return domain.And(first...), domain.And(last...), len(first) > 0 && len(last) > 0
}

// Margins returns how many moves at the start of a trajectory the conditions
// that count from there need, and how many at its end the others do.
func (q Query) Margins() (head, tail int) {
	for _, c := range q.Conditions {
		switch {
		case c.FromEnd:
			tail = max(tail, c.Stage)
		case c.Expr.UsesInput():
			head = max(head, c.Stage+1)
		default:
			head = max(head, c.Stage)
		}
	}
	return head, tail
}

// Least returns the length below which q has no solution, whatever the domain.
func (q Query) Least() int {
	head, tail := q.Margins()
	return max(q.MinSteps, head, tail)
}

// At returns what q asks of the state at a stage of a trajectory of the given
// length, and of the move from it.
func (q Query) At(stage, length int) (state, move *domain.Expr) {
	var states, moves []*domain.Expr
	for _, c := range q.Conditions {
		switch {
		case c.FromEnd && c.Stage != length-stage, !c.FromEnd && c.Stage != stage:
		case c.Expr.UsesInput():
			moves = append(moves, c.Expr)
		default:
			states = append(states, c.Expr)
		}
	}
	return domain.And(states...), domain.And(moves...)
}

// A Plan is a shortest solution. A query without one has a nil *Answer.
type Plan struct {
	Trace *domain.Trace

	// Solutions counts the trajectories of that length, if that was asked for.
	// AtLeast says that counting stopped early.
	Solutions *big.Int
	AtLeast   bool
}

// Moves returns the moves of a finite trace.
func Moves(t *domain.Trace) []domain.Move {
	moves := make([]domain.Move, len(t.Steps)-1)
	for i := range moves {
		moves[i] = *t.Steps[i].Move
	}
	return moves
}

// Check returns an error unless a trace has a length that q allows and meets its conditions.
func (q Query) Check(t *domain.Trace) error {
	length := len(t.Steps) - 1
	if length < q.Least() || length > q.MaxSteps {
		return fmt.Errorf("the query allows no trajectory of length %d", length)
	}
	for stage, step := range t.Steps {
		onState, onMove := q.At(stage, length)
		if !onState.Holds(step.State) || stage < length && onMove.Eval(step.State, step.Move.Inputs, nil) == 0 {
			return fmt.Errorf("a condition of the query fails at stage %d", stage)
		}
	}
	return nil
}
