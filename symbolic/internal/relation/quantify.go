package relation

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A quantification schedule computes images in one direction. It conjoins the
// clusters one at a time, and quantifies each variable once no later cluster has it.
type quantification struct {
	direction Direction
	stages    []stage
	frame     bdd.Frame    // does the work of the last stage forward, and of an only stage backward
	toNext    bdd.Renaming // precedes several stages backward
}

type stage struct {
	cluster    bdd.BDD
	quantified bdd.VarSet
}

func (s *quantification) apply(set bdd.BDD) bdd.BDD {
	last := len(s.stages) - 1
	switch {
	case s.direction == Forward:
		return multiply(set, s.stages[:last]).Image(s.stages[last].cluster, s.frame)
	case last == 0:
		return set.Preimage(s.stages[0].cluster, s.frame)
	}
	return multiply(set.Rename(s.toNext), s.stages)
}

// evaluate is apply for a function and a schedule that runs backward.
func (s *quantification) evaluate(x bdd.Extreme, f bdd.EVBDD) bdd.EVBDD {
	if len(s.stages) == 1 {
		return f.Preimage(x, s.stages[0].cluster, s.frame)
	}
	f = f.Rename(s.toNext)
	for _, s := range s.stages {
		f = f.Abstract(x, s.cluster, s.quantified)
	}
	return f
}

func multiply(set bdd.BDD, stages []stage) bdd.BDD {
	for _, s := range stages {
		set = set.AndExists(s.cluster, s.quantified)
	}
	return set
}

func (c *conjunction) plan(d Direction, inputs bool) *quantification {
	m, next, hidden := c.space.Manager, c.space.nextOf(c.changes), c.space.Inputs
	source := c.changes
	switch {
	case d == Backward && inputs:
		source, hidden = next, bdd.VarSet{}
	case d == Backward:
		source = next
	case inputs:
		source = slices.Concat(source, hidden.Vars())
	}
	s := &quantification{direction: d, frame: m.Frame(c.changes, next, hidden)}
	if len(c.clusters) == 1 {
		s.stages = []stage{{cluster: c.clusters[0]}}
		if !inputs && hidden.Len() > 0 {
			s.stages[0].cluster = c.clusters[0].Exists(hidden)
		}
		return s
	}
	s.toNext = m.Renaming(c.changes, next)
	o := newOccurrences(m, c.clusters, source, hidden)
	for range c.clusters {
		i := o.best()
		cluster := c.clusters[i].Exists(m.Set(o.private(i)...))
		s.stages = append(s.stages, stage{cluster, m.Set(o.take(i)...)})
	}
	return s
}

// occurrences tracks the variables of the clusters that a schedule has yet to take.
type occurrences struct {
	supports [][]bdd.Var
	waiting  []int // the clusters not taken

	// By variable:
	count   []int  // the waiting clusters that have it
	doomed  []bool // is to be quantified
	present []bool // may occur in the product so far
}

func newOccurrences(m *bdd.Manager, clusters []bdd.BDD, source []bdd.Var, inputs bdd.VarSet) *occurrences {
	n := m.NumVars()
	o := &occurrences{count: make([]int, n), doomed: make([]bool, n), present: make([]bool, n)}
	for i, c := range clusters {
		o.supports, o.waiting = append(o.supports, c.Support().Vars()), append(o.waiting, i)
		for _, v := range o.supports[i] {
			o.count[v]++
		}
	}
	for _, v := range source {
		o.doomed[v], o.present[v] = true, true
	}
	for _, v := range inputs.Vars() {
		o.doomed[v] = true
	}
	return o
}

// best returns the waiting cluster that leaves the product with the fewest variables.
func (o *occurrences) best() int {
	best, bestGain := -1, 0
	for _, i := range o.waiting {
		gain := 0
		for _, v := range o.supports[i] {
			if o.doomed[v] && o.count[v] == 1 {
				gain++
			}
			if !o.present[v] {
				gain--
			}
		}
		if best < 0 || gain > bestGain {
			best, bestGain = i, gain
		}
	}
	return best
}

// private returns the inputs that only cluster i has, which can be quantified once and for all.
func (o *occurrences) private(i int) []bdd.Var {
	return slices.DeleteFunc(slices.Clone(o.supports[i]), func(v bdd.Var) bool {
		return !o.doomed[v] || o.present[v] || o.count[v] > 1
	})
}

// take schedules cluster i, and returns the variables to quantify with it.
func (o *occurrences) take(i int) (quantified []bdd.Var) {
	o.waiting = slices.DeleteFunc(o.waiting, func(j int) bool { return j == i })
	for _, v := range o.supports[i] {
		o.count[v]--
		o.present[v] = true
	}
	for v, doomed := range o.doomed {
		if doomed && o.count[v] == 0 {
			o.doomed[v] = false
			quantified = append(quantified, bdd.Var(v))
		}
	}
	return quantified
}
