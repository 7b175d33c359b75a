package policyfile

import (
	"strings"

	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A writtenRule is one line of a rule file:
//
//	[for ?x, ?y: sort, …] when condition (do move, … | stop)
type writtenRule struct {
	at        source.Span
	declared  []declaration
	condition *syntax.Node
	moves     []*syntax.Node
}

type declaration struct{ variable, sort *syntax.Node }

var ruleWords = syntax.Words("when do")

// parseRule returns nil after a syntax error.
func parseRule(line source.Span, log *source.Log) *writtenRule {
	p := syntax.NewParser(line, log, ruleWords)
	rule := &writtenRule{at: line}
	if p.Accept("for") {
		p.List(func() { rule.declared = append(rule.declared, parseDeclarations(p)...) })
	}
	if !p.Accept("when") {
		p.Unexpected(`a rule, as in "when CONDITION do ACTION"`)
	}
	rule.condition = p.Expression()
	if p.Accept("do") {
		p.List(func() { rule.moves = append(rule.moves, p.Expression()) })
	} else if !p.Accept("stop") {
		p.Unexpected(`an operator, "do" or "stop"`)
	}
	if p.Token.Kind != syntax.End {
		p.Unexpected("the end of the rule")
	}
	if p.Failed() {
		return nil
	}
	return rule
}

func parseDeclarations(p *syntax.Parser) []declaration {
	var declared []declaration
	p.List(func() {
		variable := p.Above(syntax.LevelOperand)
		if variable.Kind != syntax.Name {
			p.Fail(variable.At, "expected a variable")
		}
		declared = append(declared, declaration{variable: variable})
	})
	p.Expect(":")
	sort := p.Above(syntax.LevelRange)
	if sort.Kind != syntax.Name && (sort.Kind != syntax.Infix || sort.Text != "..") {
		p.Fail(sort.At, "expected a type, or a range such as 1..8")
	}
	for i := range declared {
		declared[i].sort = sort
	}
	return declared
}

// withoutComment cuts a line at a # that is neither quoted nor inside a word.
func withoutComment(line source.Span) source.Span {
	text, quoted := line.Text(), false
	if !strings.Contains(text, "#") {
		return line
	}
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\' && quoted:
			i++
		case c == '"':
			quoted = !quoted
		case c == '#' && !quoted && (i == 0 || strings.ContainsRune(" \t)\"", rune(text[i-1]))):
			return trim(line.File.Span(line.Start, line.Start+i))
		}
	}
	return line
}

// conjuncts returns the operands of a conjunction, or else the node itself.
func conjuncts(n *syntax.Node) []*syntax.Node {
	if n.Kind == syntax.Infix && n.Text == "&" {
		return n.Args
	}
	return []*syntax.Node{n}
}
