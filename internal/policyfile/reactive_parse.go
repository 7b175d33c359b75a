package policyfile

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A statement has the parts that its keyword calls for:
//
//	states all
//	assume solvable
//	[for …] define head := body
//	[for …] profile [head :=] body [if condition], …
//	[for …] remember head once body [until condition]
//	[for …] action head := body
//	[for …] when condition [(maximizing | minimizing) score] target body
//	[for …] from condition to body plan action, …
//
// A profile of several items is a statement for each.
type statement struct {
	keyword syntax.Token
	binders []declaration

	head, body, condition *syntax.Node

	score    *syntax.Node
	minimize bool

	plan []*syntax.Node
}

var keywords = []string{"for", "states", "assume", "define", "profile", "remember", "action", "when", "from"}

// No other keyword is reserved, so a model may have a fluent named target or plan.
var reserved = syntax.Words("for when")

type parser struct{ *syntax.Parser }

func parse(in source.Span, log *source.Log) []statement {
	p := parser{syntax.NewParser(in, log, reserved)}
	var statements []statement
	for p.Token.Kind != syntax.End && !log.Full() {
		first := p.Token
		statements = append(statements, p.statement()...)
		if p.Failed() {
			p.skipStatement(first)
		}
	}
	return statements
}

// skipStatement moves on to the next keyword that starts a line.
func (p parser) skipStatement(first syntax.Token) {
	for p.Recover(); p.Token.Kind != syntax.End; p.Take() {
		at := p.Token.At
		if at != first.At && slices.ContainsFunc(keywords, p.Token.Is) && strings.HasSuffix(at.File.Text[:at.Start], "\n") {
			return
		}
	}
}

func (p parser) statement() []statement {
	var s statement
	if p.Accept("for") {
		p.List(func() { s.binders = append(s.binders, parseDeclarations(p.Parser)...) })
	}
	s.keyword = p.Token
	switch {
	case s.binders == nil && p.Accept("states"):
		p.Expect("all")
	case s.binders == nil && p.Accept("assume"):
		p.Expect("solvable")
	case p.Accept("define"), p.Accept("action"):
		s.head = p.head(p.Above(syntax.LevelOperand))
		s.body = p.after(":=")
	case p.Accept("profile"):
		var items []statement
		p.List(func() { items = append(items, p.feature(s)) })
		return items
	case p.Accept("remember"):
		s.head = p.head(p.Above(syntax.LevelOperand))
		s.body, s.condition = p.after("once"), p.optional("until")
	case p.Accept("when"):
		s.condition = p.Expression()
		s.minimize = p.Accept("minimizing")
		if s.minimize || p.Accept("maximizing") {
			s.score = p.Expression()
		}
		s.body = p.after("target")
	case p.Accept("from"):
		s.condition, s.body = p.Expression(), p.after("to")
		p.Expect("plan")
		p.List(func() { s.plan = append(s.plan, p.Expression()) })
	default:
		p.unknownStatement()
	}
	return []statement{s}
}

func (p parser) unknownStatement() {
	if hint := source.Suggest(p.Token.Text, keywords); p.Token.Kind == syntax.Word && len(p.Token.Text) > 3 && hint != "" {
		p.Fail(p.Token.At, "unknown statement %q%s", p.Token.Text, hint)
	}
	p.Unexpected("an operator, or a statement: define, profile, remember, action, when or from")
}

func (p parser) feature(s statement) statement {
	s.body = p.Expression()
	if p.Token.Is(":=") {
		s.head = p.head(s.body)
		s.body = p.after(":=")
	}
	s.condition = p.optional("if")
	return s
}

func (p parser) head(n *syntax.Node) *syntax.Node {
	if n.Kind != syntax.Name && n.Kind != syntax.Call {
		p.Fail(n.At, "expected a name, perhaps with arguments")
	}
	return n
}

func (p parser) after(word string) *syntax.Node {
	p.Expect(word)
	return p.Expression()
}

func (p parser) optional(word string) *syntax.Node {
	if !p.Accept(word) {
		return nil
	}
	return p.Expression()
}
