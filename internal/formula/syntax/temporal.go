package syntax

import (
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// atTemporalPrefix tells an operator from a name of the same spelling by what follows.
func (p *Parser) atTemporalPrefix() bool {
	if _, ok := temporalPrefixes[p.Token.Text]; !ok || p.Token.Kind != Word {
		return false
	}
	next := p.Peek()
	return p.startsOperand(next) || p.atAllActions(next) || p.atLinearWindow(next)
}

func (p *Parser) atPathQuantifier() bool {
	_, ok := pathQuantifiers[p.Token.Text]
	return ok && p.Token.Kind == Word && (p.Peek().Is("[") || p.atAllActions(p.Peek()))
}

func (p *Parser) atAllActions(t Token) bool { return t.Is("@") && p.after(t).Is("all") }

func (p *Parser) atLinearWindow(t Token) bool { return t.Is("[") && p.after(p.after(t)).Is(",") }

func (p *Parser) modality(op ctl.Op) *Modality {
	m := &Modality{Op: op}
	if op <= ctl.AU && p.Accept("@") {
		p.Expect("all")
		m.AllActions = true
	}
	return m
}

func (p *Parser) temporalPrefix() *Node {
	t := p.Take()
	m := p.modality(temporalPrefixes[t.Text])
	switch t.Text {
	case "EBF", "ABF", "EBG", "ABG":
		m.Window = p.window("..")
	case "F", "G", "O", "H":
		m.Window = p.linearWindow()
	}
	return p.temporal(t.Text, m, t.At, p.Above(LevelCompare))
}

func (p *Parser) temporalInfix(left *Node) *Node {
	operator := p.Take().Text
	m := &Modality{Op: temporalInfixes[operator]}
	if m.Op == ctl.Until || m.Op == ctl.Since {
		m.Window = p.linearWindow()
	}
	return p.temporal(operator, m, left.Outer, left, p.Above(LevelUntil+1))
}

// linearWindow parses "[2, 5]", if that comes next.
func (p *Parser) linearWindow() *ctl.Window {
	if !p.Accept("[") {
		return nil
	}
	w := p.window(",")
	p.Expect("]")
	return w
}

func (p *Parser) pathQuantifier() *Node {
	t := p.Take()
	m := p.modality(pathQuantifiers[t.Text])
	p.Expect("[")
	inPath := p.inPath
	p.inPath = true
	left := p.Above(LevelImplies)
	if p.Accept("BU") {
		m.Window = p.window("..")
	} else {
		p.Expect("U")
	}
	right := p.Above(LevelImplies)
	p.inPath = inPath
	p.Expect("]")
	return p.temporal(t.Text+"[… U …]", m, t.At, left, right)
}

func (p *Parser) window(separator string) *ctl.Window {
	first := p.Token.At
	w := ctl.Window{From: p.Integer()}
	p.Expect(separator)
	w.To = p.Integer()
	if w.From < 0 || w.To < w.From {
		p.Fail(p.Since(first), "a range of steps must start at 0 or later, and not end before it starts")
	}
	return &w
}

func (p *Parser) temporal(operator string, m *Modality, first source.Span, args ...*Node) *Node {
	n := p.node(Temporal, operator, first, args...)
	n.Modality = m
	return n
}
