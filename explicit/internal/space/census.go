package space

import (
	"context"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// Census counts the reachable states of a problem and, with allStates, all its
// legal states and their transitions.
func Census(ctx context.Context, p *domain.Problem, allStates bool) (backend.Census, error) {
	system := NewSystem(&p.Domain)
	g, err := Explore(ctx, system, Scope{From: p.Init})
	if err != nil {
		return backend.Census{}, err
	}
	var deadlocks int64
	for s := range ID(g.Len()) {
		if first, end := g.Moves(s); first == end {
			deadlocks++
		}
	}
	census := backend.Census{Reachable: big.NewInt(int64(g.Len())), Diameter: g.Diameter(), Deadlocks: big.NewInt(deadlocks)}
	if !allStates {
		return census, nil
	}
	if g, err = Explore(ctx, system, Scope{From: domain.True()}); err != nil {
		return backend.Census{}, err
	}
	census.States, census.Transitions = big.NewInt(int64(g.Len())), g.transitions()
	return census, nil
}

// transitions counts the edges, each as often as its label has moves.
func (g *Graph) transitions() *big.Int {
	edges := make([]int64, len(g.System.actions)+len(g.System.classes))
	for m, label := range g.labels {
		edges[label] += int64(len(g.Successors(MoveID(m))))
	}
	total := new(big.Int)
	for label, n := range edges {
		total.Add(total, new(big.Int).Mul(big.NewInt(n), g.System.Size(Label(label))))
	}
	return total
}
