package load

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A setting is the value of one modelling flag.
type setting struct {
	text string
	flag string      // in a comment, or else the name of the option
	at   source.Span // the comment that gave it, if one did
}

// file returns the value for a parser, under a name that says where it came from.
func (s setting) file() *source.File {
	if s.at.File == nil {
		return source.New(s.flag, s.text)
	}
	return source.New(s.at.String()+": "+s.flag, s.text)
}

// modelling holds what the caller, or else a comment in the model, changes in it.
type modelling struct {
	init, goal, envWhen setting
	env, envInputs      []setting
}

const directiveMark = "holdfast:"

// directive matches a line that has a comment, in any format, such as
// "; holdfast: --env soil". Its group is the flags.
var directive = regexp.MustCompile(`(?:;|--|%|//|#|/\*)\s*` + directiveMark + `\s*(-.*?)\s*(?:\*/|--/)?\s*$`)

// modellingOf reads the directives of the files and lets the options override them.
func modellingOf(files []*source.File, opts Options) (modelling, error) {
	var m modelling
	var log source.Log
	for _, file := range files {
		start := 0
		for line := range strings.Lines(file.Text) {
			if strings.Contains(line, directiveMark) {
				if found := directive.FindStringSubmatchIndex(line); found != nil {
					m.read(file.Span(start+found[2], start+found[3]), &log)
				}
			}
			start += len(line)
		}
	}
	m.init = cmp.Or(given("LoadOptions.Init", opts.Init), m.init)
	m.goal = cmp.Or(given("LoadOptions.Goal", opts.Goal), m.goal)
	m.envWhen = cmp.Or(given("LoadOptions.EnvWhen", opts.EnvWhen), m.envWhen)
	m.env, m.envInputs = allGiven("LoadOptions.Env", opts.Env, m.env), allGiven("LoadOptions.EnvInputs", opts.EnvInputs, m.envInputs)
	return m, log.Err()
}

func allGiven(flag string, texts []string, otherwise []setting) (settings []setting) {
	if len(texts) == 0 {
		return otherwise
	}
	for _, text := range texts {
		settings = append(settings, setting{text: text, flag: flag})
	}
	return settings
}

func given(flag, text string) setting {
	if text == "" {
		return setting{}
	}
	return setting{text: text, flag: flag}
}

// read takes the flags of one directive. A value runs up to the next flag, so a
// formula needs no quotes.
func (m *modelling) read(at source.Span, log *source.Log) {
	words, err := shellquote.Split(at.Text())
	if err != nil {
		log.Errorf(at, "a quotation in this holdfast comment is not closed")
		return
	}
	formulas := map[string]*setting{"--init": &m.init, "--goal": &m.goal, "--env-when": &m.envWhen}
	globs := map[string]*[]setting{"--env": &m.env, "--env-input": &m.envInputs}
	for len(words) > 0 {
		var values []string
		flag, first, joined := strings.Cut(words[0], "=")
		if joined {
			values = append(values, first)
		}
		for words = words[1:]; len(words) > 0 && !strings.HasPrefix(words[0], "--"); words = words[1:] {
			values = append(values, words[0])
		}
		switch formula := formulas[flag]; {
		case formula == nil && globs[flag] == nil:
			log.Errorf(at, "a holdfast comment takes --init, --goal, --env, --env-when and --env-input, not %s%s",
				flag, source.Suggest(flag, []string{"--init", "--goal", "--env", "--env-when", "--env-input"}))
		case strings.Join(values, "") == "":
			log.Errorf(at, "%s needs a value", flag)
		case formula == nil:
			for _, glob := range values {
				*globs[flag] = append(*globs[flag], setting{glob, flag, at})
			}
		case formula.text != "":
			log.Errorf(at, "%s was already given at %s", flag, formula.at)
		default:
			*formula = setting{strings.Join(values, " "), flag, at}
		}
	}
}

// apply makes the changes in a model that was just read.
func (m modelling) apply(read *lang.Model) error {
	p := read.Problem
	var errs []error
	var scope *formula.Scope
	condition := func(s setting, reach formula.Reach, otherwise *domain.Expr) *domain.Expr {
		if s.text == "" {
			return otherwise
		}
		if scope == nil {
			scope = formula.NewScope(p)
		}
		e, err := scope.Condition(s.file().Whole(), reach)
		errs = append(errs, err)
		return e
	}
	p.Init = condition(m.init, formula.States, p.Init)
	p.Goal = condition(m.goal, formula.States, p.Goal)
	when := condition(m.envWhen, formula.Moves, domain.False())
	if scope != nil {
		read.Obligations = append(read.Obligations, scope.Obligations()...)
	}
	if len(m.env) == 0 && m.envWhen.text == "" {
		return errors.Join(errs...)
	}
	names, err := environmentNames(&p.Domain, m.env)
	if err := errors.Join(append(errs, err)...); err != nil {
		return err
	}
	giveToEnvironment(&p.Domain, names, when)
	return nil
}
