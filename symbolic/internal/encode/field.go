package encode

import (
	"math/bits"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
)

// A Field is a run of bits that holds, in binary, the code of one variable or
// the number of the true atom in a mutex group. Callers must not change it.
type Field struct {
	// Var is the fluent or input, or nil for a mutex group.
	Var *domain.Var

	// Atoms lists the atoms of a mutex group by their codes. If all of them may
	// be false, code 0 says so and Atoms[0] is nil.
	Atoms []*domain.Var

	// Now and Next hold the bits, the least significant first. Next is empty for
	// an input and for a frozen extra.
	Now, Next []bdd.Var

	rank                  int // fields are numbered as they are made
	unchanged, staysValid lazy.Value[bdd.BDD]
}

// LastCode returns the greatest code that stands for a value.
func (f *Field) LastCode() uint64 {
	if f.Var != nil {
		return f.Var.LastCode()
	}
	return uint64(len(f.Atoms) - 1)
}

func (f *Field) width() int { return bits.Len64(f.LastCode()) }

func byRank(f, g *Field) int { return f.rank - g.rank }

// Spell appends the literals that give a code to some bits.
func Spell(literals []bdd.Literal, vars []bdd.Var, code uint64) []bdd.Literal {
	for i, v := range vars {
		literals = append(literals, bdd.Literal{Var: v, Value: code>>i&1 != 0})
	}
	return literals
}

// Read returns the code that an assignment gives to some bits.
func Read(assignment []bool, vars []bdd.Var) uint64 {
	var code uint64
	for i, v := range vars {
		if assignment[v] {
			code |= 1 << i
		}
	}
	return code
}

// HasCode returns the condition that some bits, those of a field, hold a code.
func (s *Encoding) HasCode(vars []bdd.Var, code uint64) bdd.BDD {
	if len(vars) == 1 {
		return s.Manager.Lit(vars[0], code != 0)
	}
	return s.Manager.Cube(Spell(make([]bdd.Literal, 0, len(vars)), vars, code)...)
}

// atMost returns the condition that some bits hold no code above last.
func (s *Encoding) atMost(vars []bdd.Var, last uint64) bdd.BDD {
	a := algebra{s.Manager, s}
	return bitblast.AtMost(a, a.functions(vars), last)
}

// valid returns the condition that each field now holds the code of a value.
func (s *Encoding) valid(fields []*Field) bdd.BDD {
	conditions := make([]bdd.BDD, len(fields))
	for i, f := range fields {
		conditions[i] = s.atMost(f.Now, f.LastCode())
	}
	return s.Manager.AndAll(conditions...)
}

// unchanged returns the frame condition of some fields.
func (s *Encoding) unchanged(fields ...*Field) bdd.BDD {
	m := s.Manager
	conditions := make([]bdd.BDD, len(fields))
	for i, f := range fields {
		conditions[i] = f.unchanged.Get(func() bdd.BDD {
			same := m.True()
			for bit, v := range f.Now {
				same = same.And(m.Var(v).Iff(m.Var(f.Next[bit])))
			}
			return same
		})
	}
	return m.AndAll(conditions...)
}

// bitsOf returns the current and the next bits of some fields, in matching order.
func bitsOf(fields []*Field) (now, next []bdd.Var) {
	for _, f := range fields {
		now, next = append(now, f.Now...), append(next, f.Next...)
	}
	return now, next
}
