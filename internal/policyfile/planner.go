package policyfile

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// The lines of an entry in the output of PRP and PR2.
const (
	conditionKey = "If holds"
	executeKey   = "Execute"
	forbidKey    = "Forbid"
)

// isRawOutput recognises a policy.out, whose conditions are in the planner's own variables.
func isRawOutput(firstLine string) bool { return strings.HasPrefix(firstLine, conditionKey+":") }

func isPlannerOutput(firstLine string) bool { return isRawOutput(firstLine) || isSection(firstLine) }

func isSection(line string) bool { return line == "Mapping:" || line == "Policy:" || line == "FSAP:" }

// An entry is a partial state with an action to take there, or to avoid.
type entry struct {
	at     source.Span
	when   *domain.Expr
	action string         // tells actions apart, missing ones too
	do     []rules.Choice // none for the pseudo-action goal
}

type plannerReader struct {
	*vocabulary
	log       *source.Log
	variables variableTable
	literals  map[string]*domain.Expr

	executed, forbidden []entry
}

func readPlannerOutput(ctx context.Context, problem *domain.Problem, files Files, log *source.Log) (*rules.Policy, error) {
	r := plannerReader{vocabulary: newVocabulary(problem), log: log, variables: variableTable{}, literals: map[string]*domain.Expr{}}
	if files.Variables != nil {
		if err := r.variables.readSAS(files.Variables); err != nil {
			return nil, err
		}
		if files.Forbidden == nil {
			log.Warnf(source.Span{}, "%s: no policy.fsap lies beside it, so nothing is forbidden; name one with LoadRaw.fsap", files.Policy.Name)
		}
	}
	for _, file := range []*source.File{files.Policy, files.Forbidden} {
		if file == nil {
			continue
		}
		if err := r.read(ctx, file); err != nil {
			return nil, err
		}
	}
	if first := firstLine(files.Policy); first == "Mapping:" && !strings.Contains(files.Policy.Text, "FSAP:") {
		log.Errorf(source.Span{}, "%s: %v: it has no section FSAP, so it was cut short", files.Policy.Name, errDamaged)
	}
	if log.Failed() {
		return nil, log.Err()
	}
	return rules.NewRules(problem, rules.Header{}, r.rules()), nil
}

func (r *plannerReader) read(ctx context.Context, file *source.File) error {
	ticker := limit.NewTicker(ctx)
	var open *entry
	closeEntry := func() {
		if open != nil {
			r.log.Errorf(open.at, "no Execute or Forbid line follows; the file may have been cut short")
		}
	}
	for line := range lines(file) {
		if err := ticker.Tick(); err != nil || r.log.Full() {
			return err
		}
		before, rest, _ := cut(line, ":")
		switch key := squeeze(before.Text()); {
		case isSection(line.Text()):
		case key == conditionKey:
			closeEntry()
			when, err := r.condition(rest)
			if err != nil {
				return err
			}
			open = &entry{at: line, when: when}
		case key == executeKey && open != nil:
			r.executed, open = append(r.executed, r.withAction(*open, rest)), nil
		case key == forbidKey && open != nil:
			r.forbidden, open = append(r.forbidden, r.withAction(*open, rest)), nil
		case !r.variables.readMapping(line):
			r.log.Errorf(line, `expected "If holds:", and then "Execute:" or "Forbid:"`)
		}
	}
	closeEntry()
	return nil
}

// rawLiteral matches a variable of the planner with the number of a value.
var rawLiteral = regexp.MustCompile(`^var\d+:\d+`)

// condition reads a partial state. It returns an error if the file cannot be read at all.
func (r *plannerReader) condition(at source.Span) (*domain.Expr, error) {
	raw, between := rawLiteral.MatchString(at.Text()), "/"
	if raw && len(r.variables) == 0 {
		return nil, source.Errorf(at, "these variables are defined in the planner's output.sas; put it beside the policy, or name it with LoadRaw.sas")
	} else if raw {
		between = " "
	}
	var parts []*domain.Expr
	var named []string
	nameless := 0
	for rest := at; rest.Start < rest.End; {
		var item source.Span
		item, rest, _ = cut(rest, between)
		switch {
		case raw:
			for pair := range strings.FieldsSeq(item.Text()) {
				parts = append(parts, r.rawValue(item, pair))
			}
		case squeeze(item.Text()) == noneOfThose:
			nameless++
		default:
			parts, named = append(parts, r.literal(item, item.Text())), append(named, item.Text())
		}
	}
	if nameless > 0 {
		owners := r.variables.emptiable(named)
		if len(owners) != nameless {
			return nil, source.Errorf(at, "this line does not say which variable is %s; pass the planner's policy.out instead, with output.sas and policy.fsap beside it", noneOfThose)
		}
		for _, values := range owners {
			parts = append(parts, r.noneOf(at, values))
		}
	}
	return domain.And(parts...), nil
}

