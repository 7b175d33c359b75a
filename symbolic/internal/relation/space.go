package relation

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A Space names the variables of a relation.
type Space struct {
	Manager *bdd.Manager
	Next    map[bdd.Var]bdd.Var // from each bit to its value at the end of an edge
	Inputs  bdd.VarSet
	bits    []bdd.Var // the keys of Next, ascending

	// report hears of each round of a search.
	report func(phase string, round int)
}

func newSpace(m *bdd.Manager, next map[bdd.Var]bdd.Var, inputs bdd.VarSet, report func(string, int)) *Space {
	return &Space{m, next, inputs, slices.Sorted(maps.Keys(next)), report}
}

// extended returns s with further bits.
func (s *Space) extended(next map[bdd.Var]bdd.Var) *Space {
	if len(next) == 0 {
		return s
	}
	all := maps.Clone(s.Next)
	maps.Copy(all, next)
	return newSpace(s.Manager, all, s.Inputs, s.report)
}

func (s *Space) usesInputs(condition bdd.BDD) bool {
	return s.Inputs.Len() > 0 && condition.Support().Intersect(s.Inputs).Len() > 0
}

func (s *Space) nextOf(bits []bdd.Var) []bdd.Var {
	next := make([]bdd.Var, len(bits))
	for i, bit := range bits {
		next[i] = s.Next[bit]
	}
	return next
}

// unchanged returns the condition that an edge keeps the bits.
func (s *Space) unchanged(bits []bdd.Var) bdd.BDD {
	m := s.Manager
	kept := m.True()
	for _, bit := range slices.SortedFunc(slices.Values(bits), func(u, v bdd.Var) int { return m.Level(v) - m.Level(u) }) {
		kept = m.Var(bit).Iff(m.Var(s.Next[bit])).And(kept)
	}
	return kept
}

// written returns those of some bits whose next values a condition mentions.
func (s *Space) written(condition bdd.BDD, bits []bdd.Var) []bdd.Var {
	support := condition.Support()
	return slices.DeleteFunc(slices.Clone(bits), func(bit bdd.Var) bool { return !support.Contains(s.Next[bit]) })
}

// keeping returns what a condition asks of an edge that keeps the bits.
func (s *Space) keeping(condition bdd.BDD, bits []bdd.Var) bdd.BDD {
	return condition.AndExists(s.unchanged(bits), s.Manager.Set(s.nextOf(bits)...))
}

// without returns the members of a that are not in b, which is ascending.
func without(a, b []bdd.Var) []bdd.Var {
	return slices.DeleteFunc(slices.Clone(a), func(v bdd.Var) bool {
		_, found := slices.BinarySearch(b, v)
		return found
	})
}

// union returns the members of two lists in ascending order.
func union(a, b []bdd.Var) []bdd.Var {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}
