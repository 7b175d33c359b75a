package ctl

import (
	"slices"
	"sort"

	"github.com/holdfast-mc/holdfast/domain"
)

// An existential is the normal form of a quantified formula: the fair path that makes an
// E formula true, or an A formula false. It passes through some states until it stops in others.
type existential[S Set[S], P any] struct {
	Structure[S, P]
	window      *Window
	early, late phase[S] // before the window, and within it or without one

	// endless says that a path also succeeds if it passes for ever, or to the end of the window.
	endless bool
	// final holds the states in which a path may be at the end of the window.
	final S
}

type phase[S any] struct{ stop, pass S }

func (e *Evaluator[S, P]) normalForm(f *Formula) existential[S, P] {
	k := e.plain
	if f.AllActions {
		k = e.allActions
	}
	everywhere := k.Where(domain.True())
	open := phase[S]{stop: everywhere.Not(), pass: everywhere}
	q := existential[S, P]{Structure: k, window: f.Window, early: open, late: open}
	last := e.Where(f.last(), !f.Op.isUniversal())
	switch f.Op {
	case EX, AX:
		q.window, q.late.stop = &Window{From: 1, To: 1}, last
	case EF, AG:
		q.late.stop = last
	case EG, AF:
		q.late.pass, q.endless = last, true
	case EU:
		first := e.Where(f.Args[0], true)
		q.early.pass, q.late = first, phase[S]{stop: last, pass: first}
	case AU:
		notFirst := e.Where(f.Args[0], false)
		q.early.stop, q.late, q.endless = notFirst, phase[S]{stop: notFirst.And(last), pass: last}, true
	}
	q.late.stop = k.Fair(q.late.stop)
	if q.window != nil {
		q.early.stop, q.final = k.Fair(q.early.stop), k.Fair(last)
	}
	return q
}

// starts returns the states from which a path succeeds.
func (q existential[S, P]) starts() S {
	if q.window != nil {
		return q.countdown(func(int, S) {})
	}
	states := q.late.stop
	if !states.IsFalse() {
		states = q.EU(q.late.pass, states)
	}
	if q.endless && !q.late.pass.IsFalse() {
		states = states.Or(q.EG(q.late.pass))
	}
	return states
}

// countdown is starts with a window. It tells record from which states a path succeeds
// at each time after 0, latest first. A time that is left out has those of the next that is not.
func (q existential[S, P]) countdown(record func(time int, states S)) S {
	states := q.final
	for time := q.window.To; time > 0; time-- {
		record(time, states)
		p, first := q.phaseAt(time - 1)
		earlier := p.stop.Or(q.EX(p.pass, states))
		if earlier.Equal(states) {
			time = first + 1
		}
		states = earlier
	}
	return states
}

// phaseAt returns the phase that a time belongs to, and when it begins.
func (q existential[S, P]) phaseAt(time int) (p phase[S], first int) {
	if time < q.window.From {
		return q.early, 0
	}
	return q.late, q.window.From
}

// extend adds to a path one that succeeds from where it stands, and reports whether that comes to a stop.
func (q existential[S, P]) extend(path P) (stops bool) {
	if q.window != nil {
		return q.extendThroughWindow(path)
	}
	if !q.late.stop.IsFalse() && q.Reach(path, q.late.pass, q.late.stop) {
		return true
	}
	q.Lasso(path, q.late.pass)
	return false
}

func (q existential[S, P]) extendThroughWindow(path P) (stops bool) {
	var times []int
	var sets []S
	q.countdown(func(time int, states S) { times, sets = append(times, time), append(sets, states) })
	slices.Reverse(times)
	slices.Reverse(sets)
	for time := 0; ; time++ {
		if p, _ := q.phaseAt(time); q.Narrow(path, p.stop) {
			return true
		}
		if time == q.window.To {
			return false
		}
		q.Step(path, sets[sort.SearchInts(times, time+1)])
	}
}
