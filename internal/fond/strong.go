package fond

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A taboo is an action that has led back in a state, which is given by its hash.
type taboo struct {
	state  uint64
	action int32
}

// searchAcyclic looks for an acyclic controller once a cyclic one has been found.
// It never returns to a state that it is still working on, and takes what fails
// for that reason to be a dead end. So a failure proves nothing.
func (p *planner) searchAcyclic() ([]*node, error) {
	p.maxEffort = (1+tuning.AcyclicFactor)*p.effort() + tuning.AcyclicEffort
	p.controller = newController(p.task)
	p.acyclic, p.taboos = true, make(map[taboo]bool)
	roots, loser, err := p.coverStarts()
	if err != nil {
		return nil, err
	}
	if loser != nil {
		return nil, ErrUnsupported
	}
	nodes, _ := postorder(roots)
	return nodes, nil
}

// isUnderway reports whether an edge to s would close a cycle that is not allowed.
func (c *controller) isUnderway(s bitset) bool {
	return c.acyclic && slices.ContainsFunc(c.index.match(s), func(id int32) bool {
		return !c.nodes[id].finished && slices.Equal(c.nodes[id].state, s)
	})
}

// goesBack reports whether an action may lead from s to a state that is underway, or once did.
func (p *planner) goesBack(s bitset, action int32) bool {
	return p.taboos[taboo{s.hash(), action}] || slices.ContainsFunc(p.actions[action].outcomes, func(o outcome) bool {
		p.apply(s, &o, p.probe)
		return p.isUnderway(p.probe)
	})
}
