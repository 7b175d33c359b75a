package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A stage is a place in a set of plans, which are the paths from a first stage to those that end.
type stage struct {
	ends     bool
	branches []branch
}

type branch struct {
	action int
	next   *stage
}

// script returns the first stage of one plan.
func script(plan []int) *stage {
	s := &stage{ends: true}
	for _, action := range slices.Backward(plan) {
		s = &stage{branches: []branch{{action, s}}}
	}
	return s
}

// first returns one of the plans.
func (s *stage) first() []int {
	var plan []int
	for ; !s.ends; s = s.branches[0].next {
		plan = append(plan, s.branches[0].action)
	}
	return plan
}

// A belief is Res of the actions that lead to a stage.
type belief struct {
	*stage
	classes []int
	length  int
}

// conformant returns the shortest conformant plans from a class to a target, or
// all up to a bound if that is positive. It returns nil if there are none.
func (sys *system) conformant(class int, target *domain.Expr, bound int) (*stage, error) {
	beliefs := []belief{{stage: &stage{}, classes: []int{class}}}
	latest := map[string]belief{key(beliefs[0].classes): beliefs[0]}
	longest := bound
	if bound == 0 {
		longest = -1
	}
	for i := 0; i < len(beliefs) && (longest < 0 || beliefs[i].length <= longest); i++ {
		if err := limit.Check(sys.ctx); err != nil {
			return nil, err
		}
		b := beliefs[i]
		b.ends = !slices.ContainsFunc(b.classes, func(c int) bool { return !sys.satisfies(c, target) })
		if b.ends && longest < 0 {
			longest = b.length
		}
		for action := 0; action < len(sys.actions) && b.length != longest; action++ {
			classes := sys.progress(b.classes, action)
			if classes == nil {
				continue
			}
			next, seen := latest[key(classes)]
			if !seen || bound > 0 && next.length <= b.length {
				next = belief{&stage{}, classes, b.length + 1}
				latest[key(classes)], beliefs = next, append(beliefs, next)
			}
			if next.length > b.length {
				b.branches = append(b.branches, branch{action, next.stage})
			}
		}
	}
	useless := func(s *stage) bool { return !s.ends && len(s.branches) == 0 }
	for _, b := range slices.Backward(beliefs) {
		b.branches = slices.DeleteFunc(b.branches, func(to branch) bool { return useless(to.next) })
	}
	if useless(beliefs[0].stage) {
		return nil, nil
	}
	return beliefs[0].stage, nil
}

// progress returns the classes that an action may lead to from some, or nil if one of them does not allow it.
func (sys *system) progress(classes []int, action int) []int {
	var next []int
	for _, class := range classes {
		arcs := sys.abstract.by(class, action)
		if len(arcs) == 0 {
			return nil
		}
		for _, a := range arcs {
			next = append(next, a.to)
		}
	}
	slices.Sort(next)
	return slices.Compact(next)
}
