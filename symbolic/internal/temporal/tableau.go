package temporal

import (
	"cmp"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// A tableau is an automaton that runs beside the system and knows the value of
// each subformula of an LTL formula (Clarke, Grumberg and Hamaguchi; Kesten,
// Pnueli and Raviv for the past).
//
// A value is a condition on a step, not on a state, so that atoms may use inputs
// and next values. A bit for the future says that something holds from this step on.
type tableau struct {
	*machine
	next  map[bdd.Var]bdd.Var // its bits
	start bdd.BDD
	steps []bdd.BDD
	pairs []relation.StreettPair

	values map[*ctl.Formula]bdd.BDD
	latch  map[bdd.ID]bit  // the literals of the bits of until, by their value now
	taken  map[bdd.Var]int // how many of the machine's tableauVars it uses
}

// A bit is a variable of a tableau, now and after the step.
type bit struct{ now, next bdd.BDD }

// A polarity is the values of a subformula that a counterexample may rest on.
type polarity struct{ ifTrue, ifFalse bool }

func (p polarity) flipped() polarity { return polarity{p.ifFalse, p.ifTrue} }

func newTableau(m *machine) *tableau {
	return &tableau{
		machine: m, next: make(map[bdd.Var]bdd.Var), start: m.manager.True(),
		values: make(map[*ctl.Formula]bdd.BDD), latch: make(map[bdd.ID]bit), taken: make(map[bdd.Var]int),
	}
}

// tableauBits bounds the bits that the tableau of f takes.
func tableauBits(f *ctl.Formula) int {
	bits := 0
	if f.Window != nil {
		bits = min(f.Window.To, limit.BDDVariables)
	} else if f.Op != ctl.Atom && !f.Op.IsConnective() {
		bits = 1
	}
	for _, arg := range f.Args {
		bits += tableauBits(arg)
	}
	return bits
}

// refuting makes t accept only paths on which f is false.
func (t *tableau) refuting(f *ctl.Formula) {
	holds := t.remember(t.value(f, polarity{ifFalse: true}))
	t.start = t.start.Diff(holds.now)
}

// compassionate makes t accept only paths that meet c.
func (t *tableau) compassionate(c backend.Compassion) {
	premise := t.compile(c.If)
	if isOnSteps(c.If) {
		premise = t.yesterday(premise) // holds as often, and in a state
	}
	t.pairs = append(t.pairs, relation.StreettPair{If: premise, Then: t.compile(c.Then)})
}

func (t *tableau) value(f *ctl.Formula, p polarity) bdd.BDD {
	var value bdd.BDD
	switch {
	case f.Op == ctl.Atom:
		value = t.compile(f.Expr)
	case f.Op.IsConnective():
		operands := make(map[*ctl.Formula]bdd.BDD)
		for i, arg := range f.Args {
			operands[arg] = t.value(arg, operandPolarity(f.Op, i, p))
		}
		value = ctl.Connect(f, func(arg *ctl.Formula) bdd.BDD { return operands[arg] })
	default:
		value = t.temporal(f, p)
	}
	t.values[f] = value
	return value
}

func operandPolarity(op ctl.Op, i int, p polarity) polarity {
	switch {
	case op == ctl.Iff || op == ctl.Xor:
		return polarity{true, true}
	case op == ctl.Not || op == ctl.Implies && i == 0:
		return p.flipped()
	}
	return p
}

func (t *tableau) temporal(f *ctl.Formula, p polarity) bdd.BDD {
	// Each operator is X, Y, U or S, or the dual of one.
	dual := f.Op == ctl.Always || f.Op == ctl.Release || f.Op == ctl.WeakYesterday || f.Op == ctl.Historically || f.Op == ctl.Triggered
	signed := func(value bdd.BDD) bdd.BDD { return value.Xor(t.manager.Const(dual)) }
	left := t.manager.True()
	if len(f.Args) == 2 {
		left = signed(t.value(f.Args[0], p))
	}
	right := signed(t.value(f.Args[len(f.Args)-1], p))
	future := f.Op <= ctl.Release
	shift := t.yesterday
	if future {
		shift = t.tomorrow
	}
	switch {
	case f.Op == ctl.Next || f.Op == ctl.Yesterday || f.Op == ctl.WeakYesterday:
		return signed(shift(right))
	case f.Window != nil:
		return signed(sometime(right, *f.Window, shift))
	case !future:
		return signed(t.since(left, right))
	case dual:
		p = p.flipped()
	}
	return signed(t.until(left, right, p.ifTrue))
}

// sometime returns the condition that f holds within a window of shifts.
func sometime(f bdd.BDD, w ctl.Window, shift func(bdd.BDD) bdd.BDD) bdd.BDD {
	value := f
	for range w.To - w.From {
		value = f.Or(shift(value))
	}
	for range w.From {
		value = shift(value)
	}
	return value
}

func (t *tableau) tomorrow(f bdd.BDD) bdd.BDD { return t.remember(f).next }

func (t *tableau) yesterday(f bdd.BDD) bdd.BDD {
	b := t.newBit(f)
	t.start, t.steps = t.start.Diff(b.now), append(t.steps, b.next.Iff(f))
	return b.now
}

func (t *tableau) since(f, g bdd.BDD) bdd.BDD {
	before := t.newBit(f, g)
	value := g.Or(f.And(before.now))
	t.start, t.steps = t.start.Diff(before.now), append(t.steps, before.next.Iff(value))
	return value
}

// until needs justice only if something rests on its being true: without, the
// bit may be set in vain, but is never clear when it should be set.
func (t *tableau) until(f, g bdd.BDD, mustBeMet bool) bdd.BDD {
	b := t.newBit(f, g)
	t.steps = append(t.steps, b.now.Iff(g.Or(f.And(b.next))))
	if mustBeMet {
		t.pairs = append(t.pairs, relation.StreettPair{If: t.manager.True(), Then: b.now.Implies(g)})
	}
	t.latch[b.now.ID()], t.latch[b.now.Not().ID()] = b, bit{b.now.Not(), b.next.Not()}
	return b.now
}

// remember returns a bit that equals a condition.
func (t *tableau) remember(f bdd.BDD) bit {
	b, ok := t.latch[f.ID()]
	if !ok {
		b = t.newBit(f)
		t.steps = append(t.steps, b.now.Iff(f))
	}
	return b
}

// newBit returns a bit just below the variables of the conditions that it watches. It is
// one of an earlier tableau if it can be, so that the variables do not grow with the specifications.
func (t *tableau) newBit(watched ...bdd.BDD) bit {
	m, level, anchor := t.manager, 0, bdd.Var(0)
	for _, condition := range watched {
		for _, v := range condition.Support().Vars() {
			// A next value lies directly below its bit, and is never variable 0.
			if lowest := cmp.Or(t.offered.moves().Next[v], t.next[v], v); m.Level(lowest) >= level {
				level, anchor = m.Level(lowest)+1, lowest
			}
		}
	}
	if t.taken[anchor] == len(t.tableauVars[anchor]) {
		pair := m.NewVarsAt(level, level)
		m.Group(pair...)
		t.tableauVars[anchor] = append(t.tableauVars[anchor], [2]bdd.Var(pair))
	}
	pair := t.tableauVars[anchor][t.taken[anchor]]
	t.taken[anchor]++
	t.next[pair[0]] = pair[1]
	return bit{m.Var(pair[0]), m.Var(pair[1])}
}
