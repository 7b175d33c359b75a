package syntax

import (
	"strconv"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// Expression parses the longest expression or formula that comes next.
func (p *Parser) Expression() *Node {
	inPath := p.inPath
	p.inPath = false
	n := p.Above(LevelImplies)
	p.inPath = inPath
	return n
}

// Above parses an expression whose operators bind at least as tightly as the given level.
func (p *Parser) Above(lowest Level) *Node {
	var left *Node
	p.Nest(func() {
		left = p.prefixed()
		for p.infixLevel() >= lowest {
			left = p.infix(left)
		}
	})
	if left == nil {
		return p.missing()
	}
	return left
}

func (p *Parser) missing() *Node { return p.node(Name, "", p.Token.At) }

func (p *Parser) infixLevel() Level {
	if t := p.Token; t.Kind == Mark || t.Kind == Word && (!p.inPath || t.Text != "U") {
		return infixLevels[t.Text]
	}
	return 0
}

func (p *Parser) infix(left *Node) *Node {
	level := p.infixLevel()
	switch level {
	case LevelTernary:
		return p.conditional(left)
	case LevelUntil:
		return p.temporalInfix(left)
	}
	operator, tighter := p.Take().Text, level+1
	if level == LevelImplies {
		tighter = level
	}
	args, operators := []*Node{left, p.Above(tighter)}, []string{operator}
	for chains[operator] != "" && p.infixLevel() == level && chains[p.Token.Text] == chains[operator] {
		operators = append(operators, p.Take().Text)
		args = append(args, p.Above(tighter))
	}
	n := p.node(Infix, operator, left.Outer, args...)
	n.operators = operators
	return n
}

// conditional parses "? a : d ? b : c" after a first condition.
func (p *Parser) conditional(first *Node) *Node {
	args := []*Node{first}
	for p.Accept("?") {
		args = append(args, p.Expression())
		p.Expect(":")
		args = append(args, p.Above(LevelTernary+1))
	}
	return p.node(Ternary, "?:", first.Outer, args...)
}

func (p *Parser) prefixed() *Node {
	switch t := p.Token; {
	case t.Is("!") || t.Is("-") || t.Is("+"):
		p.Take()
		return p.node(Prefix, t.Text, t.At, p.Above(LevelPrefix))
	case p.atTemporalPrefix():
		return p.temporalPrefix()
	case p.atPathQuantifier():
		return p.pathQuantifier()
	case (t.Is("forall") || t.Is("exists") || t.Is("count")) && p.atBinder(p.Peek()):
		return p.quantifier(p.Take())
	}
	return p.postfixed(p.operand())
}

func (p *Parser) postfixed(n *Node) *Node {
	for {
		switch {
		case p.Accept("."):
			n = p.member(n)
		case p.Accept("["):
			kind, args := Index, []*Node{n, p.Expression()}
			if p.Accept(":") {
				kind, args = Slice, append(args, p.Expression())
			}
			p.Expect("]")
			n = p.node(kind, "[]", n.Outer, args...)
		case p.Accept("@"):
			n = p.node(Stamp, "@", n.Outer, n, p.operand())
		default:
			return n
		}
	}
}

// NoReals is the error for a real number.
const NoReals = "real numbers belong to nuXmv, and are not read; scale them to a range of integers"

func (p *Parser) member(owner *Node) *Node {
	if !p.Token.IsName() && p.Token.Kind != Numeral {
		p.Unexpected("a name")
	}
	t := p.Take()
	if number, err := strconv.Atoi(t.Text); err == nil && t.Kind == Numeral && p.verbatim {
		t.Text = strconv.Itoa(number) // a.01 is a.1
	}
	n := p.node(Member, t.Text, owner.Outer, owner)
	n.Quoted = t.Kind == Quoted && !p.verbatim
	if owner.Kind == Literal && t.Kind == Numeral {
		p.Fail(n.At, NoReals)
	}
	return n
}

func (p *Parser) operand() *Node {
	switch t := p.Token; {
	case t.Kind == Numeral || t.Is("TRUE") || t.Is("FALSE"):
		return p.node(Literal, p.Take().Text, t.At)
	case p.Accept("("):
		n := p.Expression()
		p.Expect(")")
		n.Outer = p.Since(t.At)
		return n
	case p.Accept("{"):
		return p.node(Set, "{}", t.At, p.listUntil("}")...)
	case p.Accept("case"):
		return p.branches(t.At)
	case !p.startsName(t):
		p.Unexpected("an expression")
		return p.missing()
	}
	n := p.name()
	if !p.Accept("(") {
		return n
	}
	if n.Text == "count" && p.atBinder(p.Token) {
		count := p.quantifier(Token{Text: n.Text, At: n.At})
		p.Expect(")")
		return p.node(Quantifier, count.Text, n.At, count.Args...)
	}
	var args []*Node
	if !p.Accept(")") {
		args = p.listUntil(")")
	}
	call := p.node(Call, n.Text, n.At, args...)
	call.Quoted = n.Quoted
	return call
}

// startsName reports whether t is a name, or the mark that opens a variable such as ?x.
func (p *Parser) startsName(t Token) bool {
	if t.Is("?") {
		next := p.after(t)
		return next.Kind == Word && next.At.Start == t.At.End
	}
	return t.Kind == Quoted || t.Kind == Word && !p.reserved[t.Text] && t.Text != "esac"
}

func (p *Parser) name() *Node {
	t := p.Token
	if !p.startsName(t) {
		p.Unexpected("a name")
		return p.missing()
	}
	if p.Take().Is("?") {
		t.Text += p.Take().Text
	}
	n := p.node(Name, t.Text, t.At)
	n.Quoted = t.Kind == Quoted && !p.verbatim
	return n
}

func (p *Parser) listUntil(closer string) []*Node {
	var items []*Node
	p.List(func() { items = append(items, p.Expression()) })
	p.Expect(closer)
	return items
}

func (p *Parser) branches(first source.Span) *Node {
	var args []*Node
	for !p.Failed() && (len(args) == 0 || !p.Accept("esac")) {
		if len(args) > 0 && !p.startsOperand(p.Token) {
			p.Unexpected(`a condition or "esac"`)
		}
		args = append(args, p.Expression())
		p.Expect(":")
		args = append(args, p.Expression())
		p.Expect(";")
	}
	return p.node(Case, "case", first, args...)
}

func (p *Parser) startsOperand(t Token) bool {
	if t.Kind == Word && infixLevels[t.Text] != 0 {
		next := p.after(t) // in(a, b) is an atom
		return next.Is("(") && next.At.Start == t.At.End
	}
	return p.startsName(t) || t.Kind == Numeral || t.Is("(") || t.Is("{") || t.Is("!") || t.Is("-") || t.Is("+")
}

// atBinder reports whether names and a colon start at t.
func (p *Parser) atBinder(t Token) bool {
	for p.startsName(t) {
		if t.Is("?") {
			t = p.after(t)
		}
		t = p.after(t)
		if !t.Is(",") {
			return t.Is(":")
		}
		t = p.after(t)
	}
	return false
}

// quantifier parses "x, y: block, n: 1..3 . body" into one node a variable.
func (p *Parser) quantifier(word Token) *Node {
	var variables, sorts []*Node
	p.List(func() {
		p.List(func() { variables = append(variables, p.name()) })
		p.Expect(":")
		for sort := p.sort(); len(sorts) < len(variables); {
			sorts = append(sorts, sort)
		}
	})
	p.Expect(".")
	n := p.Above(LevelImplies)
	for i := len(variables) - 1; i >= 0; i-- {
		n = p.node(Quantifier, word.Text, word.At, variables[i], sorts[i], n)
	}
	return n
}

func (p *Parser) sort() *Node {
	from := p.operand()
	if p.Accept("..") {
		n := p.node(Infix, "..", from.Outer, from, p.operand())
		n.operators = []string{".."}
		return n
	}
	return from
}
