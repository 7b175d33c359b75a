package convert

import (
	"fmt"
	"math/bits"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/aig"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
)

// A wiring compiles expressions to gates, given the wires that hold the code of each leaf.
type wiring struct {
	*aig.Builder
	*bitblast.Compiler[aig.Wire]
	codes map[*domain.Expr][]aig.Wire
}

func newWiring(b *aig.Builder) *wiring {
	w := &wiring{Builder: b, codes: make(map[*domain.Expr][]aig.Wire)}
	w.Compiler = bitblast.New(leaves{b, w.codes})
	return w
}

// leaves are the [bitblast.Algebra] of a wiring.
type leaves struct {
	*aig.Builder
	codes map[*domain.Expr][]aig.Wire
}

func (l leaves) Code(leaf *domain.Expr) []aig.Wire { return l.codes[leaf] }

func (l leaves) Is(leaf *domain.Expr, value domain.Value) aig.Wire {
	code, ok := leaf.Var().Code(value)
	return l.Const(ok).And(hasCode(l.Builder, l.codes[leaf], code))
}

func hasCode(b *aig.Builder, wires []aig.Wire, code uint64) aig.Wire {
	is := b.Const(true)
	for i, wire := range wires {
		is = is.And(wire.Iff(b.Const(code>>i&1 != 0)))
	}
	return is
}

// valid returns the condition that some wires hold the code of a value.
func (w *wiring) valid(v *domain.Var, code []aig.Wire) aig.Wire {
	return bitblast.AtMost(leaves{w.Builder, w.codes}, code, v.LastCode())
}

// bitNames returns a name for each bit of the codes up to last.
func bitNames(name string, last uint64) (names []string) {
	if last == 1 {
		return []string{name}
	}
	for i := range bits.Len64(last) {
		names = append(names, fmt.Sprintf("%s<%d>", name, i))
	}
	return names
}

// newInputs adds those that hold a code up to last.
func (w *wiring) newInputs(name string, last uint64) (wires []aig.Wire) {
	for _, name := range bitNames(name, last) {
		input := aig.Signal{Lit: w.NewLit(), Name: name}
		w.Inputs, wires = append(w.Inputs, input), append(wires, w.Wire(input.Lit))
	}
	return wires
}

// choose adds inputs that pick one of so many cases, and returns the condition of each.
func (w *wiring) choose(name string, cases int) (picked []aig.Wire) {
	code := w.newInputs(name, uint64(max(cases-1, 0)))
	for i := range cases {
		picked = append(picked, hasCode(w.Builder, code, uint64(i)))
	}
	return picked
}

// newLatch adds one that starts false, and returns it with the way to give it its next value.
func (w *wiring) newLatch(name string) (now aig.Wire, setNext func(aig.Wire)) {
	i, l := len(w.Latches), w.NewLit()
	w.Latches = append(w.Latches, aig.Latch{Signal: aig.Signal{Lit: l, Name: name}})
	return w.Wire(l), func(next aig.Wire) { w.Latches[i].Next = next.Lit }
}
