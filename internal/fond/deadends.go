package fond

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/mutex"
)

// deadEnds holds cubes in which every reachable state loses.
type deadEnds struct {
	*task
	general *cubeIndex

	// The rest are found only by the state that they were made from.
	exact *table
	traps []bitset // by state: the fluents that its failed search depended on
}

func newDeadEnds(t *task) *deadEnds {
	return &deadEnds{task: t, general: newCubeIndex(t), exact: newTable(t)}
}

func (d *deadEnds) count() int { return len(d.general.cubes) + len(d.traps) }

func (d *deadEnds) add(s, mask bitset) { d.general.add(cube{slices.Clone(s), mask}) }

// find returns fluents whose values are known to make s lose, and whether there are any.
func (d *deadEnds) find(s bitset) (bitset, bool) {
	if ids := d.general.match(s); len(ids) > 0 {
		return d.general.cubes[slices.Max(ids)].mask, true
	}
	if id := d.exact.find(s); id != none {
		return d.lacking(s, d.traps[id]), true
	}
	return nil, false
}

// lacking returns those of the fluents that have a wanted fact which is false in s.
func (t *task) lacking(s, fluents bitset) bitset {
	mask := t.newMask()
	for i, w := range fluents {
		mask[i] = w & (^s[i]&t.wanted[0][i] | s[i]&t.wanted[1][i])
	}
	return mask
}

// danger returns, until the next regression, fluents whose values in s let an
// action lead to a known dead end, and whether it can.
func (p *planner) danger(s bitset, action int32) (bitset, bool) {
	if p.kind == backend.Strong && p.actions[action].stalls {
		clear(p.before)
		return p.before, true
	}
	if p.acyclic && p.goesBack(s, action) {
		return p.relevant(), true
	}
	if p.dead.count() == 0 {
		return nil, false
	}
	outcomes := p.actions[action].outcomes
	for i := range outcomes {
		p.apply(s, &outcomes[i], p.probe)
		if mask, dead := p.dead.find(p.probe); dead {
			return p.regress(mask, s, &outcomes[i]), true
		}
	}
	return nil, false
}

// forbidden reports whether an action may lead from s to a known dead end, and
// if so tells the heuristic.
func (p *planner) forbidden(s bitset, action int32) bool {
	mask, dangerous := p.danger(s, action)
	if dangerous && len(p.actions[action].outcomes) > 1 {
		p.forbid(action, cube{s, mask})
	}
	return dangerous
}

// forbid has an action avoid a cube. A way out of the cube that cannot hold
// together with the precondition is left out, or the relaxation would take it.
func (p *planner) forbid(action int32, unsafe cube) {
	known := p.relaxed.forbiddenFor(action)
	violated := func(g forbidden) bool { return !slices.ContainsFunc(g, unsafe.state.holds) }
	if len(known) == p.MaxForbidden || slices.ContainsFunc(known, violated) {
		return
	}
	excluded := p.excludedBy(p.actions[action].pre)
	var g forbidden
	for f := range unsafe.facts() {
		if !slices.Contains(p.actions[action].pre, f) && (f.positive() || !excluded.has(f.atom())) {
			g = append(g, f.negation())
		}
	}
	p.relaxed.addForbidden(action, g)
}

// excludedBy returns fluents that are false in every reachable state that has the facts.
func (p *planner) excludedBy(facts []fact) bitset {
	if p.exclusions == nil {
		// The only error is that of the context, which the search is about to see.
		p.invariants, _ = mutex.Infer(p.ctx, p.problem)
		p.exclusions = make([]bitset, len(p.problem.Fluents))
	}
	excluded := p.newMask()
	for _, f := range facts {
		if !f.positive() || p.gateOf(f) != nil {
			continue
		}
		row := &p.exclusions[f.atom()]
		if *row == nil {
			*row = p.newMask()
			for _, v := range p.invariants.Excluded(p.problem.Fluents[f.atom()]) {
				row.add(atom(v.Index()))
			}
		}
		excluded.include(*row)
	}
	return excluded
}

// estimate is the heuristic for the goal. It records the dead ends that it finds.
func (p *planner) estimate(s bitset) (int32, bool) {
	h, ok := p.relaxed.estimate(s, p.goal)
	if !ok {
		p.dead.add(s, p.relaxed.cut())
	}
	return h, ok
}

// plainlyLoses reports whether s is a known dead end, or one that the relaxation shows.
func (p *planner) plainlyLoses(s bitset) bool {
	if _, dead := p.dead.find(s); dead {
		return true
	}
	_, ok := p.estimate(s)
	return !ok
}

// learnTrap records that the states of a search which failed all lose. So does
// any state that is no better than one of them in the fluents that kept the goal
// false, an action impossible or forbidden, or an effect as it was.
func (p *planner) learnTrap(visited *table) error {
	fluents := p.newMask()
	var trapped, actions []int32
	for id := range visited.size {
		if err := limit.Check(p.ctx); err != nil {
			return err
		}
		s := visited.state(id)
		if _, known := p.dead.find(s); known {
			continue
		}
		trapped = append(trapped, id)
		p.explain(fluents, s, p.goal...)
		actions = p.graph.applicable(actions[:0], 0, s, func(f fact) { p.explain(fluents, s, f) })
		for _, a := range actions {
			if mask, dangerous := p.danger(s, a); dangerous {
				fluents.include(mask)
				continue
			}
			for _, o := range p.actions[a].outcomes {
				for _, c := range o.conditional {
					p.explain(fluents, s, c.when...)
				}
			}
		}
	}
	for _, id := range trapped {
		if err := cmp.Or(p.dead.exact.makeRoom(p.ctx), limit.Grow(p.ctx, &p.dead.traps, 1)); err != nil {
			return err
		}
		p.dead.exact.add(visited.state(id))
		p.dead.traps = append(p.dead.traps, fluents)
	}
	return nil
}
