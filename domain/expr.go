package domain

// Op is the operator at the root of an expression.
type Op uint8

// The operators. Each is total, so evaluation never fails: a reader that
// forbids division by zero checks for it separately.
const (
	OpConst Op = iota
	OpVar      // a fluent now, or an input
	OpNext     // a fluent after the move

	OpNot
	OpAnd // two or more operands
	OpOr  // two or more operands
	OpIte // condition, then, else; of any type
	OpEq  // two truth values, two words of one type, or any two of Int and Enum
	OpLess

	// Arithmetic is exact on two Ints, and wraps on two words of one type.
	OpAdd
	OpSub
	OpMul
	OpDiv // rounds towards zero; x / 0 is 0
	OpMod // has the sign of the dividend; x mod 0 is 0

	OpBitAnd
	OpBitOr
	OpBitXor

	// A shift moves a word by an Int or a word, read as unsigned; by the width
	// or more, every bit is shifted out. A signed word keeps its sign to the right.
	OpShiftLeft
	OpShiftRight

	// OpCast keeps the number that an Int or a word stands for, modulo the width
	// if the result is a word.
	OpCast
)

// An Expr is an immutable, typed expression. Build one with the functions of
// this package, which fold constants. Operands of the wrong type are reported
// by [Problem.Validate].
type Expr struct {
	op     Op
	uses   uses
	weight uint16 // the size as a tree, saturated
	typ    Type
	value  Value
	v      *Var
	args   []*Expr
}

// uses summarises a whole expression, so that no question about it needs a walk.
type uses uint8

const (
	usesInput uses = 1 << iota
	usesNext
	usesOverflow
	usesBadType
)

// Op returns the operator of e.
func (e *Expr) Op() Op { return e.op }

// Type returns the type of e. The bounds of an Int are safe, not always tight.
func (e *Expr) Type() Type { return e.typ }

// Args returns the operands of e, which the caller must not change.
func (e *Expr) Args() []*Expr { return e.args }

// Value returns the value of an OpConst.
func (e *Expr) Value() Value { return e.value }

// Var returns the variable of an OpVar or an OpNext, and otherwise nil.
func (e *Expr) Var() *Var { return e.v }

// IsTrue reports whether e is the constant true.
func (e *Expr) IsTrue() bool { return e == trueExpr }

// IsFalse reports whether e is the constant false.
func (e *Expr) IsFalse() bool { return e == falseExpr }

// UsesInput reports whether an input occurs in e.
func (e *Expr) UsesInput() bool { return e.uses&usesInput != 0 }

// UsesNext reports whether the next value of a fluent occurs in e.
func (e *Expr) UsesNext() bool { return e.uses&usesNext != 0 }

// Conjuncts returns conditions, none a conjunction or the constant true, whose conjunction is e.
func (e *Expr) Conjuncts() []*Expr {
	var parts []*Expr
	walk([]*Expr{e}, func(x *Expr) bool {
		if x.op != OpAnd && !x.IsTrue() {
			parts = append(parts, x)
		}
		return x.op == OpAnd
	})
	return parts
}

// Leaves returns the OpVar and OpNext expressions that occur in the given
// expressions, each once, in order of first occurrence.
func Leaves(exprs ...*Expr) []*Expr {
	var leaves []*Expr
	walk(exprs, func(x *Expr) bool {
		if x.v != nil {
			leaves = append(leaves, x)
		}
		return true
	})
	return leaves
}

// walk visits each node once, in preorder, and descends where visit says so.
func walk(roots []*Expr, visit func(*Expr) bool) {
	seen := make(map[*Expr]struct{})
	var descend func([]*Expr)
	descend = func(exprs []*Expr) {
		for _, e := range exprs {
			if _, ok := seen[e]; ok {
				continue
			}
			seen[e] = struct{}{}
			if visit(e) {
				descend(e.args)
			}
		}
	}
	descend(roots)
}

// Rewriter returns a function that copies an expression with each OpVar and
// OpNext replaced by replace(leaf). The function remembers its results, so what
// was shared stays shared across calls; it is not safe for concurrent use.
func Rewriter(replace func(leaf *Expr) *Expr) func(*Expr) *Expr {
	done := make(map[*Expr]*Expr)
	var rewrite func(*Expr) *Expr
	rewrite = func(e *Expr) *Expr {
		if e.op == OpConst {
			return e
		}
		if r, ok := done[e]; ok {
			return r
		}
		r := e
		if e.v != nil {
			r = replace(e)
		} else {
			args, changed := make([]*Expr, len(e.args)), false
			for i, arg := range e.args {
				args[i] = rewrite(arg)
				changed = changed || args[i] != arg
			}
			if changed {
				r = e.with(args)
			}
		}
		done[e] = r
		return r
	}
	return rewrite
}

// with applies the operator of e to other operands.
func (e *Expr) with(args []*Expr) *Expr {
	switch e.op {
	case OpNot:
		return Not(args[0])
	case OpAnd:
		return And(args...)
	case OpOr:
		return Or(args...)
	case OpIte:
		return Ite(args[0], args[1], args[2])
	case OpCast:
		return Cast(args[0], e.typ)
	}
	return Binary(e.op, args[0], args[1])
}
