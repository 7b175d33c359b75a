package search

import (
	"context"

	"github.com/holdfast-mc/holdfast/internal/control"
)

// pairs says which fluents may be true together in a reachable state. It is the
// fixpoint of the critical-path heuristic h², over true fluents only.
type pairs struct {
	with []bitset // by fluent, itself included if it may be true; nil if nothing is known
}

// exclusive reports whether no reachable state has both facts.
func (p *pairs) exclusive(f, g fact) bool {
	known := func(f fact) bool { return f.positive() && int(f.atom()) < len(p.with) }
	return f == g.negation() || known(f) && known(g) && !p.with[f.atom()].has(g.atom())
}

type pairFinder struct {
	*task
	pairs
	possible, beside, after bitset

	clock int   // the work done so far
	grown []int // by fluent: when it last gained a partner
	last  int   // when any did
}

// findPairs gives up, and so finds no exclusions, if that would be too much work.
func findPairs(ctx context.Context, t *task) *pairs {
	fluents := len(t.problem.Fluents)
	if fluents > maxPairFluents {
		return &pairs{}
	}
	x := &pairFinder{task: t, possible: t.newMask(), beside: t.newMask(), after: t.newMask(), grown: make([]int, fluents)}
	for a := range fluents {
		x.possible.add(atom(a))
		x.with = append(x.with, t.newMask())
	}
	literals, _ := control.Literals(t.problem.Init)
	for _, l := range literals {
		x.possible.establish(factOf(atom(l.Var.Index()), l.Value != 0))
	}
	for a := range x.with {
		if x.possible.has(atom(a)) {
			copy(x.with[a], x.possible)
		}
	}
	tried := make([]int, len(t.actions))
	// Sweeping to and fro keeps the rounds few however the actions are ordered.
	for round, began := 0, 0; x.last >= began; round++ {
		if x.clock++; x.clock > pairBudget || ctx.Err() != nil {
			return &pairs{}
		}
		began = x.clock
		for i := range t.actions {
			if round%2 == 1 {
				i = len(t.actions) - 1 - i
			}
			if x.clock++; x.mayFire(&t.actions[i], tried[i]) {
				tried[i] = x.clock
				x.fire(&t.actions[i])
			}
		}
	}
	return &x.pairs
}

func (x *pairFinder) isTrueFluent(f fact) bool { return f.positive() && x.gateOf(f) == nil }

// mayFire reports whether each fluent that an action needs is possible, and it may do more than last time.
func (x *pairFinder) mayFire(a *action, tried int) bool {
	grown := none
	for _, f := range a.pre {
		if x.isTrueFluent(f) {
			if !x.possible.has(f.atom()) {
				return false
			}
			grown = max(grown, x.grown[f.atom()])
		}
	}
	return grown == none || grown >= tried
}

func (x *pairFinder) fire(a *action) {
	x.clock += x.fluentWords * (len(a.pre) + 2*len(a.outcomes))
	copy(x.beside, x.possible)
	for _, f := range a.pre {
		if x.isTrueFluent(f) {
			for i, w := range x.with[f.atom()] {
				x.beside[i] &= w
			}
		} else if !f.positive() {
			x.beside.remove(f.atom())
		}
	}
	for _, f := range a.pre {
		if x.isTrueFluent(f) && !x.beside.has(f.atom()) {
			return
		}
	}
	for _, o := range a.outcomes {
		copy(x.after, x.beside)
		for _, f := range o.facts {
			x.after.establish(f)
		}
		for _, c := range o.conditional {
			if c.fact.positive() {
				x.after.add(c.fact.atom())
			}
		}
		o.eachEffect(x.join)
	}
}

// join records that a fact may hold together with each fluent of x.after.
func (x *pairFinder) join(f fact) {
	if !f.positive() {
		return
	}
	a := f.atom()
	x.possible.add(a)
	for i, w := range x.after {
		for w &^= x.with[a][i]; w != 0; w &= w - 1 {
			b := lowest(i, w)
			x.with[a].add(b)
			x.with[b].add(a)
			x.grown[a], x.grown[b], x.last = x.clock, x.clock, x.clock
		}
	}
}
