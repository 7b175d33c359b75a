package codegen

import (
	"iter"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A diagram is a decision diagram as tables. The first tests are the bits of the codes of the
// inputs, each from the top. A search fixes those in turn, and turns back when Yes is out of reach.
type diagram struct {
	Bits   int
	Tests  []*term // those of the state, which follow the bits
	Nodes  []rules.Node
	Rows   []row
	Inputs []*term // the value of each, once the bits are fixed

	numbers map[rules.Node]rules.Ref
}

// A row offers a move if its node leads to Yes, and otherwise the decision goes on at the row Else.
// A row without a move is a guard: it tests once what the rows before Else all need.
type row struct {
	Node rules.Ref
	Else int
	Move *term // without inputs
}

// NodeLines returns the nodes as the lines of a table.
func (d *diagram) NodeLines() iter.Seq[[]rules.Node] { return slices.Chunk(d.Nodes, 5) }

func (d *diagram) node(test int, low, high rules.Ref) rules.Ref {
	if low == high {
		return low
	}
	n := rules.Node{Test: int32(test), Low: low, High: high}
	if _, known := d.numbers[n]; !known {
		d.numbers[n] = rules.Ref(len(d.Nodes))
		d.Nodes = append(d.Nodes, n)
	}
	return d.numbers[n]
}

// An inputField is where the code of an input lies among the tests.
type inputField struct {
	*domain.Var
	first, width int
}

func (f inputField) test(bit int) int { return f.first + f.width - 1 - bit }

// oneOf returns a node that continues at high if the code of an input is among some, and otherwise at low.
// The codes are sorted, and agree on all but their lowest bits.
func (d *diagram) oneOf(f inputField, codes []uint64, bits int, low, high rules.Ref) rules.Ref {
	switch {
	case len(codes) == 0:
		return low
	case bits == 0:
		return high
	}
	bit := bits - 1
	middle, _ := slices.BinarySearch(codes, (codes[0]>>bit|1)<<bit)
	return d.node(f.test(bit), d.oneOf(f, codes[:middle], bit, low, high), d.oneOf(f, codes[middle:], bit, low, high))
}

// valid returns a node that continues at next if the code of an input stands for a value.
func (d *diagram) valid(f inputField, next rules.Ref) rules.Ref {
	at := next
	for bit := range f.width {
		if f.LastCode()>>bit&1 != 0 {
			at = d.node(f.test(bit), next, at)
		} else {
			at = d.node(f.test(bit), at, rules.No)
		}
	}
	return at
}

// A nodeMaker asks one test of the stored diagram.
type nodeMaker func(low, high rules.Ref) rules.Ref

func (l *lowering) addTest(d *diagram, fields []inputField, t *rules.Test) nodeMaker {
	var test int
	switch {
	case len(t.Any) > 0 && t.Any[0].Var.IsInput():
		f := fields[t.Any[0].Var.Index()]
		var codes []uint64
		for _, literal := range t.Any {
			code, _ := f.Code(literal.Value)
			codes = append(codes, code)
		}
		slices.Sort(codes)
		return func(low, high rules.Ref) rules.Ref { return d.oneOf(f, codes, f.width, low, high) }
	case t.Var != nil && t.Var.IsInput():
		test = fields[t.Var.Index()].test(t.Bit)
	default:
		test = d.Bits + len(d.Tests)
		d.Tests = append(d.Tests, l.lower(t.Condition()))
	}
	return func(low, high rules.Ref) rules.Ref { return d.node(test, low, high) }
}

func (l *lowering) addDiagram(stored *rules.Diagram) error {
	roots := slices.DeleteFunc(slices.Clone(stored.Roots), func(r rules.Root) bool { return r.Action == rules.Missing })
	if len(roots) == 0 {
		return nil
	}
	d := &diagram{Nodes: make([]rules.Node, 2), numbers: map[rules.Node]rules.Ref{}}
	var fields []inputField
	for _, v := range l.Problem.Inputs {
		f := inputField{v, d.Bits, rules.Width(v)}
		fields = append(fields, f)
		d.Bits += f.width
		answers := &term{op: opLocal, name: "answers"}
		code := l.call(unsignedSort, "code_at", answers, number(integerSort, int64(f.first)), number(integerSort, int64(f.width)))
		d.Inputs = append(d.Inputs, l.decode(v, code))
	}
	var tests []nodeMaker
	for i := range stored.Tests {
		tests = append(tests, l.addTest(d, fields, &stored.Tests[i]))
	}
	nodes := []rules.Ref{rules.No, rules.Yes}
	for _, n := range stored.Nodes[len(nodes):] {
		if err := l.ticker.Tick(); err != nil {
			return err
		}
		nodes = append(nodes, tests[n.Test](nodes[n.Low], nodes[n.High]))
	}
	offered := map[int]bool{}
	for _, root := range roots {
		at := nodes[root.Node]
		for _, f := range slices.Backward(fields) {
			at = d.valid(f, at)
		}
		d.Rows = append(d.Rows, row{Node: at, Move: l.move(root.Action, nil)})
		l.Repeats = l.Repeats || offered[root.Action]
		offered[root.Action] = true
	}
	l.Diagram = d
	return d.addGuards(l.ticker)
}
