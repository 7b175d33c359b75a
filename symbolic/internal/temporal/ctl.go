package temporal

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// An evaluator finds the states that satisfy the subformulas of one CTL specification.
type evaluator struct {
	plain, allActions *view // for the two kinds of quantifier
	sets              map[*ctl.Formula]bdd.BDD
}

func (e *evaluator) viewOf(f *ctl.Formula) *view {
	if f.AllActions {
		return e.allActions
	}
	return e.plain
}

// where returns the states in which f has the given value.
func (e *evaluator) where(f *ctl.Formula, value bool) bdd.BDD {
	set, ok := e.sets[f]
	if !ok {
		set = e.evaluate(f)
		e.sets[f] = set
	}
	if value {
		return set
	}
	return set.Not()
}

func (e *evaluator) evaluate(f *ctl.Formula) bdd.BDD {
	switch {
	case f.Op == ctl.Atom:
		return e.plain.compile(f.Expr)
	case isConnective(f.Op):
		return connect(f, func(arg *ctl.Formula) bdd.BDD { return e.where(arg, true) })
	case isUniversal(f.Op):
		return e.search(f).Not()
	}
	return e.search(f)
}

// search returns the states from which a path decides the quantified formula f.
func (e *evaluator) search(f *ctl.Formula) bdd.BDD {
	v, q := e.viewOf(f), e.quest(f)
	if e.plain == e.allActions && q.isTrivial() {
		// Only fair states are ever asked, and each of them has a fair path.
		return v.manager.True()
	}
	if q.window != nil {
		return q.countdown(v, nil)
	}
	return q.finite(v).Or(q.infinite(v))
}

// quest returns what a path must do to prove f, if that is existential, or else to refute it.
func (e *evaluator) quest(f *ctl.Formula) quest {
	m := e.plain.manager
	last := e.where(f.Args[len(f.Args)-1], !isUniversal(f.Op))
	open := phase{stop: m.False(), pass: m.True()}
	q := quest{window: f.Window, early: open, late: open}
	switch f.Op {
	case ctl.EX, ctl.AX:
		q.window, q.late.stop = &ctl.Window{From: 1, To: 1}, last
	case ctl.EF, ctl.AG:
		q.late.stop = last
	case ctl.EG, ctl.AF:
		q.late.pass, q.endless = last, true
	case ctl.EU:
		first := e.where(f.Args[0], true)
		q.early.pass, q.late = first, phase{stop: last, pass: first}
	case ctl.AU:
		notFirst := e.where(f.Args[0], false)
		q.early.stop, q.late, q.endless = notFirst, phase{stop: notFirst.And(last), pass: last}, true
	}
	return q
}

// A quest is the one form that every quantifier takes: a fair path that passes
// through some states until it stops in others.
type quest struct {
	window      *ctl.Window
	early, late phase // before the window, and within it or without one

	// endless says that a path also succeeds if it passes for ever, or to the end of the window.
	endless bool
}

type phase struct{ stop, pass bdd.BDD }

// final returns the states in which a path may end at the end of the window.
func (q quest) final() bdd.BDD {
	if q.endless {
		return q.late.pass
	}
	return q.late.stop
}

func (q quest) isTrivial() bool { return q.final().IsTrue() && q.early.pass.IsTrue() }

// finite returns the states from which a path stops.
func (q quest) finite(v *view) bdd.BDD {
	if q.late.stop.IsFalse() {
		return q.late.stop
	}
	universe := v.universe()
	return v.paths().Search(relation.Backward, v.fair(q.late.stop.And(universe)), q.late.pass.And(universe)).Closure()
}

// infinite returns the states from which a path succeeds without a stop.
func (q quest) infinite(v *view) bdd.BDD {
	if !q.endless || q.late.pass.IsFalse() {
		return v.manager.False()
	}
	return v.paths().Hull(q.late.pass.And(v.universe()))
}

// countdown returns the states from which a quest with a window succeeds. It
// tells record, if given, from which it does at each time, latest first. A time
// that is left out has the states of the next one that is not.
func (q quest) countdown(v *view, record func(time int, states bdd.BDD)) bdd.BDD {
	universe := v.universe()
	states := v.fair(q.final().And(universe))
	for time := q.window.To; time > 0; time-- {
		if record != nil {
			record(time, states)
		}
		p, first := q.phaseAt(time - 1)
		earlier := v.fair(p.stop.And(universe)).Or(v.before(states, p.pass.And(universe)))
		if earlier.Equal(states) {
			time = first + 1
		}
		states = earlier
	}
	return states
}

// phaseAt returns the phase that a time belongs to, and when it begins.
func (q quest) phaseAt(time int) (p phase, first int) {
	if time < q.window.From {
		return q.early, 0
	}
	return q.late, q.window.From
}

func isConnective(op ctl.Op) bool { return ctl.Not <= op && op <= ctl.Xor }

func isUniversal(op ctl.Op) bool { return op == ctl.AX || op == ctl.AF || op == ctl.AG || op == ctl.AU }

// connect applies the connective of f, and skips an operand that cannot matter.
func connect(f *ctl.Formula, operand func(*ctl.Formula) bdd.BDD) bdd.BDD {
	left := operand(f.Args[0])
	switch {
	case f.Op == ctl.Not, f.Op == ctl.Implies && left.IsFalse():
		return left.Not()
	case f.Op == ctl.And && left.IsFalse(), f.Op == ctl.Or && left.IsTrue():
		return left
	}
	switch right := operand(f.Args[1]); f.Op {
	case ctl.And:
		return left.And(right)
	case ctl.Or:
		return left.Or(right)
	case ctl.Implies:
		return left.Implies(right)
	case ctl.Iff:
		return left.Iff(right)
	default:
		return left.Xor(right)
	}
}
