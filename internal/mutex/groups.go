package mutex

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// handovers returns for each atom those that an action adds as it deletes it, or the reverse.
func (t *task) handovers() [][]atom {
	neighbours := make([][]atom, len(t.fluents))
	for _, clauses := range t.actions {
		for _, c := range clauses {
			for _, a := range c.adds {
				for _, b := range c.clears {
					neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
				}
			}
		}
	}
	for a, list := range neighbours {
		slices.Sort(list)
		neighbours[a] = slices.Compact(list)
	}
	return neighbours
}

// cliques returns sets of atoms that exclude one another. Each grows from an atom
// that is in none yet and follows handovers, so that it reads as one variable.
func (t *task) cliques(ctx context.Context, together pairs) ([][]atom, error) {
	neighbours, covered := t.handovers(), newSet(len(t.fluents))
	var cliques [][]atom
	for seed := truth + 1; int(seed) < len(t.fluents); seed++ {
		if err := limit.Check(ctx); err != nil {
			return nil, err
		}
		if covered.has(seed) || !together[truth].has(seed) {
			continue
		}
		if members := together.clique(seed, neighbours); len(members) > 1 {
			covered.add(members...)
			cliques = append(cliques, members)
		}
	}
	return cliques, nil
}

// clique adds, each time, the neighbour that leaves most atoms eligible.
func (together pairs) clique(seed atom, neighbours [][]atom) []atom {
	eligible, met := slices.Clone(together[truth]), newSet(len(together))
	var members, fringe []atom
	for next := seed; next != truth; {
		members = append(members, next)
		eligible.subtract(together[next])
		for _, a := range neighbours[next] {
			if !met.has(a) {
				met.add(a)
				fringe = append(fringe, a)
			}
		}
		fringe = slices.DeleteFunc(fringe, func(a atom) bool { return !eligible.has(a) })
		next = truth
		most := -1
		for _, a := range fringe[:min(len(fringe), tuning.MutexFringe)] {
			if left := eligible.countOutside(together[a]); left > most {
				next, most = a, left
			}
		}
	}
	slices.Sort(members)
	return members
}

func (t *task) group(members []atom, exactlyOne bool) Group {
	g := Group{Atoms: make([]*domain.Var, len(members)), ExactlyOne: exactlyOne}
	for i, a := range members {
		g.Atoms[i] = t.fluents[a]
	}
	return g
}

// cover returns disjoint parts of some groups, taking the largest that is left each time.
func cover(groups []Group) []Group {
	var chosen []Group
	taken := make(map[*domain.Var]bool)
	isTaken := func(v *domain.Var) bool { return taken[v] }
	waiting := make(map[int][]Group) // by size
	size := 0
	for _, g := range groups {
		waiting[len(g.Atoms)] = append(waiting[len(g.Atoms)], g)
		size = max(size, len(g.Atoms))
	}
	for ; size > 1; size-- {
		for _, g := range waiting[size] {
			if left := slices.DeleteFunc(slices.Clone(g.Atoms), isTaken); len(left) < size {
				waiting[len(left)] = append(waiting[len(left)], Group{Atoms: left})
				continue
			}
			chosen = append(chosen, g)
			for _, v := range g.Atoms {
				taken[v] = true
			}
		}
	}
	return chosen
}
