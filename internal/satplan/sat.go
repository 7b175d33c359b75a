package satplan

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// This file decides propositional satisfiability by conflict-driven clause
// learning. It is incremental, and its work is counted in steps, so that the
// same calls give the same answers. It knows nothing of planning.

// A lit is a variable or its negation.
type lit int32

// The constant literals.
const (
	verum lit = iota
	falsum
)

// Not returns the negation of l.
func (l lit) Not() lit { return l ^ 1 }

func (l lit) variable() int32 { return int32(l >> 1) }

// A clause is watched by its first two literals.
type clause struct {
	lits []lit
	glue int // 0 unless it was learnt
	gone bool
}

// A watch skips its clause while blocker, another literal of it, is true.
type watch struct {
	clause  *clause
	blocker lit
	binary  bool
}

// A solver holds a conjunction of clauses.
type solver struct {
	// Steps counts the watches visited so far, of which a meter has been told of charged.
	Steps, charged int64
	// deadline, if positive, is the number of steps at which Solve reaches a limit.
	deadline int64

	value   []int8    // by literal: 1, -1, or 0 while it is open
	watches [][]watch // by literal: the clauses to visit when it becomes false
	level   []int32
	reason  []*clause
	phase   []lit
	order   agenda

	trail      []lit
	decisions  []int // where each level starts in trail
	propagated int
	refuted    bool
	model      []int8

	learnt                []*clause
	conflicts, reductions int
	seen                  []bool
}

// newSolver returns a solver without clauses.
func newSolver() *solver {
	s := &solver{order: agenda{increment: 1}}
	s.assign(s.NewLit(), nil)
	return s
}

// NewLit returns the positive literal of a new variable.
func (s *solver) NewLit() lit {
	l := lit(len(s.value))
	s.value, s.watches = append(s.value, 0, 0), append(s.watches, nil, nil)
	s.level, s.reason, s.seen = append(s.level, 0), append(s.reason, nil), append(s.seen, false)
	s.phase = append(s.phase, l.Not())
	s.order.grow()
	return l
}

// Add adds the disjunction of some literals.
func (s *solver) Add(lits ...lit) {
	lits = slices.Compact(slices.Sorted(slices.Values(lits)))
	for i, l := range lits {
		if s.value[l] > 0 || i > 0 && lits[i-1] == l.Not() {
			return
		}
	}
	lits = slices.DeleteFunc(lits, func(l lit) bool { return s.value[l] < 0 })
	switch len(lits) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(lits[0], nil)
	default:
		s.attach(&clause{lits: lits})
	}
}

// Value returns the value of a literal in the last model found.
func (s *solver) Value(l lit) bool { return s.model[l] > 0 }

// Solve reports whether the clauses have a model in which the assumptions hold.
func (s *solver) Solve(ctx context.Context, assumptions ...lit) (bool, error) {
	defer s.backtrack(0)
	meter, restarts, untilRestart := schedule.MeterOf(ctx), 1, tuning.RestartUnit
	for ticker := limit.NewTicker(ctx); !s.refuted; {
		if err := ticker.Tick(); err != nil {
			return false, err
		}
		if 0 < s.deadline && s.deadline < s.Steps {
			return false, limit.Exceeded("steps of the SAT solver", s.deadline)
		}
		if steps := (s.Steps - s.charged) / tuning.WatchesPerStep; steps > 0 {
			s.charged += steps * tuning.WatchesPerStep
			meter.Spend(steps)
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
			untilRestart = tuning.RestartUnit * luby(restarts)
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

func (s *solver) attach(c *clause) {
	for i, l := range c.lits[:2] {
		s.watches[l] = append(s.watches[l], watch{c, c.lits[1-i], len(c.lits) == 2})
	}
}

func (s *solver) assign(l lit, reason *clause) {
	s.value[l], s.value[l.Not()] = 1, -1
	s.level[l.variable()], s.reason[l.variable()] = int32(len(s.decisions)), reason
	s.trail = append(s.trail, l)
}

func (s *solver) decide(l lit) {
	s.decisions = append(s.decisions, len(s.trail))
	if s.value[l] == 0 {
		s.assign(l, nil)
	}
}

func (s *solver) backtrack(level int) {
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
func (s *solver) propagate() (conflict *clause) {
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
func (s *solver) rewatch(w *watch, falsified lit) bool {
	lits := w.clause.lits
	if lits[0] == falsified {
		lits[0], lits[1] = lits[1], falsified
	}
	w.blocker = lits[0]
	if s.value[w.blocker] > 0 {
		return false
	}
	for i, l := range lits[2:] {
		if s.value[l] >= 0 {
			lits[1], lits[2+i] = l, falsified
			s.watches[l] = append(s.watches[l], *w)
			s.Steps += int64(i + tuning.WatchesPerClause)
			return true
		}
	}
	s.Steps += int64(len(lits) + tuning.WatchesPerClause)
	return false
}
