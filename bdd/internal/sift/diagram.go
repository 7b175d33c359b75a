// Package sift improves a variable order by Rudell's sifting, moving groups as blocks. It works on
// a private, reference-counted copy of the live nodes, so a pass that is cancelled or gains nothing
// is simply dropped. It knows nothing of the kernel's tables or of when sifting is worth its cost.
package sift

import (
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Node is a decision whose edges are indices shifted left once, with the lowest bit set for the
// complement. Low is never complemented. Node 0 is the terminal.
type Node struct {
	Var       engine.Var
	Low, High engine.Ref
	parents   uint32
}

// NodeBytes is about what a pass needs for each node: the node, its place in a list and in the
// scratch of a swap, and the same again in a checkpoint.
const NodeBytes = 48

// noVar labels the terminal.
const noVar engine.Var = -1

// Diagram is a set of functions under a changing order. A node that is a root keeps its index and
// its function throughout.
type Diagram struct {
	// Nodes has gaps: only what a root reaches is meaningful.
	Nodes []Node
	VarAt []engine.Var
	// Size counts the decision nodes.
	Size int
	// labelled lists the nodes of each variable.
	labelled [][]uint32
	free     []uint32
}

// New takes over nodes, each of which a root must reach.
func New(nodes []Node, roots []engine.Ref, varAt []engine.Var) *Diagram {
	d := &Diagram{Nodes: nodes, VarAt: slices.Clone(varAt), Size: len(nodes) - 1, labelled: make([][]uint32, len(varAt))}
	nodes[0].Var = noVar
	for i := 1; i < len(nodes); i++ {
		n := &nodes[i]
		nodes[n.Low>>1].parents++
		nodes[n.High>>1].parents++
		d.labelled[n.Var] = append(d.labelled[n.Var], uint32(i))
	}
	for _, f := range roots {
		nodes[f>>1].parents++
	}
	return d
}

// copyFrom makes d equal to other, in the memory that d has.
func (d *Diagram) copyFrom(other *Diagram) {
	d.Nodes = append(d.Nodes[:0], other.Nodes...)
	d.VarAt = append(d.VarAt[:0], other.VarAt...)
	d.free = append(d.free[:0], other.free...)
	d.Size = other.Size
	if d.labelled == nil {
		d.labelled = make([][]uint32, len(other.labelled))
	}
	for v, list := range other.labelled {
		// A list that a passing variable has inflated is given up, or all would end up that large.
		if cap(d.labelled[v]) > 4*len(list)+tuning.SmallList {
			d.labelled[v] = nil
		}
		d.labelled[v] = append(d.labelled[v][:0], list...)
	}
}

// width counts the nodes of the variables.
func (d *Diagram) width(vars []engine.Var) (nodes int) {
	for _, v := range vars {
		nodes += len(d.labelled[v])
	}
	return nodes
}

// reserve puts at least n nodes on the free list.
func (d *Diagram) reserve(n int) {
	for len(d.free) < n {
		d.free = append(d.free, uint32(len(d.Nodes)))
		d.Nodes = append(d.Nodes, Node{})
	}
}

// swapper holds the scratch of a swap. No level keeps a unique table between swaps: only nodes of
// the sinking variable are ever looked up, and a table built for the occasion stays in the
// processor's cache and needs no deletion.
type swapper struct {
	rising []uint32
	table  []uint32
}

func hash(low, high engine.Ref, shift int) uint64 {
	return (uint64(low)<<32 | uint64(high)) * 0x9e3779b97f4a7c15 >> (shift & 63)
}

// swap rewrites the nodes of x, which is directly above y, for the order with y above x. It
// returns the number of nodes visited.
func (s *swapper) swap(d *Diagram, x, y engine.Var) (steps int) {
	steps = len(d.labelled[x])
	sinking, rising := s.partition(d, x, y)
	if len(rising) == 0 {
		return steps
	}
	steps += len(sinking) + 2*len(rising) + len(d.labelled[y])
	d.Size -= len(sinking) + len(rising) + len(d.labelled[y])
	d.reserve(2 * len(rising))
	d.labelled[x] = s.rewrite(d, x, y, sinking, rising)
	d.labelled[y] = append(d.sweep(d.labelled[y]), rising...)
	d.Size += len(d.labelled[x]) + len(d.labelled[y])
	return steps
}

// partition splits the nodes of x into those without a child of y and those with one.
func (s *swapper) partition(d *Diagram, x, y engine.Var) (sinking, rising []uint32) {
	nodes, list := d.Nodes, d.labelled[x]
	s.rising = slices.Grow(s.rising[:0], len(list))
	rising = s.rising[:len(list)]
	count := 0
	for at, i := range list {
		// Both lists are written and one advances, since a branch here cannot be predicted.
		list[at-count], rising[count] = i, i
		n := &nodes[i]
		if min(uint32(nodes[n.Low>>1].Var^y), uint32(nodes[n.High>>1].Var^y)) == 0 {
			count++
		}
	}
	return list[:len(list)-count], rising[:count]
}

// rewrite turns the rising nodes into nodes of y, and returns the nodes of x.
func (s *swapper) rewrite(d *Diagram, x, y engine.Var, sinking, rising []uint32) []uint32 {
	order := bits.Len(uint(len(sinking)+2*len(rising))) + 1
	s.table = slices.Grow(s.table[:0], 1<<order)
	nodes, free, table, shift, mask := d.Nodes, d.free, s.table[:1<<order], 64-order, uint64(1)<<order-1
	clear(table)
	for _, i := range sinking {
		at := hash(nodes[i].Low, nodes[i].High, shift)
		for table[at] != 0 {
			at = (at + 1) & mask
		}
		table[at] = i
	}
	for _, i := range rising {
		n := &nodes[i]
		f00, f01 := release(nodes, n.Low, y)
		f10, f11 := release(nodes, n.High, y)
		children := [2][2]engine.Ref{{f00, f10}, {f01, f11}}
		for side := range children {
			low, high := children[side][0], children[side][1]
			if low != high {
				sign := low & 1
				low, high = low^sign, high^sign
				at := hash(low, high, shift)
				j := table[at]
				for j != 0 && (nodes[j].Low^low)|(nodes[j].High^high) != 0 {
					at = (at + 1) & mask
					j = table[at]
				}
				if j == 0 {
					j, free = free[len(free)-1], free[:len(free)-1]
					table[at], nodes[j], sinking = j, Node{Var: x, Low: low, High: high}, append(sinking, j)
					nodes[low>>1].parents++
					nodes[high>>1].parents++
				}
				low = engine.Ref(j<<1) | sign
			}
			nodes[low>>1].parents++
			children[side][0] = low
		}
		n.Var, n.Low, n.High = y, children[0][0], children[1][0]
	}
	d.free = free
	return sinking
}

// release drops an edge to f and returns the cofactors of f by y.
func release(nodes []Node, f engine.Ref, y engine.Var) (low, high engine.Ref) {
	n := &nodes[f>>1]
	n.parents--
	low, high = n.Low^f&1, n.High^f&1
	if n.Var != y {
		low, high = f, f
	}
	return low, high
}

// sweep frees the nodes of a list that have lost their parents. Their children never die with
// them: a swap keeps every function below the two levels.
func (d *Diagram) sweep(list []uint32) []uint32 {
	nodes, kept, free := d.Nodes, list[:0], d.free
	for _, i := range list {
		if n := &nodes[i]; n.parents > 0 {
			kept = append(kept, i)
		} else {
			nodes[n.Low>>1].parents--
			nodes[n.High>>1].parents--
			free = append(free, i)
		}
	}
	d.free = free
	return kept
}

// interactions returns, for each variable, the union of the marks of the variables that share a
// root with it. With a bit for each block, that is 64 columns of the interaction matrix.
func (d *Diagram) interactions(marks []uint64) []uint64 {
	met := make([]uint64, len(d.Nodes))
	for _, v := range slices.Backward(d.VarAt) {
		for _, i := range d.labelled[v] {
			met[i] = marks[v] | met[d.Nodes[i].Low>>1] | met[d.Nodes[i].High>>1]
		}
	}
	columns := make([]uint64, len(marks))
	for _, v := range d.VarAt {
		for _, i := range d.labelled[v] {
			met[d.Nodes[i].Low>>1] |= met[i]
			met[d.Nodes[i].High>>1] |= met[i]
			columns[v] |= met[i]
		}
	}
	return columns
}
