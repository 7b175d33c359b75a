package lift

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A speller writes one rule in the syntax of rule files.
type speller struct {
	*vocabulary
	taken map[string]bool
	// variables lists those that no quantifier binds.
	variables []*variable
}

type variable struct {
	name  string
	sort  *sort
	typed bool // a reader can tell its sort from its uses
}

// spell returns the line of a rule, and an estimate of the work to read it.
func (v *vocabulary) spell(r rule) (line string, instances float64) {
	s := &speller{vocabulary: v, taken: make(map[string]bool)}
	params := s.declare(r.sorts)
	for i, p := range params {
		p.typed = r.typed[i]
	}
	s.variables = params
	conjuncts := s.literals(slices.DeleteFunc(slices.Clone(r.literals), r.rulesOut), params)
	cases, spread := float64(r.instances), 1.0
	for _, t := range r.tests {
		locals := s.declare(t.sorts[len(params):])
		scope := slices.Concat(params, locals)
		values, answers := t.estimate(len(params))
		switch {
		case len(locals) == 0:
			only := t.literals[0]
			only.negated = t.negated
			conjuncts = append(conjuncts, s.literals([]literal{only}, scope)...)
		case !t.negated && spread*answers <= tuning.LiftFreeValues && cases*spread*answers <= tuning.LiftFreeCases:
			// The variables of a rule are existential themselves, but each multiplies its cases.
			spread *= answers
			s.variables = append(s.variables, locals...)
			conjuncts = append(conjuncts, s.literals(t.literals, scope)...)
		default:
			instances += values
			body := strings.Join(s.literals(t.literals, scope), " & ")
			conjuncts = append(conjuncts, either(t.negated, "!", "")+"(exists "+declarations(locals)+" . "+body+")")
		}
	}
	line = "when " + cmp.Or(strings.Join(conjuncts, " & "), "TRUE") + " do " + r.spell(namesOf(params))
	if untyped := slices.DeleteFunc(slices.Clone(s.variables), func(x *variable) bool { return x.typed }); len(untyped) > 0 {
		line = "for " + declarations(untyped) + " " + line
	}
	return line, cases * spread * (instances + float64(len(conjuncts)))
}

// estimate returns the number of values of the locals of a feature, and about how many of them
// agree with the atoms that the model has, for one value of so many parameters.
func (f *feature) estimate(params int) (values, answers float64) {
	values = 1
	for _, s := range f.sorts[params:] {
		values *= float64(len(s.members))
	}
	answers = values
	for _, l := range f.literals {
		share := float64(len(l.atoms))
		for _, place := range l.places {
			share /= float64(len(place.members))
		}
		if !l.negated {
			answers = min(answers, max(1, values*share))
		}
	}
	return values, answers
}

// rulesOut reports whether a negative literal goes without saying, since a test says that its relation has no atom at all.
func (r rule) rulesOut(l literal) bool {
	return l.negated && slices.ContainsFunc(r.tests, func(t test) bool {
		only := t.literals[0]
		return t.negated && len(t.literals) == 1 && len(t.needs) == 0 && len(only.terms) > 0 && only.relation == l.relation && !only.negated
	})
}

// declare names a new variable after each sort: ?r and ?r2 for rooms, ?i and ?j for indices.
func (s *speller) declare(sorts []*sort) (variables []*variable) {
	for _, sort := range sorts {
		letters := "ijklmn"
		if first := rune(sort.name[0]); sort.indices == nil {
			letters = either(first > unicode.MaxASCII || !unicode.IsLetter(first) || sort.name == "object", "xyzuvw", string(first))
		}
		name := ""
		for i := 0; name == "" || s.taken[name]; i++ {
			name = "?" + letters[i%len(letters):][:1] + either(i < len(letters), "", strconv.Itoa(i/len(letters)+1))
		}
		s.taken[name] = true
		variables = append(variables, &variable{name: name, sort: sort})
	}
	return variables
}

func (s *speller) literals(literals []literal, scope []*variable) (spelt []string) {
	for _, l := range literals {
		args := make([]string, len(l.terms))
		for i, t := range l.terms {
			if t.variable == isConstant {
				args[i] = formula.Quote(s.names[t.constant])
				continue
			}
			x := scope[t.variable]
			args[i] = x.name
			x.typed = x.typed || l.role == element || l.role != comparison && !l.negated && l.places[i] == x.sort
		}
		spelt = append(spelt, l.spell(args, l.negated))
	}
	return spelt
}

func declarations(variables []*variable) string {
	spelt := make([]string, len(variables))
	for i, x := range variables {
		spelt[i] = x.name + ": " + x.sort.name
	}
	return strings.Join(spelt, ", ")
}

func namesOf(variables []*variable) []string {
	names := make([]string, len(variables))
	for i, x := range variables {
		names[i] = x.name
	}
	return names
}
