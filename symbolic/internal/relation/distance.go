package relation

import (
	"github.com/holdfast-mc/holdfast/bdd"
)

// An Outlook says which outcome of a move counts.
type Outlook uint8

// The outlooks.
const (
	Best     Outlook = iota
	Worst            // the one farthest from the goal
	SafeBest         // the best, if none leaves the bounds
)

func (o Outlook) extreme() bdd.Extreme {
	if o == Worst {
		return bdd.Greatest
	}
	return bdd.Least
}

func (o Outlook) mergeRule() mergeRule { return o != Best }

// Priced moves all have one cost.
type Priced struct {
	*Relation
	Cost int64
}

// A Descent lowers a function until it holds the distances to a goal. It is the
// algorithm of Bellman and Ford, on all states at once and in the order of saturation.
type Descent struct {
	Distances bdd.EVBDD // never too low

	within  bdd.BDD
	outlook Outlook
	moves   []Priced
}

// NewDescent starts one over moves that saturate. They start within some bounds, which
// stand for their sources and targets, and an outcome outside those is infinitely far.
func NewDescent(goal, within bdd.BDD, outlook Outlook, moves ...Priced) *Descent {
	return &Descent{goal.Manager().Constant(0).Where(goal), within, outlook, moves}
}

// Advance works for about so many steps, and reports whether the distances are then exact.
func (d *Descent) Advance(steps int64) (done bool) {
	m := d.within.Manager()
	defer m.SetAutoReorder(m.SetAutoReorder(false))
	var events []bdd.Event
	for _, moves := range d.moves {
		events = append(events, asEvents(moves.eventsBy(d.outlook.mergeRule()).local, d.outlook, moves.Cost)...)
	}
	for end := m.Stats().Steps + steps; !done && m.Stats().Steps < end; {
		left, saturated := end-m.Stats().Steps, false
		m.Within(2*left, func() {
			d.Distances, saturated = d.Distances.Saturate(events, d.within, left)
			done = saturated && !d.lowerWidely()
		})
	}
	return done
}

// lowerWidely tries each class that is no local event, and reports whether any had a shorter way.
func (d *Descent) lowerWidely() bool {
	before := d.Distances
	for _, moves := range d.moves {
		for _, class := range moves.eventsBy(d.outlook.mergeRule()).wide {
			x := d.outlook.extreme()
			if class[0].deterministic { // which also stands for a union of such moves
				x = bdd.Least
			}
			offer := outcome(class, x, d.Distances)
			if d.outlook == SafeBest && !class[0].deterministic {
				offer = offer.Where(moves.leaving(class, d.within.Not()).Not())
			}
			d.Distances = d.Distances.Combine(bdd.Least, offer.Abstract(bdd.Least, d.within, moves.Inputs).Plus(moves.Cost))
		}
	}
	return !d.Distances.Equal(before)
}

// outcome returns for each move of a class an extreme of f over its outcomes. Where
// there are none, the least is infinite and the greatest undefined.
func outcome(class []*part, x bdd.Extreme, f bdd.EVBDD) (value bdd.EVBDD) {
	for i, p := range class {
		next := p.quantification(Backward, true).evaluate(x, f).Abstract(x, p.guard, bdd.VarSet{})
		if i > 0 {
			next = next.Combine(x, value)
		}
		value = next
	}
	return value
}

// Outcome returns for each move an extreme of f over its outcomes, whatever the source
// and the target of r. Moves of several actions count as one.
func (r *Relation) Outcome(x bdd.Extreme, f bdd.EVBDD) bdd.EVBDD {
	if len(r.unions()) == 0 {
		return f.Abstract(x, r.Manager.False(), bdd.VarSet{})
	}
	return outcome(r.unions(), x, f)
}

// Raise lifts f, in each state that has a move, above its value in every outcome. It goes
// once through the parts, from the top of the order down or from the bottom up.
func (r *Relation) Raise(f bdd.EVBDD, downwards bool) bdd.EVBDD {
	parts := r.unions()
	for i := range parts {
		if downwards {
			i = len(parts) - 1 - i
		}
		f = f.Combine(bdd.Greatest, outcome(parts[i:i+1], bdd.Greatest, f).Abstract(bdd.Greatest, r.source, r.Inputs).Plus(1))
	}
	return f
}

// Extremes returns the vertices of a set at which f has its least or its greatest finite value.
func Extremes(x bdd.Extreme, f bdd.EVBDD, set bdd.BDD) bdd.BDD {
	f = f.Where(set)
	least, greatest, _ := f.Range()
	if x == bdd.Least {
		return f.Less(set.Manager().Constant(least + 1))
	}
	return f.Finite().Diff(f.Less(set.Manager().Constant(greatest)))
}
