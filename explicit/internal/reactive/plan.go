package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// A belief is Res of the actions that lead to a node of a set of plans.
type belief struct {
	*reactive.Plans
	classes []int
	length  int
}

// conformant returns the shortest conformant plans from a class to a target, or
// all up to a bound if that is positive. It returns nil if there are none.
func (sys *system) conformant(class int, target *domain.Expr, bound int) (*reactive.Plans, error) {
	beliefs := []belief{{Plans: &reactive.Plans{}, classes: []int{class}}}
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
		b.Ends = !slices.ContainsFunc(b.classes, func(c int) bool { return !sys.satisfies(c, target) })
		if b.Ends && longest < 0 {
			longest = b.length
		}
		for action := 0; action < len(sys.actions) && b.length != longest; action++ {
			classes := sys.progress(b.classes, action)
			if classes == nil {
				continue
			}
			next, seen := latest[key(classes)]
			if !seen || bound > 0 && next.length <= b.length {
				next = belief{&reactive.Plans{}, classes, b.length + 1}
				latest[key(classes)], beliefs = next, append(beliefs, next)
			}
			if next.length > b.length {
				b.Branches = append(b.Branches, reactive.Branch{Action: action, Rest: next.Plans})
			}
		}
	}
	useless := func(s *reactive.Plans) bool { return !s.Ends && len(s.Branches) == 0 }
	for _, b := range slices.Backward(beliefs) {
		b.Branches = slices.DeleteFunc(b.Branches, func(to reactive.Branch) bool { return useless(to.Rest) })
	}
	if useless(beliefs[0].Plans) {
		return nil, nil
	}
	return beliefs[0].Plans, nil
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
