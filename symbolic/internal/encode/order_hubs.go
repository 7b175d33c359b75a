package encode

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// hubs returns the vertices that have far more neighbours than most, those with the most first.
func (g *graph) hubs(blocks varOrder) []int32 {
	byDegree := identity(len(g.edges))
	slices.SortStableFunc(byDegree, func(u, v int32) int { return cmp.Compare(len(g.edges[v]), len(g.edges[u])) })
	var hubs []int32
	for _, u := range byDegree {
		degree := len(g.edges[u])
		if degree <= tuning.HubFactor*len(g.edges[byDegree[len(byDegree)/2]]) || degree*tuning.HubShare < len(byDegree) {
			break
		}
		if !blocks[u].Interleaved {
			hubs = append(hubs, u)
		}
	}
	return hubs
}

// isolating returns g without the edges of some vertices.
func (g *graph) isolating(vertices []int32) *graph {
	h := &graph{edges: make([][]edge, len(g.edges)), influence: g.influence}
	isolated := make([]bool, len(g.edges))
	for _, u := range vertices {
		isolated[u] = true
	}
	for u, edges := range g.edges {
		if !isolated[u] {
			h.edges[u] = slices.DeleteFunc(slices.Clone(edges), func(e edge) bool { return isolated[e.to] })
		}
	}
	return h
}

// length is the weighted sum of the lengths of the edges, and so of the edges that cross each level.
func (g *graph) length(sequence []int32) int64 {
	return g.sum(sequence, func(length int64) int64 { return length })
}

// shorten moves one vertex at a time to the nearby place where the length is least.
func (g *graph) shorten(sequence []int32) []int32 {
	l := line{graph: g, sequence: sequence, position: inverse(sequence), pull: make([]int64, len(sequence)), tie: make([]int64, len(sequence))}
	for u, edges := range g.edges {
		for _, e := range edges {
			l.pull[u] += int64(e.weight) * int64(cmp.Compare(l.position[e.to], l.position[u]))
		}
	}
	for round, moved := 0, true; moved && round < tuning.ShortenRounds; round++ {
		moved = false
		for u := range sequence {
			moved = l.place(int32(u)) || moved
		}
	}
	return sequence
}

// A line is a sequence with what it takes to price an exchange of neighbours in constant time.
type line struct {
	*graph
	sequence, position []int32
	pull               []int64 // by vertex: the weight of its edges downwards, less those upwards
	tie                []int64 // by vertex: the weight of its edge to the vertex being placed
}

// place moves u to its best place, and reports whether that is another.
func (l *line) place(u int32) bool {
	for _, e := range l.edges[u] {
		l.tie[e.to] = int64(e.weight)
	}
	from := l.position[u]
	best, bestChange := from, int64(0)
	for _, way := range []int32{-1, 1} {
		change, pull := int64(0), int64(way)*l.pull[u]
		for at := from + way; 0 <= at && int(at) < len(l.sequence) && (at-from)*way <= tuning.ShortenReach; at += way {
			v := l.sequence[at]
			change += int64(way)*l.pull[v] - pull + 2*l.tie[v]
			pull -= 2 * l.tie[v]
			if change < bestChange {
				best, bestChange = at, change
			}
		}
	}
	for way := int32(cmp.Compare(best, from)); l.position[u] != best; {
		at := l.position[u]
		v := l.sequence[at+way]
		l.sequence[at], l.sequence[at+way], l.position[v], l.position[u] = v, u, at, at+way
		l.pull[u] -= 2 * int64(way) * l.tie[v]
		l.pull[v] += 2 * int64(way) * l.tie[v]
	}
	for _, e := range l.edges[u] {
		l.tie[e.to] = 0
	}
	return best != from
}
