package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Closure returns a set with the vertices that r reaches from it.
func (r *Relation) Closure(from bdd.BDD) bdd.BDD { return r.closure(Forward, from) }

// BackwardClosure returns a set with the vertices from which r may reach it.
func (r *Relation) BackwardClosure(to bdd.BDD) bdd.BDD { return r.closure(Backward, to) }

// closure gives turns to saturation, chaining and breadth-first search, since each is sometimes far the quickest.
func (r *Relation) closure(d Direction, from bdd.BDD) bdd.BDD {
	m, chaining := r.Manager, r.Search(d, from, r.Manager.True())
	if from.IsFalse() || !r.Saturates() || len(r.units()) < 2 {
		return chaining.Closure()
	}
	// While the sets are small, sifting would suit the order to the relation and not to them.
	entry := func(share int64, advance func(steps int64) (bdd.BDD, bool)) Entry[bdd.BDD] {
		return Entry[bdd.BDD]{Share: 1, Advance: func(turn int64) (bdd.BDD, bool) {
			if turn < tuning.UnsiftedTurn/2 {
				defer m.SetAutoReorder(m.SetAutoReorder(false))
			}
			return advance(turn / share)
		}}
	}
	searching := func(s *Search) func(int64) (bdd.BDD, bool) {
		return func(steps int64) (bdd.BDD, bool) {
			r.Prepare()
			done := m.Within(steps, func() { s.Closure() })
			return s.reached, done
		}
	}
	if left := tuning.HeadStart - m.Stats().Steps; left > 0 && len(r.bits) <= tuning.SmallBits {
		if closure, done := entry(1, searching(chaining)).Advance(left); done {
			return closure
		}
	}
	turns := 0
	saturation := entry(1, func(steps int64) (_ bdd.BDD, done bool) {
		turns++
		r.report(phases[d], turns)
		from, done = r.saturating(d, from, steps)
		return from, done
	})
	saturation.Expendable = true
	closure, _ := Race(m, tuning.ClosureTurn, saturation,
		entry(tuning.ChainingShare, searching(chaining)), entry(tuning.LayersShare, searching(r.BreadthFirst(d, from, m.True()))))
	return closure
}

// saturating adds to a set for about so many steps, and reports whether it is then closed.
// To the kernel, the set is a function that is 0 on it, and every step is free.
func (r *Relation) saturating(d Direction, set bdd.BDD, steps int64) (_ bdd.BDD, done bool) {
	m := r.Manager
	from, to := r.source, r.target
	if d == Backward {
		from, to = to, from
	}
	events := r.eventsBy(freely)
	local := asEvents(events.towards(d), Best, 0)
	for end := m.Stats().Steps + steps; !done && m.Stats().Steps < end; {
		left := end - m.Stats().Steps
		m.Within(2*left, func() {
			// Saturation stays among the vertices that it may both add and go on from.
			f, saturated := m.Constant(0).Where(set.And(from)).Saturate(local, from.And(to), left)
			set = set.Or(f.Finite())
			if !saturated {
				return
			}
			before := set
			parts := slices.Concat(events.wide...)
			if !to.SubsetOf(from) {
				parts = slices.Concat(events.local, parts)
			}
			for _, p := range parts {
				set = set.Or(r.imager(d, set, m.True())(p))
			}
			done = set.Equal(before)
		})
	}
	return set, done
}
