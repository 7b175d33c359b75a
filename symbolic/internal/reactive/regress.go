package reactive

import "github.com/holdfast-mc/holdfast/bdd"

// A bundle is a set of plans of one length that are conformant for the same classes.
type bundle struct {
	length int
	region bdd.BDD // the classes from which the plans surely reach the target
	heads  []head  // none if the plan is empty
}

// A head is a first action, with the plans that may follow it.
type head struct {
	action int
	rest   *bundle
}

// first returns one of the plans.
func (b *bundle) first() []int {
	var plan []int
	for ; b.length > 0; b = b.heads[0].rest {
		plan = append(plan, b.heads[0].action)
	}
	return plan
}

// covers reports whether b, or the tail of one of its plans, serves all of a region.
func (b *bundle) covers(region bdd.BDD) bool {
	return region.SubsetOf(b.region) || b.length > 0 && b.heads[0].rest.covers(region)
}

// A regression finds the conformant plans to one target, backwards and so for
// all classes at once: the region of a plan is the strong preimage, under its
// first action, of the region of the rest.
type regression struct {
	sys *system

	// bound is the length up to which all plans are wanted, or 0 for the shortest only.
	bound int

	layers  [][]*bundle // by length
	regions map[bdd.ID]*bundle

	// hopeful grows towards the classes from which the target can be forced by
	// choosing each action on the way. No other class has a conformant plan.
	hopeful bdd.BDD
	settled bool
}

func (sys *system) newRegression(target bdd.BDD, bound int) *regression {
	empty := &bundle{region: target}
	return &regression{
		sys: sys, bound: bound, layers: [][]*bundle{{empty}}, regions: map[bdd.ID]*bundle{target.ID(): empty}, hopeful: target,
	}
}

// plans visits each bundle with those of some classes for which Reach returns its plans.
func (r *regression) plans(classes bdd.BDD, visit func(from bdd.BDD, plans *bundle)) {
	waiting := r.withHope(classes)
	for length := 0; !waiting.IsFalse() && (r.bound == 0 || length <= r.bound); length++ {
		if length == len(r.layers) {
			r.extend()
		}
		if len(r.layers[length]) == 0 {
			return
		}
		unserved := waiting
		for _, b := range r.layers[length] {
			if from := waiting.And(b.region); !from.IsFalse() {
				visit(from, b)
				unserved = unserved.Diff(from)
			}
		}
		if r.bound == 0 {
			waiting = unserved
		}
	}
}

func (r *regression) withHope(classes bdd.BDD) bdd.BDD {
	for !r.settled && !classes.SubsetOf(r.hopeful) {
		before := r.hopeful
		for _, s := range r.sys.abstract.steps {
			r.hopeful = r.hopeful.Or(s.surelyInto(r.hopeful))
		}
		r.settled = r.hopeful.Equal(before)
	}
	return classes.And(r.hopeful)
}

// extend adds the plans that are one action longer. No shortest plan ends in one
// whose region a shorter plan covers, since that would serve in its place.
func (r *regression) extend() {
	length := len(r.layers)
	r.sys.Report("planning", length)
	var layer []*bundle
	for _, rest := range r.layers[length-1] {
		for action, s := range r.sys.abstract.steps {
			region := s.surelyInto(rest.region)
			switch same := r.regions[region.ID()]; {
			case region.IsFalse():
			case same != nil && same.length == length:
				same.heads = append(same.heads, head{action, rest})
			case r.bound > 0 || same == nil && !rest.covers(region):
				b := &bundle{length: length, region: region, heads: []head{{action, rest}}}
				r.regions[region.ID()], layer = b, append(layer, b)
			}
		}
	}
	r.layers = append(r.layers, layer)
}

// single returns the bundle of one plan, conformant or not.
func (r *regression) single(plan []int) *bundle {
	b := r.layers[0][0]
	for i := len(plan) - 1; i >= 0; i-- {
		b = &bundle{length: b.length + 1, region: r.sys.abstract.steps[plan[i]].surelyInto(b.region), heads: []head{{plan[i], b}}}
	}
	return b
}
