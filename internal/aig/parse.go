package aig

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A header holds the numbers of the first line.
type header struct{ maxVar, inputs, latches, outputs, gates, bad, constraints, justice, fairness int }

// A parser keeps its first error, after which it reads only zeros.
type parser struct {
	Circuit
	header
	name, text string
	binary     bool
	at, line   int // of what is read next
	ticker     *limit.Ticker
	err        error

	defined map[Lit]int // the line of each variable, in ASCII
	uses    []use
}

type use struct {
	lit  Lit
	line int
}

// Parse reads a file in ASCII or in binary. What it allocates follows what the file holds, and not what its header says.
func Parse(ctx context.Context, name, text string) (*Circuit, error) {
	p := &parser{name: name, text: text, ticker: limit.NewTicker(ctx), defined: map[Lit]int{False: 0}}
	for _, section := range []func(){p.readHeader, p.readInputs, p.readLatches, p.readProperties, p.readGates, p.checkUses, p.readSymbols} {
		section()
		if p.err != nil {
			return nil, p.err
		}
	}
	return &p.Circuit, nil
}

func (p *parser) failAt(line int, format string, args ...any) {
	if p.err == nil {
		p.err = &domain.InputError{File: p.name, Line: line, Message: fmt.Sprintf(format, args...)}
	}
}

func (p *parser) failf(format string, args ...any) { p.failAt(p.line, format, args...) }

// times calls read so often, unless that fails.
func (p *parser) times(n int, read func(i int)) {
	for i := 0; i < n && p.err == nil; i++ {
		read(i)
		if p.err == nil {
			p.err = p.ticker.Tick()
		}
	}
}

// nextLine returns a line, which must be whole: one that is cut may look like another.
func (p *parser) nextLine(expected string) string {
	line, _, whole := strings.Cut(p.text[p.at:], "\n")
	p.line++
	switch {
	case whole:
		p.at += len(line) + 1
	case line == "":
		p.failf("the file ends where %s should be; it may be cut short", expected)
	default:
		p.failf("the line of %s has no end; the file may be cut short, or else needs a last line break", expected)
	}
	return line
}

// numbers reads a line of least to most numbers, and pads it with zeros.
func (p *parser) numbers(expected string, least, most int) []int {
	return p.parseNumbers(strings.Fields(p.nextLine(expected)), expected, least, most)
}

func (p *parser) parseNumbers(words []string, expected string, least, most int) []int {
	numbers := make([]int, most)
	if len(words) < least || len(words) > most {
		p.failf("%s takes %s, and this line has %d", expected, howMany(least, most), len(words))
	}
	for i := 0; i < len(words) && p.err == nil; i++ {
		n, err := strconv.ParseUint(words[i], 10, 31)
		if err != nil {
			p.failf("expected a number below 2^31 for %s, not %.20q", expected, words[i])
		}
		numbers[i] = int(n)
	}
	return numbers
}

func howMany(least, most int) string {
	switch {
	case most == 1:
		return "one number"
	case least == most:
		return fmt.Sprintf("%d numbers", most)
	}
	return fmt.Sprintf("%d to %d numbers", least, most)
}

func (p *parser) readHeader() {
	words := strings.Fields(p.nextLine("the header"))
	if len(words) == 0 || words[0] != "aag" && words[0] != "aig" {
		p.failf("an AIGER file starts with aag or aig")
		return
	}
	n := p.parseNumbers(words[1:], "the header", 5, 9)
	p.binary, p.header, p.MaxVar = words[0] == "aig", header{n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]}, n[0]
	variables, items := p.inputs+p.latches+p.gates, p.latches+p.gates+p.outputs+p.bad+p.constraints+p.justice+p.fairness
	if !p.binary {
		items += p.inputs
	}
	switch left := len(p.text) - p.at; {
	case variables > p.maxVar || p.binary && variables != p.maxVar:
		p.failf("the header gives %d variables, but %d inputs, latches and gates", p.maxVar, variables)
	case p.maxVar > math.MaxInt32/2:
		p.failf("the header gives more variables than literals can name")
	case 2*items > left: // each takes two bytes or more
		p.failf("the header promises %d definitions, but only %d bytes follow; the file may be cut short", items, left)
	case p.inputs > limit.UnusedInputs+left: // in binary an input takes no room until it is used
		p.failf("the header promises %d inputs, far more than the %d bytes that follow can use", p.inputs, left)
	}
}

// define takes note of an input, a latch or a gate.
func (p *parser) define(n int) Lit {
	l := Lit(n)
	if p.binary {
		return l
	}
	switch line, twice := p.defined[l]; {
	case l.IsNegated() || l == False || n/2 > p.maxVar:
		p.failf("only an even literal from 2 to %d can be defined, not %d", 2*p.maxVar, n)
	case twice:
		p.failf("the literal %d is already defined in line %d", n, line)
	}
	p.defined[l] = p.line
	return l
}

func (p *parser) use(n int) Lit {
	if n/2 > p.maxVar {
		p.failf("the literal %d is beyond the %d variables of the header", n, p.maxVar)
	}
	if !p.binary {
		p.uses = append(p.uses, use{Lit(n), p.line})
	}
	return Lit(n)
}

