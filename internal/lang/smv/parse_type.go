package smv

import (
	"strconv"

	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
)

func (p *parser) typeSpec() *typeSpec {
	t, start := &typeSpec{}, p.Token.At
	switch {
	case p.Accept("boolean"):
	case p.Token.Is("signed"), p.Token.Is("unsigned"), p.Token.Is("word"), p.Token.Is("Word"):
		p.wordSpec(t)
	case p.Accept("{"):
		t.kind, t.list = enumType, p.enumeration()
		p.Expect("}")
	case p.Accept("array"):
		p.arraySpec(t)
	default:
		t.process = p.Accept("process")
		p.rangeOrInstance(t)
	}
	t.at = p.Since(start)
	return t
}

func (p *parser) wordSpec(t *typeSpec) {
	t.kind = wordType
	t.signed = p.Accept("signed")
	if !t.signed {
		p.Accept("unsigned")
	}
	if !p.Accept("Word") {
		p.Expect("word")
	}
	p.Expect("[")
	t.size = p.Expression()
	p.Expect("]")
}

func isRange(n *syntax.Node) bool { return n.Kind == syntax.Infix && n.Text == ".." }

func (p *parser) arraySpec(t *typeSpec) {
	if p.Token.Is("word") || p.Token.Is("of") || p.Token.Is("integer") && p.Peek().Is("of") {
		p.Fail(p.Token.At, "an array needs a range of indices such as 0..7; word arrays and unbounded ones belong to nuXmv, and are not read")
	}
	t.kind, t.size = arrayType, p.Above(syntax.LevelRange)
	if !isRange(t.size) {
		p.Fail(t.size.At, "expected a range of indices such as 0..7")
	}
	p.Expect("of")
	p.Nest(func() { t.element = p.typeSpec() })
}

func (p *parser) rangeOrInstance(t *typeSpec) {
	switch n := p.Above(syntax.LevelRange); {
	case isRange(n) && !t.process:
		t.kind, t.size = rangeType, n
	case n.Kind == syntax.Name || n.Kind == syntax.Call:
		t.kind, t.module, t.list = instanceType, n, n.Args
	default:
		p.Fail(n.At, "expected a type: boolean, a range, an enumeration, a word, an array or a module")
	}
}

// enumeration parses constants. Each comes as a Name, dots and all, or as a Literal with its sign.
func (p *parser) enumeration() []*syntax.Node {
	var values []*syntax.Node
	p.List(func() {
		start := p.Token.At
		n := &syntax.Node{Kind: syntax.Literal}
		switch {
		case p.Token.Is("TRUE") || p.Token.Is("FALSE"):
			n.Text = p.Take().Text
		case p.Token.IsName():
			for n.Kind, n.Text = syntax.Name, p.newName().Text; p.Accept("."); {
				n.Text += "." + p.newName().Text
			}
		default:
			n.Text = strconv.Itoa(p.Integer())
			if p.Token.Is(".") {
				p.Fail(start, syntax.NoReals)
			}
		}
		p.unquoted[n.Text] = true
		n.At = p.Since(start)
		values = append(values, n)
	})
	return values
}
