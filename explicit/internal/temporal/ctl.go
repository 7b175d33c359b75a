package temporal

import (
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
)

// A labelling holds the states that satisfy each CTL formula it has been asked about.
type labelling struct {
	offered, all *view
	sets         map[*ctl.Formula]set
}

func (l *labelling) viewOf(f *ctl.Formula) *view {
	if f.AllActions {
		return l.all
	}
	return l.offered
}

// where returns the states in which f has a value.
func (l *labelling) where(f *ctl.Formula, value bool) set {
	if l.sets[f] == nil {
		l.sets[f] = l.label(f)
	}
	if value {
		return l.sets[f]
	}
	return l.offered.not(l.sets[f])
}

func (l *labelling) label(f *ctl.Formula) set {
	v := l.viewOf(f)
	switch {
	case f.Op == ctl.Atom:
		return v.where(f.Expr)
	case isConnective(f.Op):
		a, b := l.where(f.Args[0], true), l.where(last(f), true)
		return v.states(func(s int) bool { return connect(f.Op, a[s], b[s]) })
	case isExistential(f.Op):
		return l.quest(f).starts()
	}
	return v.not(l.quest(f).starts())
}

func last(f *ctl.Formula) *ctl.Formula { return f.Args[len(f.Args)-1] }

func isConnective(op ctl.Op) bool { return ctl.Not <= op && op <= ctl.Xor }

func isExistential(op ctl.Op) bool {
	return op == ctl.EX || op == ctl.EF || op == ctl.EG || op == ctl.EU
}

func connect(op ctl.Op, a, b bool) bool {
	switch op {
	case ctl.Not:
		return !a
	case ctl.And:
		return a && b
	case ctl.Or:
		return a || b
	case ctl.Implies:
		return !a || b
	case ctl.Iff:
		return a == b
	}
	return a != b
}

// A quest is the search for a path that makes an existential formula true or a
// universal one false. The path stays in hold until it reaches done.
type quest struct {
	*view
	hold, done set

	// endless says that staying in hold is enough: forever, or to the end of the window.
	endless bool

	// The steps before a window lead through lead, and end the quest in early.
	window      *ctl.Window
	lead, early set
	final       set // where the path may be when the window closes
}

func (l *labelling) quest(f *ctl.Formula) quest {
	v := l.viewOf(f)
	everywhere, nowhere := v.states(func(int) bool { return true }), make(set, v.Len())
	q := quest{view: v, hold: everywhere, done: nowhere, window: f.Window, lead: everywhere, early: nowhere}
	wanted := l.where(last(f), isExistential(f.Op))
	q.final = v.and(wanted, v.fair())
	switch f.Op {
	case ctl.EX, ctl.AX:
		q.window = &ctl.Window{From: 1, To: 1}
		q.done = q.final
	case ctl.EF, ctl.AG:
		q.done = q.final
	case ctl.EU:
		q.hold, q.done = l.where(f.Args[0], true), q.final
		q.lead = q.hold
	case ctl.EG, ctl.AF:
		q.hold, q.endless = wanted, true
	case ctl.AU:
		q.hold, q.endless, q.early = wanted, true, l.where(f.Args[0], false)
		if q.done = v.and(q.early, wanted); f.Window == nil {
			q.done = v.and(q.done, v.fair())
		} else {
			q.final = wanted // as in NuSMV, a bounded until can fail in a state that is not fair
		}
	}
	return q
}

// starts returns the states in which the quest succeeds.
func (q quest) starts() set {
	if q.window != nil {
		_, outer := q.stages()
		return outer.at(q.window.From)
	}
	reaching := q.until(q.hold, q.done)
	if q.endless {
		return q.or(reaching, q.forever(q.hold))
	}
	return reaching
}

// stages holds the states that succeed with 0, 1, … steps left, until they repeat.
type stages []set

func (r stages) at(steps int) set { return r[min(steps, len(r)-1)] }

// stages returns those within the window, and those before it.
func (q quest) stages() (inner, outer stages) {
	iterate := func(base, hold, done set, steps int) stages {
		r := stages{base}
		for range steps {
			next := q.or(done, q.and(hold, q.before(q.and(base, q.fair()))))
			if slices.Equal(next, base) {
				break
			}
			r, base = append(r, next), next
		}
		return r
	}
	inner = iterate(q.final, q.hold, q.done, q.window.To-q.window.From)
	return inner, iterate(inner[len(inner)-1], q.lead, q.early, q.window.From)
}
