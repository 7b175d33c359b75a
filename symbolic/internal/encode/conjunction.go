package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A conjunction is a relation between states, inputs and the next values of the
// fields it changes, kept as a product of clusters. It says nothing of the other
// fields, which keep their values, and nothing of legality.
type conjunction struct {
	s        *System
	changed  []*Field // by rank
	clusters []bdd.BDD

	frames         lazy[frames]
	quantification lazy[quantification]
}

// frames serve the fused operations on a single cluster.
type frames struct{ hidingInputs, keepingInputs bdd.Frame }

// A schedule says which bits to quantify with each cluster: those that no later one mentions.
type quantification struct {
	forward, backward, backwardKeepingInputs []bdd.VarSet
	prime                                    bdd.Renaming
}

// conjoin returns the relation that the conjuncts state together.
func (s *System) conjoin(changed []*Field, conjuncts []bdd.BDD) *conjunction {
	c := &conjunction{s: s, changed: changed}
	if whole, ok := product(s.Manager, conjuncts); ok {
		c.clusters = []bdd.BDD{whole}
	} else {
		c.clusters = cluster(c.arrange(conjuncts))
	}
	return c
}

// product returns the conjunction of all conjuncts if it is small.
func product(m *bdd.Manager, conjuncts []bdd.BDD) (bdd.BDD, bool) {
	switch len(conjuncts) {
	case 0:
		return m.True(), true
	case 1:
		return conjuncts[0], true
	}
	left, ok := product(m, conjuncts[:len(conjuncts)/2])
	if !ok {
		return left, false
	}
	right, ok := product(m, conjuncts[len(conjuncts)/2:])
	if !ok {
		return right, false
	}
	return left.AndLimit(right, clusterNodes)
}

// cluster multiplies neighbours while their product is small.
func cluster(conjuncts []bdd.BDD) []bdd.BDD {
	clusters := []bdd.BDD{conjuncts[0]}
	for _, f := range conjuncts[1:] {
		if both, ok := clusters[len(clusters)-1].AndLimit(f, clusterNodes); ok {
			clusters[len(clusters)-1] = both
		} else {
			clusters = append(clusters, f)
		}
	}
	return clusters
}

// arrange orders conjuncts for early quantification. It greedily takes the one
// that does most to retire current bits and inputs, and brings in fewest new bits.
func (c *conjunction) arrange(conjuncts []bdd.BDD) []bdd.BDD {
	m := c.s.Manager
	now, _ := bitsOf(c.changed)
	retirable, present := make([]bool, m.NumVars()), make([]bool, m.NumVars())
	for _, v := range append(now, c.s.InputBits.Vars()...) {
		retirable[v] = true
	}
	for _, v := range c.s.StateBits.Vars() {
		present[v] = true
	}
	type candidate struct {
		f       bdd.BDD
		support []bdd.Var
	}
	waiting, mentions := make([]candidate, len(conjuncts)), make([]int, m.NumVars())
	for i, f := range conjuncts {
		waiting[i] = candidate{f, f.Support().Vars()}
		for _, v := range waiting[i].support {
			mentions[v]++
		}
	}
	benefit := func(support []bdd.Var) (sum float64) {
		for _, v := range support {
			if retirable[v] {
				sum += 1 / float64(mentions[v])
			}
			if !present[v] {
				sum--
			}
		}
		return sum
	}
	arranged := make([]bdd.BDD, 0, len(conjuncts))
	for len(waiting) > 0 {
		best, most := 0, benefit(waiting[0].support)
		for i, w := range waiting {
			if b := benefit(w.support); b > most {
				best, most = i, b
			}
		}
		for _, v := range waiting[best].support {
			mentions[v]--
			present[v] = true
		}
		arranged = append(arranged, waiting[best].f)
		waiting = slices.Delete(waiting, best, best+1)
	}
	return arranged
}

func (c *conjunction) frame(keepInputs bool) bdd.Frame {
	f := c.frames.get(func() frames {
		now, next := bitsOf(c.changed)
		return frames{c.s.Manager.Frame(now, next, c.s.InputBits), c.s.Manager.Frame(now, next, bdd.VarSet{})}
	})
	if keepInputs {
		return f.keepingInputs
	}
	return f.hidingInputs
}

func (c *conjunction) plan() quantification {
	return c.quantification.get(func() quantification {
		m := c.s.Manager
		last := make(map[bdd.Var]int)
		for i, f := range c.clusters {
			for _, v := range f.Support().Vars() {
				last[v] = i
			}
		}
		spread := func(vars ...[]bdd.Var) []bdd.VarSet {
			due := make([][]bdd.Var, len(c.clusters))
			for _, v := range slices.Concat(vars...) {
				due[last[v]] = append(due[last[v]], v)
			}
			sets := make([]bdd.VarSet, len(due))
			for i := range due {
				sets[i] = m.Set(due[i]...)
			}
			return sets
		}
		now, next := bitsOf(c.changed)
		inputs := c.s.InputBits.Vars()
		return quantification{spread(now, inputs), spread(next, inputs), spread(next), m.Renaming(now, next)}
	})
}

// image returns the successors of a set of states, or of moves.
func (c *conjunction) image(states bdd.BDD) bdd.BDD {
	last := len(c.clusters) - 1
	for i, f := range c.clusters[:last] {
		states = states.AndExists(f, c.plan().forward[i])
	}
	return states.Image(c.clusters[last], c.frame(false))
}

// preimage returns the predecessors of a set of states, with the inputs that lead there if keepInputs.
func (c *conjunction) preimage(states bdd.BDD, keepInputs bool) bdd.BDD {
	if len(c.clusters) == 1 {
		return states.Preimage(c.clusters[0], c.frame(keepInputs))
	}
	plan := c.plan()
	due := plan.backward
	if keepInputs {
		due = plan.backwardKeepingInputs
	}
	states = states.Rename(plan.prime)
	for i, f := range c.clusters {
		states = states.AndExists(f, due[i])
	}
	return states
}

// transitions returns the steps from some moves into some states, over the
// current bits, the inputs and the next bits of the changed fields.
func (c *conjunction) transitions(from, to bdd.BDD) bdd.BDD {
	for _, f := range c.clusters {
		from = from.And(f)
	}
	return from.And(to.Rename(c.s.Manager.Renaming(bitsOf(c.changed))))
}