func (r *plannerReader) rawValue(at source.Span, pair string) *domain.Expr {
	switch value, values, ok := r.variables.lookup(pair); {
	case !ok:
		r.log.Errorf(at, "output.sas does not define %s, so it is not the one that this policy was made with", pair)
		return domain.False()
	case value == noneOfThose:
		return r.noneOf(at, values)
	default:
		return r.literal(at, value)
	}
}

func (r *plannerReader) noneOf(at source.Span, values []string) *domain.Expr {
	var parts []*domain.Expr
	for _, value := range values {
		if value != noneOfThose {
			parts = append(parts, domain.Not(r.literal(at, value)))
		}
	}
	return domain.And(parts...)
}

var literalShape = regexp.MustCompile(`^(!*)(not\()?([^(),]+)\(([^()]*)\)(\)?)$`)

// literal reads p(a, b), not(p(a, b)) or !p(a, b).
func (r *plannerReader) literal(at source.Span, text string) *domain.Expr {
	if e, ok := r.literals[text]; ok {
		return e
	}
	parts := literalShape.FindStringSubmatch(compact(text))
	if parts == nil || (parts[2] == "") != (parts[5] == "") {
		r.log.Errorf(at, "expected a literal such as p(a, b) or not(p()), found %q", text)
		return domain.False()
	}
	e, err := r.atom(rules.Name{Head: parts[3], Args: strings.FieldsFunc(parts[4], func(c rune) bool { return c == ',' })})
	if err == nil && (e.Type().Kind != domain.Bool || e.UsesInput() || e.UsesNext()) {
		err = fmt.Errorf("%s is not a condition on states", text)
	}
	if err != nil {
		r.log.Errorf(at, "%v", err)
		e = domain.False()
	}
	if odd := len(parts[1])%2 == 1; odd != (parts[2] != "") {
		e = domain.Not(e)
	}
	r.literals[text] = e
	return e
}

// copySuffix matches what the planners append to the copies that they make of an action.
var copySuffix = regexp.MustCompile(`(?i)(_ver\d+|_detdup_?\d+)+$`)

// withAction reads "walk p1 p0 / SC / d=3", of which only the action matters.
func (r *plannerReader) withAction(e entry, line source.Span) entry {
	at, _, _ := cut(line, "/")
	words := strings.Fields(at.Text())
	if len(words) == 0 {
		r.log.Errorf(line, "the action is missing")
		return e
	}
	name := rules.Name{Head: words[0], Args: words[1:]}
	if !r.actions.knows(name.Head) {
		name.Head = copySuffix.ReplaceAllString(name.Head, "")
	}
	if name.String() == "goal" && (strings.HasSuffix(line.Text(), "d=0") || !r.actions.knows(name.Head)) {
		return e
	}
	c, err := r.choice(name)
	if err != nil {
		r.log.Errorf(at, "%v", err)
	}
	e.action, e.do = strings.ToLower(name.String()), []rules.Choice{c}
	return e
}

// rules makes each entry step aside wherever its action is forbidden.
func (r *plannerReader) rules() []rules.Rule {
	vetoes := make(map[string][]*domain.Expr)
	for _, e := range r.forbidden {
		vetoes[e.action] = append(vetoes[e.action], e.when)
	}
	allowed := make(map[string]*domain.Expr)
	for action, conditions := range vetoes {
		allowed[action] = domain.Not(domain.Or(slices.Compact(conditions)...))
	}
	list := make([]rules.Rule, len(r.executed))
	for i, e := range r.executed {
		if condition, ok := allowed[e.action]; ok && e.do != nil {
			e.when = domain.And(e.when, condition)
		}
		list[i] = rules.When(e.when, e.do...)
		list[i].At = e.at
	}
	return list
}