func (p *parser) readInputs() {
	p.times(p.inputs, func(i int) {
		n := 2 * (i + 1)
		if !p.binary {
			n = p.numbers("an input", 1, 1)[0]
		}
		p.Inputs = append(p.Inputs, Signal{Lit: p.define(n)})
	})
}

func (p *parser) readLatches() {
	p.times(p.latches, func(i int) {
		var n []int
		if p.binary {
			n = append([]int{2 * (p.inputs + i + 1)}, p.numbers("a latch", 1, 2)...)
		} else {
			n = p.numbers("a latch", 2, 3)
		}
		if n[2] > 1 && n[2] != n[0] {
			p.failf("a latch resets to 0, to 1 or to its own literal %d, not to %d", n[0], n[2])
		}
		p.Latches = append(p.Latches, Latch{Signal{Lit: p.define(n[0])}, p.use(n[1]), Lit(n[2])})
	})
}

func (p *parser) signals(n int, expected string) (signals []Signal) {
	p.times(n, func(int) { signals = append(signals, Signal{Lit: p.use(p.numbers(expected, 1, 1)[0])}) })
	return signals
}

func (p *parser) readProperties() {
	p.Outputs, p.Bad, p.Constraints = p.signals(p.outputs, "an output"), p.signals(p.bad, "a bad state"), p.signals(p.constraints, "a constraint")
	var sizes []int
	p.times(p.justice, func(int) { sizes = append(sizes, p.numbers("the size of a justice property", 1, 1)[0]) })
	for _, size := range sizes {
		var j Justice
		for _, s := range p.signals(size, "a literal of a justice property") {
			j.Lits = append(j.Lits, s.Lit)
		}
		p.Justice = append(p.Justice, j)
	}
	p.Fairness = p.signals(p.fairness, "a fairness constraint")
}

func (p *parser) readGates() {
	start := p.at
	p.times(p.gates, func(i int) {
		if !p.binary {
			n := p.numbers("a gate", 3, 3)
			p.Gates = append(p.Gates, Gate{p.define(n[0]), p.use(n[1]), p.use(n[2])})
			return
		}
		l := Lit(2 * (p.inputs + p.latches + i + 1))
		left := p.below(l, 1, i)
		p.Gates = append(p.Gates, Gate{l, left, p.below(left, 0, i)})
	})
	if p.binary {
		p.line += strings.Count(p.text[start:p.at], "\n")
	}
}

// below reads by how much, and at least by a bound, a literal of a binary gate lies below another.
func (p *parser) below(l Lit, least uint64, gate int) Lit {
	delta, size := binary.Uvarint([]byte(p.text[p.at:min(p.at+binary.MaxVarintLen32, len(p.text))]))
	switch {
	case size == 0 && p.at+binary.MaxVarintLen32 > len(p.text):
		p.failAt(p.line+1, "the file ends at byte %d, in gate %d of %d; it may be cut short", len(p.text), gate+1, p.gates)
	case size <= 0 || delta < least || delta > uint64(l):
		p.failAt(p.line+1, "at byte %d, gate %d reads a literal that does not come before it", p.at, gate+1)
	default:
		p.at += size
		return l - Lit(delta)
	}
	return False
}

// checkUses finds what only ASCII can get wrong, and sorts its gates.
func (p *parser) checkUses() {
	for _, u := range p.uses {
		if _, ok := p.defined[u.lit.Plain()]; !ok {
			p.failAt(u.line, "the literal %d is no input, latch or gate", u.lit)
		}
	}
	if p.binary {
		return
	}
	if looping, ok := p.SortGates(); !ok {
		p.failAt(p.defined[looping], "the gate %d depends on itself", looping)
	}
}

func (p *parser) readSymbols() {
	for p.err == nil && p.at < len(p.text) && strings.TrimSpace(p.text[p.at:]) != "c" {
		line := strings.TrimSpace(p.nextLine("a symbol"))
		if line == "c" {
			return
		}
		if line != "" {
			p.readSymbol(line)
		}
	}
}

func (p *parser) readSymbol(line string) {
	label, name, _ := strings.Cut(line, " ")
	index, err := strconv.ParseUint(label[1:], 10, 31)
	i, signals := int(index), map[byte][]Signal{'i': p.Inputs, 'o': p.Outputs, 'b': p.Bad, 'c': p.Constraints, 'f': p.Fairness}[label[0]]
	var place *string
	switch {
	case err != nil || !strings.ContainsAny(label[:1], "ilobcjf"):
		p.failf("expected a symbol such as \"i0 name\", or \"c\" before a comment, not %.20q; the header may count too few definitions", line)
		return
	case label[0] == 'l' && i < len(p.Latches):
		place = &p.Latches[i].Name
	case label[0] == 'j' && i < len(p.Justice):
		place = &p.Justice[i].Name
	case i < len(signals):
		place = &signals[i].Name
	default:
		p.failf("there is no %s to name", label)
		return
	}
	if *place != "" {
		p.failf("%s is named twice", label)
	}
	*place = strings.ToValidUTF8(strings.TrimSpace(name), "?")
}
