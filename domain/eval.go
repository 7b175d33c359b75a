package domain

// Eval returns the value of e on a step from now to next under the given
// inputs. Whatever e does not use may be nil.
func (e *Expr) Eval(now State, inputs []Value, next State) Value {
	ev := evaluator{now: now, inputs: inputs, next: next}
	return ev.value(e)
}

// Holds reports whether e, a condition on fluents alone, is true in s.
func (e *Expr) Holds(s State) bool { return e.Eval(s, nil, nil) != 0 }

// rememberAbove is the tree size from which a value is worth remembering, which
// keeps evaluation linear in the size of the shared graph.
const rememberAbove = 128

type evaluator struct {
	now, next State
	inputs    []Value
	known     map[*Expr]Value
}

func (ev *evaluator) holds(e *Expr) bool { return e == nil || ev.value(e) != 0 }

func (ev *evaluator) value(e *Expr) Value {
	if e.weight <= rememberAbove {
		return ev.compute(e)
	}
	v, ok := ev.known[e]
	if !ok {
		v = ev.compute(e)
		if ev.known == nil {
			ev.known = make(map[*Expr]Value)
		}
		ev.known[e] = v
	}
	return v
}

func (ev *evaluator) compute(e *Expr) Value {
	switch e.op {
	case OpConst:
		return e.value
	case OpVar:
		if e.v.input {
			return ev.inputs[e.v.index]
		}
		return ev.now[e.v.index]
	case OpNext:
		return ev.next[e.v.index]
	case OpNot:
		return 1 - ev.value(e.args[0])
	case OpAnd, OpOr:
		decisive := truthValue(e.op == OpOr)
		for _, arg := range e.args {
			if ev.value(arg) == decisive {
				return decisive
			}
		}
		return 1 - decisive
	case OpIte:
		return ev.value(e.args[2-ev.value(e.args[0])])
	case OpCast:
		return e.typ.wrap(ev.value(e.args[0]))
	}
	return apply(e.op, e.args[0].typ, ev.value(e.args[0]), ev.value(e.args[1]))
}
