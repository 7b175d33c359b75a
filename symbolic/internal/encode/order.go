package encode

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// This file chooses a static variable order from the structure of a
// problem. It builds no BDD and knows no file format, and the same problem
// always gets the same order.

// A varOrder lists every fluent and input once, from the root of a BDD down.
type varOrder []block

// A block is a run of variables that belong together.
type block struct {
	Vars []*domain.Var

	// Interleaved asks for the bits of equal weight to be adjacent, the most
	// significant on top. Otherwise the variables follow one another.
	Interleaved bool
}

// orderOptions tell Static what the problem itself does not.
type orderOptions struct {
	// Groups are sets of variables to keep adjacent, such as atoms that exclude
	// one another. A variable that is in several belongs to the first.
	Groups [][]*domain.Var

	// Related are further expressions that will be built, such as the atoms of formulas.
	Related []*domain.Expr
}

// staticOrder returns an order that suits a design made of components. Hubs, which talk to many
// components, come first; below them few edges cross any level. It accepts a long edge, such as the
// one that closes a ring, to keep each component in one piece. Wide variables that are compared,
// added or copied are interleaved.
func staticOrder(p *domain.Problem, options orderOptions) varOrder {
	blocks := partition(p, options)
	if len(blocks) < 2 {
		return blocks
	}
	// A formula is built once and the relation is used at every step, so formulas get no say.
	g := causalGraph(p, blocks, nil)
	hubs := g.hubs(blocks)
	rest := g.isolating(hubs)
	best, other := rest.shorten(identity(len(blocks))), rest.shorten(rest.arrange())
	if rest.length(other) < rest.length(best)*(100-tuning.DeclaredBonus)/100 {
		best = g.orient(other)
	}
	best = slices.DeleteFunc(best, func(u int32) bool { return slices.Contains(hubs, u) })
	return blocks.in(sinkData(g, blocks, append(hubs, best...)))
}

func (o varOrder) in(sequence []int32) varOrder {
	arranged := make(varOrder, len(o))
	for i, member := range sequence {
		arranged[i] = o[member]
	}
	return arranged
}

// sinkData moves each interleaved block below the other blocks it is tied to.
// With the control decided first, each of its cases is a small diagram of the
// data; with the data first, every case is carried through all their bits.
func sinkData(g *graph, blocks varOrder, sequence []int32) []int32 {
	position := inverse(sequence)
	key := make([]int32, len(sequence))
	for u := range key {
		key[u] = 2 * position[u]
		if !blocks[u].Interleaved {
			continue
		}
		for _, e := range g.edges[u] {
			if !blocks[e.to].Interleaved {
				key[u] = max(key[u], 2*position[e.to]+1)
			}
		}
	}
	slices.SortStableFunc(sequence, func(u, v int32) int { return cmp.Compare(key[u], key[v]) })
	return sequence
}

func identity(n int) []int32 {
	sequence := make([]int32, n)
	for i := range sequence {
		sequence[i] = int32(i)
	}
	return sequence
}

func inverse(permutation []int32) []int32 {
	inverted := make([]int32, len(permutation))
	for i, u := range permutation {
		inverted[u] = int32(i)
	}
	return inverted
}
