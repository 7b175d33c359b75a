package testkit

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// RandomParts draws an SMV model of a few parts that seldom read one another, with specifications
// that mostly concern one. Some parts have constraints, deadlocks or fairness.
func RandomParts(t *rapid.T) string {
	return draw(t, "model of parts", func(d dice) string {
		const parts = 3
		text := new(strings.Builder)
		text.WriteString("MODULE main\n")
		for i := range parts {
			part{d, i, parts}.write(text)
		}
		for i := range parts {
			p := part{d, i, parts}
			fmt.Fprintf(text, "INVARSPEC %s\n", p.atom())
			fmt.Fprintf(text, "SPEC %s\n", p.fill(pick(d, "AG @", "AG (@ -> AF @)", "EF @", "AG EF @", "EG @", "A[@ U @]", "EX AX @")))
			fmt.Fprintf(text, "LTLSPEC %s\n", p.fill(pick(d,
				"G @", "G F @", "F G @", "G (@ -> X @)", "@ U @", "@ V @", "(F @) xor (G @)", "G (@ -> F @)", "G (@ -> O @)")))
		}
		return text.String()
	})
}

// A part has a Boolean b and a number n, which end in its index.
type part struct {
	dice
	index, of int
}

// fill replaces each @ by an atom, and each # by the index.
func (p part) fill(template string) string {
	for strings.Contains(template, "@") {
		template = strings.Replace(template, "@", p.atom(), 1)
	}
	return strings.ReplaceAll(template, "#", fmt.Sprint(p.index))
}

func (p part) atom() string {
	if p.below(12) == 0 {
		p.index = p.below(p.of)
	}
	return p.fill(pick(p.dice, "b#", "!b#", "(n# = 0)", "(n# != 2)", "(n# > 0)", "(b# | n# < 2)"))
}

func (p part) write(text *strings.Builder) {
	lines := []string{
		"VAR b# : boolean; n# : 0..2;",
		pick(p.dice, "ASSIGN init(n#) := 0;", "ASSIGN init(n#) := 0;", "INIT n# < 2", "INIT n# = 0 & @"),
		pick(p.dice,
			"ASSIGN next(n#) := (n# + 1) mod 3;", "ASSIGN next(n#) := @ ? min(n# + 1, 2) : n#;", "ASSIGN next(n#) := @ ? {0, 1} : n#;",
			"TRANS (@ -> next(n#) = 0) & next(n#) <= n# + 1", "TRANS next(n#) = n# | @ & next(n#) = n# + 1", "TRANS next(n#) = n# + (@ ? 1 : 0)"),
		pick(p.dice,
			"", "ASSIGN init(b#) := FALSE; next(b#) := @;", "ASSIGN b# := n# = 1;", "ASSIGN next(b#) := next(n#) = 0 & @;",
			"INVAR b# | @", "TRANS next(b#) != b#"),
	}
	if p.below(5) == 0 {
		lines = append(lines, pick(p.dice, "FAIRNESS @", "FAIRNESS @", "COMPASSION (@, @)", "TRANS @", "INVAR @"))
	}
	for _, line := range lines {
		fmt.Fprintln(text, p.fill(line))
	}
}
