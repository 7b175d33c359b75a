package load

import (
	"path"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// environmentNames returns the names of the actions and acts of d that match a glob.
func environmentNames(d *domain.Domain, globs []setting) (map[string]bool, error) {
	var names []string
	for _, a := range d.Actions {
		names = append(names, a.Name)
	}
	for _, schema := range d.Operators {
		names = append(names, schema.Name)
	}
	for _, v := range d.Inputs {
		if v.Act {
			names = append(names, v.Name)
		}
	}
	return matchingNames(names, globs, "action")
}

// matchingNames returns those that match a glob. A glob that matches nothing is an error, since it would change the question unnoticed.
func matchingNames(names []string, globs []setting, noun string) (map[string]bool, error) {
	slices.Sort(names)
	names = slices.Compact(names)

	matched := map[string]bool{}
	var log source.Log
	for _, glob := range globs {
		if _, err := path.Match(glob.text, ""); err != nil {
			log.Errorf(glob.at, "%s %q is not a well-formed glob", glob.flag, glob.text)
			continue
		}
		found := matching(glob.text, names, strings.Clone)
		if found == nil {
			found = matching(glob.text, names, strings.ToLower)
		}
		switch {
		case found != nil:
		case strings.Contains(glob.text, "("):
			log.Errorf(glob.at, "%s %q matches no %s; give the name without its arguments", glob.flag, glob.text, noun)
		default:
			log.Errorf(glob.at, "%s %q matches no %s%s", glob.flag, glob.text, noun, source.Suggest(glob.text, names))
		}
		for _, name := range found {
			matched[name] = true
		}
	}
	return matched, log.Err()
}

func matching(glob string, names []string, fold func(string) string) (found []string) {
	for _, name := range names {
		// The name of an element, such as a[1], is not read as a pattern.
		if ok, _ := path.Match(fold(glob), fold(name)); ok || glob == name {
			found = append(found, name)
		}
	}
	return found
}

// giveToEnvironment hands over the actions of the given names, the moves that do
// an act of such a name, and the moves that satisfy when. An action with moves
// of both owners keeps its index, and gets a twin at the end.
func giveToEnvironment(d *domain.Domain, names map[string]bool, when *domain.Expr) {
	conditions := []*domain.Expr{when}
	for _, v := range d.Inputs {
		if v.Act && names[v.Name] {
			conditions = append(conditions, domain.Not(v.Is(v.Decode(0))))
		}
	}
	when = domain.Or(conditions...)

	twins := map[string]int{}
	for i := range d.Actions {
		if a := &d.Actions[i]; a.Owner == domain.Environment {
			twins[a.String()] = i
		}
	}
	for i, a := range slices.Clone(d.Actions) {
		theirs := domain.Or(domain.Truth(names[a.Name]), when)
		if a.Owner == domain.Environment || theirs.IsFalse() {
			continue
		}
		handed := a
		handed.Owner, handed.Pre = domain.Environment, domain.And(a.Condition(), theirs)
		d.Actions[i].Pre = domain.And(a.Condition(), domain.Not(theirs))
		switch twin, exists := twins[a.String()]; {
		case exists:
			d.Actions[twin] = either(d.Actions[twin], handed)
		case theirs.IsTrue():
			d.Actions[i] = handed
		default:
			d.Actions = append(d.Actions, handed)
		}
	}
}

// either merges two actions with effects into one that has the transitions of both.
func either(a, b domain.Action) domain.Action {
	p, q := a.Condition(), b.Condition()
	a.Pre = domain.Or(p, q)
	a.Effect = domain.All(
		domain.When(domain.And(p, domain.Not(q)), a.Effect),
		domain.When(domain.And(domain.Not(p), q), b.Effect),
		domain.When(domain.And(p, q), domain.OneOf(a.Effect, b.Effect)),
	)
	return a
}
