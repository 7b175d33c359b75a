package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Kind classifies nodes.
type Kind uint8

// The kinds of node, with what Text and Args hold.
const (
	Name       Kind = iota // the name
	Literal                // TRUE, FALSE, an integer or a word constant, as written
	Member                 // Args[0].Text
	Index                  // Args[0][Args[1]]
	Slice                  // Args[0][Args[1]:Args[2]]
	Call                   // Text(Args…): a built-in function or an atom
	Stamp                  // Args[0]@Args[1]
	Prefix                 // Text Args[0]
	Infix                  // Args[0] Text Args[1], or a chain of associative operators; see Operator
	Case                   // conditions and values in turn
	Ternary                // Args[0] ? Args[1] : Args[2], or a chain of conditions and values in turn, and a last value
	Set                    // {Args…}
	Quantifier             // forall, exists or count; a Name, its sort (a Name or a range), the body
	Temporal               // the operator as written, over Args; see Modality
)

// A Node is an expression or a formula as it was written.
type Node struct {
	Kind   Kind
	Quoted bool // the name of a Name, a Member or a Call was in quotes, which Text lacks
	Timed  bool // a temporal operator occurs in the node
	depth  int32

	Text     string
	Args     []*Node
	Modality *Modality

	operators []string // of an Infix, between its operands

	At    source.Span
	Outer source.Span // At, with the parentheses around it
}

// Operator returns the operator before operand i of an Infix. A chain may mix + with -, and xor with xnor.
func (n *Node) Operator(i int) string { return n.operators[i-1] }

// Head returns the chain of the first operands of an Infix.
func (n *Node) Head(operands int) *Node {
	args := n.Args[:operands]
	at := args[0].Outer.To(args[operands-1].Outer)
	timed := slices.ContainsFunc(args, func(arg *Node) bool { return arg.Timed })
	return &Node{Kind: Infix, Timed: timed, Text: n.Text, Args: args, operators: n.operators, At: at, Outer: at}
}

// Selector spells what a Member, or an Index by a numeral, adds to a name: ".b" or "[-1]".
// It reports false for any other node.
func (n *Node) Selector() (string, bool) {
	switch {
	case n.Kind == Member && n.Quoted:
		return `."` + n.Text + `"`, true
	case n.Kind == Member:
		return "." + n.Text, true
	case n.Kind != Index:
		return "", false
	}
	index, sign := n.Args[1], ""
	if index.Kind == Prefix && index.Text == "-" {
		index, sign = index.Args[0], "-"
	}
	if index.Kind != Literal {
		return "", false
	}
	value, err := strconv.Atoi(sign + index.Text)
	return "[" + strconv.Itoa(value) + "]", err == nil
}

// A Modality is a temporal operator.
type Modality struct {
	Op         ctl.Op
	Window     *ctl.Window
	AllActions bool
}

var (
	temporalPrefixes = map[string]ctl.Op{
		"EX": ctl.EX, "AX": ctl.AX, "EF": ctl.EF, "AF": ctl.AF, "EG": ctl.EG, "AG": ctl.AG,
		"EBF": ctl.EF, "ABF": ctl.AF, "EBG": ctl.EG, "ABG": ctl.AG,
		"X": ctl.Next, "F": ctl.Eventually, "G": ctl.Always,
		"Y": ctl.Yesterday, "Z": ctl.WeakYesterday, "O": ctl.Once, "H": ctl.Historically,
	}
	temporalInfixes = map[string]ctl.Op{"U": ctl.Until, "V": ctl.Release, "S": ctl.Since, "T": ctl.Triggered}
	pathQuantifiers = map[string]ctl.Op{"E": ctl.EU, "A": ctl.AU}
)

// A Level says how tightly an operator binds.
type Level uint8

// The levels, loosest first.
const (
	LevelImplies Level = iota + 1
	LevelIff
	LevelTernary
	LevelOr
	LevelAnd
	LevelUntil
	LevelCompare
	LevelIn
	LevelUnion
	LevelRange
	LevelShift
	LevelAdd
	LevelMultiply
	LevelConcatenate
	LevelPrefix
	LevelOperand
)

var infixLevels = map[string]Level{
	"->": LevelImplies, "<->": LevelIff, "?": LevelTernary,
	"|": LevelOr, "xor": LevelOr, "xnor": LevelOr, "&": LevelAnd,
	"U": LevelUntil, "V": LevelUntil, "S": LevelUntil, "T": LevelUntil,
	"=": LevelCompare, "!=": LevelCompare, "<": LevelCompare, ">": LevelCompare, "<=": LevelCompare, ">=": LevelCompare,
	"in": LevelIn, "union": LevelUnion, "..": LevelRange, "<<": LevelShift, ">>": LevelShift,
	"+": LevelAdd, "-": LevelAdd, "*": LevelMultiply, "/": LevelMultiply, "mod": LevelMultiply, "::": LevelConcatenate,
}

// chains maps each associative operator to the one that stands for those it can be regrouped with.
var chains = map[string]string{
	"&": "&", "|": "|", "xor": "xor", "xnor": "xor", "<->": "<->", "union": "union", "+": "+", "-": "+", "*": "*", "::": "::",
}

// LevelOf returns the level of an infix operator, or 0 if there is none of that spelling.
func LevelOf(operator string) Level { return infixLevels[operator] }

// Words returns the set of the words of a text.
func Words(text string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(text) {
		set[word] = true
	}
	return set
}

var keywords = Words(`TRUE FALSE case esac mod xor xnor in union
	next abs min max count toint bool word1 signed unsigned extend resize sizeof uwconst swconst
	EX AX EF AF EG AG EBF ABF EBG ABG E A BU X F G Y Z O H U V S T`)

// IsKeyword reports whether a word has a meaning of its own in SMV's expressions.
func IsKeyword(word string) bool { return keywords[word] }
