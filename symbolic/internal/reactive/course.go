package reactive

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// A course is the ways in which plans may end in a set, or come to another with actions
// left or, if it is blocking, break off.
type course struct {
	sys         *system
	space       *space
	end, midway bdd.BDD
	blocking    bool
	sources     map[*bundle]bdd.BDD
}

func (sys *system) toward(s *space, end bdd.BDD, blocking bool) *course {
	return &course{sys: sys, space: s, end: end, midway: sys.Manager.False(), blocking: blocking, sources: map[*bundle]bdd.BDD{}}
}

// through returns the course of plans that come to one set before their end, or end in another.
func (sys *system) through(s *space, midway, end bdd.BDD) *course {
	c := sys.toward(s, end, false)
	c.midway = midway
	return c
}

// from returns the points from which one of some plans may take the course.
func (c *course) from(plans *bundle) bdd.BDD {
	if plans.length == 0 {
		return c.end
	}
	points, ok := c.sources[plans]
	if !ok {
		points = c.midway
		for _, h := range plans.heads {
			points = points.Or(c.space.steps[h.action].preimage(c.from(h.rest))).Or(c.blocked(h.action))
		}
		c.sources[plans] = points
	}
	return points
}

func (c *course) blocked(action int) bdd.BDD {
	if !c.blocking {
		return c.sys.Manager.False()
	}
	return c.space.steps[action].preimage(c.sys.Manager.True()).Not()
}

// follow takes the course from a point that can. It returns the plan and the points on the way.
func (c *course) follow(point bdd.BDD, plans *bundle) (plan []int, points []bdd.BDD) {
	points = append(points, point)
	for plans.length > 0 && !point.Intersects(c.midway) {
		for _, h := range plans.heads {
			if point.Intersects(c.blocked(h.action)) {
				return append(append(plan, h.action), h.rest.first()...), points
			}
			if next := c.space.steps[h.action].image(point).And(c.from(h.rest)); !next.IsFalse() {
				point, plans = c.space.pick(next), h.rest
				plan, points = append(plan, h.action), append(points, point)
				break
			}
		}
	}
	return append(plan, plans.first()...), points
}

// leg is follow, decoded. It also returns the last point.
func (c *course) leg(point bdd.BDD, made choice) (reactive.Leg, bdd.BDD) {
	plan, points := c.follow(point, made.plans)
	leg := reactive.Leg{Target: made.target, Plan: plan}
	for i, p := range points {
		step := domain.Step{State: c.sys.stateAt(c.space, p)}
		if c.space == c.sys.concrete && i+1 < len(points) {
			step.Move = c.sys.Move(c.sys.relations[plan[i]], p, points[i+1].Exists(c.sys.memory.bits))
		}
		leg.Steps = append(leg.Steps, step)
	}
	return leg, points[len(points)-1]
}

// interrupt extends a leg, whose last point is from, by a move of the environment.
func (sys *system) interrupt(s *space, leg reactive.Leg, from, to bdd.BDD) reactive.Leg {
	if s == sys.concrete {
		leg.Steps[len(leg.Steps)-1].Move = sys.Move(sys.Moves(domain.Environment), from, to.Exists(sys.memory.bits))
	}
	leg.Steps, leg.Interrupted = append(leg.Steps, domain.Step{State: sys.stateAt(s, to)}), true
	return leg
}

// stateAt returns the state that a point is, or a member of the class that it is.
func (sys *system) stateAt(s *space, point bdd.BDD) domain.State {
	if s == sys.abstract {
		point = sys.membersOf(point)
	}
	return sys.state(point)
}
