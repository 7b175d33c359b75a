package extract

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// rules learns a decision list, or fails if it has more rules than a bound that is
// not negative. Each rule generalises one state that is not served yet as far as it
// can without matching an open state where its move is wrong. The actions come in
// the order in which they were preferred, so that preference costs no literals.
func (t *table) rules(most int) ([]rules.Rule, bool) {
	used := 0
	for _, moves := range t.moves {
		if !moves.IsFalse() {
			used++
		}
	}
	if 0 <= most && most < used {
		return nil, false
	}
	var list []rules.Rule
	open := t.matters
	for action, moves := range t.moves {
		for unserved := moves.And(open); !unserved.IsFalse(); unserved = unserved.And(open) {
			if len(list) == most {
				return nil, false
			}
			example, _ := unserved.Pick()
			inputs := t.DecodeInputs(example)
			right := moves.Cofactor(t.Inputs(inputs))
			condition := t.generalise(example, action, right.And(open), open.Diff(right))
			matched := t.Compile(condition).And(open)
			settings, _ := t.settings(inputs, matched, moves)
			list = append(list, rules.When(condition, rules.Choice{Action: action, Settings: settings}))
			open = open.Diff(matched)
		}
	}
	return list, true
}

// settings fixes the inputs, but for acts that are not done and for those whose
// every value is among the right moves in the matched states. It also returns the moves so offered.
func (t *table) settings(inputs []domain.Value, matched, right bdd.BDD) ([]rules.Setting, bdd.BDD) {
	var settings []rules.Setting
	offered := matched.And(t.Inputs(inputs))
	for i, v := range t.Problem.Inputs {
		if v.Act && inputs[i] == v.Decode(0) {
			continue
		}
		if freed := offered.Exists(t.Bits(v)).And(t.Valid(v)); !v.Act && freed.SubsetOf(right) {
			offered = freed
		} else {
			settings = append(settings, rules.Setting{Input: v, Value: domain.Const(v.Type, inputs[i])})
		}
	}
	return settings, offered
}

// A reading is the code that a field has in the example.
type reading struct {
	*encode.Field
	code uint64
}

func read(f *encode.Field, assignment []bool) reading {
	r := reading{Field: f}
	for bit, v := range f.Now {
		if assignment[v] {
			r.code |= 1 << bit
		}
	}
	return r
}

// isNegative reports whether a reading only says that atoms are false.
func (r reading) isNegative() bool {
	if r.Var == nil {
		return r.Atoms[r.code] == nil
	}
	return r.Var.Type.Kind == domain.Bool && r.code == 0
}

// generalise returns a condition that the example meets, with as many of the wanted
// states as it can and no wrong one. It keeps the literals of the precondition,
// which make a rule easy to read and harmless in states that nobody planned for.
func (t *table) generalise(example []bool, action int, wanted, wrong bdd.BDD) *domain.Expr {
	var parts []*domain.Expr
	literals, _ := rules.Literals(t.Problem.Actions[action].Condition())
	for _, l := range literals {
		if !l.Var.IsInput() {
			parts = append(parts, t.literal(l.Var, l.Value))
		}
	}
	within := t.Compile(domain.And(parts...))
	readings := t.separating(wrong.And(within), t.readings(example))
	for i, r := range readings {
		others := within.And(t.cube(readings[i+1:]))
		part := t.widen(r, wanted.And(others), wrong.And(others))
		parts, within = append(parts, part), within.And(t.Compile(part))
	}
	return domain.And(parts...)
}

// readings lists the fluents of an example, with what is true before what is false.
func (t *table) readings(example []bool) []reading {
	var positive, negative []reading
	for _, f := range t.Fields() {
		switch r := read(f, example); {
		case f.Var != nil && f.Var.IsInput():
		case r.isNegative():
			negative = append(negative, r)
		default:
			positive = append(positive, r)
		}
	}
	return append(positive, negative...)
}

func (t *table) cube(readings []reading) bdd.BDD {
	var literals []bdd.Literal
	for _, r := range readings {
		for bit, v := range r.Now {
			literals = append(literals, bdd.Literal{Var: v, Value: r.code>>bit&1 != 0})
		}
	}
	return t.Manager.Cube(literals...)
}

// separating returns a minimal subset, with a preference for the first, of some
// readings that together exclude the wrong states. It is Junker's QuickXplain.
func (t *table) separating(wrong bdd.BDD, readings []reading) []reading {
	if wrong.IsFalse() {
		return nil
	}
	if len(readings) <= 1 {
		return readings
	}
	first, second := readings[:len(readings)/2], readings[len(readings)/2:]
	late := t.separating(wrong.Cofactor(t.cube(first)), second)
	return slices.Concat(t.separating(wrong.Cofactor(t.cube(late)), first), late)
}
