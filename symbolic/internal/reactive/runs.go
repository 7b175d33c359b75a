package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// runs explores a space under the policy, a whole plan at a time.
type runs struct {
	*executor
	space   *space
	options []option // over the points of the space

	layers  []bdd.BDD // by the fewest legs from an initial point
	reached bdd.BDD
}

// on returns the runs in a space, under the options known so far. A run of the
// model is also one of the equalized system, so it needs no further options.
func (x *executor) on(s *space) *runs {
	r := &runs{executor: x, space: s, layers: []bdd.BDD{s.initial}, reached: s.initial}
	for _, o := range x.options {
		r.options = append(r.options, option{o.choice, s.of(o.from)})
	}
	return r
}

// advance adds a layer, unless it would be empty.
func (r *runs) advance() bool {
	r.Report("following the policy", len(r.layers))
	last := r.layers[len(r.layers)-1]
	fresh, midway := r.follow(last.Diff(r.space.goal))
	if r.Problem.HasEnvironment() {
		fresh = fresh.Or(r.space.exogenous.image(r.Manager.OrAll(append(midway, last)...)))
	}
	fresh = fresh.Diff(r.reached)
	if !fresh.IsFalse() {
		r.layers, r.reached = append(r.layers, fresh), r.reached.Or(fresh)
	}
	return !fresh.IsFalse()
}

// image is the policy execution function on a set.
func (r *runs) image(points bdd.BDD) bdd.BDD {
	ends, _ := r.follow(points)
	return ends
}

// follow returns the points at which the plans from some points end, and sets of those that they pass before.
func (r *runs) follow(points bdd.BDD) (_ bdd.BDD, midway []bdd.BDD) {
	var byLength [][]*bundle
	ahead := map[*bundle]bdd.BDD{} // the points that have the plans of a bundle still to do
	carry := func(points bdd.BDD, plans *bundle) {
		if old, ok := ahead[plans]; ok {
			ahead[plans] = old.Or(points)
		} else if !points.IsFalse() {
			byLength = append(byLength, make([][]*bundle, max(0, plans.length+1-len(byLength)))...)
			ahead[plans], byLength[plans.length] = points, append(byLength[plans.length], plans)
		}
	}
	for _, o := range r.options {
		carry(points.And(o.from), o.plans)
	}
	var ends []bdd.BDD
	for length := len(byLength) - 1; length >= 0; length-- {
		for _, plans := range byLength[length] {
			for _, h := range plans.heads {
				carry(r.space.steps[h.action].image(ahead[plans]), h.rest)
			}
			if length == 0 {
				ends = append(ends, ahead[plans])
			} else {
				midway = append(midway, ahead[plans])
			}
		}
	}
	return r.Manager.OrAll(ends...), midway
}

// taking returns those of some points from which the policy may take a course.
func (r *runs) taking(c *course, among bdd.BDD) bdd.BDD {
	var points []bdd.BDD
	for _, o := range r.options {
		if from := among.And(o.from); !from.IsFalse() {
			points = append(points, from.And(c.from(o.plans)))
		}
	}
	return r.Manager.OrAll(points...)
}

// preimage returns those of some points from which the policy may come into a set.
func (r *runs) preimage(set, among bdd.BDD) bdd.BDD {
	return r.taking(r.toward(r.space, set, false), among)
}

// sources returns those of some points from which a leg, interrupted or not, may lead into a set.
func (r *runs) sources(set, among bdd.BDD) bdd.BDD {
	exposed := r.space.exogenous.preimage(set)
	return among.And(exposed).Or(r.taking(r.through(r.space, exposed, set), among.Diff(r.space.goal)))
}

// legTo returns a leg from one point to another, which is interrupted only if it must be.
func (r *runs) legTo(from, to bdd.BDD) reactive.Leg {
	if c := r.toward(r.space, to, false); !r.taking(c, from.Diff(r.space.goal)).IsFalse() {
		leg, _ := r.legAlong(c, from)
		return leg
	}
	exposed := r.space.exogenous.preimage(to)
	leg, last := r.stay(from, reactive.NoTarget), from
	if !from.Intersects(exposed) {
		leg, last = r.legAlong(r.through(r.space, exposed, r.Manager.False()), from)
	}
	return r.interrupt(r.space, leg, last, to)
}

// stay returns a leg without a step.
func (r *runs) stay(point bdd.BDD, target int) reactive.Leg {
	return reactive.Leg{Target: target, Steps: []domain.Step{{State: r.stateAt(r.space, point)}}}
}

// legAlong takes a course from a point, by the first option that can. It also returns the last point.
func (r *runs) legAlong(c *course, point bdd.BDD) (reactive.Leg, bdd.BDD) {
	i := slices.IndexFunc(r.options, func(o option) bool { return point.Intersects(o.from) && point.Intersects(c.from(o.plans)) })
	return c.leg(point, r.options[i].choice)
}

// A fault is a set of points at which a run fails, with the last leg of such a run.
type fault struct {
	cause  reactive.Cause
	points bdd.BDD
	leg    func(point bdd.BDD) reactive.Leg
}

