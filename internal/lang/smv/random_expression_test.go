package smv_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A sort is a type of the random models.
type sort int

const (
	boolean sort = iota
	integer
	colour
	unsigned   // of two bits
	signed     // of three bits
	wide       // of 72 bits
	wideSigned // of 130 bits
	sorts
)

// A name is something that an expression may use.
type name struct {
	text string
	sort sort
}

// A writer writes random expressions over some names.
type writer struct {
	*rand.Rand
	names []name
	risky bool // an expression may be undefined somewhere
}

func (w writer) with(names ...name) writer {
	w.names = append(w.names[:len(w.names):len(w.names)], names...)
	return w
}

func (w writer) oneIn(n int) bool { return w.IntN(n) == 0 }

func pick[T any](w writer, options ...T) T { return options[w.IntN(len(options))] }

// forms holds the ways to write each sort. B, I, E, U, S, L and M after a dollar sign
// stand for an expression of a sort, and T for one of the form's own.
var forms = [sorts][]string{
	boolean: {
		"!$B", "$B & $B", "$B | $B", "$B -> $B", "$B <-> $B", "$B xor $B", "$B xnor $B", "$B = $B", "$B != $B",
		"$B & $B | $B", "$B | $B & $B", "$B -> $B -> $B", "$B <-> $B -> $B", "$B xor $B & $B", "!$B = $B", "$B | $B ? $B : $B <-> $B",
		"$I = $I", "$I != $I", "$I < $I", "$I <= $I", "$I > $I", "$I >= $I", "$I + $I < $I * $I", "$I = $I = $B",
		"$E = $E", "$E != $E", "$E in {red, $E}", "$I in {$I, 2}", "$I in -1..1", "$I in 0 union 2..3", "{$I, 1} in 0..2", "0..1 in {$I, $I, 0}",
		"$I in ($B ? {0, 1} : $I)", "$U = $U", "$U < $U", "$U >= $U", "$S = $S", "$S < $S", "$S >= $S",
		"bool($I)", "bool($U[0:0])", "bool($S[2:2])", "($U :: $S) < ($S :: $U)", "extend($S, 2) < 0sd5_2", "resize($S, 2) < 0sb2_01",
		"$L = $L", "$L < $L", "$M >= $M", "$B xor $B xnor $B xor $B", "$B <-> $B <-> $B <-> $B", "$B ? $B : $B ? $B : $B",
	},
	integer: {
		"$I + $I", "$I - $I", "$I * $I", "- $I", "$I / 2", "$I / -2", "$I mod 3", "$I - $I - $I", "$I + $I * $I mod 2",
		"abs($I)", "min($I, $I)", "max($I, $I)", "count($B, $B, $B)", "toint($B)", "toint($U)", "toint($S)", "sizeof($S)",
		"$I / (abs($I) + 1)", "$I mod (abs($I) + 1)", "$I - $I + $I - $I - $I + $I", "$I * $I * $I",
	},
	colour: {"$B ? $E : $E"},
	unsigned: {
		"$U + $U", "$U - $U", "$U * $U", "- $U", "!$U", "$U & $U", "$U | $U", "$U xor $U", "$U xnor $U", "$U -> $U", "$U <-> $U",
		"$U / ($U | 0ub2_01)", "$U mod ($U | 0ub2_10)", "$U << 1", "$U >> toint($B)", "$U << word1($B)", "$U + $U << 1",
		"$S[2:1]", "word1($B) :: $U[1:1]", "extend(word1($B), 1)", "resize(unsigned($S), 2)", "uwconst(2, 2)", "unsigned(resize($S, 2))",
		"uwconst(-1, 2)", "$U - $U - $U + $U", "$L[64:63]", "$L[71:70]", "$M[128:127]", "resize($L, 2)",
	},
	signed: {
		"$S + $S", "$S - $S", "$S * $S", "- $S", "!$S", "$S & $S", "$S | $S", "$S xor $S", "$S / ($S | 0sb3_001)", "$S mod ($S | 0sb3_010)",
		"$S << $U", "$S >> $U", "$S >> 3", "signed(extend($U, 1))", "extend(signed($U), 1)", "resize(signed($U :: $U), 3)", "swconst(-2, 3)",
		"resize($M, 3)", "signed($M[65:63])",
	},
	wide: {
		"$L + $L", "$L - $L", "$L * $L", "- $L", "!$L", "$L & $L", "$L | $L", "$L xnor $L", "$L / ($L | 0ud72_1)", "$L mod ($L | 0ud72_6)",
		"$L << 63", "$L >> 9", "$L << ($U :: 0ub4_0001)", "$L >> extend($U, 70)", "$U :: $L[66:0] :: $S", "extend($U, 70)", "$M[100:29]",
	},
	wideSigned: {
		"$M + $M", "$M - $M", "$M * $M", "- $M", "$M xor $M", "$M / ($M | 0sd130_1)", "$M mod ($M | 0sd130_4)",
		"$M >> 65", "$M >> ($U :: 0ub5_00011)", "$M << 64", "extend($S, 127)", "resize(signed($L), 130)", "signed($L[57:0] :: $L)",
	},
}

