package fond

// A core is the part of a graph that has supported some fact so far. Where
// operators far outnumber facts, an estimate looks at all of them only near the
// state, and beyond that at the core alone unless that leaves it without a plan.
type core struct {
	effort int // the branches that count as near

	has                bitset  // by branch
	lastChild, sibling []int32 // by branch, within the core; 0 for none
	parent             []int32 // by branch
	home               []int32 // by operator: its branch
}

// newCore returns nil if a core would not pay.
func newCore(t *task, g *graph) *core {
	n, effort := len(g.branches), t.NearEffort*t.factCount()
	if n < t.CoreGain*effort {
		return nil
	}
	c := &core{
		effort: effort, has: make(bitset, wordsFor(n)),
		lastChild: make([]int32, n), sibling: make([]int32, n), parent: make([]int32, n), home: make([]int32, len(g.operators)),
	}
	for at, b := range g.branches {
		for i := b.firstChild; i < b.endChild; i++ {
			c.parent[i] = int32(at)
		}
		for i := b.firstOperator; i < b.endOperator; i++ {
			c.home[i] = int32(at)
		}
	}
	return c
}

// extendCore adds the supporters of the last exploration.
func (r *relaxation) extendCore() {
	c := r.core
	if c == nil {
		return
	}
	for f, operator := range r.supporter {
		if r.cost[f] == unreached || operator == none {
			continue
		}
		for at := c.home[operator]; at != 0 && !c.has.has(at); at = c.parent[at] {
			c.has.add(at)
			c.sibling[at], c.lastChild[c.parent[at]] = c.lastChild[c.parent[at]], at
		}
	}
}
