package cplus

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A statement is a directive or a law, with its macros expanded.
type statement struct {
	keyword string // "sorts", "query", "caused", "causes", …
	at      source.Span

	// subject is the content of a directive, or what a law is about: what it
	// causes, forbids or increments.
	subject *term

	// The other parts of a law are nil where it has none.
	action, amount, condition, after, unless, where *term
}

func (s *statement) parts() []**term {
	return []**term{&s.action, &s.subject, &s.amount, &s.condition, &s.after, &s.unless, &s.where}
}

var (
	directives  = []string{"sorts", "objects", "variables", "constants", "query", "macros", "include", "maxAdditive", "maxAFValue", "show", "hide"}
	openings    = []string{"caused", "default", "constraint", "never", "always", "nonexecutable", "exogenous", "inertial", "rigid"}
	connectives = []string{"causes", "may", "increments", "decrements", "by", "if", "ifcons", "after", "unless", "where"}

	// timeless laws take no "after", and unconditional ones no "if".
	timeless      = []string{"causes", "may cause", "increments", "decrements", "always", "nonexecutable", "exogenous", "inertial", "rigid", "noconcurrency"}
	unconditional = []string{"constraint", "never", "always", "rigid", "noconcurrency"}

	// builtIn are the files of CCalc's library whose content this reader has of itself.
	builtIn = []string{"additive", "arithmetic"}
)

const notBC = "the language BC, whose stable semantics holdfast does not read"

// A description gathers the statements of some files and of those they include.
type description struct {
	log        *source.Log
	ticker     *limit.Ticker
	macros     macros
	read       map[string]bool // by absolute path
	statements []*statement
}

func (d *description) parse(file *source.File, depth int) error {
	path, _ := filepath.Abs(file.Name)
	if d.read[path] {
		return nil
	}
	d.read[path] = true
	if strings.EqualFold(filepath.Ext(file.Name), ".bc") {
		d.log.Errorf(file.Span(0, 0), "a .bc file is in %s", notBC)
		return nil
	}
	p := &parser{scanner: scanner{file: file}, log: d.log}
	for p.advance(); p.token.kind != endOfFile && !d.log.Full(); {
		if err := d.ticker.Tick(); err != nil {
			return err
		}
		s := p.statement()
		if p.faulted {
			p.recover()
		} else if err := d.add(s, depth); err != nil {
			return err
		}
	}
	return nil
}

func (d *description) add(s *statement, depth int) error {
	switch s.keyword {
	case "show", "hide", "begin_asp":
	case "macros":
		for _, item := range s.subject.list(";") {
			d.macros.declare(item)
		}
	case "maxAdditive", "maxAFValue":
		d.macros.define(signature{name: "maxAdditive"}, s.subject)
		d.macros.define(signature{name: "maxAFValue"}, s.subject)
	case "include":
		for _, item := range s.subject.list(";", ",") {
			if err := d.include(item, depth+1); err != nil {
				return err
			}
		}
	default:
		for _, part := range s.parts() {
			*part = d.macros.expand(*part)
		}
		d.statements = append(d.statements, s)
	}
	return nil
}

func (d *description) include(item *term, depth int) error {
	path := item.text
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(item.at.File.Name), path)
	}
	switch info, err := os.Stat(path); {
	case item.kind != name || len(item.args) > 0:
		d.log.Errorf(item.at, "expected the name of a file in quotes")
	case depth > limit.IncludeDepth:
		d.log.Errorf(item.at, "files are included more than %d levels deep", limit.IncludeDepth)
	case err != nil && slices.Contains(builtIn, item.text):
	case path == "-" || err == nil && !info.Mode().IsRegular():
		d.log.Errorf(item.at, "cannot include %s: it is not a plain file", path)
	default:
		file, err := source.Open(path)
		if err == nil {
			return d.parse(file, depth)
		}
		d.log.Errorf(item.at, "%v", err)
	}
	return nil
}

func (p *parser) statement() *statement {
	s := &statement{at: p.token.at}
	if p.accept(":-") {
		p.directive(s)
	} else {
		p.law(s)
		p.clauses(s)
	}
	p.expect(".")
	return s
}