var (
	sharedForms = []string{"$B ? $T : $T", "case $B : $T; TRUE : $T; esac", "case $B : $T; $B : $T; TRUE : $T; esac"}
	riskyForms  = [sorts][]string{
		boolean:    {"case $B : $B; $B : $B; $B : $B; esac"},
		integer:    {"$I / $I", "$I mod $I", "case $B : $I; $B : $I; esac"},
		colour:     {"case $B : $E; $B : $E; esac"},
		unsigned:   {"$U / $U", "$U << $I", "$U >> $U"},
		signed:     {"$S mod $S"},
		wide:       {"$L >> ($U :: 0ub5_00000)"},
		wideSigned: {"$M << ($U :: 0ub6_000000)"},
	}
	constants = [sorts][]string{
		boolean:    {"TRUE", "FALSE"},
		integer:    {"0", "1", "2", "3", "(-1)"},
		colour:     {"red", "green", "blue"},
		unsigned:   {"0ud2_0", "0ub_01", "0uh2_2", "0b2_11"},
		signed:     {"0sd3_0", "0sd3_3", "(-0sd3_4)", "0sb3_111", "0so_5"},
		wide:       {"0ud72_1", "0uh72_ffffffffffffffff", "0uh_c90000000000000007", "0ud72_4722366482869645213695"},
		wideSigned: {"0sd130_3", "(-0sd130_18446744073709551617)", "0sh130_1ffffffffffffffff8000000000000005"},
	}
)

// expression returns an operand: a name, a constant or something in parentheses.
func (w writer) expression(s sort, depth int) string {
	if depth <= 0 || w.oneIn(4) {
		return w.leaf(s)
	}
	form := pick(w, forms[s]...)
	switch {
	case w.risky && w.oneIn(12):
		form = pick(w, riskyForms[s]...)
	case w.oneIn(7):
		form = pick(w, sharedForms...)
	}
	return "(" + w.fill(form, func(hole byte) string {
		if hole == 'T' {
			return w.expression(s, depth-1)
		}
		return w.expression(sort(strings.IndexByte("BIEUSLM", hole)), depth-1)
	}) + ")"
}

func (writer) fill(form string, filler func(hole byte) string) string {
	parts := strings.Split(form, "$")
	for i, part := range parts[1:] {
		parts[i+1] = filler(part[0]) + part[1:]
	}
	return strings.Join(parts, "")
}

func (w writer) leaf(s sort) string {
	if len(w.names) > 0 && !w.oneIn(8) {
		n := pick(w, w.names...)
		for range 2 * len(w.names) {
			if n.sort == s {
				return n.text
			}
			if s == boolean && w.oneIn(2) {
				return fmt.Sprintf("(%s %s %s)", n.text, pick(w, "=", "!="), pick(w, constants[n.sort]...))
			}
			n = pick(w, w.names...)
		}
	}
	return pick(w, constants[s]...)
}

var (
	connectiveForms = []string{"!$F", "$F & $F", "$F | $F", "$F -> $F", "$F <-> $F", "$F xor $F", "$F xnor $F", "$F xor $F xnor $F", "$F <-> $F <-> $F"}
	ctlForms        = []string{
		"EX $F", "AX $F", "EF $F", "AF $F", "EG $F", "AG $F", "E [ $F U $F ]", "A [ $F U $F ]", "AG EF $F", "AG ($F -> AF $F)", "!EX $F & $F",
		"EBF $W $F", "ABF $W $F", "EBG $W $F", "ABG $W $F", "E [ $F BU $W $F ]", "A [ $F BU $W $F ]", "E [ $F & $F U $F | $F ]",
	}
	ltlForms = []string{
		"X $F", "F $F", "G $F", "$F U $F", "$F V $F", "G F $F", "F G $F", "G ($F -> F $F)", "$F & $F U $F", "X $F U !G $F",
		"Y $F", "Z $F", "O $F", "H $F", "$F S $F", "$F T $F", "G ($F -> Y $F)", "F $V $F", "G $V $F", "X O $V $F", "X X H $V $F",
		"$F U $V $F", "$F S $V $F", "X X ($F S $V $F)", "G ($F S $V $F)",
	}
)

// formula returns a temporal formula built from the given forms.
func (w writer) formula(temporal []string, depth int) string {
	if depth == 0 || depth == 1 && w.oneIn(3) {
		return w.expression(boolean, 1)
	}
	form := pick(w, temporal...)
	if w.oneIn(5) {
		form = pick(w, connectiveForms...)
	}
	return "(" + w.fill(form, func(hole byte) string {
		from := w.IntN(3)
		switch to := from + w.IntN(3); hole {
		case 'W':
			return fmt.Sprintf("%d..%d", from, to)
		case 'V':
			return fmt.Sprintf("[%d, %d]", from, to)
		}
		return w.formula(temporal, depth-1)
	}) + ")"
}
