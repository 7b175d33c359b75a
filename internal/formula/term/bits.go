package term

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
)

// A word is undefined bit by bit, as in NuSMV: an undefined bit does no harm if
// it is dropped, masked, or outweighed in a comparison. This file follows such
// bits through the operators. One that it leaves out loses all bits with any.

func (t Term) isFaultyWord() bool { return t.fault != nil && t.isValue() && t.is(domain.Word) }

// lost returns the undefined bits of a word.
func (t Term) lost() word.Word {
	if t.fault != nil && t.fault.word == t.Sample() {
		return t.fault.bits
	}
	return word.Fill(t.wordType(), t.undefined())
}

// losing returns the word t, which is undefined in the given bits at most.
func (t Term) losing(bits func() word.Word) Term {
	if !t.isFaultyWord() {
		return t
	}
	lost := bits()
	t = t.onlyWhere(domain.Not(lost.IsZero()))
	if t.fault != nil {
		f := *t.fault
		f.word, f.bits = t.Sample(), lost
		t.fault = &f
	}
	return t
}

// rewired applies to a word an operation that only moves, copies and drops bits.
func (t Term) rewired(move func(word.Word) word.Word) Term {
	return t.with(move(t.Limbs())...).losing(func() word.Word { return move(t.lost()) })
}

// least and greatest return the bits of a word with the undefined ones clear, and set.
func (t Term) least() word.Word    { return t.Limbs().And(t.lost().Not()) }
func (t Term) greatest() word.Word { return t.Limbs().Or(t.lost()) }

// extremes returns the lowest and the highest number that a word may be.
func (t Term) extremes() (lo, hi word.Word) {
	if !t.wordType().Signed {
		return t.least(), t.greatest()
	}
	sign := t.lost().And(word.SignBit(t.wordType()))
	return t.least().Xor(sign), t.greatest().Xor(sign)
}

// lostInBitwise returns the undefined bits of a bitwise operation.
func lostInBitwise(operator string, a, b Term) word.Word {
	either := a.lost().Or(b.lost())
	switch operator {
	case "&":
		return either.And(a.greatest().And(b.greatest()))
	case "|":
		return either.And(a.least().Or(b.least()).Not())
	case "->":
		return either.And(a.greatest().And(b.least().Not()))
	}
	return either
}

// narrowed returns t, the result of an arithmetic operator or a comparison on
// a and b, defined wherever their undefined bits cannot reach it.
func (t Term) narrowed(operator string, a, b Term) Term {
	if !slices.ContainsFunc([]Term{a, b}, Term.isFaultyWord) {
		return t
	}
	either := a.lost().Or(b.lost())
	loA, hiA := a.extremes()
	loB, hiB := b.extremes()
	switch operator {
	case "=":
		return t.onlyWhere(a.Limbs().Xor(b.Limbs()).And(either.Not()).IsZero())
	case "<", "<=", ">", ">=":
		return t.onlyWhere(domain.Not(domain.Eq(compare(operator, loA, hiB), compare(operator, hiA, loB))))
	case "+", "-":
		return t.losing(func() word.Word { return upward(either) })
	case "*":
		// A zero at the low end of one factor lifts the undefined bits of the other.
		lifted := func(x, y Term) word.Word { return upward(x.lost().Times(y.greatest())) }
		return t.losing(func() word.Word { return lifted(a, b).Or(lifted(b, a)) })
	case "/":
		if !t.wordType().Signed {
			lowest, _ := loA.Divide(hiB)
			highest, _ := hiA.Divide(loB)
			return t.losing(func() word.Word { return downward(lowest.Xor(highest)).Or(word.Fill(t.wordType(), loB.IsZero())) })
		}
	}
	return t
}

// upward sets all bits above one that is set.
func upward(w word.Word) word.Word { return w.Or(w.Negate()) }

// downward sets all bits of an unsigned word below one that is set.
func downward(w word.Word) word.Word {
	for by := 1; by < w.Type().Width; by *= 2 {
		w = w.Or(w.Window(by, w.Type()))
	}
	return w
}
