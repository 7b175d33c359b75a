package kernel

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// An Extreme says which of several values counts.
type Extreme uint32

// The extremes.
const (
	Least Extreme = iota
	Greatest
)

// The low bits of a tag. Above them stands a binding's ID or a level.
const (
	tagExtreme uint32 = 2 + 2*iota // plus an Extreme, as are the next two
	tagAbstract
	tagPreimage
	tagSum
	tagChoose
	tagLess
	tagRelax
	tagShift = 4
)

// Constant returns the function that is 0 everywhere.
func (v *Valued) Constant() Value { return Value{Function: &Function{node: bottom}} }

// Span returns the difference between the greatest and the least finite value, or -1 if there is none.
func (v *Valued) Span(f Value) int64 {
	v.begin(f)
	return int64(v.nodes[f.node].span)
}

// Equal reports whether two functions are the same.
func (v *Valued) Equal(f, g Value) bool {
	v.begin(f, g)
	return f.node == g.node && (f.Offset == g.Offset || v.nodes[f.node].span < 0)
}

// Eval returns the value of f under an assignment, and whether it is finite.
func (v *Valued) Eval(f Value, isSet func(engine.Var) bool) (int64, bool) {
	v.begin(f)
	at := edge{node: f.node}
	for at.node >= terminals {
		level := v.nodes[at.node].level
		next, high := v.cofactors(at.node, level)
		if isSet(v.k.order.VarAt[level]) {
			next = high
		}
		at = next.plus(at.weight)
	}
	return f.Offset + int64(at.weight), at.node == bottom
}

// align returns two functions as edges that lack a common offset.
func (v *Valued) align(f, g Value) (a, b edge, offset int64) {
	v.begin(f, g)
	switch {
	case v.nodes[f.node].span < 0:
		f.Offset = g.Offset
	case v.nodes[g.node].span < 0:
		g.Offset = f.Offset
	case max(f.Offset-g.Offset, g.Offset-f.Offset) > maxSpan:
		panic(engine.Abort{Cause: engine.ErrMemory})
	}
	return edge{node: f.node}, edge{g.node, int32(g.Offset - f.Offset)}, f.Offset
}

// Combine returns the least or the greatest of two functions.
func (v *Valued) Combine(x Extreme, f, g Value) Value {
	a, b, offset := v.align(f, g)
	return v.hold(v.extreme(x, a, b), offset)
}

func (v *Valued) extreme(x Extreme, f, g edge) edge {
	a, b := &v.nodes[f.node], &v.nodes[g.node]
	if a.span < 0 || b.span >= 0 && f.weight > g.weight {
		f, g, a, b = g, f, b, a
	}
	// Now f starts lower, or g has no finite value.
	if b.span < 0 {
		g.weight = f.weight
	}
	switch apart := g.weight-f.weight >= a.span; {
	case g.node == undefined:
		return f
	case f.node == undefined:
		return g
	case x == Least && (f.node == g.node || apart && a.gaps == 0 || g.node == infinite && a.gaps&(1<<undefined) == 0):
		return f
	case x == Greatest && (f.node == g.node || g.node == infinite || apart && a.gaps&(1<<infinite) == 0 && b.gaps&(1<<undefined) == 0):
		return g
	}
	q := valuedKey{f: f.node, g: g.node, offset: g.weight - f.weight, tag: tagExtreme + uint32(x)}
	level := min(a.level, b.level)
	if e := v.entry(q); e.valuedKey == q {
		return e.result.plus(f.weight)
	}
	v.step()
	f0, f1 := v.cofactors(f.node, level)
	g0, g1 := v.cofactors(g.node, level)
	low, high := v.extreme(x, f0, g0.plus(q.offset)), v.extreme(x, f1, g1.plus(q.offset))
	if low == f0 && high == f1 {
		return v.remember(q, edge{node: f.node}).plus(f.weight)
	}
	return v.remember(q, v.node(level, low, high)).plus(f.weight)
}

// sum adds two nodes. Where one has no finite value, neither has the sum.
func (v *Valued) sum(f, g uint32) edge {
	switch {
	case g == bottom, f == infinite, f == undefined:
		return edge{node: f}
	case f == bottom, g < terminals:
		return edge{node: g}
	}
	q := valuedKey{f: f, g: g, tag: tagSum}
	level := min(v.nodes[f].level, v.nodes[g].level)
	if e := v.entry(q); e.valuedKey == q {
		return e.result
	}
	v.step()
	f0, f1 := v.cofactors(f, level)
	g0, g1 := v.cofactors(g, level)
	return v.remember(q, v.node(level, v.sum(f0.node, g0.node).plus(f0.weight+g0.weight), v.sum(f1.node, g1.node).plus(f1.weight+g1.weight)))
}

