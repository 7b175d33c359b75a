package fond

import "slices"

// A node takes an action in the states of its cube, or stands for the goal.
//
// The cube covers the state that the node was made for, and implies the
// precondition. For each outcome that has an edge, the cube also implies that of
// the edge's end afterwards. Some edge leads to a node of less depth, so the goal
// can be reached from every node.
type node struct {
	cube
	id       int32
	action   int32 // or noAction, for the goal
	depth    int32
	edges    []*node // by outcome; nil where it is open
	parents  []edge  // may list edges that have been cut
	removed  bool
	finished bool // a traversal has been through all its edges

	pass int // the last traversal that came here
}

type edge struct {
	from    *node
	outcome int
}

// descent returns the outcome that leads nearest to the goal, or none if no edge descends.
func (n *node) descent() int {
	best, depth := none, n.depth
	for o, next := range n.edges {
		if next != nil && next.depth < depth {
			best, depth = o, next.depth
		}
	}
	return best
}

func (n *node) isOpen() bool { return slices.Contains(n.edges, nil) }

// A controller is a graph of nodes that keeps their invariants as edges come and go.
type controller struct {
	*regressor
	nodes   []*node
	index   *cubeIndex
	changed []*node // their parents are yet to be checked
	next    bitset

	// acyclic lets only finished nodes match, which lead to no other kind.
	acyclic bool

	// misled holds the states whose node was lost because a cube stopped covering
	// them. They get nodes of their own, so that each can cost one loss only.
	misled *table
}

func newController(t *task) *controller {
	return &controller{regressor: newRegressor(t), index: newCubeIndex(t), next: t.newState(), misled: newTable(t)}
}

func (c *controller) addNode(s bitset, action, depth int32) *node {
	n := &node{cube: cube{slices.Clone(s), c.newMask()}, id: int32(len(c.nodes)), action: action, depth: depth, finished: action == noAction}
	if action == noAction {
		c.explain(n.mask, s, c.goal...)
	} else {
		c.explain(n.mask, s, c.actions[action].pre...)
		n.edges = make([]*node, len(c.actions[action].outcomes))
	}
	c.nodes = append(c.nodes, n)
	c.index.add(n.cube)
	return n
}

// match returns the best node of less than the given depth that covers s, or nil.
func (c *controller) match(s bitset, below int32) *node {
	var best *node
	exact := c.misled.find(s) != none
	for _, id := range c.index.match(s) {
		n := c.nodes[id]
		if n.depth >= below || c.acyclic && !n.finished {
			continue
		}
		if (!exact || n.action == noAction || slices.Equal(n.state, s)) && (best == nil || n.beats(best)) {
			best = n
		}
	}
	if (best == nil || best.action != noAction) && s.holdsAll(c.goal) {
		return c.addNode(s, noAction, 0)
	}
	return best
}

func (n *node) beats(other *node) bool {
	if open := n.isOpen(); open != other.isOpen() {
		return !open
	}
	return n.depth < other.depth || n.depth == other.depth && n.id < other.id
}

// addPlan makes a node for each step of a plan, and returns the first. The plan
// passes through the given states, and end covers the last of them.
func (c *controller) addPlan(plan []step, states []bitset, end *node) *node {
	for i, s := range slices.Backward(plan) {
		n := c.addNode(states[i], s.action, end.depth+1)
		c.connect(edge{n, int(s.outcome)}, end)
		end = n
	}
	c.propagate()
	return end
}

func (c *controller) outcomeOf(e edge) *outcome { return &c.actions[e.from.action].outcomes[e.outcome] }

func (c *controller) connect(e edge, to *node) {
	e.from.edges[e.outcome], to.parents = to, append(to.parents, e)
	c.strengthen(e, to)
}

func (c *controller) strengthen(e edge, to *node) {
	if n := e.from; n.mask.include(c.regress(to.mask, n.state, c.outcomeOf(e))) {
		c.changed = append(c.changed, n)
	}
}

func (c *controller) remove(n *node) {
	n.removed, c.changed = true, append(c.changed, n)
	c.index.remove(n.id)
}

// propagate regresses the cubes that have grown to a fixpoint, and cuts the
// edges to nodes that are gone or no longer cover where the edge leads.
func (c *controller) propagate() {
	for len(c.changed) > 0 {
		n := c.changed[len(c.changed)-1]
		c.changed = c.changed[:len(c.changed)-1]
		parents := n.parents[:0]
		for _, e := range n.parents {
			if e.from.removed || e.from.edges[e.outcome] != n {
				continue
			}
			c.apply(e.from.state, c.outcomeOf(e), c.next)
			if n.removed || !n.covers(c.next) {
				c.cut(e, c.next, !n.removed)
			} else {
				parents = append(parents, e)
				c.strengthen(e, n)
			}
		}
		n.parents = parents
	}
}

// cut opens an edge that leads to s. If it was the way to the goal, its node
// needs another or is removed.
func (c *controller) cut(e edge, s bitset, misled bool) {
	n := e.from
	n.edges[e.outcome] = nil
	if n.descent() != none {
		return
	}
	if other := c.match(s, n.depth); other != nil {
		c.connect(e, other)
		return
	}
	if misled && c.misled.find(s) == none {
		c.misled.add(s)
	}
	c.remove(n)
}
