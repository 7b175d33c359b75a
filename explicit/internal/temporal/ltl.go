package temporal

import (
	"math/big"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/explicit/internal/space"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
)

// A product runs a view and an automaton in step.
type product struct {
	fairGraph
	vertices *space.Table // a state of the view in the upper half, one of the automaton in the lower
	roots    []space.ID

	origins   []uint32 // by arc: that of the view
	postponed []uint32 // by arc
}

func (v *view) checkLTL(f *ctl.Formula) backend.Outcome {
	ts := newTerms(v.watch)
	m := newAutomaton(ts, ts.translate(f).not())
	alphabet, spelling := v.spell(ts)
	p := v.product(m, alphabet, spelling)

	for _, just := range v.justice {
		p.justice = append(p.justice, p.lift(just))
	}
	for i, t := range ts.all {
		if t.op == ctl.Until {
			paid := p.setOf(len(m.lists), func(list int) bool { return !has(m.lists[list], literal(2*i)) })
			p.justice = append(p.justice, p.setOf(len(p.Heads), func(arc int) bool { return paid[p.postponed[arc]] }))
		}
	}
	var compassion []pair
	for _, c := range v.compassion {
		compassion = append(compassion, pair{p.lift(v.steps(c.If)), p.lift(v.steps(c.Then))})
	}
	cycles := p.fairCycles(nil, compassion)
	if cycles.IsFalse() {
		return backend.Outcome{Holds: true}
	}

	path, loop := p.lasso(p.roots, nil, cycles, compassion)
	w, word := &walk{loops: true, loop: loop}, make([]letter, len(path))
	for i, h := range path {
		v.follow(w, hop{space.ID(p.vertices.At(h.tail)[0] >> 32), p.origins[h.arc]})
		word[i] = alphabet[spelling[p.origins[h.arc]]]
	}
	values := ts.evaluate(word, loop)
	culprit := ctl.Blame(f, len(word), loop, func(c ctl.Claim) bool { return values.at(ts.of[c.Formula], c.Step) == c.Value })
	return backend.Outcome{Trace: v.trace(w), Culprit: culprit}
}

// spell returns the letters that occur, and the index of the letter of each arc.
func (v *view) spell(ts *terms) (alphabet []letter, spelling []uint32) {
	alphabet, spelling = []letter{""}, must(space.Allocate[uint32](v.ctx, len(v.Heads)))
	for _, atom := range ts.atoms {
		var longer []letter
		successors := make([][2]uint32, len(alphabet)) // indices in longer, plus 1
		for arc, holds := range v.steps(atom) {
			var value byte
			if holds {
				value = 1
			}
			successor := &successors[spelling[arc]][value]
			if *successor == 0 {
				longer = append(longer, alphabet[spelling[arc]]+letter([]byte{value}))
				*successor = uint32(len(longer))
			}
			spelling[arc] = *successor - 1
		}
		alphabet = longer
	}
	return alphabet, spelling
}

func (v *view) product(m *automaton, alphabet []letter, spelling []uint32) *product {
	p := &product{vertices: space.NewTable(1)}
	p.watch, p.First = v.watch, []uint32{0}
	vertex := func(s space.ID, q uint32) space.ID {
		id, _, err := p.vertices.Add(v.ctx, space.Packed{uint64(s)<<32 | uint64(q)})
		stopOn(err)
		return id
	}
	for _, s := range v.roots {
		p.roots = append(p.roots, vertex(s, 0))
	}
	progress.Report(v.ctx, progress.Event{Phase: "LTL", States: big.NewInt(int64(v.Len()))})
	known := make(map[[2]uint32][]transition)
	for i := 0; i < p.vertices.Len(); i++ {
		packed := p.vertices.At(space.ID(i))[0]
		s, q := packed>>32, uint32(packed)
		for arc := v.First[s]; arc < v.First[s+1]; arc++ {
			v.tick()
			key := [2]uint32{q, spelling[arc]}
			transitions, ok := known[key]
			if !ok {
				transitions = m.transitions(q, alphabet[spelling[arc]])
				known[key] = transitions
			}
			for _, t := range transitions {
				p.Heads = append(p.Heads, vertex(v.Heads[arc], t.to))
				p.origins, p.postponed = append(p.origins, arc), append(p.postponed, t.postponed)
			}
		}
		if len(p.Heads) > space.MaxCount {
			stopOn(limit.Exceeded("transitions", space.MaxCount))
		}
		p.First = append(p.First, uint32(len(p.Heads)))
	}
	p.assumed = v.assumed
	p.assumed.origin = func(arc uint32) uint32 { return p.origins[arc] }
	return p
}

// lift returns the arcs of the product that go along the given ones of the view.
func (p *product) lift(arcs set) set {
	return p.setOf(len(p.Heads), func(arc int) bool { return arcs[p.origins[arc]] })
}
