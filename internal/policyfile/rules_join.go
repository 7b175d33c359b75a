package policyfile

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
)

// A join knows which objects can make a conjunct true that is an atom. An instance
// of a predicate that the model lacks is false, and most instances of a static one are so.
type join struct {
	variables []int           // of the rule that are arguments, in ascending order
	prefixes  map[string]bool // the objects of the first few of those, in some instance
}

func (r *ruleReader) joinFor(n *syntax.Node, variables []variable) (j join, ok bool) {
	if n.Kind != syntax.Call || !slices.ContainsFunc(r.problem.Predicates, func(s domain.Schema) bool { return s.Name == n.Text }) {
		return j, false
	}
	place := make(map[int]int) // of each variable among the arguments
	for at, arg := range n.Args {
		if i := indexOf(variables, arg.Text); arg.Kind == syntax.Name && i >= 0 {
			place[i] = at
		}
	}
	if len(place) < 2 {
		return j, false
	}
	j = join{slices.Sorted(maps.Keys(place)), make(map[string]bool)}
	add := func(name string, args []string) {
		if name != n.Text || len(args) != len(n.Args) {
			return
		}
		prefix := ""
		for _, i := range j.variables {
			prefix += args[place[i]] + "\x00"
			j.prefixes[prefix] = true
		}
	}
	for _, v := range r.problem.Fluents {
		add(v.Name, v.Args)
	}
	for _, d := range r.problem.Definitions {
		add(d.Name, d.Args)
	}
	return j, len(j.prefixes) > 0
}

// admits reports whether the next variable can have an object, after those before it have theirs.
func (j join) admits(bound []string, object string) bool {
	last, concerned := slices.BinarySearch(j.variables, len(bound))
	if !concerned {
		return true
	}
	prefix := ""
	for _, i := range j.variables[:last] {
		prefix += bound[i] + "\x00"
	}
	return j.prefixes[prefix+object+"\x00"]
}
