package bdd

import (
	"math"
	"runtime"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/bdd/internal/kernel"
)

// An EVBDD is an immutable function from assignments to integers, held as an edge-valued
// decision diagram (Lai and Sastry; Ciardo and Siminiceanu). A sum over many variables takes
// a node for each, where the BDD of one of its thresholds takes far more.
//
// Its value may also be infinite, or undefined. Its finite values differ by at most 2²⁸: an
// operation that needs more ends as at the memory limit. Only the native engine has them. They survive
// reordering, but have no say in it. The zero value is no function.
type EVBDD struct {
	manager *Manager
	value   kernel.Value
}

// An Extreme says which of several values counts. Both ignore those that are undefined.
type Extreme uint8

// The extremes.
const (
	Least    = Extreme(kernel.Least)
	Greatest = Extreme(kernel.Greatest)
)

// HasEVBDDs reports whether the engine has them.
func (m *Manager) HasEVBDDs() bool { return m.valued != nil }

// Constant returns the function with one value.
func (m *Manager) Constant(value int64) EVBDD {
	if !m.HasEVBDDs() {
		panic("bdd: only the native engine has edge-valued diagrams")
	}
	return EVBDD{m, m.valued.Constant()}.Plus(value)
}

func (f EVBDD) with(value kernel.Value) EVBDD { return EVBDD{f.manager, value} }

func (f EVBDD) other(g EVBDD) kernel.Value {
	if f.manager != g.manager {
		panic("bdd: functions of different managers")
	}
	return g.value
}

// Plus returns f + c.
func (f EVBDD) Plus(c int64) EVBDD {
	f.value.Offset += c
	return f
}

// Equal reports whether f and g are the same function.
func (f EVBDD) Equal(g EVBDD) bool { return f.manager.valued.Equal(f.value, f.other(g)) }

// Combine returns the least or the greatest of f and g at each assignment.
func (f EVBDD) Combine(x Extreme, g EVBDD) EVBDD {
	return f.with(f.manager.valued.Combine(kernel.Extreme(x), f.value, f.other(g)))
}

// Where returns the function that is f in a set, and infinite outside.
func (f EVBDD) Where(set BDD) EVBDD { return f.Abstract(Least, set, VarSet{}) }

// Abstract returns an extreme of f over those values of some variables that satisfy g. Where
// there are none, it is infinite for Least and undefined for Greatest.
func (f EVBDD) Abstract(x Extreme, g BDD, vars VarSet) EVBDD { return f.abstract(x, g, vars.on(g)) }

// Preimage returns for each state an extreme of f over its successors. It is as Abstract where there are none.
func (f EVBDD) Preimage(x Extreme, relation BDD, frame Frame) EVBDD {
	return f.abstract(x, relation, frame.on(relation))
}

func (f EVBDD) abstract(x Extreme, g BDD, b *engine.Binding) EVBDD {
	defer runtime.KeepAlive(g)
	return f.with(f.manager.valued.Abstract(kernel.Extreme(x), f.value, f.manager.own(g), b))
}

// Rename applies r to f.
func (f EVBDD) Rename(r Renaming) EVBDD {
	return f.with(f.manager.valued.Rename(f.value, r.on(f.manager.True())))
}

// Less returns the set on which f is finite, and g is greater or infinite.
func (f EVBDD) Less(g EVBDD) BDD { return f.manager.wrap(f.manager.valued.Less(f.value, f.other(g))) }

// Finite returns the set on which f is finite.
func (f EVBDD) Finite() BDD { return f.Less(f.Where(f.manager.False())) }

// Range returns the least and the greatest finite value in constant time, and whether there is one.
func (f EVBDD) Range() (least, greatest int64, ok bool) {
	span := f.manager.valued.Span(f.value)
	if span < 0 {
		return 0, 0, false
	}
	return f.value.Offset, f.value.Offset + span, true
}

// Eval returns the value of f under an assignment, and whether it is finite. The assignment may not use the manager.
func (f EVBDD) Eval(value func(Var) bool) (int64, bool) {
	return f.manager.valued.Eval(f.value, func(v engine.Var) bool { return value(Var(v)) })
}

// Size returns the number of decision nodes.
func (f EVBDD) Size() int {
	list, _ := f.manager.valued.Decisions(f.value)
	return len(list) - firstDecision
}

// An Event is some moves, each of which offers its state the value of an outcome plus a cost.
type Event struct {
	// Relation relates states and inputs to outcomes. Each next variable of its
	// frame lies directly below its current one, and the frame hides no inputs.
	Relation BDD
	Frame    Frame
	Inputs   VarSet
	Cost     int64 // not negative
	// Outcomes says which outcome counts. With Safe, a move counts only if all lie within the bounds.
	Outcomes Extreme
	Safe     bool
}

// Saturate lowers f in the states within some bounds, until no event offers any of them
// less. From a function that is 0 in a goal and infinite elsewhere, that gives the distances
// to the goal. It may mention no next variable or input, and nor may the bounds. It is quickest if each event concerns few neighbouring variables.
//
// After about so many steps it returns a function from which it can go on, and false.
func (f EVBDD) Saturate(events []Event, within BDD, steps int64) (_ EVBDD, done bool) {
	m := f.manager
	defer runtime.KeepAlive(events)
	defer runtime.KeepAlive(within)
	list := make([]kernel.Event, len(events))
	for i, e := range events {
		list[i] = kernel.Event{
			Relation: m.own(e.Relation), Frame: e.Frame.on(within), Inputs: e.Inputs.binding,
			Cost: e.Cost, Outcomes: kernel.Extreme(e.Outcomes), Safe: e.Safe, Top: e.top(),
		}
	}
	value, done := m.valued.Saturate(f.value, list, m.own(within), VarSet{}.on(within), steps)
	return f.with(value), done
}

// top returns the highest level of a variable, other than an input, that e reads or changes.
func (e Event) top() uint32 {
	m, top := e.Relation.Manager(), uint32(math.MaxUint32)
	vars := e.Frame.on(e.Relation).From
	if e.Inputs.Len() > 0 {
		vars = append(e.Relation.Support().Diff(e.Inputs).members(), vars...)
	} else if e.Relation.ref > engine.True {
		v, _, _ := m.engine.Branch(e.Relation.ref)
		top = m.order.LevelOf[v]
	}
	for _, v := range vars {
		top = min(top, m.order.LevelOf[v])
	}
	return top
}
