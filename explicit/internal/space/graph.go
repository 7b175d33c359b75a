package space

import (
	"context"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A MoveID numbers a move of a graph: a label at one state.
type MoveID uint32

// A Graph holds the states that a search reached, in breadth-first order from its
// roots, with the moves of each state and the successors of each move.
type Graph struct {
	System *System
	States *Table

	layers     []int    // the first state of each layer, and then the number of states
	firstMove  []MoveID // by state, with one more at the end
	labels     []Label  // by move
	firstEdge  []uint32 // by move, with one more at the end
	successors []ID
}

// Len returns the number of states.
func (g *Graph) Len() int { return g.States.Len() }

// Roots returns the number of roots, which are the first states.
func (g *Graph) Roots() int { return g.layers[min(1, g.Diameter())] }

// Diameter returns the number of breadth-first layers, that of the roots included.
func (g *Graph) Diameter() int { return len(g.layers) - 1 }

// MoveCount returns the number of moves.
func (g *Graph) MoveCount() int { return len(g.labels) }

// EdgeCount returns the number of pairs of a move and a successor.
func (g *Graph) EdgeCount() int { return len(g.successors) }

// State returns the values of a state.
func (g *Graph) State(s ID) domain.State { return g.System.Unpack(g.States.At(s)) }

// Find returns the number of a state, if it is in the graph.
func (g *Graph) Find(s domain.State) (ID, bool) {
	packed := g.System.Pack(s)
	if packed == nil {
		return 0, false
	}
	return g.States.Find(packed)
}

// Moves returns the range of the moves of a state, which are in order of their actions.
func (g *Graph) Moves(s ID) (first, end MoveID) { return g.firstMove[s], g.firstMove[s+1] }

// Label returns the label of a move.
func (g *Graph) Label(m MoveID) Label { return g.labels[m] }

// Action returns the index of the action of a move.
func (g *Graph) Action(m MoveID) int { return g.System.Action(g.labels[m]) }

// Successors returns the distinct successors of a move, of which there is at
// least one. The caller must not change them.
func (g *Graph) Successors(m MoveID) []ID { return g.successors[g.firstEdge[m]:g.firstEdge[m+1]] }

// Where marks the states that satisfy a condition on fluents.
func (g *Graph) Where(ctx context.Context, condition *domain.Expr) ([]bool, error) {
	holds := g.System.Test(condition)
	return Mark(ctx, g.Len(), func(s int) bool { return holds(g.States.At(ID(s))) })
}

// PathTo returns a shortest run from a root to a state.
func (g *Graph) PathTo(s ID) *domain.Trace {
	steps := []domain.Step{{State: g.State(s)}}
	layer, _ := slices.BinarySearch(g.layers, int(s)+1)
	for layer -= 2; layer >= 0; layer-- {
		m := g.firstMove[g.layers[layer]]
		for !slices.Contains(g.Successors(m), s) {
			m++
		}
		after, _ := slices.BinarySearch(g.firstMove, m+1)
		s = ID(after - 1)
		move := g.System.Move(g.labels[m])
		steps = append(steps, domain.Step{State: g.State(s), Move: &move})
	}
	slices.Reverse(steps)
	return &domain.Trace{Steps: steps}
}

// An Entry is a move as seen from one of its successors.
type Entry struct {
	From ID
	Move MoveID
}

// Reverse lists, for each state, the moves that may lead to it, among those that keep accepts.
func (g *Graph) Reverse(ctx context.Context, keep func(MoveID) bool) (Lists[Entry], error) {
	return Gather(ctx, g.Len(), g.Len(), func(s int, add func(ID, Entry)) {
		for m, end := g.Moves(ID(s)); m < end; m++ {
			if keep(m) {
				for _, to := range g.Successors(m) {
					add(to, Entry{ID(s), m})
				}
			}
		}
	})
}

// Digraph returns the states with the edges that keep accepts, and the move of each arc.
func (g *Graph) Digraph(ctx context.Context, keep func(from ID, m MoveID, to ID) bool) (Digraph, []MoveID, error) {
	d := Digraph{First: make([]uint32, 1, g.Len()+1)}
	var moves []MoveID
	err := limit.Each(ctx, g.Len(), func(s int) {
		for m, end := g.Moves(ID(s)); m < end; m++ {
			for _, to := range g.Successors(m) {
				if keep(ID(s), m, to) {
					d.Heads, moves = append(d.Heads, to), append(moves, m)
				}
			}
		}
		d.First = append(d.First, uint32(len(d.Heads)))
	})
	return d, moves, err
}

// MaxCount bounds the states, the moves and the transitions of a graph, which
// are numbered in 32 bits.
const MaxCount = math.MaxInt32