func (p *parser) directive(s *statement) {
	if p.token.kind != word {
		p.unexpected("a directive such as sorts or constants")
	}
	keyword := p.advance()
	s.keyword = keyword.text
	switch {
	case s.keyword == "begin_asp" || s.keyword == "begin_lua":
		p.foreignBlock(keyword)
	case !slices.Contains(directives, s.keyword):
		p.fault(keyword.at, "unknown directive %q%s", s.keyword, source.Suggest(s.keyword, directives))
	case s.keyword == "show" || s.keyword == "hide":
		p.skipStatement()
	default:
		if strings.HasPrefix(s.keyword, "max") && !p.accept("=") {
			p.expect("::")
		}
		s.subject = p.term(itemLevel)
	}
}

// outputOnly matches code in ASP that has only comments, and directives that say what to print.
var outputOnly = regexp.MustCompile(`^(?:\s|%[^*\n].*|%\n|#(?:hide|show)\b(?:[^.%]|\.\.)*\.)*$`)

// foreignBlock passes the code in another language that Cplus2ASP allows after an opening
// directive, up to the full stop of the closing one.
func (p *parser) foreignBlock(opening token) {
	language := strings.TrimPrefix(opening.text, "begin_")
	rest := p.file.Text[p.offset:]
	closing := regexp.MustCompile(`:-\s*end_` + language + `\b`).FindStringIndex(rest)
	if !p.sees(".") || closing == nil {
		p.offset = len(p.file.Text) // what follows is not C+
		p.fault(opening.at, `expected ":- %s." and later ":- end_%s."`, opening.text, language)
		return
	}
	p.offset += closing[1]
	p.advance()
	if language == "asp" && outputOnly.MatchString(rest[:closing[0]]) {
		p.log.Warnf(opening.at, "this block of ASP only says what to print, and is ignored")
		return
	}
	p.fault(opening.at, "%s: embedded ASP rules and Lua code are not supported", opening.text)
}

// law reads a law up to its clauses.
func (p *parser) law(s *statement) {
	switch {
	case p.sees("impossible"):
		p.fault(s.at, `"impossible" belongs to %s; C+ has "constraint"`, notBC)
	case p.sees("strong_noconcurrency"):
		p.fault(s.at, "strong_noconcurrency is not supported; write noconcurrency")
	case p.accept("noconcurrency"):
		s.keyword = "noconcurrency"
	case p.accept("possibly"):
		p.expect("caused")
		s.keyword, s.subject = "default", p.term(formulaLevel)
	case slices.ContainsFunc(openings, p.sees):
		s.keyword = p.advance().text
		s.subject = p.term(formulaLevel)
	default:
		s.action = p.term(formulaLevel)
		p.effect(s)
	}
}

// effect reads the verb that follows an action, and its object.
func (p *parser) effect(s *statement) {
	switch {
	case p.accept("causes"):
		s.keyword, s.subject = "causes", p.term(formulaLevel)
	case p.accept("may"):
		p.expect("cause")
		s.keyword, s.subject = "may cause", p.term(formulaLevel)
	case p.sees("increments") || p.sees("decrements"):
		s.keyword = p.advance().text
		s.subject = p.term(argumentLevel)
		p.expect("by")
		s.amount = p.term(argumentLevel)
	case p.sees(".") || p.sees("where"): // a fact, which means the same in C+ and in BC
		s.keyword, s.subject, s.action = "caused", s.action, nil
	case p.sees("if") || p.sees("ifcons") || p.sees("after"):
		p.fault(s.action.at, `a law without a keyword belongs to %s; in C+ it starts with "caused"`, notBC)
	case s.action.kind == name && source.Suggest(s.action.text, openings) != "":
		p.fault(s.action.at, "unknown keyword %q%s", s.action.text, source.Suggest(s.action.text, openings))
	case p.token.kind == word && source.Suggest(p.token.text, connectives) != "":
		p.fault(p.token.at, "unknown keyword %q%s", p.token.text, source.Suggest(p.token.text, connectives))
	default:
		p.unexpected(`"causes", "may cause", "increments" or "decrements"`)
	}
}

func (p *parser) clauses(s *statement) {
	clause := func(keyword string, allowed bool) *term {
		if p.sees("ifcons") {
			p.fault(p.token.at, `"ifcons" belongs to %s`, notBC)
		}
		if !p.accept(keyword) {
			return nil
		}
		if !allowed {
			p.fault(p.last, "a law with %q takes no %q", s.keyword, keyword)
		}
		return p.term(formulaLevel)
	}
	s.condition = clause("if", !slices.Contains(unconditional, s.keyword))
	s.after = clause("after", !slices.Contains(timeless, s.keyword))
	s.unless = clause("unless", true)
	s.where = clause("where", true)
}
