package bdd

import (
	"math/big"
	"slices"
)

// In a list of decisions, the entry zeroDecision stands for the value 0, and those from firstDecision on for nodes.
const zeroDecision, firstDecision = 1, 3

// Counts returns the number of assignments to vars at which f has each value, from its
// least finite one to its greatest. The set must hold the support of f.
func (f EVBDD) Counts(vars VarSet) []*big.Int {
	m := f.manager
	list, root := m.valued.Decisions(f.value)
	rank := make([]int, m.NumVars()) // from 1 at the top of vars; 0 outside
	for i, v := range m.byLevel(vars) {
		rank[v] = i + 1
	}
	rankOf := func(i int) int {
		if i < firstDecision {
			return vars.Len() + 1
		}
		if rank[list[i].Var] == 0 {
			panic("bdd: Counts over a set that lacks a variable of the function")
		}
		return rank[list[i].Var]
	}
	// ways[i] counts the assignments above a node that lead to it, by the weights on the way.
	ways := make([]tally, len(list))
	ways[root].add(tally{counts: []big.Int{*big.NewInt(1)}}, 0, rankOf(root)-1)
	downwards := make([]int, 0, len(list))
	for i := firstDecision; i < len(list); i++ {
		downwards = append(downwards, i)
	}
	slices.SortFunc(downwards, func(i, j int) int { return rankOf(i) - rankOf(j) })
	for _, i := range downwards {
		m.meter.Charge(1 + len(ways[i].counts))
		pass := func(child, weight int32) {
			if child == zeroDecision || child >= firstDecision {
				ways[child].add(ways[i], int(weight), rankOf(int(child))-rankOf(i)-1)
			}
		}
		pass(list[i].Low, list[i].LowWeight)
		pass(list[i].High, list[i].HighWeight)
		ways[i] = tally{}
	}
	counts := make([]*big.Int, len(ways[zeroDecision].counts))
	for i := range counts {
		counts[i] = &ways[zeroDecision].counts[i]
	}
	return counts
}

// A tally holds a count for each value from the first on.
type tally struct {
	first  int
	counts []big.Int
}

// add adds another tally, with its values raised by a weight and its counts doubled so many times.
func (t *tally) add(other tally, weight, doublings int) {
	first := other.first + weight
	if len(t.counts) == 0 {
		t.first = first
	}
	if first < t.first {
		t.counts, t.first = append(make([]big.Int, t.first-first), t.counts...), first
	}
	t.counts = append(t.counts, make([]big.Int, max(0, first+len(other.counts)-t.first-len(t.counts)))...)
	var doubled big.Int
	for i := range other.counts {
		if count := &other.counts[i]; count.Sign() != 0 {
			sum := &t.counts[first-t.first+i]
			sum.Add(sum, doubled.Lsh(count, uint(doublings)))
		}
	}
}
