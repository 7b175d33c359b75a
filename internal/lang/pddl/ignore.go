package pddl

import (
	"slices"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// This file knows the parts of PDDL and its dialects that have no meaning here. One that
// cannot bear on whether a goal can be reached is ignored with a warning. Any other is
// refused by its name.

// unsupported names the feature that a section, a key of an action or an operator belongs to.
var unsupported = map[string]string{
	":durative-action": "durative actions", ":duration": "durative actions",
	":process": "the processes of PDDL+", ":event": "the events of PDDL+",
	":observe": "sensing actions", ":sense": "sensing actions", ":sensor": "sensing actions",
	":task": "hierarchical tasks", ":method": "hierarchical tasks", ":htn": "hierarchical tasks", ":expansion": "hierarchical tasks",
	":agent": "multi-agent domains", ":private": "multi-agent domains",
	":axiom":            "the axioms of PDDL 1.2, which :derived replaces,",
	":safety":           "the safety constraints of PDDL 1.2, which :constraints replaces,",
	":timeless":         "the timeless facts of PDDL 1.2, which belong in :init,",
	":extends":          "domains that extend others",
	":situation":        "named situations",
	":domain-variables": "domain variables",

	"within": "timed constraints", "always-within": "timed constraints", "hold-during": "timed constraints", "hold-after": "timed constraints",
}

// refuse reports whether a keyword belongs to a feature that is not supported, and complains if so.
func (p *parser) refuse(keyword string, at source.Span) bool {
	feature, refused := unsupported[keyword]
	if refused {
		p.log.Errorf(at, "%s: %s are not supported", keyword, feature)
	}
	return refused
}

// nests reports whether a list has a list among its arguments, and so is not an atom.
// A predicate may have the name of any operator that the first PDDL lacked.
func (f form) nests() bool { return len(f.items) > 1 && slices.ContainsFunc(f.items[1:], form.isList) }

// isFunction reports whether f is the function of that name without arguments, in brackets or not.
func (f form) isFunction(name string) bool {
	return f.word == name || f.head() == name && len(f.items) == 1
}

func (p *parser) ignoreReward(f form) {
	p.log.Warnf(f.brief(), "rewards are ignored; only the goal counts")
}

func (p *parser) ignorePreference(f form) {
	p.log.Warnf(f.brief(), "preferences are ignored; only the hard goals and constraints count")
}

func (p *parser) ignoreLength(f form) {
	p.log.Warnf(f.brief(), ":length is a hint to a planner, and is ignored")
}

func (p *parser) parseMetric(f form) {
	switch {
	case len(f.items) == 3 && f.items[1].word == "minimize" && f.items[2].isFunction(totalCost):
	case len(f.items) == 3 && f.items[2].isFunction(reward):
		p.ignoreReward(f)
	default:
		p.log.Warnf(f.brief(), "the metric is ignored; only (:metric minimize (total-cost)) has a meaning")
	}
}
