package smv

import (
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

const sectionWords = `MODULE VAR IVAR FROZENVAR DEFINE MDEFINE CONSTANTS ASSIGN INIT INVAR TRANS ISA
	FAIRNESS JUSTICE COMPASSION SPEC CTLSPEC LTLSPEC INVARSPEC PSLSPEC COMPUTE`

var (
	sections = syntax.Words(sectionWords)
	reserved = syntax.Words(sectionWords + " NAME IN MIN MAX init array of boolean word Word process")

	// unread holds the keywords of NuSMV that name what only its SAT and interactive modes use.
	unread = syntax.Words("FUN READ WRITE CONSTARRAY typeof CONSTRAINT ITYPE SIMPWFF NEXTWFF CTLWFF LTLWFF COMPWFF COMPID")

	specKinds = map[string]backend.Logic{
		"SPEC": backend.CTL, "CTLSPEC": backend.CTL, "LTLSPEC": backend.LTL, "INVARSPEC": backend.Invariant, "PSLSPEC": backend.PSL, "COMPUTE": backend.ComputeMin,
	}
)

// IsKeyword reports whether NuSMV refuses a word as a name.
func IsKeyword(word string) bool {
	return reserved[word] || unread[word] || syntax.IsKeyword(word) || word == "self"
}

type parser struct {
	*syntax.Parser
	*reader
	module *module
}

func (r *reader) parse(files []*source.File) {
	for _, file := range files {
		whole := file.WithLineMarkers().Whole()
		p := parser{Parser: syntax.NewModelParser(whole, r.log, reserved, r.proceed), reader: r}
		for p.Token.Kind != syntax.End && r.proceed() {
			p.section()
			if p.Failed() {
				p.Recover()
				p.skipSection()
			}
		}
		if r.log.Failed() && r.refuseDialect(whole) {
			return
		}
	}
}

func (p *parser) atSection() bool {
	return p.Token.Kind == syntax.End || p.Token.Kind == syntax.Word && sections[p.Token.Text] && !p.atDeclaration()
}

// atDeclaration reports whether the next word is being declared, keyword or not.
func (p *parser) atDeclaration() bool { return p.Peek().Is(":") || p.Peek().Is(":=") }

func (p *parser) skipSection() {
	for !p.atSection() && p.proceed() {
		p.Take()
	}
}

func (p *parser) section() {
	switch t := p.Token; {
	case p.Accept("MODULE"):
		p.moduleHead()
	case t.Is("#") || t.Is("%"):
		p.Fail(t.At, "holdfast runs no preprocessor; expand the file with cpp or m4 first, and write comments after --")
	case t.Is("FUN"):
		p.Fail(t.At, "uninterpreted functions (FUN) are not supported")
	case !p.atSection():
		p.strayWord()
	case p.module == nil:
		p.module = &module{}
		p.Fail(t.At, `%s stands outside a module; start with "MODULE main"`, t.Text)
	default:
		p.sectionBody(p.Take())
	}
}

func (p *parser) strayWord() {
	if hint := source.Suggest(p.Token.Text, slices.Collect(maps.Keys(sections))); hint != "" && p.Token.Kind == syntax.Word {
		p.Fail(p.Token.At, "unknown keyword %q%s", p.Token.Text, hint)
	}
	p.Unexpected("an operator or a keyword such as VAR, ASSIGN or SPEC")
}

func (p *parser) moduleHead() {
	p.module = &module{name: p.newName()}
	if p.Accept("(") && !p.Accept(")") {
		p.List(func() { p.module.parameters = append(p.module.parameters, p.newName()) })
		p.Expect(")")
	}
	name := p.module.name
	if other, ok := p.modules[name.Text]; ok && !p.Failed() {
		p.log.Errorf(name.At, "the module %s is already declared at %s", name.Text, other.name.At)
	}
	p.modules[name.Text] = p.module
}

func (p *parser) checkNewName() {
	switch t := p.Token; {
	case t.Kind == syntax.Word && IsKeyword(t.Text):
		p.Fail(t.At, "%s is a keyword of SMV, so it cannot be a name; call it %[1]s_, for instance", t.Text)
	case !t.IsName():
		p.Unexpected("a name")
	case t.Kind == syntax.Word:
		p.unquoted[t.Text] = true
	}
}

func (p *parser) newName() syntax.Token {
	p.checkNewName()
	return p.Take()
}

// path parses a name with its members and indices.
func (p *parser) path() *syntax.Node {
	if !p.Token.Is("self") {
		p.checkNewName()
	}
	if next := p.Peek(); p.Token.Kind == syntax.Word && next.IsName() && !endsSection(next) {
		p.strayWordBefore(next)
	}
	return p.Above(syntax.LevelOperand)
}

// strayWordBefore fails at two names in a row, of which the first is likely a misspelt section.
func (p *parser) strayWordBefore(next syntax.Token) {
	if source.Suggest(p.Token.Text, slices.Collect(maps.Keys(sections))) != "" {
		p.strayWord()
	}
	p.Fail(next.At, `expected ":" or ":=" after %s, found %q`, p.Token.Text, next.Text)
}

func (p *parser) sectionBody(keyword syntax.Token) {
	add := func(parse func(*item)) {
		it, start := &item{section: keyword.Text}, p.Token.At
		parse(it)
		it.at = p.Since(start)
		p.module.items = append(p.module.items, it)
	}
	each := func(parse func(*item)) {
		for !p.atSection() && p.proceed() {
			add(parse)
			p.endItem()
		}
	}
	switch keyword.Text {
	case "VAR", "IVAR", "FROZENVAR":
		each(p.variable)
	case "DEFINE", "MDEFINE":
		each(p.definition)
	case "ASSIGN":
		each(p.assignment)
	case "CONSTANTS":
		if !p.Accept(";") {
			add(func(it *item) { it.typ = &typeSpec{kind: enumType, list: p.enumeration()} })
			p.endItem()
		}
	case "ISA":
		add(func(it *item) { it.target = nameNode(p.newName()) })
	default:
		add(p.statement)
		p.Accept(";")
	}
}

func nameNode(t syntax.Token) *syntax.Node { return &syntax.Node{Text: t.Text, At: t.At, Outer: t.At} }

func (p *parser) endItem() {
	if end := p.Since(p.Token.At.File.Span(0, 0)).End; !p.Token.Is(";") && p.Token.Kind != syntax.Broken &&
		strings.Contains(p.Token.At.File.Text[end:p.Token.At.Start], "\n") {
		p.Fail(p.Token.At.File.Span(end, end), `expected ";" at the end of this line`)
	}
	p.Expect(";")
}

func (p *parser) variable(it *item) {
	it.target = p.path()
	p.Expect(":")
	it.typ = p.typeSpec()
}

func (p *parser) definition(it *item) {
	it.target = p.path()
	p.Expect(":=")
	it.value = p.value()
}

func (p *parser) value() (v value) {
	if !p.Accept("[") {
		return value{expr: p.Expression()}
	}
	p.Nest(func() { p.List(func() { v.elements = append(v.elements, p.value()) }) })
	p.Expect("]")
	return v
}

func (p *parser) assignment(it *item) {
	switch {
	case p.atDeclaration():
	case p.Accept("init"):
		it.moment = initially
	case p.Accept("next"):
		it.moment = afterStep
	}
	if it.moment == always {
		it.target = p.path()
	} else {
		p.Expect("(")
		it.target = p.path()
		p.Expect(")")
	}
	p.Expect(":=")
	it.value.expr = p.Expression()
}

// statement parses a constraint or a specification.
func (p *parser) statement(it *item) {
	kind, isSpec := specKinds[it.section]
	it.kind = kind
	if isSpec && p.Accept("NAME") {
		it.name = syntax.OneLine(p.path().At)
		p.Expect(":=")
	}
	switch start := p.Token.At; it.section {
	case "COMPASSION":
		p.pair(it, "(", ")")
	case "COMPUTE":
		if p.Accept("MAX") {
			it.kind = backend.ComputeMax
		} else if !p.Accept("MIN") {
			p.Unexpected("MIN or MAX")
		}
		p.pair(it, "[", "]")
		it.target = &syntax.Node{Outer: p.Since(start)}
	case "PSLSPEC":
		for !p.atSection() && (!p.Token.Is(";") || !endsSection(p.Peek())) && p.Token.Kind != syntax.Broken && p.proceed() {
			p.Take()
		}
		it.target = &syntax.Node{Outer: p.Since(start)}
	default:
		it.value.expr = p.Expression()
		it.target = it.value.expr
	}
	if isSpec && p.Accept("IN") {
		it.context = p.path()
	}
}

func endsSection(t syntax.Token) bool {
	return t.Kind == syntax.End || t.Kind == syntax.Word && sections[t.Text]
}

func (p *parser) pair(it *item, opener, closer string) {
	p.Expect(opener)
	it.value.expr = p.Expression()
	p.Expect(",")
	it.second = p.Expression()
	p.Expect(closer)
}
