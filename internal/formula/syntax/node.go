package syntax

import (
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
	Infix                  // Args[0] Text Args[1]; & and | take any number
	Case                   // conditions and values in turn
	Ternary                // Args[0] ? Args[1] : Args[2]
	Set                    // {Args…}
	Quantifier             // forall, exists or count; a Name, its sort (a Name or a range), the body
	Temporal               // the operator as written, over Args; see Modality
)

// A Node is an expression or a formula as it was written.
type Node struct {
	Kind   Kind
	Quoted bool // the name of a Name or a Call is in quotes, so it is no keyword
	Timed  bool // a temporal operator occurs in the node
	depth  int32

	Text     string
	Args     []*Node
	Modality *Modality

	At    source.Span
	Outer source.Span // At, with the parentheses around it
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
