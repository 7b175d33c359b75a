package lift

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// induce returns a list that is right in all the examples, if it finds one that is short enough.
// Each rule is the best for the examples that those before it leave open.
func (l *learner) induce() (list []rule, found bool) {
	splits := make([]func() []split, len(l.tables))
	for i, t := range l.tables {
		l.update(t)
		splits[i] = sync.OnceValue(func() []split { return l.splits(t) })
	}
	served := make([]bool, len(l.examples))
	most := len(l.tables) + l.spare
	for {
		b := beamSearch{learner: l}
		for i, e := range l.examples {
			if !served[i] && len(e.Moves) > 0 {
				b.open++
			}
		}
		if b.open == 0 {
			list = l.simplify(list)
			return list, len(list) <= most
		}
		// A precondition alone is often the best rule, and then no feature is ever evaluated.
		roots := make([]candidate, len(l.tables))
		for i, t := range l.tables {
			roots[i] = b.assess(rule{table: t}, t.where(func(r *row) bool { return !served[r.example] }))
			b.consider(roots[i])
		}
		for i, root := range roots {
			b.refine(root, splits[i])
		}
		if b.merit == 0 || len(list) == 2*most || l.stopped() {
			return nil, false
		}
		list = append(list, b.winner.rule)
		for example := range b.winner.verdicts(b.winner.rows) {
			served[example] = true
		}
	}
}

// A candidate is a rule with the rows that it offers in the open examples.
type candidate struct {
	rule
	rows rowSet

	covered int     // the examples in which it applies
	hopeful int     // those in which it offers a best move
	worth   float64 // the sum of that of their verdicts
	errs    bool    // it offers a wrong move
}

// A beamSearch looks for the next rule, from the general to the specific.
type beamSearch struct {
	*learner
	open   int // the examples that still need a move
	winner candidate
	merit  float64
}

func (b *beamSearch) assess(r rule, rows rowSet) candidate {
	c := candidate{rule: r, rows: rows}
	b.tick(len(rows) + rows.common(rows)/2)
	for _, v := range r.verdicts(rows) {
		c.covered++
		c.hopeful += min(v[best], 1)
		c.worth += v.worth()
		c.errs = c.errs || v[wrong] > 0
	}
	return c
}

// meritOf is an m-estimate of precision, in which each test costs a share of the support.
func (b *beamSearch) meritOf(tests []test, worth float64, covered int) float64 {
	cost := 0
	for _, t := range tests {
		cost += t.cost
	}
	support := worth * math.Pow(tuning.LiftDiscount, float64(cost))
	return support / (support + float64(covered) - worth + 1 + float64(b.open)*tuning.LiftPrior)
}

func (b *beamSearch) consider(c candidate) {
	if merit := b.meritOf(c.tests, c.worth, c.covered); !c.errs && merit > b.merit {
		c.tests, c.rows = slices.Clone(c.tests), slices.Clone(c.rows)
		b.winner, b.merit = c, merit
	}
}

// isPromising reports whether further tests could make a winner of a candidate.
func (b *beamSearch) isPromising(c candidate) bool {
	return c.worth < float64(c.covered) && b.meritOf(c.tests, float64(c.hopeful), c.hopeful) > b.merit
}

// refine adds tests to a rule one at a time, and keeps the candidates of the greatest information gain, as in FOIL.
func (b *beamSearch) refine(root candidate, splits func() []split) {
	gain := func(c candidate) float64 {
		return float64(c.hopeful) * math.Log(c.worth/float64(c.covered)/(root.worth/float64(root.covered)))
	}
	good := root.where(func(r *row) bool { return r.standing == best })
	rows := make(rowSet, len(root.rows))
	beam := []candidate{root}
	for range tuning.LiftTests {
		var next []candidate
		for _, parent := range beam {
			if !b.isPromising(parent) || b.stopped() {
				continue
			}
			tests := append(slices.Clone(parent.tests), test{})
			for _, s := range splits() {
				tests[len(tests)-1] = s.test
				rows.and(parent.rows, s.rows)
				b.tick(4 + len(rows)/2)
				if bound := min(rows.common(good), parent.hopeful); b.meritOf(tests, float64(bound), bound) <= b.merit || slices.Equal(rows, parent.rows) {
					continue
				}
				c := b.assess(rule{root.table, tests}, rows)
				b.consider(c)
				if b.isPromising(c) {
					next = admit(next, c, gain)
				}
			}
		}
		beam = next
	}
}

// admit puts a copy of a candidate into a beam, which is sorted by falling gain, unless it has better ones.
func admit(beam []candidate, c candidate, gain func(candidate) float64) []candidate {
	if len(beam) == tuning.LiftBeam && gain(c) <= gain(beam[len(beam)-1]) ||
		slices.ContainsFunc(beam, func(other candidate) bool { return slices.Equal(other.rows, c.rows) }) {
		return beam
	}
	c.tests, c.rows = slices.Clone(c.tests), slices.Clone(c.rows)
	beam = append(beam, c)
	slices.SortStableFunc(beam, func(a, b candidate) int { return cmp.Compare(gain(b), gain(a)) })
	return beam[:min(len(beam), tuning.LiftBeam)]
}
