package kernel

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An Event is some moves that may lower a function.
type Event struct {
	Relation engine.Ref
	// Frame shifts the changed variables, and Inputs quantifies the inputs if there are any.
	Frame, Inputs *engine.Binding
	Cost          int64
	// Outcomes says which outcome of a move counts. With Safe, all must lie within the bounds.
	Outcomes Extreme
	Safe     bool
	// Top is the highest level of a variable, other than an input, that it reads or changes.
	Top uint32
}

// A closureKey names the closure of a node under the events from one saturation level down.
type closureKey struct{ from, f, within uint32 }

// A saturation closes each node under the events that lie wholly below it, before any event
// higher up is tried (Ciardo and Siminiceanu).
type saturation struct {
	*Valued
	levels [][]Event // those with about the same top, the highest first
	tops   []uint32
	tried  []uint32 // for each event of each running fire
	stopAt int64
	cut    bool // the steps have run out, so results are no longer closures
}

// Saturate returns the greatest function that is at most f, and that no event lowers within
// some bounds. If the steps run out first it returns one on the way there, and false.
func (v *Valued) Saturate(f Value, events []Event, within engine.Ref, nothing *engine.Binding, steps int64) (Value, bool) {
	v.begin(f)
	s := saturation{Valued: v, stopAt: v.k.meter.Steps + min(steps, math.MaxInt64/2)}
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.Top, b.Top) })
	for _, e := range events {
		if !v.k.interleaved(e.Frame) {
			panic("bdd: Saturate needs each next variable directly below its current one")
		}
		if e.Cost > maxSpan {
			panic(engine.Abort{Cause: engine.ErrMemory})
		}
		highest := e.Top - min(v.slack(e), e.Top)
		i := sort.Search(len(s.levels), func(i int) bool { return s.levels[i][0].Top >= highest })
		if i == len(s.levels) {
			s.levels = append(s.levels, nil)
		}
		s.levels[i] = append(s.levels[i], e)
	}
	for _, level := range s.levels {
		s.tops = append(s.tops, level[0].Top)
		slices.SortStableFunc(level, func(a, b Event) int { return cmp.Compare(v.bottom(b), v.bottom(a)) })
	}
	v.closures = make(map[closureKey]uint32)
	closure := s.close(0, f.node, v.preimage(Least, bottom, within, nothing).node)
	return v.hold(edge{node: closure}, f.Offset), !s.cut
}

// slack returns how far above its top an event may join others. At a level of its own, it would be
// tried again after each of their firings, which is dear if it reaches far down.
func (v *Valued) slack(e Event) uint32 { return (v.bottom(e) - e.Top) / tuning.SpanPerSlack }

// bottom returns the lowest level that an event changes.
func (v *Valued) bottom(e Event) uint32 {
	bottom := e.Top
	for _, changed := range e.Frame.From {
		bottom = max(bottom, v.k.order.LevelOf[changed])
	}
	return bottom
}

// close keeps the least value, so it maps nodes to nodes. The bounds are 0 inside and infinite outside.
func (s *saturation) close(from, f, within uint32) uint32 {
	if int(from) == len(s.levels) || f < terminals || within == infinite || s.cut {
		return f
	}
	key := closureKey{from, f, within}
	if closure, known := s.closures[key]; known {
		return closure
	}
	s.step()
	depth := len(s.stack)
	s.stack = append(s.stack, f, within)
	var closure uint32
	if level := min(s.nodes[f].level, s.nodes[within].level); level < s.tops[from] {
		low, high := s.cofactors(f, level)
		lowWithin, highWithin := s.cofactors(within, level)
		low.node = s.close(from, low.node, lowWithin.node)
		s.stack = append(s.stack, low.node)
		high.node = s.close(from, high.node, highWithin.node)
		closure = s.node(level, low, high).node
	} else {
		closure = s.fire(from, f, within)
	}
	s.stack = s.stack[:depth]
	if !s.cut {
		s.closures[key] = closure
		key.f = closure
		s.closures[key] = closure
	}
	return closure
}

