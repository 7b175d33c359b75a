package pddl

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/source"
)

type parser struct {
	tree
	log *source.Log

	domainOfProblem name
}

// parse finds the domain and the problem among the top-level forms.
func parse(forms []form, files []*source.File, log *source.Log) *tree {
	p := &parser{log: log}
	p.requirements = make(map[string]bool)
	found := make(map[string]form)
	for i, f := range forms {
		switch {
		case !f.isList():
			if i == 0 || forms[i-1].isList() {
				log.Warnf(f.at, "text outside any definition is ignored")
			}
		case f.head() == "in-package":
			log.Warnf(f.brief(), "in-package is ignored")
		case strings.HasPrefix(f.head(), ":"):
			log.Errorf(f.brief(), "%s stands outside any definition; is there a closing bracket too many before it?", f.head())
		default:
			p.definition(f, found)
		}
	}
	for _, kind := range []string{"domain", "problem"} {
		if _, ok := found[kind]; !ok && !log.Failed() {
			log.Errorf(startOfFirst(files), "there is no (define (%s …) …); give both a domain and a problem", kind)
		}
	}
	if log.Failed() {
		return nil
	}
	p.sections(found["domain"], "domain", p.domainSections())
	p.sections(found["problem"], "problem", p.problemSections())
	p.name = found["domain"].items[1].items[1].word
	p.review(found["problem"])
	return &p.tree
}

func startOfFirst(files []*source.File) source.Span {
	if len(files) == 0 {
		return source.Span{}
	}
	return files[0].Span(0, 0)
}

func (p *parser) definition(f form, found map[string]form) {
	if f.head() != "define" || len(f.items) < 2 {
		p.log.Errorf(f.brief(), "expected (define (domain …) …) or (define (problem …) …)")
		return
	}
	title := f.items[1]
	kind := title.head()
	if kind != "domain" && kind != "problem" || len(title.items) != 2 || title.items[1].isList() {
		p.log.Errorf(title.brief(), "expected (domain NAME) or (problem NAME)")
		return
	}
	if first, ok := found[kind]; ok {
		p.log.Errorf(title.brief(), "a second %s; the first is at %s", kind, first.at)
	}
	found[kind] = f
}

type sectionParsers map[string]func(form)

func (p *parser) domainSections() sectionParsers {
	return sectionParsers{
		":requirements": p.parseRequirements,
		":types":        func(f form) { p.types = append(p.types, p.typedList(f.items[1:], false)...) },
		":constants":    func(f form) { p.constants = append(p.constants, p.typedList(f.items[1:], false)...) },
		":predicates":   p.parsePredicates,
		":functions":    p.parseFunctions,
		":action":       p.parseAction,
		":derived":      p.parseAxiom,
		":constraints":  p.parseConstraints,
	}
}

func (p *parser) problemSections() sectionParsers {
	return sectionParsers{
		":requirements": p.parseRequirements,
		":domain":       p.parseDomainName,
		":objects":      func(f form) { p.objects = append(p.objects, p.typedList(f.items[1:], false)...) },
		":init":         func(f form) { p.parseInit(f.items[1:]) },
		":goal":         p.parseGoal,
		":metric":       p.parseMetric,
		":fairness":     p.parseFairness,
		":constraints":  p.parseConstraints,
		":goal-reward":  p.ignoreReward,
		":length":       p.ignoreLength,
	}
}

func (p *parser) sections(definition form, kind string, parsers sectionParsers) {
	for _, f := range definition.items[2:] {
		switch head := f.head(); {
		case parsers[head] != nil:
			parsers[head](f)
		case p.refuse(head, f.brief()):
		case strings.HasPrefix(head, ":"):
			p.log.Errorf(f.brief(), "a %s has no section %s%s", kind, head, source.Suggest(head, keys(parsers)))
		default:
			p.log.Errorf(f.brief(), "expected a section of the %s, such as (:requirements …)", kind)
		}
	}
}

// review reports what only the whole text can show.
func (p *parser) review(problem form) {
	if p.goal == nil {
		p.log.Warnf(problem.brief(), "the problem has no :goal")
	}
	if d := p.domainOfProblem; d.text != "" && d.text != p.name {
		p.log.Warnf(d.at, "the problem is for domain %q, but the domain is %q", d.text, p.name)
	}
	p.reviewRequirements()
}

// arity reports whether the list f has n forms after its head, and complains if not.
func (p *parser) arity(f form, n int, shape string) bool {
	if len(f.items) != n+1 {
		p.log.Errorf(f.brief(), "expected (%s %s)", f.head(), shape)
	}
	return len(f.items) == n+1
}

func (p *parser) parseDomainName(f form) {
	if p.arity(f, 1, "NAME") {
		p.domainOfProblem = p.identifier(f.items[1], false)
	}
}

func (p *parser) identifier(f form, variable bool) name {
	switch {
	case variable && (len(f.word) < 2 || f.word[0] != '?'):
		p.log.Errorf(f.at, "expected a variable, such as ?x")
	case !variable && (f.isList() || f.word[0] == '?' || f.word[0] == ':' || f.word == "-"):
		p.log.Errorf(f.at, "expected a name")
	case strings.ContainsFunc(f.word, func(r rune) bool { return r < ' ' || r == ',' || r == '"' }):
		p.log.Errorf(f.at, "a name cannot hold a comma, a quote or a control character")
	}
	return name{f.word, f.at}
}

