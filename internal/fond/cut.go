package fond

import "slices"

// cut explains why the last estimate found no plan to the goal. It returns
// fluents whose values suffice: they deny a set of facts that has a goal fact,
// and a condition of every operator that would give a fact of the set.
func (r *relaxation) cut() bitset {
	if r.achievers.starts == nil {
		r.achievers = newMultimap(r.factCount(), func(put func(fact, int32)) {
			for i, op := range r.operators {
				for _, f := range op.effects {
					put(f, int32(i))
				}
			}
		})
	}
	c := cutter{relaxation: r, inside: make([]bool, r.factCount()), mask: r.newMask()}
	c.include(r.goal[slices.IndexFunc(r.goal, func(f fact) bool { return !r.settled[f] })])
	// Choices wait until nothing is forced, since what is forced may settle them.
	for len(c.pending)+len(c.deferred) > 0 {
		if n := len(c.pending) - 1; n >= 0 {
			op := c.pending[n]
			c.pending = c.pending[:n]
			c.block(op, false)
		} else {
			op := c.deferred[0]
			c.deferred = c.deferred[1:]
			c.block(op, true)
		}
	}
	return c.mask
}

type cutter struct {
	*relaxation
	inside            []bool
	mask              bitset
	pending, deferred []int32 // operators
}

func (c *cutter) include(f fact) {
	if c.inside[f] {
		return
	}
	c.inside[f] = true
	if c.gateOf(f) == nil {
		c.mask.add(f.atom())
	}
	c.pending = append(c.pending, c.achievers.of(f)...)
}

// block puts a condition of an operator inside the cut: the commonest of those out of reach.
func (c *cutter) block(operator int32, choose bool) {
	op := &c.operators[operator]
	var best forbidden
	options := 0
	for i, f := range op.pre {
		if c.inside[f] {
			return
		}
		if !c.settled[f] {
			options++
			if options == 1 {
				best = op.pre[i : i+1]
			}
		}
	}
	for _, g := range c.forbiddenFor(op.action) {
		if !slices.ContainsFunc(g, func(f fact) bool { return !c.inside[f] }) {
			return
		}
		if _, met := c.cheapest(g); !met {
			options++
			if options == 1 || len(g) < len(best) {
				best = g
			}
		}
	}
	if options > 1 && !choose {
		c.deferred = append(c.deferred, operator)
		return
	}
	for _, f := range best {
		c.include(f)
	}
}
