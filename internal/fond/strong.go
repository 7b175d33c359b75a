package fond

import (
	"slices"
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

// withLuckierOutcomes gives a step of a plan another outcome wherever that spares later steps. A plan
// that counts on a mishap, and then on mending it, is of no use to the outcome without the mishap.
func (p *planner) withLuckierOutcomes(s bitset, plan []step) []step {
	for i := 0; i < len(plan) && p.ctx.Err() == nil; i++ {
		for o := range int32(len(p.actions[plan[i].action].outcomes)) {
			if o == plan[i].outcome {
				continue
			}
			other := slices.Concat([]step{{plan[i].action, o}}, plan[i+1:])
			if rest, end := p.possibleSteps(s, other); len(rest) < len(other) && len(rest) > 0 && rest[0] == other[0] && p.match(end, unreached) != nil {
				plan = append(plan[:i], rest...)
			}
		}
		s = p.run(s, plan[i:i+1])[1]
	}
	return plan
}

// possibleSteps takes those steps of a plan that can be taken in turn, and returns them with where they lead.
func (p *planner) possibleSteps(s bitset, plan []step) (taken []step, end bitset) {
	end, next := slices.Clone(s), p.newState()
	for _, step := range plan {
		if end.holdsAll(p.actions[step.action].pre) && !p.forbidden(end, step.action) {
			p.apply(end, p.outcome(step), next)
			taken, end, next = append(taken, step), next, end
		}
	}
	return taken, end
}
