package rules

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Diagram is a shared binary decision diagram with a root for each action that
// it ever offers. Its nodes ask about the model's own fluents and inputs, so it
// means the same whatever encoding and order it was computed in.
type Diagram struct {
	Tests []Test
	Nodes []Node // children come first; entries 0 and 1 stand for No and Yes
	Roots []Root
}

// A Ref is an index in [Diagram.Nodes].
type Ref int32

// The leaves.
const (
	No Ref = iota
	Yes
)

// A Node continues at High if its test holds, and otherwise at Low.
type Node struct {
	Test      int32
	Low, High Ref
}

// A Root offers an action with the inputs that lead from Node to Yes.
type Root struct {
	Action int  // an index in Domain.Actions, or Missing
	Name   Name // of a Missing action
	Node   Ref
}

// Choice returns what r offers wherever it offers anything.
func (r Root) Choice() Choice { return Choice{Action: r.Action, Name: r.Name, node: r.Node} }

// A Test asks whether a bit is set in the code of Var, a range or a word. If Var
// is nil it asks whether any of some literals holds; these are all of fluents,
// or all of one input.
type Test struct {
	Var *domain.Var
	Bit int

	Any []Literal
}

// BitTest returns the test of one bit of the code of any variable.
func BitTest(v *domain.Var, bit int) Test {
	if v.Values == nil && v.Type.Kind != domain.Bool {
		return Test{Var: v, Bit: bit}
	}
	var t Test
	for code := range v.LastCode() + 1 {
		if code>>bit&1 != 0 {
			t.Any = append(t.Any, Literal{v, v.Decode(code)})
		}
	}
	return t
}

// Width returns the number of bits in the codes of v.
func Width(v *domain.Var) int { return bits.Len64(v.LastCode()) }

// Condition returns t as an expression.
func (t *Test) Condition() *domain.Expr {
	if t.Var == nil {
		parts := make([]*domain.Expr, len(t.Any))
		for i, l := range t.Any {
			parts[i] = l.Var.Is(l.Value)
		}
		return domain.Or(parts...)
	}
	word := domain.WordType(Width(t.Var), false)
	code := domain.Binary(domain.OpSub, domain.Cast(t.Var.Expr(), word), domain.Const(word, t.Var.Decode(0)))
	mask := domain.Const(word, 1<<t.Bit)
	return domain.Eq(domain.Binary(domain.OpBitAnd, code, mask), mask)
}

// input returns the input that t asks about, or nil if it asks about the state.
func (t *Test) input() *domain.Var {
	v := t.Var
	if len(t.Any) > 0 {
		v = t.Any[0].Var
	}
	if v != nil && v.IsInput() {
		return v
	}
	return nil
}

// holds takes the state or the inputs, whichever t asks about.
func (t *Test) holds(values []domain.Value) bool {
	if t.Var != nil {
		code, _ := t.Var.Code(values[t.Var.Index()])
		return code>>t.Bit&1 != 0
	}
	return slices.ContainsFunc(t.Any, func(l Literal) bool { return values[l.Var.Index()] == l.Value })
}

func (d *Diagram) holds(at Ref, s domain.State, inputs []domain.Value) bool {
	for at > Yes {
		n := d.Nodes[at]
		values := []domain.Value(s)
		if d.Tests[n.Test].input() != nil {
			values = inputs
		}
		at = n.Low
		if d.Tests[n.Test].holds(values) {
			at = n.High
		}
	}
	return at == Yes
}

// choices returns the choice of each root from which some inputs lead to Yes in s.
func (d *Diagram) choices(vars []*domain.Var, s domain.State) []Choice {
	var choices []Choice
	if len(vars) > 0 {
		for _, root := range d.Roots {
			for range d.inputs(root.Node, vars, s) {
				choices = append(choices, root.Choice())
				break
			}
		}
		return choices
	}
	// The roots share their tests, and one test may list thousands of atoms.
	answers := make([]bool, len(d.Tests))
	for i := range answers {
		answers[i] = d.Tests[i].holds(s)
	}
	for i := range d.Roots {
		at := d.Roots[i].Node
		for at > Yes {
			n := &d.Nodes[at]
			at = n.Low
			if answers[n.Test] {
				at = n.High
			}
		}
		if at == Yes {
			choices = append(choices, d.Roots[i].Choice())
		}
	}
	return choices
}

// inputs yields the inputs that lead from a node to Yes in s, in one reused slice.
func (d *Diagram) inputs(root Ref, vars []*domain.Var, s domain.State) iter.Seq[[]domain.Value] {
	return func(yield func([]domain.Value) bool) {
		search := inputSearch{diagram: d, root: root, vars: vars, state: s, yield: yield}
		for _, v := range vars {
			search.values, search.open = append(search.values, v.Decode(0)), append(search.open, Width(v))
		}
		search.descend(0, 0)
	}
}

// An inputSearch fixes the inputs bit by bit from the top, and turns back as soon
// as Yes is out of reach, so a wide input costs its bits and not its values.
type inputSearch struct {
	diagram *Diagram
	root    Ref
	vars    []*domain.Var
	state   domain.State
	yield   func([]domain.Value) bool

	values []domain.Value // with the open bits clear
	open   []int          // how many low bits of each input are not fixed yet
}

// descend continues at input i, whose fixed bits are those of code.
func (x *inputSearch) descend(i int, code uint64) (more bool) {
	switch {
	case i == len(x.vars):
		return !x.diagram.holds(x.root, x.state, x.values) || x.yield(x.values)
	case code > x.vars[i].LastCode():
		return true
	}
	x.values[i] = x.vars[i].Decode(code)
	switch {
	case x.open[i] == 0:
		return !x.mayReachYes() || x.descend(i+1, 0)
	case x.open[i] < Width(x.vars[i]) && !x.mayReachYes():
		return true
	}
	x.open[i]--
	more = x.descend(i, code) && x.descend(i, code|1<<x.open[i])
	x.open[i]++
	return more
}

func (x *inputSearch) mayReachYes() bool {
	seen := make(map[Ref]bool)
	for pending := []Ref{x.root}; len(pending) > 0; {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if at == Yes {
			return true
		}
		if at == No || seen[at] {
			continue
		}
		seen[at] = true
		n := x.diagram.Nodes[at]
		holds, known := x.answer(&x.diagram.Tests[n.Test])
		if !known || !holds {
			pending = append(pending, n.Low)
		}
		if !known || holds {
			pending = append(pending, n.High)
		}
	}
	return false
}

func (x *inputSearch) answer(t *Test) (holds, known bool) {
	v := t.input()
	if v == nil {
		return t.holds(x.state), true
	}
	open := x.open[v.Index()]
	return t.holds(x.values), open == 0 || t.Var != nil && t.Bit >= open
}

// conditions returns each node as an expression.
func (d *Diagram) conditions() []*domain.Expr {
	tests := make([]*domain.Expr, len(d.Tests))
	for i := range tests {
		tests[i] = d.Tests[i].Condition()
	}
	nodes := append(make([]*domain.Expr, 0, len(d.Nodes)), domain.False(), domain.True())
	for _, n := range d.Nodes[2:] {
		nodes = append(nodes, domain.Ite(tests[n.Test], nodes[n.High], nodes[n.Low]))
	}
	return nodes
}
