package codegen

import (
	"fmt"
	"strconv"
	"strings"
)

// A syntax holds what a language spells by a fixed word or format.
type syntax struct {
	types         map[sort]string
	yes, no       string
	not, and, or  string
	divide        string
	indent        string
	choose        string // of the type, the condition, then, else
	convert       string // of the type and the value
	shared        string // of the number
	lookup        string // of the identifier of the input, and the code
	openIf        string // of the condition
	openFor       string // of the variable, first, last
	openEachCode  string // of the variable and the number of codes
	end           string // of a block, if it takes a line
	offer         string // of the move; may have several lines
	apply, vacant string // vacant is a body without statements
}

// A dialect spells the terms in which languages differ by more than a format.
type dialect interface {
	quote(text string) string
	helper(name string) string
	number(t *term) string // not a truth value
	symbol(c constant) string
	object(number int64) string
	fluent(t *term) string
	move(t *term) string

	// quantifier spells an opForall or an opExists, given its variable and its arguments.
	quantifier(t *term, variable, first, last, body string) string
}

// A printer spells the terms of a program.
type printer struct {
	*program
	syntax
	dialect

	loops []int // those that enclose the current term, the outermost first
}

func (p *printer) typeName(s sort) string { return p.types[s] }

// variable returns the name of the variable of an enclosing loop.
func (p *printer) variable(loop int) string {
	depth := 0
	for p.loops[depth] != loop {
		depth++
	}
	if names := "xyz"; depth < len(names) {
		return names[depth : depth+1]
	}
	return "x" + strconv.Itoa(depth+1)
}

// enter starts a loop, and returns its variable and its bounds.
func (p *printer) enter(loop *term) (variable, first, last string) {
	first, last = p.expression(loop.args[0]), p.expression(loop.args[1])
	p.loops = append(p.loops, loop.loop)
	return p.variable(loop.loop), first, last
}

func (p *printer) leave() { p.loops = p.loops[:len(p.loops)-1] }

func (p *printer) expression(t *term) string {
	switch t.op {
	case opNumber:
		return p.literal(t)
	case opSymbol:
		return p.symbol(p.Symbols[t.value])
	case opIndex:
		return p.index(t)
	case opFluent:
		return p.fluent(t)
	case opShared:
		return fmt.Sprintf(p.shared, t.value)
	case opLocal:
		return t.name
	case opLookup:
		return fmt.Sprintf(p.lookup, p.Inputs[t.value].Ident, p.expression(t.args[0]))
	case opMove:
		return p.move(t)
	case opNot:
		return p.not + p.operand(t.args[0], t)
	case opAnd:
		return p.chain(t, p.and)
	case opOr:
		return p.chain(t, p.or)
	case opInfix:
		return p.chain(t, strings.ReplaceAll(t.name, "/", p.divide))
	case opChoose:
		return fmt.Sprintf(p.choose, p.types[t.Sort], p.expression(t.args[0]), p.expression(t.args[1]), p.expression(t.args[2]))
	case opCall:
		return p.helper(t.name) + "(" + p.list(t.args) + ")"
	case opConvert:
		return fmt.Sprintf(p.convert, p.types[t.Sort], p.expression(t.args[0]))
	}
	variable, first, last := p.enter(t)
	body := p.expression(t.args[2])
	p.leave()
	return p.quantifier(t, variable, first, last, body)
}

func (p *printer) literal(t *term) string {
	switch {
	case t.Sort != truthSort:
		return p.number(t)
	case t.value != 0:
		return p.yes
	}
	return p.no
}

// decimal spells a constant with the sign that its sort gives it.
func decimal(t *term) string {
	if t.Sort == unsignedSort {
		return strconv.FormatUint(uint64(t.value), 10)
	}
	return strconv.FormatInt(t.value, 10)
}

func (p *printer) index(t *term) string {
	switch {
	case t.loop == 0 && t.Sort == objectSort:
		return p.object(t.value)
	case t.loop == 0:
		return decimal(t)
	}
	text := p.variable(t.loop)
	if t.value > 0 {
		text += fmt.Sprintf(" + %d", t.value)
	} else if t.value < 0 {
		text += fmt.Sprintf(" - %d", -t.value)
	}
	if t.Sort == integerSort {
		return fmt.Sprintf(p.convert, p.types[t.Sort], text)
	}
	return text
}

func (p *printer) chain(t *term, operator string) string {
	operands := make([]string, len(t.args))
	for i, arg := range t.args {
		operands[i] = p.operand(arg, t)
	}
	return strings.Join(operands, " "+operator+" ")
}

// operand leaves out parentheses only where the precedences of all the languages agree.
func (p *printer) operand(t, parent *term) string {
	inJunction := parent.op == opAnd || parent.op == opOr
	if t.op == opAnd || t.op == opOr || (t.op == opNot || t.op == opInfix) && !inJunction {
		return "(" + p.expression(t) + ")"
	}
	return p.expression(t)
}

func (p *printer) expressions(terms []*term) []string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = p.expression(t)
	}
	return texts
}

func (p *printer) list(terms []*term) string { return strings.Join(p.expressions(terms), ", ") }

// subscripts spells the indices of an array.
func (p *printer) subscripts(indices []*term) string {
	var text strings.Builder
	for _, t := range indices {
		text.WriteString("[" + p.expression(t) + "]")
	}
	return text.String()
}

// body spells the statements of a function, each line with its newline.
func (p *printer) body(statements []*term) string {
	var out strings.Builder
	if len(statements) == 0 {
		p.lines(&out, 1, p.vacant)
	}
	for _, t := range statements {
		p.statement(&out, 1, t)
	}
	return out.String()
}

func (p *printer) statement(out *strings.Builder, depth int, t *term) {
	block := func(opening string, statements []*term) {
		p.lines(out, depth, opening)
		for _, inner := range statements {
			p.statement(out, depth+1, inner)
		}
		p.lines(out, depth, p.end)
	}
	switch t.op {
	case opIf:
		block(fmt.Sprintf(p.openIf, p.expression(t.args[0])), t.args[1:])
	case opFor:
		variable, first, last := p.enter(t)
		block(fmt.Sprintf(p.openFor, variable, first, last), t.args[2:])
		p.leave()
	case opEachCode:
		block(fmt.Sprintf(p.openEachCode, codeVariable, t.value), t.args)
	case opOffer:
		p.lines(out, depth, fmt.Sprintf(p.offer, p.expression(t.args[0])))
	default:
		p.lines(out, depth, p.apply)
	}
}

func (p *printer) lines(out *strings.Builder, depth int, text string) {
	for line := range strings.Lines(text) {
		out.WriteString(strings.Repeat(p.indent, depth) + strings.TrimSuffix(line, "\n") + "\n")
	}
}
