package encode

import (
	"iter"
	"math/big"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// literals spells the values of the fluents, or of the inputs, in their fields.
// It fails if they have no code.
func literals(fields []*Field, values []domain.Value) ([]bdd.Literal, bool) {
	var spelt []bdd.Literal
	for _, f := range fields {
		code, ok := f.codeIn(values)
		if !ok {
			return nil, false
		}
		spelt = Spell(spelt, f.Now, code)
	}
	return spelt, true
}

func (f *Field) codeIn(values []domain.Value) (code uint64, ok bool) {
	if f.Var != nil {
		return f.Var.Code(values[f.Var.Index()])
	}
	holding := 0
	for i, atom := range f.Atoms {
		if atom != nil && values[atom.Index()] != 0 {
			code = uint64(i)
			holding++
		}
	}
	return code, holding == 1 || holding == 0 && f.Atoms[0] == nil
}

func (s *Encoding) cube(fields []*Field, values []domain.Value) bdd.BDD {
	spelt, ok := literals(fields, values)
	if !ok {
		return s.Manager.False()
	}
	return s.Manager.Cube(spelt...)
}

// State returns the set of one state, which is empty if the state has no code.
func (s *Encoding) State(state domain.State) bdd.BDD { return s.cube(s.fluents, state) }

// Inputs returns the condition that the inputs have the given values.
func (s *Encoding) Inputs(values []domain.Value) bdd.BDD { return s.cube(s.inputs, values) }

// Assignment returns the bits of a state, and whether it has a code. It builds no nodes.
func (s *Encoding) Assignment(state domain.State) (isSet func(bdd.Var) bool, ok bool) {
	spelt, ok := literals(s.fluents, state)
	assignment := make([]bool, s.Manager.NumVars())
	for _, l := range spelt {
		assignment[l.Var] = l.Value
	}
	return func(v bdd.Var) bool { return assignment[v] }, ok
}

// decode returns the values of n variables from the current or next bits of their fields.
func decode(assignment []bool, fields []*Field, n int, next bool) []domain.Value {
	values := make([]domain.Value, n)
	for _, f := range fields {
		vars := f.Now
		if next {
			vars = f.Next
		}
		if code := Read(assignment, vars); f.Var != nil {
			values[f.Var.Index()] = f.Var.Decode(code)
		} else if atom := f.Atoms[code]; atom != nil {
			values[atom.Index()] = 1
		}
	}
	return values
}

// DecodeState returns the state in an assignment of valid codes, as from [bdd.BDD.Pick].
func (s *Encoding) DecodeState(assignment []bool) domain.State {
	return decode(assignment, s.fluents, len(s.Problem.Fluents), false)
}

// DecodeInputs returns the inputs in an assignment of valid codes, or nil if the problem has none.
func (s *Encoding) DecodeInputs(assignment []bool) []domain.Value {
	if len(s.inputs) == 0 {
		return nil
	}
	return decode(assignment, s.inputs, len(s.Problem.Inputs), false)
}

// PickState returns a member of a set of legal states, or nil if it is empty.
func (s *Encoding) PickState(states bdd.BDD) domain.State {
	assignment, ok := states.Pick()
	if !ok {
		return nil
	}
	return s.DecodeState(assignment)
}

// EachState yields the members of a set of legal states.
func (s *Encoding) EachState(states bdd.BDD) iter.Seq[domain.State] {
	return func(yield func(domain.State) bool) {
		for assignment := range states.Assignments(s.StateBits) {
			if !yield(s.DecodeState(assignment)) {
				return
			}
		}
	}
}

// EachInput yields the values of the inputs that occur in a set of moves.
func (s *Encoding) EachInput(moves bdd.BDD) iter.Seq[[]domain.Value] {
	return func(yield func([]domain.Value) bool) {
		for assignment := range moves.And(s.ValidInputs()).Assignments(s.InputBits) {
			if !yield(s.DecodeInputs(assignment)) {
				return
			}
		}
	}
}

// Count returns the size of a set of legal states that mentions no extra.
func (s *Encoding) Count(states bdd.BDD) *big.Int { return states.Count(s.StateBits) }

// Point returns one member of a set of legal states, with a value for every
// extra too, or the empty set if there is none.
func (s *Encoding) Point(states bdd.BDD) bdd.BDD {
	extras, _ := bitsOf(s.extras)
	return states.PickCube(s.StateBits.Union(s.Manager.Set(extras...)))
}
