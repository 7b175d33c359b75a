package aig

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// SortGates puts each gate after those that it reads, and otherwise keeps their order. It
// reports false with a gate that depends on itself.
func (c *Circuit) SortGates() (looping Lit, ok bool) {
	waiting, open := make(map[Lit]Gate, len(c.Gates)), make(map[Lit]bool)
	for _, g := range c.Gates {
		waiting[g.Lit] = g
	}
	sorted := make([]Gate, 0, len(c.Gates))
	for _, first := range c.Gates {
		for stack := []Lit{first.Lit}; len(stack) > 0; {
			g, waits := waiting[stack[len(stack)-1]]
			if waits && !open[g.Lit] {
				open[g.Lit] = true
				if open[g.Left.Plain()] || open[g.Right.Plain()] {
					return g.Lit, false
				}
				stack = append(stack, g.Right.Plain(), g.Left.Plain())
				continue
			}
			stack = stack[:len(stack)-1]
			if waits {
				sorted = append(sorted, g)
				delete(waiting, g.Lit)
				delete(open, g.Lit)
			}
		}
	}
	c.Gates = sorted
	return False, true
}

// Text returns a circuit in ASCII, with its literals as they are.
func (c *Circuit) Text() []byte {
	same := func(l Lit) Lit { return l }
	out := c.appendHeader([]byte("aag"), c.MaxVar)
	out = appendSignals(out, c.Inputs, same)
	for _, l := range c.Latches {
		out = appendLatch(fmt.Appendf(out, "%d ", l.Lit), l, same)
	}
	out = c.appendProperties(out, same)
	for _, g := range c.Gates {
		out = fmt.Appendf(out, "%d %d %d\n", g.Lit, g.Left, g.Right)
	}
	return c.appendSymbols(out)
}

// Binary returns a circuit in binary, which numbers the inputs, the latches and the gates in turn.
func (c *Circuit) Binary() []byte {
	numbers := map[Lit]Lit{False: False}
	number := func(l Lit) { numbers[l] = Lit(2 * len(numbers)) }
	for _, s := range c.Inputs {
		number(s.Lit)
	}
	for _, l := range c.Latches {
		number(l.Lit)
	}
	for _, g := range c.Gates {
		number(g.Lit)
	}
	renumbered := func(l Lit) Lit { return numbers[l.Plain()] | l&1 }

	out := c.appendHeader([]byte("aig"), len(numbers)-1)
	for _, l := range c.Latches {
		out = appendLatch(out, l, renumbered)
	}
	out = c.appendProperties(out, renumbered)
	for _, g := range c.Gates {
		left, right := renumbered(g.Left), renumbered(g.Right)
		left, right = max(left, right), min(left, right)
		out = binary.AppendUvarint(binary.AppendUvarint(out, uint64(numbers[g.Lit]-left)), uint64(left-right))
	}
	return c.appendSymbols(out)
}

func (c *Circuit) appendHeader(out []byte, maxVar int) []byte {
	counts := []int{maxVar, len(c.Inputs), len(c.Latches), len(c.Outputs), len(c.Gates), len(c.Bad), len(c.Constraints), len(c.Justice), len(c.Fairness)}
	for len(counts) > 5 && counts[len(counts)-1] == 0 {
		counts = counts[:len(counts)-1]
	}
	for _, n := range counts {
		out = fmt.Appendf(out, " %d", n)
	}
	return append(out, '\n')
}

func appendLatch(out []byte, l Latch, as func(Lit) Lit) []byte {
	if l.Reset == False {
		return fmt.Appendf(out, "%d\n", as(l.Next))
	}
	return fmt.Appendf(out, "%d %d\n", as(l.Next), as(l.Reset))
}

func appendSignals(out []byte, signals []Signal, as func(Lit) Lit) []byte {
	for _, s := range signals {
		out = fmt.Appendf(out, "%d\n", as(s.Lit))
	}
	return out
}

func (c *Circuit) appendProperties(out []byte, as func(Lit) Lit) []byte {
	for _, signals := range [][]Signal{c.Outputs, c.Bad, c.Constraints} {
		out = appendSignals(out, signals, as)
	}
	for _, j := range c.Justice {
		out = fmt.Appendf(out, "%d\n", len(j.Lits))
	}
	for _, j := range c.Justice {
		for _, l := range j.Lits {
			out = fmt.Appendf(out, "%d\n", as(l))
		}
	}
	return appendSignals(out, c.Fairness, as)
}

func (c *Circuit) appendSymbols(out []byte) []byte {
	symbol := func(kind rune, i int, name string) {
		if name != "" {
			out = fmt.Appendf(out, "%c%d %s\n", kind, i, strings.ReplaceAll(name, "\n", " "))
		}
	}
	symbols := func(kind rune, signals []Signal) {
		for i, s := range signals {
			symbol(kind, i, s.Name)
		}
	}
	symbols('i', c.Inputs)
	for i, l := range c.Latches {
		symbol('l', i, l.Name)
	}
	symbols('o', c.Outputs)
	symbols('b', c.Bad)
	symbols('c', c.Constraints)
	for i, j := range c.Justice {
		symbol('j', i, j.Name)
	}
	symbols('f', c.Fairness)
	return out
}
