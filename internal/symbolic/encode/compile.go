package encode

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
)

// Compile returns a condition over fluents, inputs, next values and extras. Where
// a field holds no valid code the result is arbitrary; see [System.States].
func (s *System) Compile(condition *domain.Expr) bdd.BDD { return s.NewCompiler().Compile(condition) }

// A Compiler turns expressions into BDDs and remembers their shared parts, whose
// nodes stay alive for as long as it does.
type Compiler struct {
	s          *System
	conditions map[*domain.Expr]bdd.BDD
	numbers    map[*domain.Expr]vector
	equalities map[[2]*domain.Expr]bdd.BDD
}

// NewCompiler returns a compiler for a batch of expressions.
func (s *System) NewCompiler() *Compiler {
	return &Compiler{
		s:          s,
		conditions: make(map[*domain.Expr]bdd.BDD),
		numbers:    make(map[*domain.Expr]vector),
		equalities: make(map[[2]*domain.Expr]bdd.BDD),
	}
}

// Compile is [System.Compile].
func (c *Compiler) Compile(e *domain.Expr) bdd.BDD {
	switch e.Op() {
	case domain.OpConst:
		return c.s.Manager.Const(e.IsTrue())
	case domain.OpNot:
		return c.Compile(e.Args()[0]).Not()
	}
	f, ok := c.conditions[e]
	if !ok {
		f = c.condition(e)
		c.conditions[e] = f
	}
	return f
}

func (c *Compiler) condition(e *domain.Expr) bdd.BDD {
	args := e.Args()
	switch e.Op() {
	case domain.OpVar, domain.OpNext:
		return c.s.leafIs(e, 1)
	case domain.OpAnd:
		return c.junction(args, c.s.Manager.False(), c.s.Manager.AndAll)
	case domain.OpOr:
		return c.junction(args, c.s.Manager.True(), c.s.Manager.OrAll)
	case domain.OpIte:
		return c.Compile(args[0]).Ite(c.Compile(args[1]), c.Compile(args[2]))
	case domain.OpEq:
		return c.equal(args[0], args[1])
	}
	return c.number(args[0]).less(c.number(args[1]))
}

// junction combines conditions, and compiles none after one that decides the result.
func (c *Compiler) junction(args []*domain.Expr, decisive bdd.BDD, combine func(...bdd.BDD) bdd.BDD) bdd.BDD {
	operands := make([]bdd.BDD, len(args))
	for i, arg := range args {
		if operands[i] = c.Compile(arg); operands[i].Equal(decisive) {
			return decisive
		}
	}
	return combine(operands...)
}

// equal compares a variable or a constant with a choice case by case, which
// spares building each bit of the choice.
func (c *Compiler) equal(a, b *domain.Expr) bdd.BDD {
	if a.Type().Kind == domain.Bool {
		return c.Compile(a).Iff(c.Compile(b))
	}
	if a.Op() == domain.OpIte || a.Op() == domain.OpConst && b.Op() != domain.OpIte {
		a, b = b, a
	}
	key := [2]*domain.Expr{a, b}
	f, ok := c.equalities[key]
	switch {
	case ok:
		return f
	case a.Op() == domain.OpConst && b.Op() == domain.OpConst:
		return c.s.Manager.Const(a.Value() == b.Value())
	case a.Var() != nil && b.Op() == domain.OpConst:
		f = c.s.leafIs(a, b.Value())
	case len(a.Args()) == 0 && b.Op() == domain.OpIte:
		f = c.Compile(b.Args()[0]).Ite(c.equal(a, b.Args()[1]), c.equal(a, b.Args()[2]))
	default:
		f = c.number(a).equal(c.number(b))
	}
	c.equalities[key] = f
	return f
}

func (s *System) bitsOfLeaf(leaf *domain.Expr) []bdd.Var {
	if leaf.Op() == domain.OpNext {
		return s.FieldOf(leaf.Var()).Next
	}
	return s.FieldOf(leaf.Var()).Now
}

// leafIs returns the condition that a variable has a value, which for an atom must be 1.
func (s *System) leafIs(leaf *domain.Expr, value domain.Value) bdd.BDD {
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

// number returns the value of an expression that is not a condition. A symbol
// counts as the integer that its domain.Value is.
func (c *Compiler) number(e *domain.Expr) vector {
	v, ok := c.numbers[e]
	if !ok {
		v = c.arithmetic(e).fit(e.Type())
		c.numbers[e] = v
	}
	return v
}

// arithmetic returns a vector that is right in the bits that the type of e has.
func (c *Compiler) arithmetic(e *domain.Expr) vector {
	args := e.Args()
	switch e.Op() {
	case domain.OpConst:
		return constant(c.s.Manager, e.Value())
	case domain.OpVar, domain.OpNext:
		return c.variable(e)
	case domain.OpIte:
		return choose(c.Compile(args[0]), c.number(args[1]), c.number(args[2]))
	case domain.OpCast:
		return c.number(args[0])
	}
	a, b := c.number(args[0]), c.number(args[1])
	width, _ := layout(e.Type())
	switch e.Op() {
	case domain.OpAdd:
		return a.plus(b, width)
	case domain.OpSub:
		return a.minus(b, width)
	case domain.OpMul:
		return a.times(b, width)
	case domain.OpDiv:
		quotient, _ := a.divide(b)
		return quotient
	case domain.OpMod:
		_, remainder := a.divide(b)
		return remainder
	case domain.OpBitAnd:
		return a.bitwise(b, bdd.BDD.And)
	case domain.OpBitOr:
		return a.bitwise(b, bdd.BDD.Or)
	case domain.OpBitXor:
		return a.bitwise(b, bdd.BDD.Xor)
	case domain.OpShiftLeft:
		return a.shift(b, width, -1)
	}
	return a.shift(b, width, +1)
}

func (c *Compiler) variable(leaf *domain.Expr) vector {
	m, v, vars := c.s.Manager, leaf.Var(), c.s.bitsOfLeaf(leaf)
	if v.Values != nil {
		return c.table(vars, v.Values)
	}
	code := make(vector, 0, len(vars)+1)
	for _, bit := range vars {
		code = append(code, m.Var(bit))
	}
	code = append(code, m.False())
	if v.Type.Kind == domain.Word || v.Type.Lo == 0 {
		return code
	}
	width, _ := layout(v.Type)
	return code.plus(constant(m, v.Type.Lo), width)
}

// table returns the value whose index the bits hold.
func (c *Compiler) table(vars []bdd.Var, values []domain.Value) vector {
	if len(values) == 1 {
		return constant(c.s.Manager, values[0])
	}
	top := len(vars) - 1
	half := 1 << top
	if len(values) <= half {
		return c.table(vars[:top], values)
	}
	return choose(c.s.Manager.Var(vars[top]), c.table(vars[:top], values[half:]), c.table(vars[:top], values[:half]))
}
