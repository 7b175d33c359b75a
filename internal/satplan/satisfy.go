package satplan

import (
	"context"
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
)

// A Valuation evaluates expressions under some values of their variables.
type Valuation func(*domain.Expr) domain.Value

// Satisfy looks for values of the fluents, the inputs and the next fluents of a domain,
// each within its type but not necessarily legal, under which a condition holds. It
// returns nil if there are none, and otherwise those whose codes are least.
func Satisfy(ctx context.Context, d *domain.Domain, condition *domain.Expr) (Valuation, error) {
	b := newBlasted(condition)
	if found, err := b.Solve(ctx); !found {
		return nil, err
	}
	now, inputs, next := backend.FirstValues(d.Fluents), backend.FirstValues(d.Inputs), backend.FirstValues(d.Fluents)
	for _, leaf := range b.leaves {
		code, err := b.fixLeast(ctx, b.codes[leaf])
		if err != nil {
			return nil, err
		}
		values := now
		if leaf.UsesNext() {
			values = next
		} else if leaf.UsesInput() {
			values = inputs
		}
		values[leaf.Var().Index()] = leaf.Var().Decode(code)
	}
	return func(e *domain.Expr) domain.Value { return e.Eval(now, inputs, next) }, nil
}

// Satisfiable reports whether [Satisfy] would find values.
func Satisfiable(ctx context.Context, condition *domain.Expr) (bool, error) {
	return newBlasted(condition).Solve(ctx)
}

// Proves reports whether it can show, in so many steps, that a condition holds for all values of its variables.
func Proves(ctx context.Context, condition *domain.Expr, steps int64) bool {
	if condition.IsTrue() || condition.IsFalse() {
		return condition.IsTrue()
	}
	b := newBlasted(domain.Not(condition))
	b.deadline = steps
	refuted, err := b.Solve(ctx)
	return !refuted && err == nil
}

// A blasted condition is a circuit over the binary codes of its leaves.
type blasted struct {
	*circuit
	leaves []*domain.Expr // in the order met
	codes  map[*domain.Expr][]gate
}

func newBlasted(condition *domain.Expr) *blasted {
	b := &blasted{circuit: newCircuit(), codes: make(map[*domain.Expr][]gate)}
	compiler := bitblast.New(b)
	for _, conjunct := range condition.Conjuncts() {
		b.Add(compiler.Compile(conjunct).lit)
	}
	return b
}

// fixLeast holds some bits to the least code that a model gives them, and returns it.
func (b *blasted) fixLeast(ctx context.Context, bits []gate) (code uint64, err error) {
	for i, bit := range slices.Backward(bits) {
		if b.Value(bit.lit) {
			if _, err := b.Solve(ctx, bit.lit.Not()); err != nil {
				return 0, err
			}
		}
		if b.Value(bit.lit) {
			code |= 1 << i
			b.Add(bit.lit)
		} else {
			b.Add(bit.lit.Not())
		}
	}
	return code, nil
}

func (b *blasted) Const(value bool) gate {
	if value {
		return gate{b.circuit, verum}
	}
	return gate{b.circuit, falsum}
}

func (b *blasted) AndAll(gates ...gate) gate { return gate{b.circuit, b.and(litsOf(gates)...)} }

func (b *blasted) OrAll(gates ...gate) gate { return gate{b.circuit, b.or(litsOf(gates)...)} }

func (b *blasted) Code(leaf *domain.Expr) []gate {
	code, known := b.codes[leaf]
	if !known {
		last := leaf.Var().LastCode()
		for range bits.Len64(last) {
			code = append(code, gate{b.circuit, b.NewLit()})
		}
		b.Add(bitblast.AtMost(b, code, last).lit)
		b.codes[leaf], b.leaves = code, append(b.leaves, leaf)
	}
	return code
}

func (b *blasted) Is(leaf *domain.Expr, value domain.Value) gate {
	code, ok := leaf.Var().Code(value)
	if !ok {
		return b.Const(false)
	}
	lits := litsOf(b.Code(leaf))
	for i := range lits {
		if code>>i&1 == 0 {
			lits[i] = lits[i].Not()
		}
	}
	return gate{b.circuit, b.and(lits...)}
}

// A gate is a literal with the circuit that it belongs to.
type gate struct {
	circuit *circuit
	lit     lit
}

func litsOf(gates []gate) []lit {
	lits := make([]lit, len(gates))
	for i, g := range gates {
		lits[i] = g.lit
	}
	return lits
}

func (g gate) Not() gate         { return gate{g.circuit, g.lit.Not()} }
func (g gate) And(h gate) gate   { return gate{g.circuit, g.circuit.and(g.lit, h.lit)} }
func (g gate) Or(h gate) gate    { return g.Not().Diff(h).Not() }
func (g gate) Diff(h gate) gate  { return g.And(h.Not()) }
func (g gate) Xor(h gate) gate   { return gate{g.circuit, g.circuit.xor(g.lit, h.lit)} }
func (g gate) Iff(h gate) gate   { return g.Xor(h).Not() }
func (g gate) Equal(h gate) bool { return g.lit == h.lit }
func (g gate) IsFalse() bool     { return g.lit == falsum }
func (g gate) IsTrue() bool      { return g.lit == verum }

func (g gate) Ite(then, otherwise gate) gate {
	if then.Equal(otherwise) {
		return then
	}
	return g.And(then).Or(otherwise.Diff(g))
}
