package codegen

import (
	"encoding/binary"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A term is computed once and given a name if it is used twice and larger than
// largestRepeated, which keeps the code as small as the shared graph, or if it is deeper than
// deepest, which keeps it within what a compiler accepts.
const (
	largestRepeated = 32
	deepest         = 24
)

// A lowering turns the expressions of a policy into the terms of a program. All
// expressions are noted before any is lowered, so that their uses are known.
type lowering struct {
	*program
	ticker *limit.Ticker

	classes map[*domain.Expr]*class
	shapes  map[shape]*class
}

// A class stands for all expressions of one shape.
type class struct {
	number, uses int
	term         *term
}

type shape struct {
	op       domain.Op
	typ      domain.Type
	value    domain.Value
	variable *domain.Var
	args     string // the numbers of their classes
}

func newLowering(prog *program, ticker *limit.Ticker) *lowering {
	return &lowering{program: prog, ticker: ticker, classes: map[*domain.Expr]*class{}, shapes: map[shape]*class{}}
}

// note counts one use of an expression.
func (l *lowering) note(e *domain.Expr) { l.classOf(e).uses++ }

func (l *lowering) classOf(e *domain.Expr) *class {
	if c := l.classes[e]; c != nil {
		return c
	}
	var args []byte
	for _, arg := range e.Args() {
		args = binary.AppendUvarint(args, uint64(l.classOf(arg).number))
	}
	key := shape{e.Op(), e.Type(), e.Value(), e.Var(), string(args)}
	if l.shapes[key] == nil {
		l.shapes[key] = &class{number: len(l.shapes)}
		for _, arg := range e.Args() {
			l.note(arg)
		}
	}
	l.classes[e] = l.shapes[key]
	return l.classes[e]
}

// lower returns the term of an expression over fluents, the same for all of one shape.
func (l *lowering) lower(e *domain.Expr) *term {
	c := l.classOf(e)
	if c.term != nil {
		return c.term
	}
	c.term = l.translate(e)
	if size, depth := c.term.measure(); c.uses > 1 && size > largestRepeated || depth > deepest {
		l.Shared = append(l.Shared, c.term)
		c.term = &term{op: opShared, Sort: c.term.Sort, value: int64(len(l.Shared) - 1)}
	}
	return c.term
}

func (l *lowering) lowerAll(exprs []*domain.Expr) []*term {
	terms := make([]*term, len(exprs))
	for i, e := range exprs {
		terms[i] = l.lower(e)
	}
	return terms
}

func (l *lowering) translate(e *domain.Expr) *term {
	args, s := l.lowerAll(e.Args()), sortOf(e.Type())
	switch e.Op() {
	case domain.OpConst:
		return l.constant(e.Type(), e.Value())
	case domain.OpVar:
		return l.fluents[e.Var().Index()]
	case domain.OpNot:
		return not(args[0])
	case domain.OpAnd:
		return junction(opAnd, args)
	case domain.OpOr:
		return junction(opOr, args)
	case domain.OpIte:
		return &term{op: opChoose, Sort: s, args: []*term{args[0], convert(args[1], s), convert(args[2], s)}}
	case domain.OpEq:
		if args[0].Sort != args[1].Sort {
			return infix(s, convert(args[0], symbolSort), "==", convert(args[1], symbolSort))
		}
		return infix(s, args[0], "==", args[1])
	case domain.OpLess:
		return infix(s, args[0], "<", args[1])
	case domain.OpCast:
		if e.Type().Kind == domain.Int {
			return convert(args[0], s)
		}
		return l.wrap(e.Type(), args[0])
	}
	if e.Type().Kind == domain.Word {
		return l.wrap(e.Type(), l.wordArithmetic(e.Op(), args[0], args[1]))
	}
	return l.arithmetic(e.Op(), args[0], args[1])
}

var operators = map[domain.Op]string{
	domain.OpAdd: "+", domain.OpSub: "-", domain.OpMul: "*", domain.OpBitAnd: "&", domain.OpBitOr: "|", domain.OpBitXor: "^",
}

// arithmetic applies an operator to two terms of one sort. No language divides as a model does.
func (l *lowering) arithmetic(operator domain.Op, a, b *term) *term {
	switch operator {
	case domain.OpDiv:
		return l.call(a.Sort, string(a.Sort)+"_quotient", a, b)
	case domain.OpMod:
		return l.call(a.Sort, string(a.Sort)+"_remainder", a, b)
	}
	return infix(a.Sort, a, operators[operator], b)
}

// wordArithmetic returns a term whose low bits are the result. It computes without a sign where it can, since C lets only that overflow.
func (l *lowering) wordArithmetic(operator domain.Op, a, b *term) *term {
	switch operator {
	case domain.OpDiv, domain.OpMod:
		return l.arithmetic(operator, a, b)
	case domain.OpShiftLeft:
		return l.call(unsignedSort, "shift_left", l.bits(a), l.bits(b))
	case domain.OpShiftRight:
		return l.call(a.Sort, string(a.Sort)+"_shift_right", a, l.bits(b))
	}
	return l.arithmetic(operator, l.bits(a), l.bits(b))
}

// bits returns a number modulo 2⁶⁴.
func (l *lowering) bits(t *term) *term {
	if t.Sort == unsignedSort {
		return t
	}
	return l.call(unsignedSort, "bits_of", t)
}

// wrap returns the word that has the low bits of a number.
func (l *lowering) wrap(word domain.Type, t *term) *term {
	helper := "unsigned_word"
	if word.Signed {
		helper = "signed_word"
	}
	return l.call(sortOf(word), helper, l.bits(t), number(integerSort, int64(word.Width)))
}

func (l *lowering) call(s sort, helper string, args ...*term) *term {
	l.Calls[helper] = true
	return &term{op: opCall, Sort: s, name: helper, args: args}
}

// decode returns the value of an input that has a code; see [domain.Var.Decode].
func (l *lowering) decode(v *domain.Var, code *term) *term {
	switch in := &l.Inputs[v.Index()]; {
	case v.Values != nil:
		for _, value := range v.Values[len(in.Table):] {
			in.Table = append(in.Table, l.constant(v.Type, value))
		}
		return &term{op: opLookup, Sort: in.Sort, value: int64(v.Index()), args: []*term{code}}
	case v.Type.Kind == domain.Bool:
		return infix(truthSort, code, "==", number(unsignedSort, 1))
	case v.Type.Kind == domain.Word:
		return l.wrap(v.Type, code)
	case v.Type.Lo == 0:
		return convert(code, integerSort)
	}
	return infix(integerSort, convert(code, integerSort), "+", number(integerSort, int64(v.Type.Lo)))
}
