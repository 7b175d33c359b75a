package explicit

import (
	"context"

	"github.com/holdfast-mc/holdfast/explicit/internal/space"
)

// A vertex is a state of a subgame, or one of two verdicts on a state outside it.
type vertex int32

const (
	won       vertex = -1
	forfeited vertex = -2
)

// A subgame holds the moves among some undecided states that risk no loss.
type subgame struct {
	firstMove []int32 // by vertex, with one more at the end
	moves     []move
}

type move struct {
	id     space.MoveID
	action int32
	from   vertex
	wins   bool     // some outcome is won
	to     []vertex // the other outcomes
}

func (g *subgame) size() int { return len(g.firstMove) - 1 }

func (g *subgame) movesOf(v vertex) []move { return g.moves[g.firstMove[v]:g.firstMove[v+1]] }

// restrict returns the subgame on some vertices, numbered by their place in the
// list, and on the moves that keep accepts. Each vertex has its place or its verdict in fate.
func (g *subgame) restrict(vertices, fate []vertex, keep func(move) bool) *subgame {
	sub := &subgame{firstMove: make([]int32, 1, len(vertices)+1)}
	var pool []vertex
	for i, v := range vertices {
	moves:
		for _, m := range g.movesOf(v) {
			if !keep(m) {
				continue
			}
			start := len(pool)
			for _, to := range m.to {
				switch fate[to] {
				case forfeited:
					pool = pool[:start]
					continue moves
				case won:
					m.wins = true
				default:
					pool = append(pool, fate[to])
				}
			}
			m.from, m.to = vertex(i), pool[start:len(pool):len(pool)]
			sub.moves = append(sub.moves, m)
		}
		sub.firstMove = append(sub.firstMove, int32(len(sub.moves)))
	}
	return sub
}

func everyMove(move) bool { return true }

// components lists the strongly connected sets, each after those that it leads to.
func (g *subgame) components(ctx context.Context) ([][]vertex, error) {
	d := space.Digraph{First: make([]uint32, 1, g.size()+1)}
	for v := range vertex(g.size()) {
		for _, m := range g.movesOf(v) {
			for _, to := range m.to {
				d.Heads = append(d.Heads, space.ID(to))
			}
		}
		d.First = append(d.First, uint32(len(d.Heads)))
	}
	found, err := d.Components(ctx, nil)
	sets := make([][]vertex, found.Count)
	for v, c := range found.Of {
		sets[c] = append(sets[c], vertex(v))
	}
	return sets, err
}

// attract finds the vertices that come nearer to a win by a move that surely
// does, or by a fair move that may. It takes linear time.
func (g *subgame) attract(fair func(move) bool) strategy {
	choices := newStrategy(g.size())
	waiting := make([]int, len(g.moves)) // outcomes that a move still needs to be attracted
	entries := make([][]int32, g.size())
	var queue []vertex
	offer := func(i int32) {
		if m := g.moves[i]; waiting[i] == 0 && choices[m.from] == noMove {
			choices[m.from], queue = m.id, append(queue, m.from)
		}
	}
	for i, m := range g.moves {
		switch {
		case !fair(m):
			waiting[i] = len(m.to)
		case !m.wins:
			waiting[i] = 1
		}
		for _, to := range m.to {
			entries[to] = append(entries[to], int32(i))
		}
		offer(int32(i))
	}
	for i := 0; i < len(queue); i++ {
		for _, m := range entries[queue[i]] {
			waiting[m]--
			offer(m)
		}
	}
	return choices
}
