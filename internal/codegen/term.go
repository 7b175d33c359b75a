package codegen

import "github.com/holdfast-mc/holdfast/domain"

// A sort is a type of the generated code. The templates compare its name.
type sort string

const (
	truthSort     sort = "truth"
	integerSort   sort = "integer"  // signed, of 64 bits; also holds a signed word
	unsignedSort  sort = "unsigned" // of 64 bits; holds an unsigned word or a code
	symbolSort    sort = "symbol"   // a symbol, or an integer that stands among symbols
	objectSort    sort = "object"   // the number of an object
	subscriptSort sort = "subscript"
)

func sortOf(t domain.Type) sort {
	switch {
	case t.Kind == domain.Bool:
		return truthSort
	case t.Kind == domain.Enum:
		return symbolSort
	case t.Kind == domain.Word && !t.Signed:
		return unsignedSort
	}
	return integerSort
}

type op uint8

const (
	opNumber op = iota // the constant value; a truth value is 0 or 1
	opSymbol           // Symbols[value]
	opIndex            // value, plus the variable of a loop if it names one
	opFluent           // Fields[value] at the indices args
	opShared           // Shared[value]
	opLocal            // a variable that a template or an opEachCode declares, by name
	opLookup           // Inputs[value].Table at args[0]
	opMove             // Actions[value] with its objects, and then the value of each input

	opNot
	opAnd
	opOr
	opChoose  // condition, then, else
	opInfix   // an operator that all the languages spell as name
	opCall    // the helper function of that name
	opConvert // args[0] in another sort that also holds its value

	// A loop has the arguments first, last and body.
	opForall
	opExists
	opFor

	opIf       // a condition, and then statements
	opEachCode // a statement, for each code below value
	opOffer    // the rule applies, and offers a move
	opApply    // the rule applies
)

// A term is an expression or a statement. It never changes, so terms may share their parts.
type term struct {
	op    op
	Sort  sort
	name  string
	value int64
	args  []*term

	// loop names the variable that a loop binds, or that an index adds; 0 is none.
	// A loop takes a greater number than any within it, so no variable hides another.
	loop int
}

// maxIndex bounds the integers that a loop may count through, which must fit an int of 32 bits.
const maxIndex = 1 << 29

func index(s sort, value int64) *term { return &term{op: opIndex, Sort: s, value: value} }

func number(s sort, value int64) *term { return &term{op: opNumber, Sort: s, value: value} }

func infix(s sort, a *term, operator string, b *term) *term {
	return &term{op: opInfix, Sort: s, name: operator, args: []*term{a, b}}
}

var opposites = map[string]string{"==": "!=", "<": ">="}

func not(t *term) *term {
	if opposite, ok := opposites[t.name]; ok {
		return infix(truthSort, t.args[0], opposite, t.args[1])
	}
	return &term{op: opNot, Sort: truthSort, args: []*term{t}}
}

// junction joins at least one condition by opAnd or opOr.
func junction(joint op, conditions []*term) *term {
	quantifier := opForall
	if joint == opOr {
		quantifier = opExists
	}
	conditions = reroll(quantifier, conditions)
	if len(conditions) == 1 {
		return conditions[0]
	}
	return &term{op: joint, Sort: truthSort, args: conditions}
}

func convert(t *term, to sort) *term {
	if t.Sort == to {
		return t
	}
	return &term{op: opConvert, Sort: to, args: []*term{t}}
}

// walk visits t and its parts in preorder.
func (t *term) walk(visit func(*term)) {
	visit(t)
	for _, arg := range t.args {
		arg.walk(visit)
	}
}

// measure returns the size and the depth of t as a tree.
func (t *term) measure() (size, depth int) {
	for _, arg := range t.args {
		s, d := arg.measure()
		size += s
		depth = max(depth, d)
	}
	return size + 1, depth + 1
}