// faults returns the ways to fail without a loop, at some points.
func (r *runs) faults(reached bdd.BDD) []fault {
	points := reached.Diff(r.space.goal)
	var planned, idle []bdd.BDD
	for _, o := range r.options {
		planned = append(planned, o.from)
		if o.plans.length == 0 {
			idle = append(idle, o.from)
		}
	}
	along := func(cause reactive.Cause, c *course) fault {
		return fault{cause, r.taking(c, points), func(point bdd.BDD) reactive.Leg {
			leg, _ := r.legAlong(c, point)
			return leg
		}}
	}
	unplanned := points.Diff(r.Manager.OrAll(planned...))
	return []fault{
		{reactive.Avoided, reached.And(r.space.avoided), func(point bdd.BDD) reactive.Leg { return r.stay(point, reactive.NoTarget) }},
		along(reactive.Avoided, r.through(r.space, r.space.avoided, r.space.avoided)),
		{reactive.NoRule, unplanned.Diff(r.space.of(r.Manager.OrAll(r.choosing...))), func(point bdd.BDD) reactive.Leg {
			return r.stay(point, reactive.NoTarget)
		}},
		{reactive.NoPlan, unplanned, func(point bdd.BDD) reactive.Leg {
			return r.stay(point, slices.IndexFunc(r.choosing, func(classes bdd.BDD) bool { return point.Intersects(r.space.of(classes)) }))
		}},
		{reactive.Idle, points.And(r.Manager.OrAll(idle...)), func(point bdd.BDD) reactive.Leg {
			i := slices.IndexFunc(r.options, func(o option) bool { return o.plans.length == 0 && point.Intersects(o.from) })
			return r.stay(point, r.options[i].target)
		}},
		along(reactive.Impossible, r.toward(r.space, r.Manager.False(), true)),
	}
}

// levels returns, for each n, the reached points from which every run without the environment reaches the goal within n plans.
func (r *runs) levels() []bdd.BDD {
	won, open := r.reached.And(r.space.goal).Diff(r.space.avoided), r.reached.Diff(r.space.goal)
	for _, f := range r.faults(open) {
		open = open.Diff(f.points)
	}
	for levels := []bdd.BDD{won}; ; levels = append(levels, won) {
		r.Report("ranking", len(levels))
		risky := r.preimage(won.Not(), open)
		if risky.Equal(open) {
			return levels
		}
		won, open = won.Or(open.Diff(risky)), risky
	}
}

func levelOf(points bdd.BDD, levels []bdd.BDD) int {
	if level := slices.IndexFunc(levels, points.SubsetOf); level >= 0 {
		return level
	}
	return reactive.NoLevel
}

// failure returns a failing run, or nil if there is none. It explores no further
// than it must, and seeks loops each time that the depth has doubled.
func (r *runs) failure() *reactive.Run {
	seen := r.Manager.False()
	for depth := 0; ; depth++ {
		seen = seen.Or(r.layers[depth].Diff(r.space.goal))
		for _, f := range r.faults(r.layers[depth]) {
			if !f.points.IsFalse() {
				point := r.space.pick(f.points)
				return r.run(f.cause, r.pathTo(point), 0, f.leg(point))
			}
		}
		// Seeking a loop first spares the next layer, which is the costliest so far.
		if depth&(depth-1) == 0 {
			if run := r.loopWithin(seen); run != nil {
				return run
			}
		}
		if depth+1 == len(r.layers) && !r.advance() {
			return r.loopWithin(seen)
		}
	}
}

func (r *runs) loopWithin(core bdd.BDD) *reactive.Run {
	for i := 0; ; i++ {
		r.Report("seeking a loop", i)
		smaller := r.preimage(core, core)
		if smaller.IsFalse() {
			return nil
		} else if smaller.Equal(core) {
			break
		}
		core = smaller
	}
	entry := r.layers[slices.IndexFunc(r.layers, core.Intersects)].And(core)
	path := r.pathTo(r.space.pick(entry))
	for passed := r.Manager.OrAll(path...); ; {
		next := r.image(path[len(path)-1]).And(core)
		if back := next.And(passed); !back.IsFalse() {
			point := r.space.pick(back)
			return r.run(reactive.Loop, append(path, point), slices.IndexFunc(path, point.Equal))
		}
		point := r.space.pick(next)
		path, passed = append(path, point), passed.Or(point)
	}
}

// pathTo returns the points of decision on a shortest run to a reached point.
func (r *runs) pathTo(point bdd.BDD) []bdd.BDD {
	path := []bdd.BDD{point}
	for _, layer := range slices.Backward(r.layers[:slices.IndexFunc(r.layers, point.Intersects)]) {
		point = r.space.pick(r.sources(point, layer))
		path = append(path, point)
	}
	slices.Reverse(path)
	return path
}

func (r *runs) run(cause reactive.Cause, path []bdd.BDD, loop int, last ...reactive.Leg) *reactive.Run {
	run := &reactive.Run{Cause: cause, Loop: loop, Concrete: r.space == r.concrete}
	for i, next := range path[1:] {
		run.Legs = append(run.Legs, r.legTo(path[i], next))
	}
	run.Legs = append(run.Legs, last...)
	return run
}
