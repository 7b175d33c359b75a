package domain

import "math/bits"

// apply computes a binary operator whose left operand has type t.
func apply(op Op, t Type, a, b Value) Value {
	switch op {
	case OpEq:
		return truthValue(a == b)
	case OpLess:
		if t.unsigned() {
			return truthValue(uint64(a) < uint64(b))
		}
		return truthValue(a < b)
	case OpAdd:
		return t.wrap(a + b)
	case OpSub:
		return t.wrap(a - b)
	case OpMul:
		return t.wrap(a * b)
	case OpDiv, OpMod:
		return t.wrap(divide(op, t, a, b))
	case OpBitAnd:
		return a & b
	case OpBitOr:
		return a | b
	case OpBitXor:
		return a ^ b
	case OpShiftLeft:
		return t.wrap(a << uint64(b))
	}
	if t.Signed {
		return a >> uint64(b)
	}
	return Value(uint64(a) >> uint64(b))
}

func divide(op Op, t Type, a, b Value) Value {
	switch {
	case b == 0:
		return 0
	case t.unsigned() && op == OpDiv:
		return Value(uint64(a) / uint64(b))
	case t.unsigned():
		return Value(uint64(a) % uint64(b))
	case op == OpDiv:
		return a / b
	}
	return a % b
}

func truthValue(b bool) Value {
	if b {
		return 1
	}
	return 0
}

// bounds returns an interval that holds every result of integer arithmetic on a and b.
func bounds(op Op, a, b Type) Type {
	if a.Overflows() || b.Overflows() {
		return IntType(-MaxInteger, MaxInteger)
	}
	switch op {
	case OpAdd:
		return IntType(saturate(a.Lo+b.Lo), saturate(a.Hi+b.Hi))
	case OpSub:
		return IntType(saturate(a.Lo-b.Hi), saturate(a.Hi-b.Lo))
	case OpMul:
		p, q, r, s := product(a.Lo, b.Lo), product(a.Lo, b.Hi), product(a.Hi, b.Lo), product(a.Hi, b.Hi)
		return IntType(min(p, q, r, s), max(p, q, r, s))
	case OpDiv:
		if b.Lo > 0 {
			return IntType(min(a.Lo/b.Lo, a.Lo/b.Hi), max(a.Hi/b.Lo, a.Hi/b.Hi))
		}
		return IntType(-max(a.Hi, -a.Lo), max(a.Hi, -a.Lo))
	}
	largest := max(b.Hi-1, -b.Lo-1, 0)
	return IntType(max(min(a.Lo, 0), -largest), min(max(a.Hi, 0), largest))
}

func saturate(v Value) Value { return min(max(v, -MaxInteger), MaxInteger) }

func product(a, b Value) Value {
	hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	switch {
	case hi == 0 && lo < uint64(MaxInteger):
		return a * b
	case (a < 0) != (b < 0):
		return -MaxInteger
	}
	return MaxInteger
}

// wordBounds returns the integers that a word type stands for.
func wordBounds(t Type) Type {
	switch {
	case t.Width > 62 || t.Width == 0:
		return IntType(-MaxInteger, MaxInteger)
	case t.Signed:
		return IntType(-1<<(t.Width-1), 1<<(t.Width-1)-1)
	}
	return IntType(0, 1<<t.Width-1)
}
