package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A Space names the variables of a graph. A vertex gives a value to each bit,
// and an edge also gives one to each input.
type Space struct {
	Manager *bdd.Manager
	Next    map[bdd.Var]bdd.Var // from each bit to its value at the end of an edge
	Inputs  bdd.VarSet

	// Report, if set, hears of each round of a search.
	Report func(phase string, round int)
}

func (s Space) report(phase string, round int) {
	if s.Report != nil {
		s.Report(phase, round)
	}
}

func (s Space) nextOf(bits []bdd.Var) []bdd.Var {
	next := make([]bdd.Var, len(bits))
	for i, bit := range bits {
		next[i] = s.Next[bit]
	}
	return next
}

// unchanged returns the condition that an edge keeps the bits.
func (s Space) unchanged(bits []bdd.Var) bdd.BDD {
	m := s.Manager
	kept := m.True()
	for _, bit := range slices.SortedFunc(slices.Values(bits), func(u, v bdd.Var) int { return m.Level(v) - m.Level(u) }) {
		kept = m.Var(bit).Iff(m.Var(s.Next[bit])).And(kept)
	}
	return kept
}

// written returns those of some bits whose next values a condition mentions.
func (s Space) written(condition bdd.BDD, bits []bdd.Var) []bdd.Var {
	support := condition.Support()
	return slices.DeleteFunc(slices.Clone(bits), func(bit bdd.Var) bool { return !support.Contains(s.Next[bit]) })
}

// keeping returns what a condition asks of an edge that keeps the bits.
func (s Space) keeping(condition bdd.BDD, bits []bdd.Var) bdd.BDD {
	return condition.AndExists(s.unchanged(bits), s.Manager.Set(s.nextOf(bits)...))
}

// without returns the members of a that are not in b.
func without(a, b []bdd.Var) []bdd.Var {
	b = slices.Sorted(slices.Values(b))
	return slices.DeleteFunc(slices.Clone(a), func(v bdd.Var) bool {
		_, found := slices.BinarySearch(b, v)
		return found
	})
}
