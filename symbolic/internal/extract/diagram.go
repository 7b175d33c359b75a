package extract

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

// Diagram copies the BDDs of a table, with each bit replaced by what it says about the model.
func (t *table) Diagram() *rules.Diagram {
	var actions []int
	var functions []bdd.BDD
	for _, a := range t.moves {
		action, moves := a.Action, a.Set
		if simpler := moves.Restrict(t.matters); simpler.Size() < moves.Size() {
			moves = simpler
		}
		actions, functions = append(actions, action), append(functions, moves)
	}
	nodes, roots := t.Manager.Nodes(functions...)
	d := &rules.Diagram{Nodes: make([]rules.Node, len(nodes))}
	tests := t.tests(d, nodes[rules.Yes+1:])
	for i := int(rules.Yes) + 1; i < len(nodes); i++ {
		d.Nodes[i] = rules.Node{Test: tests[nodes[i].Var], Low: rules.Ref(nodes[i].Low), High: rules.Ref(nodes[i].High)}
	}
	for i, action := range actions {
		d.Roots = append(d.Roots, rules.Root{Action: action, Node: rules.Ref(roots[i])})
	}
	return d
}

// tests gives a diagram the test of each bit that some nodes ask about, and returns their numbers.
func (t *table) tests(d *rules.Diagram, nodes []bdd.Node) map[bdd.Var]int32 {
	numbers := make(map[bdd.Var]int32)
	for _, n := range nodes {
		numbers[n.Var] = 0
	}
	for _, f := range t.Fields() {
		for bit, v := range f.Now {
			if _, asked := numbers[v]; asked {
				numbers[v], d.Tests = int32(len(d.Tests)), append(d.Tests, test(f, bit))
			}
		}
	}
	return numbers
}

func test(f *encode.Field, bit int) rules.Test {
	if f.Var != nil {
		return rules.BitTest(f.Var, bit)
	}
	var t rules.Test
	for code, atom := range f.Atoms {
		if code>>bit&1 != 0 {
			t.Any = append(t.Any, rules.Literal{Var: atom, Value: 1})
		}
	}
	return t
}
