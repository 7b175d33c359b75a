package satplan

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// learn derives from a conflict the clause of its first unique implication
// point, jumps back to where that clause implies a literal, and assigns it.
func (s *solver) learn(conflict *clause) {
	s.conflicts++
	lits := s.minimise(s.analyse(conflict))
	s.order.increment /= tuning.ActivityDecay
	if len(lits) == 1 {
		s.backtrack(0)
		s.assign(lits[0], nil)
		return
	}
	slices.SortFunc(lits[1:], func(a, b lit) int { return cmp.Compare(s.level[b.variable()], s.level[a.variable()]) })
	c := &clause{lits: lits, glue: 1}
	for i, l := range lits[1:] {
		if s.level[l.variable()] != s.level[lits[i].variable()] {
			c.glue++
		}
	}
	s.backtrack(int(s.level[lits[1].variable()]))
	s.attach(c)
	s.assign(lits[0], c)
	s.learnt = append(s.learnt, c)
}

// analyse resolves until one literal of the current level is left, and puts it
// first. The variables of the others are left marked as seen.
func (s *solver) analyse(c *clause) []lit {
	lits, pivot := []lit{verum}, verum
	for open, i := 0, len(s.trail); ; c = s.reason[pivot.variable()] {
		for _, l := range c.lits {
			v := l.variable()
			if l == pivot || s.seen[v] || s.level[v] == 0 {
				continue
			}
			s.seen[v] = true
			s.order.bump(v)
			if int(s.level[v]) == len(s.decisions) {
				open++
			} else {
				lits = append(lits, l)
			}
		}
		for i--; !s.seen[s.trail[i].variable()]; {
			i--
		}
		pivot = s.trail[i]
		s.seen[pivot.variable()] = false
		open--
		if open == 0 {
			lits[0] = pivot.Not()
			return lits
		}
	}
}

// minimise drops the literals that the others imply, and clears the marks.
func (s *solver) minimise(lits []lit) []lit {
	const deepest = 8
	marked := slices.Clone(lits[1:])
	var implied func(v int32, depth int) bool
	implied = func(v int32, depth int) bool {
		if s.reason[v] == nil || depth == deepest {
			return false
		}
		for _, l := range s.reason[v].lits {
			if u := l.variable(); u != v && !s.seen[u] && s.level[u] > 0 {
				if !implied(u, depth+1) {
					return false
				}
				s.seen[u], marked = true, append(marked, l)
			}
		}
		return true
	}
	rest := slices.DeleteFunc(lits[1:], func(l lit) bool { return implied(l.variable(), 0) })
	for _, l := range marked {
		s.seen[l.variable()] = false
	}
	return lits[:1+len(rest)]
}

// reduce forgets the worse half of the learnt clauses when that is due. It runs
// at level 0, whose reasons are never read.
func (s *solver) reduce() {
	if s.conflicts < tuning.FirstReduction+s.reductions*tuning.ReductionDelay {
		return
	}
	s.conflicts = 0
	s.reductions++
	slices.SortStableFunc(s.learnt, func(a, b *clause) int { return cmp.Or(a.glue-b.glue, len(a.lits)-len(b.lits)) })
	for _, c := range s.learnt[len(s.learnt)/2:] {
		c.gone = c.glue > tuning.KeptGlue
	}
	s.learnt = slices.DeleteFunc(s.learnt, func(c *clause) bool { return c.gone })
	for l, watches := range s.watches {
		s.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return !w.binary && w.clause.gone })
	}
}
