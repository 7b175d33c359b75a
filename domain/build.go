package domain

import "math"

var (
	falseExpr = &Expr{op: OpConst, typ: BoolType(), weight: 1}
	trueExpr  = &Expr{op: OpConst, typ: BoolType(), weight: 1, value: 1}
)

// True returns the condition that always holds.
func True() *Expr { return trueExpr }

// False returns the condition that never holds.
func False() *Expr { return falseExpr }

// Truth returns the constant condition b.
func Truth(b bool) *Expr {
	if b {
		return trueExpr
	}
	return falseExpr
}

// Integer returns the constant n.
func Integer(n Value) *Expr { return Const(Type{Kind: Int}, n) }

// Const returns v as a constant of the kind of t. An integer of an Enum is an Int.
func Const(t Type, v Value) *Expr {
	switch {
	case t.Kind == Bool:
		return Truth(v != 0)
	case t.Kind == Int, t.Kind == Enum && !v.IsSymbol():
		t = IntType(v, v)
	}
	e := node(OpConst, t, true)
	e.value = t.wrap(v)
	return e
}

func node(op Op, t Type, wellTyped bool, args ...*Expr) *Expr {
	e := &Expr{op: op, typ: t, args: args}
	weight := 1
	for _, arg := range args {
		e.uses |= arg.uses
		weight += int(arg.weight)
	}
	e.weight = uint16(min(weight, math.MaxUint16))
	if !wellTyped {
		e.uses |= usesBadType
	}
	if t.Overflows() {
		e.uses |= usesOverflow
	}
	return e
}

func (e *Expr) isBool() bool { return e.typ.Kind == Bool }

// Not returns the negation of e.
func Not(e *Expr) *Expr {
	switch {
	case e.op == OpConst && e.isBool():
		return Truth(e.IsFalse())
	case e.op == OpNot && e.args[0].isBool():
		return e.args[0]
	}
	return node(OpNot, BoolType(), e.isBool(), e)
}

// And returns the conjunction of the conditions, which is true if there are none.
func And(conditions ...*Expr) *Expr { return junction(OpAnd, trueExpr, falseExpr, conditions) }

// Or returns the disjunction of the conditions, which is false if there are none.
func Or(conditions ...*Expr) *Expr { return junction(OpOr, falseExpr, trueExpr, conditions) }

func junction(op Op, neutral, absorbing *Expr, conditions []*Expr) *Expr {
	args, wellTyped := make([]*Expr, 0, len(conditions)), true
	for _, c := range conditions {
		if c == absorbing {
			return absorbing
		}
		if c != neutral {
			args = append(args, c)
			wellTyped = wellTyped && c.isBool()
		}
	}
	switch {
	case len(args) == 0:
		return neutral
	case len(args) == 1 && wellTyped:
		return args[0]
	}
	return node(op, BoolType(), wellTyped, args...)
}

// Implies returns the condition that b holds if a does.
func Implies(a, b *Expr) *Expr { return Or(Not(a), b) }

// Ite returns the value of then where cond holds, and that of otherwise elsewhere.
func Ite(cond, then, otherwise *Expr) *Expr {
	t, ok := join(then.typ, otherwise.typ)
	switch {
	case !ok || !cond.isBool():
		return node(OpIte, then.typ, false, cond, then, otherwise)
	case cond.IsTrue(), then == otherwise:
		return then
	case cond.IsFalse():
		return otherwise
	case then.IsTrue():
		return Or(cond, otherwise)
	case then.IsFalse():
		return And(Not(cond), otherwise)
	case otherwise.IsTrue():
		return Or(Not(cond), then)
	case otherwise.IsFalse():
		return And(cond, then)
	}
	return node(OpIte, t, true, cond, then, otherwise)
}

// join returns a type that holds the values of both a and b, if there is one.
func join(a, b Type) (Type, bool) {
	switch {
	case a.Kind == Int && b.Kind == Int:
		return IntType(min(a.Lo, b.Lo), max(a.Hi, b.Hi)), true
	case (a.Kind == Int || a.Kind == Enum) && (b.Kind == Int || b.Kind == Enum):
		return Type{Kind: Enum}, true
	}
	return a, a == b
}

// Eq returns the condition that a and b are equal.
func Eq(a, b *Expr) *Expr {
	if a.op == OpConst {
		a, b = b, a
	}
	_, ok := join(a.typ, b.typ)
	switch {
	case !ok:
	case a == b, a.op == OpConst && b.op == OpConst:
		return Truth(a.value == b.value)
	case b.IsTrue():
		return a
	case b.IsFalse():
		return Not(a)
	case a.typ.Kind == Int && b.typ.Kind == Int && (a.uses|b.uses)&(usesOverflow|usesBadType) == 0 &&
		(a.typ.Hi < b.typ.Lo || b.typ.Hi < a.typ.Lo):
		return falseExpr
	}
	return node(OpEq, BoolType(), ok, a, b)
}

// Binary applies an operator of two operands, from OpEq to OpShiftRight.
func Binary(op Op, a, b *Expr) *Expr {
	if op == OpEq {
		return Eq(a, b)
	}
	t, ok := resultType(op, a.typ, b.typ)
	e := node(op, t, ok, a, b)
	if a.op == OpConst && b.op == OpConst && e.uses == 0 {
		return Const(t, apply(op, a.typ, a.value, b.value))
	}
	return e
}

func resultType(op Op, a, b Type) (Type, bool) {
	integers, words := a.Kind == Int && b.Kind == Int, a.Kind == Word && a == b
	switch op {
	case OpLess:
		return BoolType(), integers || words
	case OpAdd, OpSub, OpMul, OpDiv, OpMod:
		if integers {
			return bounds(op, a, b), true
		}
		return a, words
	case OpBitAnd, OpBitOr, OpBitXor:
		return a, words
	case OpShiftLeft, OpShiftRight:
		return a, a.Kind == Word && (b.Kind == Int || b.Kind == Word)
	}
	return a, false
}

// Cast converts an Int or a word to the word type t, or to an Int if t is of that kind.
func Cast(e *Expr, t Type) *Expr {
	from := e.typ
	if t.Kind == Int {
		if from.Kind == Int {
			return e
		}
		t = wordBounds(from)
	}
	ok := (from.Kind == Int || from.Kind == Word) && (t.Kind == Int || t.Kind == Word)
	switch {
	case ok && from == t:
		return e
	case ok && e.op == OpConst && e.uses == 0 && (t.Kind == Word || e.value >= 0 || from.Signed):
		return Const(t, e.value)
	}
	return node(OpCast, t, ok, e)
}
