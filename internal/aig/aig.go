// Package aig holds circuits as and-inverter graphs, and reads and writes them in Biere's
// format AIGER 1.9. It knows nothing of models.
package aig

// A Lit is twice the number of a variable, plus one if it is negated.
type Lit uint32

// The constants.
const (
	False Lit = iota
	True
)

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Plain returns l without its negation.
func (l Lit) Plain() Lit { return l &^ 1 }

// IsNegated reports whether l is.
func (l Lit) IsNegated() bool { return l&1 == 1 }

// A Signal is a literal with its name in the symbol table, which may be empty.
type Signal struct {
	Lit  Lit
	Name string
}

// A Latch takes the value of Next at each step. Reset is False, True, or its own literal if it starts with either value.
type Latch struct {
	Signal
	Next, Reset Lit
}

// A Gate is the conjunction of two literals.
type Gate struct{ Lit, Left, Right Lit }

// A Justice property is broken by a run that meets each of its literals, and each of the circuit's Fairness, infinitely often.
type Justice struct {
	Lits []Lit
	Name string
}

// A Circuit is what an AIGER file says. Each gate comes after those that it reads.
type Circuit struct {
	MaxVar                              int
	Inputs                              []Signal
	Latches                             []Latch
	Outputs, Bad, Constraints, Fairness []Signal
	Justice                             []Justice
	Gates                               []Gate
}

// A Builder adds to a circuit, and shares the gates that it makes.
type Builder struct {
	*Circuit
	gates map[[2]Lit]Lit
}

// NewBuilder returns one for a circuit.
func NewBuilder(c *Circuit) *Builder { return &Builder{c, make(map[[2]Lit]Lit)} }

// NewLit returns that of a new variable, which the caller must define.
func (b *Builder) NewLit() Lit {
	b.MaxVar++
	return Lit(2 * b.MaxVar)
}

// Wire returns a literal as a function.
func (b *Builder) Wire(l Lit) Wire { return Wire{b, l} }

// Const returns a constant function.
func (b *Builder) Const(value bool) Wire {
	if value {
		return b.Wire(True)
	}
	return b.Wire(False)
}

// AndAll returns a conjunction.
func (b *Builder) AndAll(wires ...Wire) Wire {
	switch half := len(wires) / 2; len(wires) {
	case 0:
		return b.Const(true)
	case 1:
		return wires[0]
	default:
		return b.AndAll(wires[:half]...).And(b.AndAll(wires[half:]...))
	}
}

// OrAll returns a disjunction.
func (b *Builder) OrAll(wires ...Wire) Wire {
	negated := make([]Wire, len(wires))
	for i, w := range wires {
		negated[i] = w.Not()
	}
	return b.AndAll(negated...).Not()
}

// A Wire is a literal with the builder of its circuit.
type Wire struct {
	builder *Builder
	Lit     Lit
}

// And returns w ∧ x.
func (w Wire) And(x Wire) Wire {
	b, pair := w.builder, [2]Lit{max(w.Lit, x.Lit), min(w.Lit, x.Lit)}
	switch pair[1] {
	case False, pair[0].Not():
		return b.Const(false)
	case True, pair[0]:
		return b.Wire(pair[0])
	}
	gate, ok := b.gates[pair]
	if !ok {
		gate = b.NewLit()
		b.gates[pair], b.Gates = gate, append(b.Gates, Gate{gate, pair[0], pair[1]})
	}
	return b.Wire(gate)
}

// Not returns ¬w.
func (w Wire) Not() Wire { return Wire{w.builder, w.Lit.Not()} }

// Or returns w ∨ x.
func (w Wire) Or(x Wire) Wire { return w.Not().Diff(x).Not() }

// Diff returns w ∧ ¬x.
func (w Wire) Diff(x Wire) Wire { return w.And(x.Not()) }

// Xor returns w ≠ x.
func (w Wire) Xor(x Wire) Wire { return w.Ite(x.Not(), x) }

// Iff returns w = x.
func (w Wire) Iff(x Wire) Wire { return w.Xor(x).Not() }

// Ite returns one of two wires, as w says.
func (w Wire) Ite(then, otherwise Wire) Wire {
	switch {
	case then.Equal(otherwise):
		return then
	case then.IsTrue():
		return w.Or(otherwise)
	case otherwise.IsTrue():
		return w.Not().Or(then)
	}
	return w.And(then).Or(otherwise.Diff(w))
}

// Equal reports whether two wires are the same literal.
func (w Wire) Equal(x Wire) bool { return w.Lit == x.Lit }

// IsFalse reports whether w is that constant.
func (w Wire) IsFalse() bool { return w.Lit == False }

// IsTrue reports whether w is that constant.
func (w Wire) IsTrue() bool { return w.Lit == True }
