// Package sat decides propositional satisfiability by conflict-driven clause
// learning. It is incremental, and its work is counted in steps, so that the
// same calls give the same answers. It knows nothing of planning.
package sat

import (
	"context"
	"errors"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// The tuning of the search.
const (
	restartUnit    = 128  // conflicts, times the Luby sequence
	activityDecay  = 0.92 // of variables, at each conflict
	firstReduction = 2000 // conflicts before learnt clauses are first thinned out
	reductionDelay = 300  // further conflicts that each reduction waits beyond the one before
	keptGlue       = 2    // a learnt clause over so few decision levels stays for good
)

// A Lit is a variable or its negation.
type Lit int32

// The constant literals.
const (
	True Lit = iota
	False
)

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

func (l Lit) variable() int32 { return int32(l >> 1) }

// ErrBudget is returned by [Solver.Solve] when its steps are used up.
var ErrBudget = errors.New("sat: out of steps")

// A clause is watched by its first two literals.
type clause struct {
	lits []Lit
	glue int // 0 unless it was learnt
	gone bool
}

// A watch skips its clause while blocker, another literal of it, is true.
type watch struct {
	clause  *clause
	blocker Lit
	binary  bool
}

// A Solver holds a conjunction of clauses.
type Solver struct {
	// Steps counts the watches visited so far.
	Steps int64

	value   []int8    // by literal: 1, -1, or 0 while it is open
	watches [][]watch // by literal: the clauses to visit when it becomes false
	level   []int32
	reason  []*clause
	phase   []Lit
	order   agenda

	trail      []Lit
	decisions  []int // where each level starts in trail
	propagated int
	refuted    bool
	model      []int8

	learnt                []*clause
	conflicts, reductions int
	seen                  []bool
}

// New returns a solver without clauses.
func New() *Solver {
	s := &Solver{order: agenda{increment: 1}}
	s.assign(s.NewLit(), nil)
	return s
}

// NewLit returns the positive literal of a new variable.
func (s *Solver) NewLit() Lit {
	l := Lit(len(s.value))
	s.value, s.watches = append(s.value, 0, 0), append(s.watches, nil, nil)
	s.level, s.reason, s.seen = append(s.level, 0), append(s.reason, nil), append(s.seen, false)
	s.phase = append(s.phase, l.Not())
	s.order.grow()
	return l
}

// Add adds the disjunction of some literals.
func (s *Solver) Add(lits ...Lit) {
	lits = slices.Compact(slices.Sorted(slices.Values(lits)))
	for i, l := range lits {
		if s.value[l] > 0 || i > 0 && lits[i-1] == l.Not() {
			return
		}
	}
	switch lits = slices.DeleteFunc(lits, func(l Lit) bool { return s.value[l] < 0 }); len(lits) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(lits[0], nil)
	default:
		s.attach(&clause{lits: lits})
	}
}

// Value returns the value of a literal in the last model found.
func (s *Solver) Value(l Lit) bool { return s.model[l] > 0 }

// Solve reports whether the clauses have a model in which the assumptions hold.
// It gives up once Steps passes the deadline.
func (s *Solver) Solve(ctx context.Context, deadline int64, assumptions ...Lit) (bool, error) {
	defer s.backtrack(0)
	restarts, untilRestart := 1, restartUnit
	for ticker := limit.NewTicker(ctx); !s.refuted; {
		if err := ticker.Tick(); err != nil {
			return false, err
		}
		if s.Steps > deadline {
			return false, ErrBudget
		}
		switch conflict, level := s.propagate(), len(s.decisions); {
		case conflict != nil && level == 0:
			s.refuted = true
		case conflict != nil:
			s.learn(conflict)
			untilRestart--
		case untilRestart <= 0:
			s.backtrack(0)
			s.reduce()
			restarts++
			untilRestart = restartUnit * luby(restarts)
		case level < len(assumptions):
			if s.value[assumptions[level]] < 0 {
				return false, nil
			}
			s.decide(assumptions[level])
		default:
			v, ok := s.order.next(s.value)
			if !ok {
				s.model = append(s.model[:0], s.value...)
				return true, nil
			}
			s.decide(s.phase[v])
		}
	}
	return false, nil
}

// luby returns term i, from 1, of the sequence 1 1 2 1 1 2 4 ….
func luby(i int) int {
	size := 1
	for size < i {
		size = 2*size + 1
	}
	if size == i {
		return (size + 1) / 2
	}
	return luby(i - size/2)
}

func (s *Solver) attach(c *clause) {
	for i, l := range c.lits[:2] {
		s.watches[l] = append(s.watches[l], watch{c, c.lits[1-i], len(c.lits) == 2})
	}
}

func (s *Solver) assign(l Lit, reason *clause) {
	s.value[l], s.value[l.Not()] = 1, -1
	s.level[l.variable()], s.reason[l.variable()] = int32(len(s.decisions)), reason
	s.trail = append(s.trail, l)
}

func (s *Solver) decide(l Lit) {
	s.decisions = append(s.decisions, len(s.trail))
	if s.value[l] == 0 {
		s.assign(l, nil)
	}
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.decisions) {
		return
	}
	start := s.decisions[level]
	for _, l := range s.trail[start:] {
		s.value[l], s.value[l.Not()], s.phase[l.variable()] = 0, 0, l
		s.order.add(l.variable())
	}
	s.trail, s.decisions, s.propagated = s.trail[:start], s.decisions[:level], start
}

// propagate assigns what the clauses imply, and returns one that is false, if there is one.
func (s *Solver) propagate() (conflict *clause) {
	for ; conflict == nil && s.propagated < len(s.trail); s.propagated++ {
		falsified := s.trail[s.propagated].Not()
		watches := s.watches[falsified]
		s.Steps += int64(len(watches)) + 1
		kept := watches[:0]
		for _, w := range watches {
			if conflict == nil && s.value[w.blocker] <= 0 {
				if !w.binary && s.rewatch(&w, falsified) {
					continue
				}
				switch s.value[w.blocker] {
				case 0:
					s.assign(w.blocker, w.clause)
				case -1:
					conflict = w.clause
				}
			}
			kept = append(kept, w)
		}
		s.watches[falsified] = kept
	}
	return conflict
}

// rewatch makes the other watched literal the blocker of w and, unless that is
// true, moves w to a literal that is not false. It reports whether it moved.
func (s *Solver) rewatch(w *watch, falsified Lit) bool {
	lits := w.clause.lits
	if lits[0] == falsified {
		lits[0], lits[1] = lits[1], falsified
	}
	if w.blocker = lits[0]; s.value[w.blocker] > 0 {
		return false
	}
	for i, l := range lits[2:] {
		if s.value[l] >= 0 {
			lits[1], lits[2+i] = l, falsified
			s.watches[l] = append(s.watches[l], *w)
			return true
		}
	}
	return false
}