// typedList reads "a b - t c - (either u v) d".
func (p *parser) typedList(items []form, variables bool) []declaration {
	list, untyped := make([]declaration, 0, len(items)), 0
	for i := 0; i < len(items); i++ {
		f := items[i]
		switch {
		case !strings.HasPrefix(f.word, "-"):
			list = append(list, declaration{name: p.identifier(f, variables)})
			continue
		case f.word != "-":
			f.word = f.word[1:]
		case i+1 == len(items):
			p.log.Errorf(f.at, "expected a type after the dash")
			continue
		default:
			i++
			f = items[i]
		}
		p.need(":typing", f.at)
		for types := p.typeNames(f); untyped < len(list); untyped++ {
			list[untyped].types = types
		}
	}
	return list
}

func (p *parser) typeNames(f form) []name {
	if f.head() != "either" || len(f.items) < 2 {
		return []name{p.identifier(f, false)}
	}
	var types []name
	for _, item := range f.items[1:] {
		types = append(types, p.identifier(item, false))
	}
	return types
}

func (p *parser) variables(f form) scope {
	if !f.isList() {
		p.log.Errorf(f.at, "expected a list of variables in brackets")
	}
	return scope{declared: p.typedList(f.items, true)}
}

func (p *parser) signature(f form) signature {
	if len(f.items) == 0 {
		p.log.Errorf(f.at, "expected (NAME ?x …)")
		return signature{}
	}
	return signature{p.identifier(f.items[0], false), p.typedList(f.items[1:], true)}
}

func (p *parser) parsePredicates(f form) {
	for _, item := range f.items[1:] {
		if strings.HasPrefix(item.head(), ":") && p.refuse(item.head(), item.brief()) {
			continue
		}
		p.predicates = append(p.predicates, p.signature(item))
	}
}

func (p *parser) parseFunctions(f form) {
	for i, item := range f.items[1:] {
		switch {
		case item.word == "-", item.word == "-number", item.word == "number" && f.items[i].word == "-":
		case !item.isList() && f.items[i].word == "-":
			p.log.Errorf(item.at, "object fluents are not supported; a function has the type number")
		default:
			p.functions = append(p.functions, p.signature(item))
		}
	}
}

func (p *parser) parseAction(f form) {
	if len(f.items) < 2 {
		p.log.Errorf(f.brief(), "the action has no name")
		return
	}
	a := &action{name: p.identifier(f.items[1], false), precondition: &condition{op: isAnd}, effect: &effect{}}
	var parameters, locals scope
	parsers := sectionParsers{
		":parameters":   func(f form) { parameters = p.variables(f) },
		":vars":         func(f form) { locals = p.variables(f) },
		":precondition": func(f form) { a.precondition = p.condition(f, false) },
		":effect":       func(f form) { a.effect = p.effect(f) },
	}
	seen := make(map[string]bool)
	for rest := f.items[2:]; len(rest) > 0; rest = rest[2:] {
		switch key := rest[0]; {
		case strings.HasPrefix(key.head(), ":"):
			p.log.Errorf(key.brief(), "%s stands inside action %s; is a closing bracket missing before it?", key.head(), a.text)
		case p.refuse(key.word, key.at):
		case parsers[key.word] == nil:
			p.log.Errorf(key.brief(), "expected :parameters, :precondition or :effect%s", source.Suggest(key.word, keys(parsers)))
		case seen[key.word]:
			p.log.Errorf(key.at, "action %s has a second %s", a.text, key.word)
		case len(rest) == 1:
			p.log.Errorf(key.at, "nothing follows %s", key.word)
		default:
			seen[key.word] = true
			parsers[key.word](rest[1])
			continue
		}
		return
	}
	if !seen[":parameters"] {
		p.log.Warnf(a.at, "action %s has no :parameters; taken as ()", a.text)
	}
	a.declared = slices.Concat(parameters.declared, locals.declared)
	p.actions = append(p.actions, a)
}

func (p *parser) parseAxiom(f form) {
	p.need(":derived-predicates", f.brief())
	if !p.arity(f, 2, "(NAME ?x …) CONDITION") {
		return
	}
	head := p.signature(f.items[1])
	x := &axiom{head: atom{name: head.name}, scope: scope{declared: head.parameters}, body: p.condition(f.items[2], false)}
	for _, parameter := range head.parameters {
		x.head.args = append(x.head.args, parameter.name)
	}
	p.axioms = append(p.axioms, x)
}

func (p *parser) parseGoal(f form) {
	if p.goal != nil {
		p.log.Errorf(f.brief(), "the problem has a second :goal")
	}
	if len(f.items) > 2 {
		p.log.Warnf(f.items[2].brief(), "the goal has several conditions; taken as their conjunction")
	}
	p.goal = &condition{op: isAnd, parts: p.conditions(f.items[1:], false)}
	if len(f.items) == 1 {
		p.log.Errorf(f.brief(), "expected (:goal CONDITION)")
	}
}

func (p *parser) parseFairness(f form) {
	var clause fairness
	var list *[]atom
	for _, item := range f.items[1:] {
		switch {
		case item.word == ":a":
			list = &clause.fair
		case item.word == ":b":
			list = &clause.unless
		case list == nil || !item.isList():
			p.log.Errorf(item.brief(), "expected (:fairness :a (ACTION …) … :b (ACTION …) …)")
			return
		default:
			*list = append(*list, p.atom(item))
		}
	}
	if len(clause.fair) == 0 {
		p.log.Warnf(f.brief(), "the clause has no action under :a, so it makes nothing fair")
	}
	p.fairness = append(p.fairness, clause)
}