// fire is close for functions that say nothing above the saturation level.
func (s *saturation) fire(from, f, within uint32) uint32 {
	events, own := s.levels[from], len(s.stack)
	f = s.close(from+1, f, within)
	// An event is tried again only if the function has changed since, which has a version for that.
	tried, version := len(s.tried), uint32(1)
	s.tried = append(s.tried, make([]uint32, len(events))...)
	for before := uint32(0); version != before; {
		// A sweep that is cut short leaves a ragged function.
		s.cut = s.cut || s.k.meter.Steps > s.stopAt
		before = version
		for i := 0; i < len(events) && !s.cut; i++ {
			if s.tried[tried+i] == version {
				continue
			}
			s.tried[tried+i], s.stack = version, append(s.stack[:own], f)
			s.collectIfDue()
			if lower := s.lower(&events[i], f, within); lower != f {
				f, version = s.close(from+1, lower, within), version+1
			}
		}
	}
	s.tried = s.tried[:tried]
	return f
}

// lower returns the least of f and of what the moves of an event offer.
func (s *saturation) lower(e *Event, f, within uint32) uint32 {
	if e.Outcomes == Least && !e.Safe && e.Inputs == nil {
		s.k.loadPreimage(e.Frame)
		return s.relax(e.Frame.ID<<tagShift|tagRelax, edge{node: f}, edge{f, int32(e.Cost)}, e.Relation, within).node
	}
	offer := s.preimage(e.Outcomes, f, e.Relation, e.Frame)
	if e.Safe {
		offer = s.sum(offer.node, s.preimage(Greatest, within, e.Relation, e.Frame).node).plus(offer.weight)
	}
	if e.Inputs != nil {
		offer = s.preimage(Least, offer.node, one, e.Inputs).plus(offer.weight)
	}
	return s.extreme(Least, edge{node: f}, s.sum(offer.node, within).plus(offer.weight+int32(e.Cost))).node
}

// relax returns the least of f and, within some bounds, of the preimage of g under the loaded
// binding. It makes no node where it changes nothing. Neither function mentions a next variable.
func (v *Valued) relax(tag uint32, f, g edge, relation ref, within uint32) edge {
	k, a, b := v.k, &v.nodes[f.node], &v.nodes[g.node]
	if relation == zero || b.span < 0 || within == infinite || a.gaps == 0 && g.weight-f.weight >= a.span {
		return f
	}
	rLevel, r0, r1 := k.open(relation)
	level := min(a.level, b.level, rLevel, v.nodes[within].level)
	if relation == one && level >= k.end {
		return v.extreme(Least, f, v.sum(g.node, within).plus(g.weight))
	}
	if a.span < 0 {
		f.weight = g.weight
	}
	q := valuedKey{f.node, g.node, g.weight - f.weight, tag, relation, within}
	if e := v.entry(q); e.valuedKey == q {
		return e.result.plus(f.weight)
	}
	v.step()
	if level < k.end && k.target[level] == quantified && level > 0 && k.shifted[level-1] {
		level-- // a next variable goes with its current one
	}
	if rLevel != level {
		r0, r1 = relation, relation
	}
	f0, f1 := v.cofactors(f.node, level)
	g0, g1 := v.cofactors(g.node, level)
	g0, g1 = g0.plus(q.offset), g1.plus(q.offset)
	w0, w1 := v.cofactors(within, level)
	var low, high edge
	if level < k.end && k.shifted[level] {
		low, high = v.relaxEither(tag, f0, g0, g1, r0, w0.node, level+1), v.relaxEither(tag, f1, g0, g1, r1, w1.node, level+1)
	} else {
		low, high = v.relax(tag, f0, g0, r0, w0.node), v.relax(tag, f1, g1, r1, w1.node)
	}
	if low == f0 && high == f1 {
		return v.remember(q, edge{node: f.node}).plus(f.weight)
	}
	return v.remember(q, v.node(level, low, high)).plus(f.weight)
}

// relaxEither is relax for both values of the next variable at a level.
func (v *Valued) relaxEither(tag uint32, f, g0, g1 edge, relation ref, within, level uint32) edge {
	r0, r1 := v.k.cofactors(relation, level)
	if g0 == g1 && r0 == r1 {
		return v.relax(tag, f, g0, r0, within)
	}
	return v.relax(tag, v.relax(tag, f, g0, r0, within), g1, r1, within)
}
