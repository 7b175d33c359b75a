package encode

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
)

// byObject joins the blocks that speak of the same object and bear on one another. Where
// every object has to do with every other, the lengths of edges would not keep them together.
func (o varOrder) byObject(g *graph) varOrder {
	objects, sets := make([]string, len(o)), flow{parent: identity(len(o))}
	for i, b := range o {
		if !b.Interleaved {
			objects[i] = strings.Join(b.subscripts(), "\x00")
		}
	}
	for u, edges := range g.edges {
		for _, e := range edges {
			if objects[u] != "" && objects[u] == objects[e.to] {
				sets.join(int32(u), e.to)
			}
		}
	}
	var joined varOrder
	place := make(map[int32]int)
	for i, b := range o {
		at, known := place[sets.find(int32(i))]
		if !known {
			at, joined = len(joined), append(joined, block{Interleaved: b.Interleaved})
			place[sets.find(int32(i))] = at
		}
		joined[at].Vars = append(joined[at].Vars, b.Vars...)
	}
	return joined
}

// subscripts returns those that all variables of a block have.
func (b block) subscripts() []string {
	common := subscripts(b.Vars[0])
	for _, v := range b.Vars[1:] {
		own := subscripts(v)
		common = slices.DeleteFunc(common, func(s string) bool { return !slices.Contains(own, s) })
	}
	return common
}

// subscripts returns the arguments of a variable, and the indices in its name.
func subscripts(v *domain.Var) []string {
	found := slices.Clone(v.Args)
	for _, rest := range strings.Split(v.Name, "[")[1:] {
		index, _, _ := strings.Cut(rest, "]")
		found = append(found, index)
	}
	return found
}
