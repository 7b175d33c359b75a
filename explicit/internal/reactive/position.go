package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// A position is a point that is reached by a part of a plan, and perhaps then by a move of the environment.
type position struct {
	point, target int
	before        *position
	arrival       arc
	rest          *reactive.Plans  // that were left before the environment moved, if it did
	blocked       *reactive.Branch // how the plan would go on, if it cannot
}

// standing returns the position at a point before any plan is begun.
func standing(point, target int) *position {
	return &position{point: point, target: target, rest: reactive.Script(nil)}
}

// follow returns the positions on the plans of an option, the nearest first. It has
// a further one, which is blocked, for each action that is not possible in one.
func (s *layer) follow(point int, o option) []*position {
	type place struct {
		point int
		rest  *reactive.Plans
	}
	positions, seen := []*position{{point: point, target: o.target, rest: o.plans}}, map[place]bool{}
	for i := 0; i < len(positions); i++ {
		here := positions[i]
		if here.blocked != nil {
			continue
		}
		for _, b := range here.rest.Branches {
			arcs := s.by(here.point, b.Action)
			if len(arcs) == 0 {
				stuck := *here
				stuck.blocked, positions = &b, append(positions, &stuck)
			}
			for _, a := range arcs {
				if next := (place{a.to, b.Rest}); !seen[next] {
					seen[next], positions = true, append(positions, &position{point: a.to, target: o.target, before: here, arrival: a, rest: b.Rest})
				}
			}
		}
	}
	return positions
}

// interruptions returns the positions to which the environment may lead from one.
func (s *layer) interruptions(from *position) []*position {
	var positions []*position
	for _, a := range s.by(from.point, exogenous) {
		positions = append(positions, &position{point: a.to, target: from.target, before: from, arrival: a, rest: from.rest})
	}
	return positions
}

// leg returns the way to a position, with the rest of a plan that begins so.
func (s *layer) leg(end *position) reactive.Leg {
	leg := reactive.Leg{Target: end.target, Steps: []domain.Step{{State: s.state(end.point)}}}
	for p := end; p.before != nil; p = p.before {
		leg.Steps = append(leg.Steps, domain.Step{State: s.state(p.before.point), Move: p.arrival.move})
		if p.arrival.action == exogenous {
			leg.Interrupted = true
		} else {
			leg.Plan = append(leg.Plan, p.arrival.action)
		}
	}
	slices.Reverse(leg.Plan)
	slices.Reverse(leg.Steps)
	ahead := end.rest
	switch {
	case end.blocked != nil:
		ahead = &reactive.Plans{Branches: []reactive.Branch{*end.blocked}}
	case leg.Interrupted && len(ahead.Branches) > 0:
		ahead = &reactive.Plans{Branches: ahead.Branches}
	}
	leg.Plan = append(leg.Plan, ahead.First()...)
	return leg
}
