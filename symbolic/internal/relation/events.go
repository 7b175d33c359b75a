package relation

import (
	"maps"
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An eventSet is a relation as saturation needs it, with those parts merged that start at the same level of the order.
type eventSet struct {
	local    []*part   // each is one BDD
	wide     [][]*part // the other classes, which take turns with all of those
	reversed []*part   // local, turned round, once that is asked for

	order orderStamp // for which the parts were merged
}

// An orderStamp changes whenever the level of a variable may have.
type orderStamp struct{ reorderings, variables int }

func (s *Space) orderStamp() orderStamp {
	return orderStamp{s.Manager.Stats().Reorderings, s.Manager.NumVars()}
}

// Saturates reports whether saturation applies to r.
func (r *Relation) Saturates() bool {
	return r.Manager.HasEVBDDs() && !r.isProduct() && !r.sourceUsesInputs
}

// eventsBy merges the parts anew once the order has changed.
func (r *Relation) eventsBy(rule mergeRule) *eventSet {
	known := &r.freeEvents
	if rule == keepingMovesApart && slices.ContainsFunc(r.rules(), func(p *part) bool { return !p.deterministic }) {
		known = &r.wholeEvents
	} else {
		rule = freely
	}
	if *known != nil && (*known).order == r.orderStamp() {
		return *known
	}
	parts := r.units()
	if rule == keepingMovesApart {
		parts = r.rules()
	}
	defer r.Manager.SetAutoReorder(r.Manager.SetAutoReorder(false))
	var free, whole []*part
	for _, p := range parts {
		p = p.whole()
		if rule == freely || p.deterministic {
			free = append(free, p.withoutInputs())
		} else {
			whole = append(whole, p)
		}
	}
	var found [][]*part
	for _, run := range byChanges(free) {
		// Those that read nothing above what they change keep their place in the order.
		isLocal := func(p *part) bool { return p.isSimple() && p.top() == topOf(p.space.Manager, p.changes) }
		others := slices.DeleteFunc(slices.Clone(run), isLocal)
		run = slices.DeleteFunc(slices.Clone(run), func(p *part) bool { return !isLocal(p) })
		found = append(append(found, alone(freely.merge(run))...), alone(freely.merge(others))...)
	}
	set := &eventSet{order: r.orderStamp()}
	byLevel := [2]map[int][]*part{{}, {}} // the parts whose moves are edges, and the others
	for _, class := range slices.Concat(found, eachChoice(whole)) {
		switch p := class[0]; {
		case len(class) > 1 || !p.isSimple():
			set.wide = append(set.wide, class)
		case len(p.changes) == 0:
		case p.deterministic:
			byLevel[0][p.top()] = append(byLevel[0][p.top()], p.scoped())
		default:
			byLevel[1][p.top()] = append(byLevel[1][p.top()], p)
		}
	}
	// Actions that are possible together stay apart. As one event they would advance in
	// step, through functions as ragged as rings.
	for _, levels := range byLevel {
		for _, level := range slices.Sorted(maps.Keys(levels)) {
			set.local = append(set.local, keepingMovesApart.merge(levels[level])...)
		}
	}
	*known = set
	return set
}

// scoped returns a simple part with the vertices that it leaves as its scope.
func (p part) scoped() *part {
	p.scope = p.image(Backward, p.space.Manager.True(), false)
	return &p
}

// withoutInputs returns p as if each of its edges were a move of its own.
func (p part) withoutInputs() *part {
	if p.isSimple() && p.space.Inputs.Len() > 0 {
		p.conjunction = &conjunction{space: p.space, changes: p.changes, clusters: []bdd.BDD{p.clusters[0].Exists(p.space.Inputs)}}
	}
	p.deterministic = true
	return &p
}

// top returns the level of the highest bit that a simple part changes or reads.
func (p *part) top() int {
	m := p.space.Manager
	if f := p.clusters[0].Exists(p.space.Inputs); !f.IsFalse() && !f.IsTrue() {
		v, _, _ := f.Branch()
		return min(m.Level(v), topOf(m, p.changes))
	}
	return topOf(m, p.changes)
}

func topOf(m *bdd.Manager, bits []bdd.Var) int {
	level := math.MaxInt
	for _, bit := range bits {
		level = min(level, m.Level(bit))
	}
	return level
}

// towards returns the local events that carry values against a direction.
func (s *eventSet) towards(d Direction) []*part {
	if d == Backward {
		return s.local
	}
	if s.reversed == nil {
		s.reversed = replaced(s.local, func(p *part) *part {
			next, q := p.space.nextOf(p.changes), *p
			swap := p.space.Manager.Renaming(slices.Concat(p.changes, next), slices.Concat(next, p.changes))
			q.conjunction = &conjunction{space: p.space, changes: p.changes, clusters: []bdd.BDD{p.clusters[0].Rename(swap)}}
			return &q
		})
	}
	return s.reversed
}

func asEvents(parts []*part, outlook Outlook, cost int64) []bdd.Event {
	events := make([]bdd.Event, len(parts))
	for i, p := range parts {
		events[i] = bdd.Event{Relation: p.clusters[0], Frame: p.quantification(Backward, true).frame, Cost: cost}
		if !p.deterministic {
			events[i].Inputs, events[i].Outcomes, events[i].Safe = p.space.Inputs, outlook.extreme(), outlook == SafeBest
		}
	}
	return events
}

// whole returns p as one BDD if that fits a budget. A part that is not must wait until all others are saturated.
func (p *part) whole() *part {
	if p.isSimple() {
		return p
	}
	all := p.guard
	for _, c := range p.clusters {
		var fits bool
		all, fits = all.AndLimit(c, tuning.ClustersPerEvent*tuning.Relation.ClusterNodes)
		if !fits {
			return p
		}
	}
	q := *p
	q.conjunction, q.guard = &conjunction{space: p.space, changes: p.changes, clusters: []bdd.BDD{all}}, p.space.Manager.True()
	return &q
}
