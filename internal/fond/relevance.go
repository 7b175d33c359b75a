package fond

import "slices"

// dropIrrelevant keeps only the actions that can establish a fact which the goal
// needs, directly or through other such actions, and only their effects on the
// atoms of those facts. Any other action leaves the agent no better off.
func (t *task) dropIrrelevant(fair bool) {
	useful := t.findWanted()
	idle := func(f fact) bool { return !t.isWanted(f) && !t.isWanted(f.negation()) }
	kept := t.actions[:0]
	for i, a := range t.actions {
		if !useful[i] {
			continue
		}
		for j := range a.outcomes {
			o := &a.outcomes[j]
			o.conditional = slices.DeleteFunc(o.conditional, func(c conditional) bool { return idle(c.fact) })
			o.facts = slices.DeleteFunc(o.facts, idle)
			gains := false
			o.eachEffect(func(f fact) { gains = gains || t.isWanted(f) && !slices.Contains(a.pre, f) })
			a.stalls = a.stalls || !gains
		}
		a.outcomes = distinct(a.outcomes, fair)
		kept = append(kept, a)
	}
	t.actions = kept
}

// distinct drops the outcomes that repeat the last one and, if fairness lets the
// agent try again, those that do nothing.
func distinct(outcomes []outcome, fair bool) []outcome {
	outcomes = slices.DeleteFunc(outcomes, func(o outcome) bool { return fair && len(o.facts)+len(o.conditional) == 0 })
	return slices.CompactFunc(outcomes, func(a, b outcome) bool {
		return len(a.conditional)+len(b.conditional) == 0 && slices.Equal(a.facts, b.facts)
	})
}

// findWanted fills t.wanted, and returns which actions establish a wanted fact.
// The condition of an effect on a relevant atom is wanted both ways.
func (t *task) findWanted() []bool {
	achievers := newMultimap(t.factCount(), func(put func(fact, int32)) {
		for i, a := range t.actions {
			for _, o := range a.outcomes {
				o.eachEffect(func(f fact) { put(f, int32(i)) })
			}
		}
	})
	conditions := make(map[atom][][]fact)
	for _, a := range t.actions {
		for _, o := range a.outcomes {
			for _, c := range o.conditional {
				conditions[c.fact.atom()] = append(conditions[c.fact.atom()], c.when)
			}
		}
	}
	t.wanted = [2]bitset{t.newState(), t.newState()}
	var pending []fact
	want := func(facts []fact, flip fact) {
		for _, f := range facts {
			f ^= flip
			if !t.isWanted(f) {
				t.wanted[f&1].add(f.atom())
				pending = append(pending, f)
			}
		}
	}
	useful := make([]bool, len(t.actions))
	for want(t.goal, 0); len(pending) > 0; {
		f := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if g := t.gateOf(f); g != nil {
			want(g.inputs, f&1)
		}
		for _, i := range achievers.of(f) {
			if !useful[i] {
				useful[i] = true
				want(t.actions[i].pre, 0)
			}
		}
		for _, when := range conditions[f.atom()] {
			want(when, 0)
			want(when, 1)
		}
	}
	return useful
}

// A multimap lists numbers by fact.
type multimap struct{ starts, values []int32 }

// newMultimap calls fill twice, and it must put the same pairs each time.
func newMultimap(facts int, fill func(put func(fact, int32))) multimap {
	starts := make([]int32, facts+2)
	fill(func(f fact, _ int32) { starts[f+2]++ })
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	values := make([]int32, starts[facts+1])
	fill(func(f fact, value int32) {
		values[starts[f+1]] = value
		starts[f+1]++
	})
	return multimap{starts, values}
}

func (m multimap) of(f fact) []int32 { return m.values[m.starts[f]:m.starts[f+1]] }
