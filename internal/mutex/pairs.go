package mutex

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// pairs holds for each atom those that may hold together with it. It is
// symmetric, and the row of truth holds the atoms that may hold at all.
type pairs []set

// before fills a set with the atoms that may hold when a clause happens, and reports whether it can.
func (together pairs) before(c *clause, possible set) bool {
	if !together[c.needs[0]].hasAll(c.needs) {
		return false
	}
	copy(possible, together[c.needs[0]])
	for _, a := range c.needs[1:] {
		possible.intersect(together[a])
	}
	possible.remove(c.denies...)
	return possible.hasAll(c.needs)
}

// A closure grows pairs to their fixpoint. An action waits in the queue when
// the row of an atom that it reads has grown.
type closure struct {
	*task
	together pairs

	readers [][]int32 // by atom
	grown   []atom
	isGrown []bool

	possible, after set
	work            int64
}

// reachablePairs returns nil if the budget runs out.
func (t *task) reachablePairs(ctx context.Context) (pairs, error) {
	n := len(t.fluents)
	c := closure{task: t, together: make(pairs, n), isGrown: make([]bool, n), possible: newSet(n), after: newSet(n)}
	for a := range c.together {
		c.together[a] = newSet(n)
	}
	c.index()
	if err := c.begin(ctx); err != nil {
		return nil, err
	}
	ticker, queued := limit.NewTicker(ctx), make([]bool, len(t.actions))
	for len(c.grown) > 0 {
		var queue []int32
		for _, a := range c.grown {
			c.isGrown[a] = false
			for _, action := range c.readers[a] {
				if !queued[action] {
					queued[action] = true
					queue = append(queue, action)
				}
			}
		}
		c.grown = c.grown[:0]
		for _, action := range queue {
			if err := ticker.Tick(); err != nil || c.work > tuning.MutexWork {
				return nil, err
			}
			queued[action] = false
			c.apply(t.actions[action])
		}
	}
	return c.together, nil
}

func (c *closure) index() {
	c.readers = make([][]int32, len(c.fluents))
	for action, clauses := range c.actions {
		for _, cl := range clauses {
			for _, a := range cl.needs {
				if known := c.readers[a]; len(known) == 0 || known[len(known)-1] != int32(action) {
					c.readers[a] = append(known, int32(action))
				}
			}
		}
	}
}

// begin adds the pairs of the initial states.
func (c *closure) begin(ctx context.Context) error {
	var candidates []atom
	for a := range atom(len(c.fluents)) {
		if err := limit.Check(ctx); err != nil {
			return err
		}
		if !c.start.allows(holds, a) {
			continue
		}
		candidates = append(candidates, a)
		for _, b := range candidates {
			if c.start.values[a] == holds || c.start.values[b] == holds || c.start.allows(holds, a, b) {
				c.join(a, b)
			}
		}
	}
	return nil
}

func (c *closure) join(a, b atom) {
	c.together[a].add(b)
	c.together[b].add(a)
	for _, x := range [...]atom{a, b} {
		if !c.isGrown[x] {
			c.isGrown[x] = true
			c.grown = append(c.grown, x)
		}
	}
}

// apply pairs what each clause adds with what may survive it and what may be added with it.
func (c *closure) apply(clauses []*clause) {
	for _, cl := range clauses {
		c.work += int64(len(cl.needs))
		if !c.together.before(cl, c.possible) {
			continue
		}
		c.work += int64(len(c.after)*(len(cl.needs)+len(cl.adds)) + len(clauses))
		copy(c.after, c.possible)
		c.after.remove(cl.clears...)
		for _, other := range clauses {
			if c.possible.hasAll(other.needs) && !cl.excludes(other) {
				c.after.add(other.adds...)
			}
		}
		for _, a := range cl.adds {
			for b := range c.after.outside(c.together[a]) {
				c.join(a, b)
			}
		}
	}
}

// neverEmpty reports whether one of some atoms holds initially, and whatever deletes a true one adds one.
func (t *task) neverEmpty(atoms []atom, together pairs) bool {
	members, possible := newSet(len(t.fluents)), newSet(len(t.fluents))
	members.add(atoms...)
	mayEmpty := func(a atom) bool {
		return slices.ContainsFunc(t.deleters[a], func(deleter *clause) bool {
			for c := deleter; c != nil; c = c.parent {
				if c.surelyAdds(members) {
					return false
				}
			}
			return together.before(deleter, possible) && possible.has(a)
		})
	}
	return !t.start.allows(fails, atoms...) && !slices.ContainsFunc(atoms, mayEmpty)
}