// choose is node for a level that may lie anywhere in the two functions.
func (v *Valued) choose(level uint32, f, g edge) edge {
	top := min(v.nodes[f.node].level, v.nodes[g.node].level, level)
	f0, f1 := v.cofactors(f.node, top)
	g0, g1 := v.cofactors(g.node, top)
	if top == level {
		return v.node(level, f0.plus(f.weight), g1.plus(g.weight))
	}
	if v.nodes[f.node].span < 0 {
		f.weight = g.weight
	}
	if v.nodes[g.node].span < 0 {
		g.weight = f.weight
	}
	q := valuedKey{f: f.node, g: g.node, offset: g.weight - f.weight, tag: level<<tagShift | tagChoose}
	if e := v.entry(q); e.valuedKey == q {
		return e.result.plus(f.weight)
	}
	v.step()
	return v.remember(q, v.node(top, v.choose(level, f0, g0.plus(q.offset)), v.choose(level, f1, g1.plus(q.offset)))).plus(f.weight)
}

// Rename replaces the variables b.From by b.To.
func (v *Valued) Rename(f Value, b *engine.Binding) Value {
	v.begin(f)
	if f.node < terminals {
		return f
	}
	levelOf := slices.Clone(v.k.order.LevelOf)
	for i, from := range b.From {
		levelOf[from] = v.k.order.LevelOf[b.To[i]]
	}
	return v.hold(v.build(v.decisions(f.node), levelOf), f.Offset)
}

// Abstract returns an extreme of f over the variables b.Quantified and b.To, among the models of a
// relation, with f reading b.To for b.From. Without models it is infinite for Least, and else undefined.
func (v *Valued) Abstract(x Extreme, f Value, relation engine.Ref, b *engine.Binding) Value {
	if !v.k.interleaved(b) {
		f = v.Rename(f, b)
		v.begin(f)
		v.k.unload()
		v.k.quantify(b.Quantified)
		v.k.quantify(b.To)
		defer v.k.unload()
		return v.hold(v.abstract(b.ID<<tagShift|tagAbstract+uint32(x), f.node, relation), f.Offset)
	}
	v.begin(f)
	return v.hold(v.preimage(x, f.node, relation, b), f.Offset)
}

func (v *Valued) preimage(x Extreme, f uint32, relation ref, b *engine.Binding) edge {
	v.k.loadPreimage(b)
	return v.abstract(b.ID<<tagShift|tagPreimage+uint32(x), f, relation)
}

// abstract works under the loaded binding. The lowest bit of the tag is its extreme.
func (v *Valued) abstract(tag, f uint32, relation ref) edge {
	k, x := v.k, Extreme(tag&1)
	switch {
	case relation == zero && x == Least, f == infinite && x == Least:
		return edge{node: infinite}
	case relation == zero:
		return edge{node: undefined}
	}
	fLevel := v.nodes[f].level
	if relation == one && fLevel >= k.end {
		return edge{node: f}
	}
	rLevel, r0, r1 := k.open(relation)
	q := valuedKey{f: f, relation: relation, tag: tag}
	if min(fLevel, rLevel) >= k.end {
		q.tag = tagAbstract + uint32(x) // which no binding affects
		q.offset = 1
	}
	if e := v.entry(q); e.valuedKey == q {
		return e.result
	}
	v.step()
	f0, f1 := v.cofactors(f, fLevel)
	if fLevel < k.end && k.shifted[fLevel] {
		// A function that also mentions the lower level sees one variable in both places.
		fLevel++
		low, _ := v.cofactors(f0.node, fLevel)
		_, high := v.cofactors(f1.node, fLevel)
		f0, f1 = low.plus(f0.weight), high.plus(f1.weight)
	}
	if fLevel > rLevel {
		f0, f1 = edge{node: f}, edge{node: f}
	}
	if rLevel > fLevel {
		r0, r1 = relation, relation
	}
	level := min(fLevel, rLevel)
	low, high := v.abstract(tag, f0.node, r0).plus(f0.weight), v.abstract(tag, f1.node, r1).plus(f1.weight)
	if k.target[level] == quantified {
		return v.remember(q, v.extreme(x, low, high))
	}
	return v.remember(q, v.node(level, low, high))
}

// Less returns the set on which f is finite, and g is greater or infinite.
func (v *Valued) Less(f, g Value) engine.Ref {
	a, b, _ := v.align(f, g)
	return v.k.making(func() ref { return v.less(a.node, b.node, b.weight) })
}

func (v *Valued) less(f, g uint32, offset int32) ref {
	fSpan, gSpan := v.nodes[f].span, v.nodes[g].span
	switch {
	case fSpan < 0, g == undefined, g == bottom && offset <= 0, f == g && offset <= 0:
		return zero
	case f == bottom && (g == infinite || g == bottom):
		return one
	case g == bottom && offset > fSpan:
		g, offset = infinite, 0
	case gSpan < 0:
		offset = 0
	}
	offset = max(min(offset, fSpan+1), -gSpan-1) // beyond these it makes no difference
	q := valuedKey{f: f, g: g, offset: offset, tag: tagLess}
	if e := v.entry(q); e.valuedKey == q {
		return ref(e.result.node)
	}
	v.k.step()
	level := min(v.nodes[f].level, v.nodes[g].level)
	f0, f1 := v.cofactors(f, level)
	g0, g1 := v.cofactors(g, level)
	set := v.k.node(level, v.less(f0.node, g0.node, offset+g0.weight-f0.weight), v.less(f1.node, g1.node, offset+g1.weight-f1.weight))
	v.remember(q, edge{node: uint32(set)})
	return set
}
