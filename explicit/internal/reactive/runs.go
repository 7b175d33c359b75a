package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// runs holds the points of a layer at which the policy decides, in breadth-first order.
type runs struct {
	sys     *system
	layer   *layer
	avoid   *domain.Expr
	visits  []visit
	numbers map[int]int // of the visit to each point
}

type visit struct {
	point, depth, level int

	parent  int
	arrival *position // nil at an initial point

	// The plans from here end in legs, or break off in broken.
	legs, broken []*position

	// cause is set if a run may fail here without a loop, by the leg that ends in fault.
	cause reactive.Cause
	fault *position
}

func (x *executor) explore(s *layer) (*runs, error) {
	progress.Report(x.ctx, progress.Event{Phase: "following the policy"})
	r := &runs{sys: x.system, layer: s, avoid: x.question.Avoided(), numbers: map[int]int{}}
	for _, point := range s.initial {
		r.add(visit{point: point})
	}
	for i := 0; i < len(r.visits); i++ {
		if err := limit.Check(x.ctx); err != nil {
			return nil, err
		}
		point := r.visits[i].point
		if !s.isGoal(point) {
			d, err := x.decide(s.class(point))
			if err != nil {
				return nil, err
			}
			r.expand(i, d)
		}
		here := standing(point, reactive.NoTarget)
		r.arrive(i, s.interruptions(here)...)
		if s.meets(point, r.avoid) {
			r.visits[i].cause, r.visits[i].fault = reactive.Avoided, here
		}
	}
	r.rank()
	return r, nil
}

func (r *runs) add(v visit) {
	if _, ok := r.numbers[v.point]; !ok {
		r.numbers[v.point], r.visits = len(r.visits), append(r.visits, v)
	}
}

// arrive adds the visits to the ends of some legs from another.
func (r *runs) arrive(from int, ends ...*position) {
	for _, end := range ends {
		r.add(visit{point: end.point, depth: r.visits[from].depth + 1, parent: from, arrival: end})
	}
}

func (r *runs) expand(i int, d *decision) {
	v := r.visits[i]
	fail := func(cause reactive.Cause, at *position) {
		if v.fault == nil {
			v.cause, v.fault = cause, at
		}
	}
	switch {
	case len(d.targets) == 0:
		fail(reactive.NoRule, standing(v.point, reactive.NoTarget))
	case len(d.options) == 0:
		fail(reactive.NoPlan, standing(v.point, d.targets[0]))
	}
	for _, o := range d.options {
		for _, at := range r.layer.follow(v.point, o) {
			switch {
			case at.blocked != nil:
				fail(reactive.Impossible, at)
				v.broken = append(v.broken, at)
				continue
			case r.layer.meets(at.point, r.avoid):
				fail(reactive.Avoided, at)
			case at.before == nil && at.rest.Ends:
				fail(reactive.Idle, at)
			}
			if at.rest.Ends {
				v.legs = append(v.legs, at)
				r.arrive(i, at)
			}
			if len(at.rest.Branches) > 0 {
				r.arrive(i, r.layer.interruptions(at)...)
			}
		}
	}
	r.visits[i] = v
}

// rank gives a level to each visit whose legs all end at visits that have one.
func (r *runs) rank() {
	sources, open := make([][]int, len(r.visits)), make([]int, len(r.visits))
	var ranked []int
	for i := range r.visits {
		v := &r.visits[i]
		v.level, open[i] = reactive.NoLevel, len(v.legs)
		for _, end := range v.legs {
			sources[r.numbers[end.point]] = append(sources[r.numbers[end.point]], i)
		}
		if r.layer.isGoal(v.point) && v.fault == nil {
			v.level, ranked = 0, append(ranked, i)
		}
	}
	for ; len(ranked) > 0; ranked = ranked[1:] {
		for _, i := range sources[ranked[0]] {
			open[i]--
			if open[i] == 0 && r.visits[i].fault == nil {
				r.visits[i].level, ranked = r.visits[ranked[0]].level+1, append(ranked, i)
			}
		}
	}
}

// failure returns a failing run, or nil if there is none.
func (r *runs) failure() *reactive.Run {
	run := &reactive.Run{Concrete: r.layer == &r.sys.concrete}
	if i := slices.IndexFunc(r.visits, func(v visit) bool { return v.fault != nil }); i >= 0 {
		run.Cause, run.Legs = r.visits[i].cause, append(r.legsTo(i), r.layer.leg(r.visits[i].fault))
		return run
	}
	// Without a fault, each visit that has no level leads to another.
	i := slices.IndexFunc(r.visits, func(v visit) bool { return v.level == reactive.NoLevel })
	if i < 0 {
		return nil
	}
	run.Legs = r.legsTo(i)
	for passed := map[int]int{}; ; {
		if leg, ok := passed[i]; ok {
			run.Cause, run.Loop = reactive.Loop, leg
			return run
		}
		passed[i] = len(run.Legs)
		legs := r.visits[i].legs
		end := legs[slices.IndexFunc(legs, func(end *position) bool { return r.visits[r.numbers[end.point]].level == reactive.NoLevel })]
		run.Legs, i = append(run.Legs, r.layer.leg(end)), r.numbers[end.point]
	}
}

// legsTo returns a shortest run to a visit.
func (r *runs) legsTo(i int) []reactive.Leg {
	var legs []reactive.Leg
	for v := r.visits[i]; v.arrival != nil; v = r.visits[v.parent] {
		legs = append(legs, r.layer.leg(v.arrival))
	}
	slices.Reverse(legs)
	return legs
}

// graph lists at most so many of the reached classes, with the edges between them.
func (r *runs) graph(listed int) (nodes []reactive.Node, edges []reactive.Edge) {
	for from, v := range r.visits[:min(listed, len(r.visits))] {
		nodes = append(nodes, reactive.Node{Class: r.sys.class(v.point), Depth: v.depth, Level: v.level})
		drawn := map[[2]int]bool{}
		for _, end := range v.legs {
			if to := r.numbers[end.point]; to < listed && !drawn[[2]int{to, end.target}] {
				drawn[[2]int{to, end.target}] = true
				edges = append(edges, reactive.Edge{From: from, To: to, Target: end.target, Plan: r.layer.leg(end).Plan})
			}
		}
	}
	return nodes, edges
}
