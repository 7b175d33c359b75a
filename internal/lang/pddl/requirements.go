package pddl

import (
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// impliedBy lists the requirements of the language, each with those that it includes.
func impliedBy() map[string][]string {
	quantifiers := []string{":existential-preconditions", ":universal-preconditions"}
	costs := []string{":action-costs"}
	return map[string][]string{
		":adl": append([]string{":typing", ":negative-preconditions", ":disjunctive-preconditions",
			":equality", ":conditional-effects"}, quantifiers...),
		":quantified-preconditions":  quantifiers,
		":disjunctive-preconditions": {":negative-preconditions"},
		":probabilistic-effects":     {":non-deterministic"},
		":mdp":                       {":non-deterministic"},
		":fluents":                   costs,
		":numeric-fluents":           costs,

		":strips": nil, ":typing": nil, ":negative-preconditions": nil, ":equality": nil,
		":existential-preconditions": nil, ":universal-preconditions": nil, ":conditional-effects": nil,
		":non-deterministic": nil, ":derived-predicates": nil, ":action-costs": nil, ":rewards": nil,
		":constraints": nil, ":preferences": nil,

		// Announcing these does no harm. What they stand for is refused where it is used.
		":durative-actions": nil, ":duration-inequalities": nil, ":continuous-effects": nil, ":timed-initial-literals": nil,
		":object-fluents": nil, ":domain-axioms": nil,
	}
}

func keys[V any](m map[string]V) []string { return slices.Collect(maps.Keys(m)) }

func (p *parser) parseRequirements(f form) {
	known := impliedBy()
	for _, item := range f.items[1:] {
		implied, ok := known[item.word]
		switch {
		case item.isList():
			p.log.Errorf(item.brief(), "expected a requirement, such as :typing")
		case !ok:
			p.log.Warnf(item.at, "unknown requirement %s is ignored%s", item.word, source.Suggest(item.word, keys(known)))
		}
		p.requirements[item.word] = true
		for _, r := range implied {
			p.requirements[r] = true
		}
	}
}

func (p *parser) need(requirement string, at source.Span) {
	if !slices.ContainsFunc(p.needs, func(n need) bool { return n.requirement == requirement }) {
		p.needs = append(p.needs, need{requirement, at})
	}
}

func (p *parser) reviewRequirements() {
	unmet := slices.DeleteFunc(p.needs, func(n need) bool { return p.requirements[n.requirement] })
	var names []string
	for _, n := range unmet {
		names = append(names, n.requirement)
	}
	if len(unmet) > 0 {
		p.log.Warnf(unmet[0].at, "used but missing from :requirements: %s", strings.Join(names, " "))
	}
}
