package testkit

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/aig"
)

// RandomCircuit draws a small safety game: its first input is controllable, and others may be. It has one
// output, and sometimes a constraint, latches that do not start at 0, and outputs that force an input.
func RandomCircuit(t *rapid.T) *aig.Circuit {
	return draw(t, "circuit", func(d dice) *aig.Circuit {
		b := aig.NewBuilder(new(aig.Circuit))
		var wires []aig.Wire
		for i := range 2 + d.below(3) {
			s := aig.Signal{Lit: b.NewLit(), Name: fmt.Sprintf("u<%d>", i)}
			if i == 0 || i > 1 && d.below(2) == 0 {
				s.Name = fmt.Sprint("controllable_", i)
			}
			b.Inputs, wires = append(b.Inputs, s), append(wires, b.Wire(s.Lit))
		}
		for range d.below(5) {
			l := b.NewLit()
			b.Latches = append(b.Latches, aig.Latch{Signal: aig.Signal{Lit: l}, Reset: pick(d, aig.False, aig.False, aig.False, aig.False, aig.True, l)})
			wires = append(wires, b.Wire(l))
		}
		latches := wires[len(b.Inputs):]
		some := func() aig.Wire { return pick(d, wires...).Xor(b.Const(d.below(2) == 0)) }
		for range 2 + d.below(8) {
			wires = append(wires, pick(d, aig.Wire.And, aig.Wire.And, aig.Wire.Xor, func(x, y aig.Wire) aig.Wire { return some().Ite(x, y) })(some(), some()))
		}
		for i := range b.Latches {
			b.Latches[i].Next = some().Lit
		}
		bad := b.AndAll(some(), some(), some())
		if len(latches) > 0 && d.below(2) == 0 {
			bad = pick(d, latches...).And(pick(d, latches...))
		}
		if d.below(3) == 0 {
			bad = bad.Or(wires[0].Xor(some()))
		}
		b.Outputs = []aig.Signal{{Lit: bad.Lit}}
		if d.below(5) == 0 {
			b.Constraints = []aig.Signal{{Lit: some().Or(some()).Lit}}
		}
		return b.Circuit
	})
}

// Realizable plays the game of a small circuit by its definition: in each step the environment sets the inputs
// that are not the agent's, the agent sets the rest, and no output may be 1 while the constraints have held.
func Realizable(c *aig.Circuit, isAgents func(aig.Signal) bool) bool {
	agents := 0
	for i, s := range c.Inputs {
		if isAgents(s) {
			agents |= 1 << i
		}
	}
	lost := make([]bool, 1<<len(c.Latches))
	answers := func(state, theirs int) bool {
		for ours := range 1 << len(c.Inputs) {
			if next, bad, excused := tick(c, state, theirs&^agents|ours&agents); excused || !bad && !lost[next] {
				return true
			}
		}
		return false
	}
	for changed := true; changed; {
		changed = false
		for state := range lost {
			for theirs := 0; theirs < 1<<len(c.Inputs) && !lost[state]; theirs++ {
				lost[state] = !answers(state, theirs)
				changed = changed || lost[state]
			}
		}
	}
	for state, loses := range lost {
		for i, l := range c.Latches {
			loses = loses && (l.Reset == l.Lit || int(l.Reset) == state>>i&1)
		}
		if loses {
			return false
		}
	}
	return true
}

// tick evaluates a circuit on latches and inputs that are given as bits.
func tick(c *aig.Circuit, state, inputs int) (next int, bad, excused bool) {
	values := make([]int, c.MaxVar+1)
	value := func(l aig.Lit) int { return values[l>>1] ^ int(l&1) }
	for i, s := range c.Inputs {
		values[s.Lit>>1] = inputs >> i & 1
	}
	for i, l := range c.Latches {
		values[l.Lit>>1] = state >> i & 1
	}
	for _, g := range c.Gates {
		values[g.Lit>>1] = value(g.Left) & value(g.Right)
	}
	for i, l := range c.Latches {
		next |= value(l.Next) << i
	}
	is := func(v int) func(aig.Signal) bool { return func(s aig.Signal) bool { return value(s.Lit) == v } }
	return next, slices.ContainsFunc(c.Outputs, is(1)), slices.ContainsFunc(c.Constraints, is(0))
}
