package lift

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A grade says how good a move is.
type grade uint8

const (
	wrong grade = iota
	tolerable
	best
)

// An option is an instance of a schema whose precondition seems to hold in some state.
type option struct {
	args []object
	move domain.Move
	// The grade is the best that the move can have: no failure is taken into account.
	grade
}

// options lists those of a schema that pass a test.
func (t *teacher) options(s *schema, e *example, passes func(args []object) bool) (found []option) {
	s.each(t.work, e.truth, func(args []object) {
		if !passes(args) {
			return
		}
		t.tick(2*ticksPerStep + len(e.Moves))
		m, exists := s.move(args)
		o := option{args: slices.Clone(args), move: m}
		switch {
		case !exists, len(e.Moves) == 0:
		case includes(e.Moves, t.canonical(m)):
			o.grade = best
		case t.mayApply(m.Action, e.state) && t.Problem.Actions[m.Action].Condition().Eval(e.state, m.Inputs, nil) != 0:
			o.grade = tolerable
		}
		found = append(found, o)
	})
	return found
}

// grade returns that of an option in the current attempt.
func (l *learner) grade(e *example, o option) grade {
	if o.grade == tolerable && (!l.tolerant || len(e.faulty) > 0 && includes(e.faulty, l.canonical(o.move))) {
		return wrong
	}
	return o.grade
}

// offered returns what a list offers in a state, and whether that is right as far as is known.
func (l *learner) offered(list []rule, e *example) (moves []domain.Move, right bool) {
	for _, r := range list {
		options := l.options(r.schema, e, func(args []object) bool { return r.passes(l.work, e.truth, args) })
		for _, o := range options {
			if l.grade(e, o) == wrong {
				return nil, false
			}
			moves = append(moves, o.move)
		}
		if len(moves) > 0 {
			return moves, true
		}
	}
	return nil, len(e.Moves) == 0
}
