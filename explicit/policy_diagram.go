package explicit

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A diagrammer builds the decision diagram of a table from its rows. It splits them by the
// bits of their fluents, and passes over a bit on which the rows at hand agree.
type diagrammer struct {
	*table
	diagram *rules.Diagram
	tests   map[bit]int32
	nodes   map[rules.Node]rules.Ref
}

// A bit is one of the code of a variable.
type bit struct {
	variable *domain.Var
	weight   int
}

func bitsOf(vars []*domain.Var) (bits []bit) {
	for _, v := range vars {
		for weight := rules.Width(v) - 1; weight >= 0; weight-- {
			bits = append(bits, bit{v, weight})
		}
	}
	return bits
}

func (t *table) Diagram() *rules.Diagram {
	d := diagrammer{t, &rules.Diagram{Nodes: make([]rules.Node, rules.Yes+1)}, map[bit]int32{}, map[rules.Node]rules.Ref{}}
	roots := d.byState(slices.Collect(t.matters.members()), bitsOf(t.problem.Fluents), bitsOf(t.problem.Inputs))
	for _, action := range slices.Sorted(maps.Keys(roots)) {
		d.diagram.Roots = append(d.diagram.Roots, rules.Root{Action: action, Node: roots[action]})
	}
	return d.diagram
}

// byState returns a node for each action that has a move in some states, which differ in the given bits only.
func (d *diagrammer) byState(states []space.ID, bits, inputs []bit) map[int]rules.Ref {
	d.poll()
	for i := 0; len(states) > 1; i++ {
		b := bits[i]
		unset, set := partition(states, func(s space.ID) bool { return d.code(s, b.variable)>>b.weight&1 != 0 })
		if len(unset) == 0 || len(set) == 0 {
			continue
		}
		low, high := d.byState(unset, bits[i+1:], inputs), d.byState(set, bits[i+1:], inputs)
		roots := maps.Clone(low)
		maps.Copy(roots, high)
		for _, action := range slices.Sorted(maps.Keys(roots)) {
			roots[action] = d.node(b, low[action], high[action])
		}
		return roots
	}
	roots := map[int]rules.Ref{}
	for _, s := range states {
		for moves := d.movesAt(s); len(moves) > 0; {
			action := moves[0].Action
			own, others := partition(moves, func(m domain.Move) bool { return m.Action != action })
			roots[action], moves = d.byInputs(own, inputs), others
		}
	}
	return roots
}

// byInputs returns the node that accepts just the inputs of some moves, which differ in the given bits only.
func (d *diagrammer) byInputs(moves []domain.Move, bits []bit) rules.Ref {
	switch {
	case len(moves) == 0:
		return rules.No
	case len(bits) == 0:
		return rules.Yes
	}
	b := bits[0]
	unset, set := partition(moves, func(m domain.Move) bool {
		code, _ := b.variable.Code(m.Inputs[b.variable.Index()])
		return code>>b.weight&1 != 0
	})
	return d.node(b, d.byInputs(unset, bits[1:]), d.byInputs(set, bits[1:]))
}

func (d *diagrammer) node(b bit, low, high rules.Ref) rules.Ref {
	if low == high {
		return low
	}
	if _, known := d.tests[b]; !known {
		d.tests[b] = int32(len(d.diagram.Tests))
		d.diagram.Tests = append(d.diagram.Tests, rules.BitTest(b.variable, b.weight))
	}
	n := rules.Node{Test: d.tests[b], Low: low, High: high}
	if _, known := d.nodes[n]; !known {
		d.nodes[n] = rules.Ref(len(d.diagram.Nodes))
		d.diagram.Nodes = append(d.diagram.Nodes, n)
	}
	return d.nodes[n]
}

// partition rearranges items into those that fail a test and those that pass it.
func partition[T any](items []T, test func(T) bool) (failing, passing []T) {
	n := 0
	for i, item := range items {
		if !test(item) {
			items[i], items[n] = items[n], item
			n++
		}
	}
	return items[:n], items[n:]
}
