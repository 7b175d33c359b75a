package encode

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/mutex"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A layout says which bits stand for which variables.
type layout struct {
	fluents, inputs, extras []*Field
	slots                   map[*domain.Var]slot

	// StateBits and InputBits hold the current bits of the problem's own fluents
	// and of its inputs; NextBits holds the next bits of those fluents.
	StateBits, InputBits, NextBits bdd.VarSet
}

// A slot is the place of a variable: a whole field, or one code of a mutex group.
type slot struct {
	field *Field
	code  uint64
}

// Fields returns the fields of the fluents and then those of the inputs.
func (e *layout) Fields() []*Field { return slices.Concat(e.fluents, e.inputs) }

// FieldOf returns the field that holds a fluent, an input or an extra.
func (e *layout) FieldOf(v *domain.Var) *Field { return e.slots[v].field }

// encode gives every variable its bits. Each next bit lies directly below its current one.
func (s *Encoding) encode(options Options) error {
	s.slots = make(map[*domain.Var]slot)
	var groups [][]*domain.Var
	for _, g := range s.mutexes.Cover {
		groups = append(groups, g.Atoms)
		if len(g.Atoms) > 2 || g.ExactlyOne { // or else a field saves no bit
			s.declareGroup(g)
		}
	}
	var cut *domain.Problem
	s.pieces, cut = splitActions(s.Problem)
	placed := make(map[*Field]bool)
	for _, block := range append(named(s.Problem, options.Order), staticOrder(cut, orderOptions{Groups: groups, Related: options.Related})...) {
		var fields []*Field
		for _, v := range block.Vars {
			if f := s.declare(v); !placed[f] {
				placed[f] = true
				fields = append(fields, f)
			}
		}
		s.allocateBlock(fields, block.Interleaved)
		if s.Manager.NumVars() > limit.BDDVariables {
			return limit.Exceeded("BDD variables", limit.BDDVariables)
		}
	}
	now, next := bitsOf(s.fluents)
	inputs, _ := bitsOf(s.inputs)
	s.StateBits, s.NextBits, s.InputBits = s.Manager.Set(now...), s.Manager.Set(next...), s.Manager.Set(inputs...)
	return nil
}

// named returns a block for each name that is a variable's, or that of one of its bits.
func named(p *domain.Problem, names []string) varOrder {
	if len(names) == 0 {
		return nil
	}
	vars := make(map[string]*domain.Var)
	for _, v := range slices.Concat(p.Inputs, p.Fluents) {
		vars[v.String()] = v
	}
	var blocks varOrder
	for _, name := range names {
		v := vars[name]
		if stem, isBit := strings.CutSuffix(strings.TrimRight(name, "0123456789"), "."); v == nil && isBit {
			v = vars[stem]
		}
		if v != nil {
			blocks = append(blocks, block{Vars: []*domain.Var{v}})
		}
	}
	return blocks
}

func (e *layout) declareGroup(g mutex.Group) {
	f := &Field{Atoms: g.Atoms}
	if !g.ExactlyOne {
		f.Atoms = append([]*domain.Var{nil}, g.Atoms...)
	}
	for code, atom := range f.Atoms {
		if atom != nil {
			e.slots[atom] = slot{f, uint64(code)}
		}
	}
}

// declare returns the field of v, which it makes if v has none.
func (e *layout) declare(v *domain.Var) *Field {
	if _, ok := e.slots[v]; !ok {
		e.slots[v] = slot{field: &Field{Var: v}}
	}
	return e.FieldOf(v)
}

// allocateBlock puts some fields at the bottom of the order. Reordering keeps a few narrow ones together.
func (s *Encoding) allocateBlock(fields []*Field, interleaved bool) {
	if interleaved {
		s.allocate(fields)
		return
	}
	for run := range slices.Chunk(fields, 1) {
		s.allocate(run)
	}
	if now, next := bitsOf(fields); len(fields) > 1 && len(now) <= tuning.ObjectBits {
		s.Manager.Group(append(now, next...)...)
	}
}

// allocate puts the bits of some fields at the bottom of the order, those of
// equal weight together and the most significant on top. Reordering moves a lone
// field as a whole, and interleaved ones weight by weight.
func (s *Encoding) allocate(run []*Field) {
	m, widest := s.Manager, 0
	for _, f := range run {
		f.rank, f.Now = len(s.fluents)+len(s.inputs), make([]bdd.Var, f.width())
		widest = max(widest, f.width())
		if f.Var != nil && f.Var.IsInput() {
			s.inputs = append(s.inputs, f)
		} else {
			s.fluents = append(s.fluents, f)
			if !s.timeless {
				f.Next = make([]bdd.Var, f.width())
			}
		}
	}
	var group []bdd.Var
	for bit := widest - 1; bit >= 0; bit-- {
		for _, f := range run {
			for _, vars := range [][]bdd.Var{f.Now, f.Next} {
				if bit < len(vars) {
					vars[bit] = m.NewVar()
					group = append(group, vars[bit])
				}
			}
		}
		if len(run) > 1 || bit == 0 {
			m.Group(group...)
			group = nil
		}
	}
}
