package domain

import (
	"errors"
	"fmt"
)

// A State holds the value of each fluent, at the fluent's index.
type State []Value

// A Move is an action with a value for each input of the domain.
type Move struct {
	Action int // an index in Domain.Actions
	Inputs []Value
}

// A Step is a state and the move taken from it. The move is nil at the end of a
// finite trace, and at a dead end that repeats.
type Step struct {
	State State
	Move  *Move
}

// A Trace is a finite run, or a lasso that stands for an infinite one.
type Trace struct {
	Steps []Step

	// Loops says that the move of the last step leads back to step Loop.
	Loops bool
	Loop  int
}

// Replay checks that t starts in a legal state and that each of its moves is a
// transition of d. It takes on trust that a repeating dead end has no move.
func (d *Domain) Replay(t *Trace) error {
	if len(t.Steps) == 0 || !d.IsLegal(t.Steps[0].State) {
		return errors.New("the trace does not start in a legal state")
	}
	if t.Loops && (t.Loop < 0 || t.Loop >= len(t.Steps)) {
		return errors.New("the trace loops to a step that it does not have")
	}
	for i, step := range t.Steps {
		next := i + 1
		if next == len(t.Steps) {
			if !t.Loops {
				break
			}
			next = t.Loop
		}
		if !d.follows(step, t.Steps[next].State) {
			return fmt.Errorf("step %d of the trace is not a transition", i)
		}
	}
	return nil
}
