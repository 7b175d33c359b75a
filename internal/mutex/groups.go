package mutex

import (
	"context"
	"maps"
	"math/bits"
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

// cover returns disjoint parts of some groups, to be encoded as one field each.
//
// A group that is cut up ties the fields that hold its atoms together, and a BDD has to
// remember that across them: a bit for each such group, or else those fields whole. Taking
// the largest groups first saves most bits, but may cut up many. So it also tries taking
// first those that overlap fewest others, and keeps that cover if it is far less to remember.
func cover(groups []Group) []Group {
	holders := make(map[*domain.Var][]int)
	for i, g := range groups {
		for _, v := range g.Atoms {
			holders[v] = append(holders[v], i)
		}
	}
	overlaps := make([]int, len(groups))
	for i, g := range groups {
		var others []int
		for _, v := range g.Atoms {
			others = append(others, holders[v]...)
		}
		slices.Sort(others)
		overlaps[i] = len(slices.Compact(others)) - 1
	}
	largest, apart := coverBy(groups, make([]int, len(groups))), coverBy(groups, overlaps)
	if memory(apart, groups)+tuning.CoverMargin < memory(largest, groups) {
		return apart
	}
	return largest
}

// coverBy takes groups whole in the order of their ranks, the largest first among equals,
// and then each time the largest part that is left.
func coverBy(groups []Group, ranks []int) (chosen []Group) {
	taken := make(map[*domain.Var]bool)
	isTaken := func(v *domain.Var) bool { return taken[v] }
	waiting := make(map[[2]int][]Group) // by rank and by minus the size
	for i, g := range groups {
		key := [2]int{ranks[i], -len(g.Atoms)}
		waiting[key] = append(waiting[key], g)
	}
	last := slices.Max(append(slices.Clip(ranks), 0))
	for len(waiting) > 0 {
		key := slices.MinFunc(slices.Collect(maps.Keys(waiting)), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		for _, g := range waiting[key] {
			left := slices.DeleteFunc(slices.Clone(g.Atoms), isTaken)
			switch later := [2]int{last, -len(left)}; {
			case len(left) == len(g.Atoms):
				chosen = append(chosen, g)
				for _, v := range left {
					taken[v] = true
				}
			case len(left) > 1:
				waiting[later] = append(waiting[later], Group{Atoms: left})
			}
		}
		delete(waiting, key)
	}
	return chosen
}

// memory estimates the bits that a BDD must remember to keep to the groups that a cover cuts up.
func memory(cover, groups []Group) int {
	field := make(map[*domain.Var]*Group)
	for i := range cover {
		for _, v := range cover[i].Atoms {
			field[v] = &cover[i]
		}
	}
	cut, tied := 0, make(map[*Group]bool)
	for _, g := range groups {
		home := field[g.Atoms[0]]
		if home != nil && !slices.ContainsFunc(g.Atoms, func(v *domain.Var) bool { return field[v] != home }) {
			continue
		}
		cut++
		for _, v := range g.Atoms {
			if f := field[v]; f != nil && slices.ContainsFunc(f.Atoms, func(w *domain.Var) bool { return !slices.Contains(g.Atoms, w) }) {
				tied[f] = true
			}
		}
	}
	whole := 0
	for f := range tied {
		whole += bits.Len(uint(len(f.Atoms)))
	}
	return min(cut, whole)
}
