package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// An Extra is a state variable beyond the problem's own: a bit of a tableau, the
// memory of a policy, or the copy of a fluent or an input at some stage.
type Extra struct {
	// Var is declared with AddFluent in any other domain, such as a clone.
	Var *domain.Var

	// Beside is a variable of the system next to whose bits the new ones go,
	// weight by weight. If it is nil they go on top of the order.
	Beside *domain.Var

	// Frozen saves the next bits of a variable that never changes.
	Frozen bool
}

// Extend adds variables, which expressions and sets may mention from then on.
// They are not among StateBits, Legal does not bound their codes (see
// [Encoding.Valid]), and a relation keeps their values. A call takes time linear
// in the nodes held, so add many at once.
func (s *Encoding) Extend(extras ...Extra) error {
	var levels []int
	var places []*bdd.Var
	fields := make([]*Field, len(extras))
	for i, x := range extras {
		f := &Field{Var: x.Var, rank: len(s.fluents) + len(s.inputs) + len(s.extras) + i}
		fields[i], f.Now = f, make([]bdd.Var, f.width())
		if !x.Frozen {
			f.Next = make([]bdd.Var, f.width())
		}
		for bit := f.width() - 1; bit >= 0; bit-- {
			level := s.levelBeside(x.Beside, bit)
			levels, places = append(levels, level), append(places, &f.Now[bit])
			if !x.Frozen {
				levels, places = append(levels, level), append(places, &f.Next[bit])
			}
		}
	}
	if s.Manager.NumVars()+len(levels) > limit.BDDVariables {
		return limit.Exceeded("BDD variables", limit.BDDVariables)
	}
	for i, v := range s.Manager.NewVarsAt(levels...) {
		*places[i] = v
	}
	for _, f := range fields {
		s.slots[f.Var] = slot{field: f}
		for bit, next := range f.Next {
			s.Manager.Group(f.Now[bit], next)
		}
	}
	s.extras = append(s.extras, fields...)
	return nil
}

// levelBeside returns the level just below the bit of v that has the given weight.
func (s *Encoding) levelBeside(v *domain.Var, bit int) int {
	if v == nil || s.FieldOf(v).width() == 0 {
		return 0
	}
	f := s.FieldOf(v)
	vars := f.Now
	if len(f.Next) > 0 {
		vars = f.Next
	}
	return s.Manager.Level(vars[min(bit, len(vars)-1)]) + 1
}

// Bits returns the current bits of the fields that hold some variables.
func (s *Encoding) Bits(vars ...*domain.Var) bdd.VarSet {
	now, _ := bitsOf(s.fieldsOf(vars))
	return s.Manager.Set(now...)
}

// Valid returns the condition that some variables now hold the codes of values.
func (s *Encoding) Valid(vars ...*domain.Var) bdd.BDD { return s.valid(s.fieldsOf(vars)) }

// Primed returns a condition on fluents and unfrozen extras as one on their next values.
func (s *Encoding) Primed(states bdd.BDD) bdd.BDD {
	return states.Rename(s.Manager.Renaming(bitsOf(s.changeable())))
}

// changeable returns the fields that have next bits, by rank.
func (e *layout) changeable() []*Field {
	return slices.DeleteFunc(slices.Concat(e.fluents, e.extras), func(f *Field) bool { return len(f.Next) == 0 })
}

// fieldsOf returns the fields of some variables, each once and by rank.
func (e *layout) fieldsOf(vars []*domain.Var) []*Field {
	fields := make([]*Field, len(vars))
	for i, v := range vars {
		fields[i] = e.FieldOf(v)
	}
	return fieldSet(fields)
}

// fieldSet sorts fields by rank and drops repeats, in place.
func fieldSet(fields []*Field) []*Field {
	slices.SortFunc(fields, byRank)
	return slices.Compact(fields)
}

// without returns the members of one field set that are not in another.
func without(fields, others []*Field) []*Field {
	return slices.DeleteFunc(slices.Clone(fields), func(f *Field) bool { return has(others, f) })
}

func has(fields []*Field, f *Field) bool {
	_, found := slices.BinarySearchFunc(fields, f, byRank)
	return found
}

// NextOf returns the next bit of each current bit of the problem's own fluents.
func (e *layout) NextOf() map[bdd.Var]bdd.Var {
	now, next := bitsOf(e.fluents)
	pairs := make(map[bdd.Var]bdd.Var, len(now))
	for i, bit := range next {
		pairs[now[i]] = bit
	}
	return pairs
}
