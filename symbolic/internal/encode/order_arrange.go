package encode

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// arrange returns the vertices in a sequence of low cost. It improves several
// starts, of which the first is the order of declaration, and keeps the best.
func (g *graph) arrange() []int32 {
	n := len(g.edges)
	best := identity(n)
	if n < 3 {
		return best
	}
	work := n * tuning.SwapsPerBlock
	for _, edges := range g.edges {
		work += 2 * tuning.ForceRounds * len(edges)
	}
	random := rand.New(rand.NewPCG(1, 1))
	bestCost := g.cost(best)
	for start := range min(tuning.OrderStarts, 2+tuning.OrderWork/work) {
		sequence := identity(n)
		if start > 0 {
			sequence = g.breadthFirst(g.breadthFirst(int32(random.IntN(n)))[n-1])
		}
		sequence = g.force(sequence)
		g.swap(sequence, random)
		if cost := g.cost(sequence); cost < bestCost {
			best, bestCost = sequence, cost
		}
	}
	return best
}

// cost is the weighted sum of the squared lengths of the edges.
func (g *graph) cost(sequence []int32) int64 {
	return g.sum(sequence, func(length int64) int64 { return length * length })
}

// sum adds up the weighted prices of the edges.
func (g *graph) sum(sequence []int32, price func(length int64) int64) int64 {
	position := inverse(sequence)
	var cost int64
	for u, edges := range g.edges {
		for _, e := range edges {
			if length := int64(position[u] - position[e.to]); length > 0 {
				cost += int64(e.weight) * price(length)
			}
		}
	}
	return cost
}

// breadthFirst lists the component of root, and then the others.
func (g *graph) breadthFirst(root int32) []int32 {
	n := int32(len(g.edges))
	sequence, seen := make([]int32, 0, n), make([]bool, n)
	visit := func(u int32) {
		if !seen[u] {
			seen[u] = true
			sequence = append(sequence, u)
		}
	}
	for done := 0; len(sequence) < int(n); root = (root + 1) % n {
		for visit(root); done < len(sequence); done++ {
			for _, e := range g.edges[sequence[done]] {
				visit(e.to)
			}
		}
	}
	return sequence
}

// force moves each vertex to the centre of its edges, again and again (Aloul,
// Markov and Sakallah's FORCE), and returns the best sequence on the way.
func (g *graph) force(sequence []int32) []int32 {
	best, bestCost := slices.Clone(sequence), g.cost(sequence)
	centre := make([]float64, len(sequence))
	for range tuning.ForceRounds {
		position := inverse(sequence)
		for u := range centre {
			centre[u] = float64(position[u])
			if mass, moment := g.pull(u, position); mass > 0 {
				centre[u] += float64(moment) / float64(mass)
			} else {
				centre[u] = float64(2*len(sequence) + u)
			}
		}
		slices.SortStableFunc(sequence, func(u, v int32) int { return cmp.Compare(centre[u], centre[v]) })
		if cost := g.cost(sequence); cost < bestCost {
			copy(best, sequence)
			bestCost = cost
		}
	}
	return best
}

// pull returns the weight of the edges of u, and the weighted sum of the positions of their other ends.
func (g *graph) pull(u int, position []int32) (mass, moment int64) {
	for _, e := range g.edges[u] {
		mass += int64(e.weight)
		moment += int64(e.weight) * int64(position[e.to])
	}
	return mass, moment
}

// swap exchanges random pairs whenever that lowers the cost. The edges of a
// vertex at x cost mass·x² − 2·moment·x and a constant, so a try takes constant time.
func (g *graph) swap(sequence []int32, random *rand.Rand) {
	n, position := len(sequence), inverse(sequence)
	mass, moment := make([]int64, n), make([]int64, n)
	for u := range n {
		mass[u], moment[u] = g.pull(u, position)
	}
	for try := range n * tuning.SwapsPerBlock {
		i, j := random.IntN(n), random.IntN(n)
		if try%2 == 0 {
			j = min(n-1, i+1+j%tuning.NearSwap)
		}
		u, v, distance := sequence[i], sequence[j], int64(j-i)
		change := distance * ((mass[u]-mass[v])*int64(i+j) - 2*(moment[u]-moment[v]))
		// That counts an edge between the two as vanishing twice, though it keeps its length.
		if change >= 0 || change+2*g.weight(u, v)*distance*distance >= 0 {
			continue
		}
		sequence[i], sequence[j] = v, u
		for _, e := range g.edges[u] {
			moment[e.to] += int64(e.weight) * distance
		}
		for _, e := range g.edges[v] {
			moment[e.to] -= int64(e.weight) * distance
		}
	}
}

// orient reverses the sequence if that puts causes above their effects on the whole.
func (g *graph) orient(sequence []int32) []int32 {
	var depth int64
	for i, u := range sequence {
		depth += int64(i) * g.influence[u]
	}
	if depth > 0 {
		slices.Reverse(sequence)
	}
	return sequence
}
