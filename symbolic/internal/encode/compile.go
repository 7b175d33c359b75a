package encode

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
)

// Compile returns a condition over fluents, inputs, next values and extras. Where
// a field holds no valid code the result is arbitrary; see [Encoding.States].
func (s *Encoding) Compile(condition *domain.Expr) bdd.BDD { return s.NewCompiler().Compile(condition) }

func (s *Encoding) bitsOfLeaf(leaf *domain.Expr) []bdd.Var {
	if leaf.Op() == domain.OpNext {
		return s.FieldOf(leaf.Var()).Next
	}
	return s.FieldOf(leaf.Var()).Now
}

// leafIs returns the condition that a variable has a value, which for an atom must be 1.
func (s *Encoding) leafIs(leaf *domain.Expr, value domain.Value) bdd.BDD {
	place := s.slots[leaf.Var()]
	if place.field.Var == nil {
		return s.HasCode(s.bitsOfLeaf(leaf), place.code)
	}
	code, ok := leaf.Var().Code(value)
	if !ok {
		return s.Manager.False()
	}
	return s.HasCode(s.bitsOfLeaf(leaf), code)
}

// A Compiler turns expressions and actions into BDDs and remembers their shared
// parts, whose nodes stay alive for as long as it does.
type Compiler struct {
	*bitblast.Compiler[bdd.BDD]
	s *Encoding
}

// NewCompiler returns a compiler for a batch of expressions.
func (s *Encoding) NewCompiler() *Compiler { return &Compiler{bitblast.New(algebra{s.Manager, s}), s} }

// An algebra gives the bit-blaster the variables of an encoding.
type algebra struct {
	*bdd.Manager
	s *Encoding
}

func (a algebra) Is(leaf *domain.Expr, value domain.Value) bdd.BDD { return a.s.leafIs(leaf, value) }

func (a algebra) Code(leaf *domain.Expr) []bdd.BDD { return a.functions(a.s.bitsOfLeaf(leaf)) }

func (a algebra) functions(vars []bdd.Var) []bdd.BDD {
	functions := make([]bdd.BDD, len(vars))
	for i, v := range vars {
		functions[i] = a.Var(v)
	}
	return functions
}
