package report

import (
	"fmt"
	"io"
	"math/big"
	"strings"
	"text/tabwriter"
	"unicode"
)

// A Style is a terminal's graphic rendition.
type Style string

// The styles.
const (
	Good    Style = "1;32"
	Bad     Style = "1;31"
	Caution Style = "1;33"
	Strong  Style = "1"
	Faint   Style = "2"
)

// A Printer writes text for people. It ignores errors, so give it a buffered
// writer and check the flush.
type Printer struct {
	io.Writer
	Colour bool
	Width  int  // at which traces are folded; 0 for a default
	Full   bool // traces show every fluent at every step
}

// paint stands for the escape character until a line is written. No text that was read holds it, since it is not UTF-8.
const paint = "\xff"

// Paint returns text for [Printer.Linef], in a style if the printer uses colour.
func (p *Printer) Paint(style Style, text string) string {
	if !p.Colour {
		return text
	}
	return paint + "[" + string(style) + "m" + text + paint + "[0m"
}

// Linef prints one line. Control characters, which a name in a model may hold, are spelt out.
func (p *Printer) Linef(format string, args ...any) {
	var line strings.Builder
	text := fmt.Sprintf(format, args...)
	for i, r := range text {
		switch {
		case text[i] == paint[0] && p.Colour:
			line.WriteByte('\x1b')
		case unicode.IsControl(r) && r != '\n' && r != '\t':
			fmt.Fprintf(&line, `\x%02x`, r)
		default:
			line.WriteRune(r)
		}
	}
	fmt.Fprintln(p, line.String())
}

// Verdict prints the line that a result leads with: "yes: …" or "no: …".
func (p *Printer) Verdict(yes bool, format string, args ...any) {
	word := p.Paint(Bad, "no")
	if yes {
		word = p.Paint(Good, "yes")
	}
	p.Linef("%s: %s", word, fmt.Sprintf(format, args...))
}

// Indented prints each line of text, set in by two blanks.
func (p *Printer) Indented(text string) {
	for line := range strings.Lines(text) {
		p.Linef("  %s", strings.TrimSuffix(line, "\n"))
	}
}

// Table prints rows with their columns aligned, set in by two blanks.
func (p *Printer) Table(rows [][]string) {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	_ = w.Flush() // a strings.Builder takes everything
	for line := range strings.Lines(text.String()) {
		p.Linef("  %s", strings.TrimRight(line, " \n"))
	}
}

// Plural returns "1 step" or "2 steps".
func Plural(n int, noun string) string { return Many(big.NewInt(int64(n)), noun) }

// Many is [Plural] for counts of any size; it adds the magnitude of a long one.
func Many(n *big.Int, noun string) string {
	const readable = 12
	digits := n.String()
	switch {
	case digits == "1":
		return "1 " + noun
	case len(digits) > readable:
		return fmt.Sprintf("%s (%s) %ss", digits, new(big.Float).SetInt(n).Text('g', 3), noun)
	}
	return digits + " " + noun + "s"
}
